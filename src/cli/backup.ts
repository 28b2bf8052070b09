import { Command } from "commander";
import { helpText } from "./help.ts";
import { dataDirOption, settingsOf } from "./server/settings.ts";

export function backupCommand(): Command {
  return new Command("backup")
    .description("write all that Cascata stores to one file; the server may keep running")
    .argument("<file>", "a file that does not exist yet")
    .addOption(dataDirOption())
    .addHelpText(
      "after",
      helpText({ examples: ["cascata backup monday.backup"], exitCodes: { 1: "no backup was written" } }),
    )
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { withDatabaseUrl } = await import("./server/with-database.ts");
      const { writeBackup } = await import("../store/database/backup/write-backup.ts");
      const { summarise } = await import("../store/database/backup/archive.ts");
      const header = await withDatabaseUrl(settingsOf(command), { create: false }, (url) =>
        writeBackup(url, file),
      );
      console.log(`Wrote ${file}: ${summarise(header)}.`);
    });
}
