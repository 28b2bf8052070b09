import { Command } from "commander";
import { helpText } from "./help.ts";
import { dataDirOption, settingsOf } from "./server/settings.ts";

export function serveCommand(): Command {
  return new Command("serve")
    .description("serve the GraphQL API and the console, and solve queued runs")
    .option("--port <n>", "port to listen on; 0 takes a free one (default: 4000)")
    .option("--host <host>", "address to listen on; any but loopback needs an API key (default: 127.0.0.1)")
    .addOption(dataDirOption())
    .option("--workers <n>", "runs solved at once; 0 leaves them to `cascata worker` (default: 1)")
    .option("--example", "store the Brazilian reference case, if there is no scenario yet")
    .addHelpText(
      "after",
      helpText({
        examples: [
          "cascata serve --example",
          "DATABASE_URL=postgresql://cascata@db/cascata cascata serve --host 0.0.0.0 --workers 0",
        ],
        exitCodes: { 0: "stopped by SIGINT or SIGTERM", 1: "could not start, or could not stop in time" },
      }),
    )
    .action(async ({ example }: { example?: boolean }, command: Command) => {
      const settings = settingsOf(command);
      const { runUntilSignal } = await import("./server/run-until-signal.ts");
      await runUntilSignal(settings, { role: "server", example });
    });
}
