import { Command } from "commander";
import { z } from "zod";
import { counted, grouped } from "../model/wording.ts";
import type { Pruning } from "../store/runs/prune-runs.ts";
import { helpText } from "./help.ts";
import { numberOption } from "./options.ts";
import { dataDirOption, settingsOf } from "./server/settings.ts";

const DAY_MS = 86_400_000;

interface Flags {
  olderThanDays: number;
  keepTag?: string[];
  dryRun?: boolean;
}

export function pruneCommand(): Command {
  return new Command("prune")
    .description("delete the dispatch and multipliers of old runs; each keeps its record, costs and hashes")
    .addOption(
      numberOption(
        "--older-than-days <days>",
        "prune the runs that ended longer ago",
        z.number().min(0).max(36_500),
      ).makeOptionMandatory(),
    )
    .option("--keep-tag <tags...>", "spare a run if it, or its scenario, has one of these tags")
    .option("--dry-run", "only say what would be pruned")
    .addOption(dataDirOption())
    .addHelpText(
      "after",
      helpText({
        examples: ["cascata prune --older-than-days 90 --keep-tag official --dry-run"],
        exitCodes: { 1: "no database, or it failed on the way; the command can be repeated" },
      }),
    )
    .action(async (flags: Flags, command: Command) => console.log(report(await prune(flags, command))));
}

async function prune(
  { olderThanDays, keepTag = [], dryRun = false }: Flags,
  command: Command,
): Promise<Pruning> {
  const { withDatabase } = await import("./server/with-database.ts");
  const { COMMAND_LINE_ACTOR: actor } = await import("../store/keys/index.ts");
  const { pruneRuns } = await import("../store/runs/prune-runs.ts");
  const finishedBefore = new Date(Date.now() - olderThanDays * DAY_MS);
  return withDatabase(settingsOf(command), { create: false }, (database) =>
    pruneRuns(database, { finishedBefore, keepTags: keepTag, dryRun, actor }),
  );
}

function report({ dryRun, runNumbers, kilobytes, sparedCount }: Pruning): string {
  const size = `${grouped(kilobytes / 1024, 1)} MB`;
  const spared = `Tags spared ${counted(sparedCount, "run")}.`;
  return `${dryRun ? "Would prune" : "Pruned"} ${counted(runNumbers.length, "run")} (${size}). ${spared}`;
}
