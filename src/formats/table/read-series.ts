import { counted, periodRanges, quote } from "../../model/wording.ts";
import { parseMoment } from "./dates.ts";
import { headingKey, type Labels } from "./labels.ts";
import type { NumberReader } from "./numbers.ts";
import { isTimeHeading, periodsOfRows, type Reading } from "./periods.ts";
import {
  cellPlace,
  checkStrayCells,
  findHeader,
  isNote,
  type Row,
  type Sheet,
  sheetPlace,
  showCell,
} from "./sheet.ts";

const NAME_HEADINGS = new Set([
  "name",
  "nome",
  "item",
  "subsystem",
  "subsistema",
  "reservoir",
  "reservatorio",
  "renewable",
  "usina",
]);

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

/** Where a table keeps what. A wide table has a column an item; a long one has a row an item and period. */
interface Layout<T> {
  timeColumns: number[];
  entriesOf: (row: Row) => { item: T; column: number; namePlace: string }[];
}

export function isSeriesHeading<T>(heading: string, labels: Labels<T>): boolean {
  return (
    isTimeHeading(heading) ||
    NAME_HEADINGS.has(headingKey(heading)) ||
    (labels.has(heading) && !/^[\d.,]+$/.test(heading))
  );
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

function layoutOf<T>(
  sheet: Sheet,
  header: Row,
  rows: Row[],
  labels: Labels<T>,
  { problems }: Reading,
): Layout<T> {
  const headings = new Map(
    [...header.cells].map(([column, value]) => [
      column,
      typeof value === "object" ? value.error : String(value),
    ]),
  );
  const timeColumns: number[] = [];
  for (const [column, heading] of headings) {
    // An item may be named like a time column; it is the item once a time column has been met.
    const isTime = isTimeHeading(heading) && (timeColumns.length === 0 || !labels.has(heading));
    if (isTime) timeColumns.push(column);
    if (isTime || (isNote(heading) && !labels.has(heading))) headings.delete(column);
  }
  const [first] = rows[0]?.cells ?? [];
  if (
    timeColumns.length === 0 &&
    first &&
    !labels.has(headings.get(first[0]) ?? "") &&
    looksLikeTime(rows, first[0])
  ) {
    timeColumns.push(first[0]);
    headings.delete(first[0]);
  }

  const itemAt = (row: Row, column: number): T | undefined => {
    const value = row.cells.get(column);
    const label = typeof value === "string" || typeof value === "number" ? String(value) : undefined;
    const item = label === undefined ? undefined : labels.find(label);
    if (item !== undefined || problems.isFull) return item;
    const { code, message } =
      label === undefined
        ? { code: "UNKNOWN_NAME", message: `Expected a name, found ${showCell(value)}.` }
        : labels.explain(label);
    problems.add(code, [], message, cellPlace(sheet, row, column));
    return undefined;
  };

  const nameColumn = [...headings].find(
    ([, heading]) => NAME_HEADINGS.has(headingKey(heading)) && !labels.has(heading),
  )?.[0];
  if (nameColumn !== undefined) {
    const [column] = [...headings.keys()].filter((each) => each !== nameColumn);
    if (headings.size !== 2 || timeColumns.length === 0)
      problems.add(
        "NO_HEADER",
        [],
        "A table with a name column needs a period column and exactly one column of values.",
        cellPlace(sheet, header, nameColumn),
      );
    const entriesOf: Layout<T>["entriesOf"] = (row) => {
      const item = itemAt(row, nameColumn);
      return item === undefined ? [] : [{ item, column, namePlace: cellPlace(sheet, row, nameColumn) }];
    };
    return { timeColumns, entriesOf };
  }

  const entries = new Map<T, { item: T; column: number; namePlace: string }>();
  for (const [column, heading] of headings) {
    const item = itemAt(header, column);
    if (item === undefined) continue;
    const namePlace = cellPlace(sheet, header, column);
    const earlier = entries.get(item);
    if (earlier)
      problems.add(
        "DUPLICATE_NAME",
        [],
        `${quote(heading)} names the same item as ${earlier.namePlace}.`,
        namePlace,
      );
    else entries.set(item, { item, column, namePlace });
  }
  return { timeColumns, entriesOf: () => [...entries.values()] };
}

/** For a first column under a heading that is not known, or none: it counts up from 0 or 1, or holds times. */
function looksLikeTime(rows: Row[], column: number): boolean {
  const texts = rows.map((row) => String(row.cells.get(column)));
  const first = Number(texts[0]);
  const counts = (first === 0 || first === 1) && texts.every((text, index) => Number(text) === first + index);
  return (
    counts ||
    parseMoment(texts[0], "DAY_FIRST") !== undefined ||
    parseMoment(texts[0], "MONTH_FIRST") !== undefined
  );
}
