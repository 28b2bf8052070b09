import { counted, periodRanges } from "../../model/wording.ts";
import type { Labels } from "./labels.ts";
import type { NumberReader } from "./numbers.ts";
import { periodsOfRows, type Reading } from "./periods.ts";
import { isSeriesHeading, layoutOf } from "./series-layout.ts";
import { cellPlace, checkStrayCells, findHeader, isNote, type Sheet, sheetPlace } from "./sheet.ts";

const UNIT = /^[([]?(MW\w{0,5}|m[3³]\/s|hm[3³]|h|min|-)[)\]]?$/i;

export interface SeriesColumn {
  /** Complete only once the file's numbers have settled. */
  values: number[];
  /** The cell that names the item. */
  place: string;
  places: string[];
}

export interface SeriesReading extends Reading {
  numbers: NumberReader;
}

/** Reads a table that gives one value for each period of each item that it names. */
export function readSeries<T>(sheet: Sheet, labels: Labels<T>, reading: SeriesReading): Map<T, SeriesColumn> {
  const { horizon, problems, numbers } = reading;
  const series = new Map<T, SeriesColumn>();
  if (sheet.rows.length === 0) return series;
  const problemsBefore = problems.list.length;
  const headerIndex = findHeader(sheet, (heading) => isSeriesHeading(heading, labels));
  if (headerIndex < 0) {
    problems.add(
      "NO_HEADER",
      [],
      'No header row was found. It holds "period", then the name of each item as the case has it.',
      sheetPlace(sheet),
    );
    return series;
  }
  const header = sheet.rows[headerIndex];
  const rows = sheet.rows
    .slice(headerIndex + 1)
    .filter((row) => !isNote(row.cells.get(0)) || labels.has(String(row.cells.get(0))));
  if (rows.length > 0 && [...rows[0].cells.values()].every((cell) => UNIT.test(String(cell)))) rows.shift();
  const { timeColumns, entriesOf } = layoutOf(sheet, header, rows, labels, reading);
  checkStrayCells(
    sheet,
    rows,
    (column) => header.cells.has(column) || timeColumns.includes(column),
    problems,
  );
  if (problems.list.length > problemsBefore) return series;

  const periods =
    timeColumns.length > 0
      ? periodsOfRows(sheet, header, rows, timeColumns, reading)
      : new Map(rows.map((row, index) => [row, index]));
  if (timeColumns.length === 0 && rows.length !== horizon.periods) {
    problems.add(
      "WRONG_LENGTH",
      [],
      `There is no period column, and ${counted(rows.length, "row")} for ${counted(horizon.periods, "period")}.`,
      sheetPlace(sheet),
    );
    return series;
  }
  for (const [row, period] of periods) {
    if (problems.isFull) break;
    for (const { item, column, namePlace } of entriesOf(row)) {
      const target = series.get(item) ?? { values: [], places: [], place: namePlace };
      series.set(item, target);
      const place = cellPlace(sheet, row, column);
      if (target.places[period]) {
        problems.add(
          "INVALID_PERIOD",
          [],
          `Period ${period + 1} is given twice; ${target.places[period]} has it too.`,
          place,
        );
        break;
      }
      target.places[period] = place;
      numbers.read(row.cells.get(column), place, (value) => (target.values[period] = value));
    }
  }
  if (problems.list.length === problemsBefore) checkCoverage(series, reading);
  return series;
}

function checkCoverage<T>(series: Map<T, SeriesColumn>, { horizon, problems }: Reading): void {
  const reported = new Set<string>();
  for (const { places, place } of series.values()) {
    const missing = Array.from({ length: horizon.periods }, (_, period) =>
      places[period] ? [] : period + 1,
    ).flat();
    const message = `There is no row for ${periodRanges(missing)} of ${horizon.periods}.`;
    if (missing.length > 0 && !reported.has(message)) problems.add("WRONG_LENGTH", [], message, place);
    reported.add(message);
  }
}
