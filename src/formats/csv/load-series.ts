import type { Case } from "../../model/case.ts";
import { LIMITS } from "../../model/limits.ts";
import { SERIES_KINDS, type SeriesKind } from "../../model/series-kinds.ts";
import { Findings, type Problem } from "../../model/validation/problem.ts";
import { quote } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { isWorkbook, type ReadCase } from "../read-case.ts";
import { textCell, Labels } from "../table/labels.ts";
import { NumberReader } from "../table/numbers.ts";
import { readSeries, type SeriesColumn } from "../table/read-series.ts";
import { isSeriesHeading } from "../table/series-layout.ts";
import type { TableOptions } from "../table/sheet.ts";
import { decodeText, type TextOptions } from "../text.ts";
import { readCsv } from "./read-csv.ts";
import { type Target, targetsOf, withColumns } from "./series-targets.ts";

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
  return {
    ...withColumns(source, options.kind, columns, warnings),
    names: columns.map(({ item }) => item.name),
  };
}

/** The forecasts of a CSV file that holds several, each of which gives a valid case. Throws `CaseError`. */
export function readForecasts(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
): { forecasts: Forecast[]; warnings: Problem[] } {
  const { noun } = SERIES_KINDS[options.kind];
  const { columns, warnings } = readColumns(source, input, options, true);
  const varied = new Set(columns.filter(({ forecast }) => forecast !== undefined).map(({ item }) => item));
  if (varied.size === 0)
    throw fileError(
      "NO_HEADER",
      `The file names no forecasts. Add a column "forecast", or head each column "${noun} / forecast".`,
    );
  const byName = new Map<string, SeriesColumn<Target>[]>();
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
    return { name, series: all.map(({ item, values }) => ({ name: item.name, values })) };
  });
  return { forecasts, warnings: warnings.list };
}

function readColumns(
  source: Case,
  input: string | Uint8Array,
  options: LoadSeriesOptions,
  hasForecasts: boolean,
): { columns: SeriesColumn<Target>[]; warnings: Findings } {
  if (isWorkbook(input)) throw fileError("INVALID_CSV", "This is a workbook. Save its sheet as CSV.");
  const { list, unit } = SERIES_KINDS[options.kind];
  const { noun, targets } = targetsOf(source, options.kind);
  if (targets.length === 0) throw fileError("UNKNOWN_NAME", `The case has no ${list} to take these series.`);
  const labels = new Labels(
    noun,
    targets.map((target) => [textCell(target.name), target]),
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
    isFlag: unit === undefined,
    allowsMeans: unit !== undefined,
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
