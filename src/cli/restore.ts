import { Command } from "commander";
import { quote } from "../model/wording.ts";
import { helpText } from "./help.ts";
import { dataDirOption, settingsOf } from "./server/settings.ts";

export function restoreCommand(): Command {
  return new Command("restore")
    .description("load a backup into a new data folder, or into an empty database at DATABASE_URL")
    .argument("<file>", "a file from `cascata backup`")
    .addOption(dataDirOption())
    .addHelpText(
      "after",
      helpText({
        examples: ["cascata restore monday.backup --data-dir restored"],
        exitCodes: { 1: "nothing was restored" },
      }),
    )
    .action(async (file: string, _flags: unknown, command: Command) => {
      const { withDatabaseUrl } = await import("./server/with-database.ts");
      const { restoreBackup } = await import("../store/database/backup/restore-backup.ts");
      const { summarise } = await import("../store/database/backup/archive.ts");
      const header = await withDatabaseUrl(settingsOf(command), { create: true }, (url) =>
        restoreBackup(url, file),
      );
      console.log(`Restored ${summarise(header)}.`);
      if (header.skippedTables.length > 0)
        console.error(`Skipped the tables of other programs: ${header.skippedTables.map(quote).join(", ")}.`);
    });
}
