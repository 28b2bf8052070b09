import { resolve } from "node:path";
import { Command } from "commander";
import { z } from "zod";
import { formatJson } from "../formats/json.ts";
import { parseMultipliers } from "../formats/read-schedule.ts";
import { LIMITS } from "../model/limits.ts";
import {
  recoveryMethods,
  recoveryStarts,
  type SolveSettings,
  solveSettingsSchema,
  withStallDefault,
} from "../model/solve-options.ts";
import { tuneV8ForSolving } from "../solver/tune-v8.ts";
import { printReading } from "./files/import-notes.ts";
import { readCase, readWith } from "./files/read.ts";
import { checkScheduleWritable, checkWritable, writeOutput, writeSchedule } from "./files/write.ts";
import { EXIT, helpText } from "./help.ts";
import { constantOption, numberOption, type ReadingFlags, withReadingOptions } from "./options.ts";
import { interruptSignal } from "./terminal/interrupt.ts";
import { startProgress } from "./terminal/progress.ts";
import { describeCase, resultLines } from "./terminal/summary.ts";
import { UsageError } from "./usage-error.ts";

interface SolveFlags extends ReadingFlags, Partial<Omit<SolveSettings, "timeLimitSeconds">> {
  out?: string;
  timeLimit?: number;
  threads?: number;
  startFrom?: string;
  saveMultipliers?: string;
  quiet?: boolean;
}

const EXIT_BY_OUTCOME = { SOLVED: EXIT.done, INFEASIBLE: EXIT.infeasible, NOT_FOUND: EXIT.notFound };

export function solveCommand(): Command {
  const { shape } = solveSettingsSchema;
  const defaults = solveSettingsSchema.parse({});
  const orElse = (key: keyof SolveSettings): string =>
    `(default: ${String(defaults[key]).toLowerCase().replaceAll("_", "-")})`;
  const command = new Command("solve")
    .summary("schedule a case; needs no database")
    .description("Schedule a case. Ctrl-C ends the solve with the best schedule so far.")
    .argument("<case>", "a case as JSON or a workbook, a pglib-uc instance, or a DESSEM deck's folder or zip")
    .option(
      "-o, --out <file>",
      "write the schedule, as .json, .xlsx or .csv, or as DESSEM's tables in a .zip or a folder/; - is JSON on standard output",
    )
    .addOption(
      numberOption("--gap <share>", `stop at this share of the operating cost ${orElse("gap")}`, shape.gap),
    )
    .addOption(
      numberOption(
        "--time-limit <seconds>",
        `stop after this long ${orElse("timeLimitSeconds")}`,
        shape.timeLimitSeconds,
      ),
    )
    .option(
      "--stop-when-stalled",
      "end a search that has stopped improving (default, unless --time-limit is given)",
    )
    .addOption(
      numberOption(
        "--threads <n>",
        "threads to use; the result does not depend on it",
        z.int().min(1).max(256),
      ),
    )
    .option("-q, --quiet", "show no progress and no warnings")
    .helpOption("-h, --help", "display help for command")
    .optionsGroup("Method:")
    .addOption(
      constantOption(
        "--recovery <method>",
        `how to get from the bound to a schedule ${orElse("recovery")}`,
        recoveryMethods,
      ),
    )
    .addOption(
      numberOption(
        "--recovery-tolerance <share>",
        `augmented Lagrangian: mismatch at which it ends ${orElse("recoveryTolerance")}`,
        shape.recoveryTolerance,
      ),
    )
    .addOption(
      constantOption(
        "--recovery-start <point>",
        `augmented Lagrangian: where it starts ${orElse("recoveryStart")}`,
        recoveryStarts,
      ),
    )
    .option("--relax-zones-in-dual", "ignore forbidden zones while finding the bound")
    .option("--save-multipliers <file>", "write the multipliers of the best bound")
    .option("--start-from <file>", "start from the multipliers saved for a similar case");
  return withReadingOptions(command, "how to read numbers such as 1.234, and to write CSV")
    .addHelpText(
      "after",
      helpText({
        examples: [
          "cascata solve case.json --out schedule.json --gap 0.0005",
          "cascata solve DS_ONS_102025_RV2D11.zip --out results/",
          "cascata solve monday.json --save-multipliers monday-prices.json",
          "cascata solve tuesday.json --start-from monday-prices.json --out tuesday.xlsx",
        ],
        exitCodes: {
          [EXIT.done]: "a verified schedule was found, even if the time limit or Ctrl-C ended the solve",
          [EXIT.infeasible]: "the case has no feasible schedule",
          [EXIT.notFound]: "no schedule was found, though one may exist",
        },
      }),
    )
    .action(run);
}

/** HiGHS compiles on other threads while the case and the solver's modules are read. */
async function loadSolver(): Promise<typeof import("../solver/index.ts")> {
  const { highsRuntime } = await import("../solver/lp/runtime.ts");
  // The solve reports a failure.
  highsRuntime().catch(() => {});
  const solver = await import("../solver/index.ts");
  // Only now, because a change of flags makes Node compile its own modules anew.
  tuneV8ForSolving();
  return solver;
}

async function run(casePath: string, flags: SolveFlags): Promise<void> {
  const { out, saveMultipliers, startFrom, quiet, threads } = flags;
  const outputs = [out, saveMultipliers].filter((path) => path !== undefined);
  if (new Set(outputs.map((path) => resolve(path))).size < outputs.length)
    throw new UsageError("--out and --save-multipliers name the same file.");
  if (out !== undefined) await checkScheduleWritable(out, [casePath]);
  if (saveMultipliers !== undefined) await checkWritable(saveMultipliers, [casePath]);
  const [{ case: source, warnings }, { solve }] = await Promise.all([
    readCase(casePath, flags),
    loadSolver(),
  ]);
  const initialMultipliers =
    startFrom === undefined
      ? undefined
      : await readWith(startFrom, parseMultipliers, LIMITS.scheduleFileBytes);
  if (!quiet) {
    console.error(describeCase(source));
    printReading(warnings, "brief");
  }

  // Parsing without strictness drops the flags that are not settings.
  const settings = z
    .object(solveSettingsSchema.shape)
    .parse(withStallDefault({ ...flags, timeLimitSeconds: flags.timeLimit }));
  const progress = quiet ? undefined : startProgress(process.stderr);
  const result = await solve(
    source,
    { ...settings, threads, initialMultipliers, signal: interruptSignal() },
    progress?.show,
  ).finally(progress?.close);

  const say = outputs.includes("-") ? console.error : console.log;
  say(resultLines(source, result).join("\n"));
  if (result.schedule && out !== undefined) {
    await writeSchedule(out, source, result.schedule, flags);
    if (out !== "-") say(`Wrote ${out}`);
  }
  if (saveMultipliers !== undefined && result.multipliers.length > 0) {
    await writeOutput(saveMultipliers, formatJson({ formatVersion: 1, multipliers: result.multipliers }));
    if (saveMultipliers !== "-") say(`Wrote ${saveMultipliers}`);
  }
  process.exitCode = EXIT_BY_OUTCOME[result.outcome];
}
