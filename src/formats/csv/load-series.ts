import type { Case } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { Findings, type Problem } from "../../model/validation/problem.ts";
import { quote } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { isWorkbook, type ReadCase } from "../read-case.ts";
import { textCell, Labels } from "../table/labels.ts";
import { NumberReader } from "../table/numbers.ts";
import { Places } from "../table/places.ts";
import { readSeries, type SeriesColumn } from "../table/read-series.ts";
import { isSeriesHeading } from "../table/series-layout.ts";
import type { TableOptions } from "../table/sheet.ts";
import { decodeText, type TextOptions } from "../text.ts";
import { readCsv } from "./read-csv.ts";

const TARGETS = {
  DEMAND: { list: "subsystems", field: "demandMw", noun: "subsystem", unit: "MW" },
  INFLOW: { list: "reservoirs", field: "inflowM3s", noun: "reservoir", unit: "m³/s" },
  RENEWABLE: { list: "renewables", field: "maxMw", noun: "renewable", unit: "MW" },
} as const;

export const seriesKinds = ["DEMAND", "INFLOW", "RENEWABLE"] as const;
export type SeriesKind = (typeof seriesKinds)[number];

/** Each is checked as a whole case, and becomes a run. */
const MOST_FORECASTS = 200;
/** The forecast of a column that names none, beside others of the same item that do. */
const UNNAMED_FORECAST = "base";

export interface LoadSeriesOptions extends TextOptions, TableOptions {
  kind: SeriesKind;
}

export interface LoadedSeries extends ReadCase {
  /** The items whose series the file replaced; the others keep theirs. */
  names: string[];
}

export interface Forecast {
  name: string;
  /** By the item's name as the case spells it, with one value a period. */
  series: { name: string; values: number[] }[];
}

/** A copy of a case with one kind of series taken from a CSV file. Throws `CaseError`. */
export function loadSeries(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
): LoadedSeries {
  const { columns, warnings } = readColumns(source, input, options, false);
  const items = source[TARGETS[options.kind].list]!;
  return {
    ...withColumns(structuredClone(source), options.kind, columns, warnings),
    names: columns.map(({ item }) => items[item].name),
  };
}

/** The forecasts of a CSV file that holds several, each of which gives a valid case. Throws `CaseError`. */
export function readForecasts(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
): { forecasts: Forecast[]; warnings: Problem[] } {
  const { list, noun } = TARGETS[options.kind];
  const { columns, warnings } = readColumns(source, input, options, true);
  const varied = new Set(columns.filter(({ forecast }) => forecast !== undefined).map(({ item }) => item));
  if (varied.size === 0)
    throw fileError(
      "NO_HEADER",
      `The file names no forecasts. Add a column "forecast", or head each column "${noun} / forecast".`,
    );
  const byName = new Map<string, SeriesColumn<number>[]>();
  for (const column of columns.filter(({ item }) => varied.has(item))) {
    const name = column.forecast ?? UNNAMED_FORECAST;
    if (name.length > LIMITS.nameLength)
      throw fileError(
        "LIMIT_EXCEEDED",
        `The name ${quote(name)} is longer than ${LIMITS.nameLength} characters.`,
        column.place,
      );
    if (byName.get(name)?.push(column) === undefined) byName.set(name, [column]);
  }
  if (byName.size > MOST_FORECASTS)
    throw fileError("LIMIT_EXCEEDED", `The file holds more than ${MOST_FORECASTS} forecasts.`);

  const shared = columns.filter(({ item }) => !varied.has(item));
  const forecasts = [...byName].map(([name, own]) => {
    const all = [...own, ...shared];
    withColumns(source, options.kind, all, new Findings());
    return { name, series: all.map(({ item, values }) => ({ name: source[list]![item].name, values })) };
  });
  return { forecasts, warnings: warnings.list };
}

/** Each column's item is an index into the case's list. */
function readColumns(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
  hasForecasts: boolean,
): { columns: SeriesColumn<number>[]; warnings: Findings } {
  if (isWorkbook(input)) throw fileError("INVALID_CSV", "This is a workbook. Save its sheet as CSV.");
  const { list, noun, unit } = TARGETS[options.kind];
  const items = source[list] ?? [];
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
  const columns = readSeries(sheet, labels, {
    horizon: source.horizon,
    options,
    numbers,
    problems,
    warnings,
    unit,
    allowsMeans: true,
    hasForecasts,
    budget: { values: LIMITS.values },
  });
  numbers.settle();
  problems.throwIfAny();
  if (columns.length === 0)
    throw fileError(
      "INVALID_CSV",
      `The file holds no series. It needs a period column and a column for each ${noun}.`,
    );
  return { columns, warnings };
}

/** Leaves `source` as it is. Throws `CaseError`, with the cell of each value that the case cannot take. */
function withColumns(
  source: Case,
  kind: SeriesKind,
  columns: SeriesColumn<number>[],
  warnings: Findings,
): ReadCase {
  const { list, field } = TARGETS[kind];
  const items: object[] = [...source[list]!];
  const places = new Places();
  for (const column of columns) {
    items[column.item] = { ...items[column.item], [field]: column.values };
    places.set([list, column.item, field], column);
  }
  return places.validate({ ...source, [list]: items }, warnings);
}
