import { Command } from "commander";
import { verifySchedule } from "../model/verifier/index.ts";
import { counted } from "../model/wording.ts";
import { isRoutineNote, printReading } from "./files/import-notes.ts";
import { readCase, readSchedule } from "./files/read.ts";
import { EXIT, helpText } from "./help.ts";
import { type ReadingFlags, withReadingOptions } from "./options.ts";
import { gridLines } from "./terminal/grid-summary.ts";
import { abridged } from "./terminal/rows.ts";
import { costLines, describeCase } from "./terminal/summary.ts";

const SHOWN_VIOLATIONS = 50;

export function checkCommand(): Command {
  const command = new Command("check")
    .description("validate a case, and verify a schedule against it")
    .argument("<case>", "a case as JSON or a workbook, a pglib-uc instance, or a DESSEM deck's folder or zip")
    .argument("[schedule]", "a schedule as JSON")
    .option("--all", `list every violation, not the first ${SHOWN_VIOLATIONS}`);
  return withReadingOptions(command)
    .addHelpText(
      "after",
      helpText({
        examples: ["cascata check case.xlsx", "cascata check case.json schedule.json"],
        exitCodes: {
          [EXIT.done]: "the case is valid, and the schedule feasible at its stated cost",
          [EXIT.infeasible]: "the schedule breaks a rule",
        },
      }),
    )
    .action(run);
}

async function run(
  casePath: string,
  schedulePath: string | undefined,
  flags: ReadingFlags & { all?: boolean },
): Promise<void> {
  const { case: source, warnings } = await readCase(casePath, flags);
  console.log(describeCase(source));
  printReading(warnings, schedulePath === undefined ? "full" : "brief");
  const { length } = warnings.filter((warning) => !isRoutineNote(warning));
  console.log(`The case is valid${length > 0 ? `, with ${counted(length, "warning")}` : ""}.`);
  if (schedulePath === undefined) return;

  const schedule = await readSchedule(schedulePath, flags);
  const { feasible, violations, cost, gap } = verifySchedule(source, schedule);
  if (feasible)
    return console.log(
      [
        "The schedule is feasible.",
        ...costLines(source, cost, schedule.lowerBound, gap),
        ...gridLines(source, schedule),
      ].join("\n"),
    );
  const lines = violations.map(({ message }) => `  ${message}`);
  console.log(`The schedule has ${counted(violations.length, "violation")}:`);
  console.log(abridged(lines, flags.all ? Infinity : SHOWN_VIOLATIONS, "; --all lists them").join("\n"));
  process.exitCode = EXIT.infeasible;
}
