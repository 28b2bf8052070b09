import { Command } from "commander";
import { helpText } from "./help.ts";
import { settingsOf } from "./server/settings.ts";
import { UsageError } from "./usage-error.ts";

export function workerCommand(): Command {
  return new Command("worker")
    .description("solve queued runs from the database at DATABASE_URL")
    .option("--workers <n>", "runs solved at once (default: 1)")
    .option("--port <n>", "serve /healthz, /readyz and /metrics on this port (default: none)")
    .option("--host <host>", "address of that port; any but loopback needs an API key (default: 127.0.0.1)")
    .addHelpText(
      "after",
      helpText({
        examples: ["DATABASE_URL=postgresql://cascata@db/cascata cascata worker --port 4001"],
        exitCodes: { 0: "stopped by SIGINT or SIGTERM", 1: "could not start, or could not stop in time" },
      }),
    )
    .action(async (_flags: unknown, command: Command) => {
      const settings = settingsOf(command);
      if (!settings.databaseUrl)
        throw new UsageError("A worker needs DATABASE_URL: the PostgreSQL that its servers use.");
      if (settings.workers === 0)
        throw new UsageError("--workers (or CASCATA_WORKERS) must be at least 1 for a worker.");
      const { runUntilSignal } = await import("./server/run-until-signal.ts");
      await runUntilSignal(settings, { role: "worker" });
    });
}
