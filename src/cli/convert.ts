import { Command } from "commander";
import { formatJson } from "../formats/json.ts";
import { SERIES_KINDS } from "../model/series-kinds.ts";
import { counted, printable } from "../model/wording.ts";
import { printReading } from "./files/import-notes.ts";
import { readCase, readWith } from "./files/read.ts";
import { checkWritable, extensionOf, writeOutput } from "./files/write.ts";
import { helpText } from "./help.ts";
import { type ReadingFlags, withReadingOptions } from "./options.ts";
import { abridged } from "./terminal/rows.ts";
import { printWarnings } from "./terminal/summary.ts";
import { UsageError } from "./usage-error.ts";

const SERIES_FLAGS = [
  ["demand", "DEMAND"],
  ["inflow", "INFLOW"],
  ["renewable", "RENEWABLE"],
  ["lineRating", "LINE_RATING"],
  ["lineInService", "LINE_IN_SERVICE"],
  ["linkMax", "LINK_MAX"],
  ["linkMin", "LINK_MIN"],
] as const;

type ConvertFlags = ReadingFlags & { [flag in (typeof SERIES_FLAGS)[number][0]]?: string[] };

export function convertCommand(): Command {
  const add = (path: string, earlier: string[] = []): string[] => [...earlier, path];
  const command = new Command("convert")
    .description("write a case as JSON or as a workbook, with series from CSV files if given")
    .argument("<case>", "a case as JSON or a workbook, a pglib-uc instance, or a DESSEM deck's folder or zip")
    .argument("<output>", "a .json or .xlsx file; - is JSON on standard output")
    .option("--demand <csv>", "demand in MW, by subsystem or bus", add)
    .option("--inflow <csv>", "inflow in m³/s, by reservoir", add)
    .option("--renewable <csv>", "output on offer in MW, by renewable", add)
    .option("--line-rating <csv>", "ratings in MW, by line", add)
    .option("--line-in-service <csv>", "1 where a line is in service and 0 where it is out", add)
    .option("--link-min <csv>", "least flow in MW, by link", add)
    .option("--link-max <csv>", "largest flow in MW, by link", add);
  return withReadingOptions(command)
    .addHelpText(
      "after",
      helpText({
        examples: [
          "cascata convert case.json case.xlsx",
          "cascata convert monday.json tuesday.json --demand demand.csv --inflow inflow.csv",
        ],
      }),
    )
    .action(run);
}

async function run(casePath: string, outputPath: string, flags: ConvertFlags): Promise<void> {
  const extension = outputPath === "-" ? ".json" : extensionOf(outputPath);
  if (extension !== ".json" && extension !== ".xlsx")
    throw new UsageError(`Cannot write ${outputPath}: a case goes in a .json or .xlsx file.`);
  await checkWritable(outputPath, []);
  const { loadSeries, writeCaseWorkbook } = await import("../formats/index.ts");
  let read = await readCase(casePath, flags);
  printReading(read.warnings, "brief");

  for (const [flag, kind] of SERIES_FLAGS) {
    const noun = kind === "DEMAND" && read.case.grid ? "demand" : SERIES_KINDS[kind].noun;
    for (const path of flags[flag] ?? []) {
      const loaded = await readWith(path, (bytes) => loadSeries(read.case, bytes, { ...flags, kind }));
      const known = new Set(read.warnings.map(({ message }) => message));
      printWarnings(loaded.warnings.filter(({ path, message }) => path.length === 0 || !known.has(message)));
      console.error(
        `${path} sets ${counted(loaded.names.length, noun)}: ${abridged(loaded.names.map(printable), 10).join(", ")}`,
      );
      read = loaded;
    }
  }
  await writeOutput(outputPath, extension === ".xlsx" ? writeCaseWorkbook(read.case) : formatJson(read.case));
  if (outputPath !== "-") console.log(`Wrote ${outputPath}`);
}
