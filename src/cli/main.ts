#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { backupCommand } from "./backup.ts";
import { checkCommand } from "./check.ts";
import { convertCommand } from "./convert.ts";
import { exportCommand } from "./export.ts";
import { EXIT, helpText } from "./help.ts";
import { keysCommand } from "./keys.ts";
import { pruneCommand } from "./prune.ts";
import { restoreCommand } from "./restore.ts";
import { serveCommand } from "./serve.ts";
import { solveCommand } from "./solve.ts";
import { UsageError } from "./usage-error.ts";
import { workerCommand } from "./worker.ts";

const { version, description } = JSON.parse(
  readFileSync(new URL("../../package.json", import.meta.url), "utf8"),
);

const program = new Command("cascata")
  .description(description)
  .version(version)
  .addHelpText(
    "after",
    helpText({
      examples: [
        "cascata serve --example",
        "cascata solve case.json --out schedule.json",
        "cascata help solve",
      ],
    }),
  );
const commands = [
  solveCommand,
  checkCommand,
  convertCommand,
  exportCommand,
  serveCommand,
  workerCommand,
  keysCommand,
  backupCommand,
  restoreCommand,
  pruneCommand,
];
for (const command of commands) program.addCommand(command());
throwInsteadOfExiting(program);

// A reader that leaves early, as `head` does, must not cost the run its result.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its message. Its own code for wrong usage is 1.
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.invalid;
  } else {
    console.error(`error: ${error instanceof Error ? error.message : error}`);
    process.exitCode = error instanceof UsageError ? EXIT.invalid : EXIT.failed;
  }
}

function throwInsteadOfExiting(command: Command): void {
  command.exitOverride().commands.forEach(throwInsteadOfExiting);
}
