import { Command } from "commander";
import type { GridExportOptions } from "../formats/grid-series.ts";
import { verifySchedule } from "../model/verifier/index.ts";
import { counted } from "../model/wording.ts";
import { readCase, readSchedule } from "./files/read.ts";
import { checkScheduleWritable, extensionOf, namesDessemTables, writeSchedule } from "./files/write.ts";
import { helpText } from "./help.ts";
import { type ReadingFlags, withReadingOptions } from "./options.ts";
import { UsageError } from "./usage-error.ts";

export function exportCommand(): Command {
  const command = new Command("export")
    .description("write a schedule as a workbook, as tidy CSV or as DESSEM's tables")
    .argument("<case>", "the schedule's case")
    .argument("<schedule>", "a schedule as JSON")
    .argument("<output>", "an .xlsx or .csv file, or a .zip or a folder/ for DESSEM's tables")
    .option("--whole-grid", "give every line's flow and every bus's price (default: up to 100,000 values)")
    .option("--no-whole-grid", "give only the lines that reach their rating, and the range of bus prices");
  return withReadingOptions(
    command,
    'how to read numbers such as 1.234, and to write CSV; with "," semicolons part the cells',
  )
    .addHelpText(
      "after",
      helpText({
        examples: [
          "cascata export case.json schedule.json schedule.xlsx",
          'cascata export case.json schedule.json schedule.csv --decimal-separator ","',
        ],
      }),
    )
    .action(run);
}

async function run(
  casePath: string,
  schedulePath: string,
  outputPath: string,
  flags: ReadingFlags & GridExportOptions,
): Promise<void> {
  if (![".xlsx", ".csv"].includes(extensionOf(outputPath)) && !(await namesDessemTables(outputPath)))
    throw new UsageError(
      `Cannot write ${outputPath}: a schedule is exported to an .xlsx, .csv or .zip file, or a folder.`,
    );
  await checkScheduleWritable(outputPath, [casePath, schedulePath]);
  const { case: source } = await readCase(casePath, flags);
  const schedule = await readSchedule(schedulePath, flags);
  const { violations } = verifySchedule(source, schedule);
  if (violations[0]?.rule === "SHAPE")
    throw new UsageError(`${schedulePath} is not a schedule of this case. ${violations[0].message}`);
  if (violations.length > 0)
    console.error(
      `warning: the schedule has ${counted(violations.length, "violation")}; \`cascata check\` lists them.`,
    );
  await writeSchedule(outputPath, source, schedule, flags);
  console.log(`Wrote ${outputPath}`);
}
