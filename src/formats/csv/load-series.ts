import type { Case } from "../../model/case.ts";
import type { Series } from "../../model/series.ts";
import { Findings } from "../../model/validation/problem.ts";
import { fileError } from "../file-error.ts";
import { isWorkbook, type ReadCase } from "../read-case.ts";
import { textCell, Labels } from "../table/labels.ts";
import { NumberReader } from "../table/numbers.ts";
import { Places } from "../table/places.ts";
import { readSeries } from "../table/read-series.ts";
import { isSeriesHeading } from "../table/series-layout.ts";
import type { TableOptions } from "../table/sheet.ts";
import { decodeText, type TextOptions } from "../text.ts";
import { readCsv } from "./read-csv.ts";

const TARGETS = {
  DEMAND: { list: "subsystems", field: "demandMw", noun: "subsystem" },
  INFLOW: { list: "reservoirs", field: "inflowM3s", noun: "reservoir" },
  RENEWABLE: { list: "renewables", field: "maxMw", noun: "renewable" },
} as const;

export const seriesKinds = ["DEMAND", "INFLOW", "RENEWABLE"] as const;
export type SeriesKind = (typeof seriesKinds)[number];

export interface LoadSeriesOptions extends TextOptions, TableOptions {
  kind: SeriesKind;
}

export interface LoadedSeries extends ReadCase {
  /** The items whose series the file replaced; the others keep theirs. */
  names: string[];
}

/** A copy of a case with one kind of series taken from a CSV file. Throws `CaseError`. */
export function loadSeries(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
): LoadedSeries {
  if (isWorkbook(input)) throw fileError("INVALID_CSV", "This is a workbook. Save its sheet as CSV.");
  const { list, field, noun } = TARGETS[options.kind];
  const changed = structuredClone(source);
  const items: ({ name: string } & { [key in typeof field]?: Series })[] = changed[list] ?? [];
  if (items.length === 0) throw fileError("UNKNOWN_NAME", `The case has no ${list} to take these series.`);
  const labels = new Labels(
    noun,
    items.map(({ name }, index) => [textCell(name), index]),
  );

  const decoded = decodeText(input, options);
  const sheet = readCsv(decoded.text, (heading) => isSeriesHeading(heading, labels));
  const [problems, warnings] = [new Findings(), new Findings()];
  warnings.list.push(...decoded.warnings);
  const numbers = new NumberReader(problems, options);
  const series = readSeries(sheet, labels, { horizon: source.horizon, options, numbers, problems, warnings });
  numbers.settle();
  problems.throwIfAny();
  if (series.size === 0)
    throw fileError(
      "INVALID_CSV",
      `The file holds no series. It needs a period column and a column for each ${noun}.`,
    );

  const places = new Places();
  for (const [index, column] of series) {
    items[index][field] = column.values;
    places.set([list, index, field], column);
  }
  return {
    ...places.validate(changed, warnings),
    names: [...series.keys()].map((index) => items[index].name),
  };
}
