import type { Findings } from "../../model/validation/problem.ts";
import { quote } from "../../model/wording.ts";
import { parseMoment } from "./dates.ts";
import { forecastHeading, splitForecast, unitIn } from "./forecast-headings.ts";
import { headingKey, type Labels, splitRemark } from "./labels.ts";
import { cellPlace, isNote, type Row, type Sheet, showCell } from "./sheet.ts";
import { isPlainTimeHeading, isTimeHeading } from "./time-headings.ts";
import { mentionsUnit } from "./units.ts";

const keys = (list: string): Set<string> => new Set(list.split(" "));
const NAME_HEADINGS = keys(
  "name nome item subsystem subsistema reservoir reservatorio renewable usina bus barra line linha link elo",
);
const FORECAST_HEADINGS = keys(
  "forecast scenario member ensemble variation previsao cenario membro variacao",
);

/** One series of a table. */
export interface Entry<T> {
  item: T;
  forecast?: string;
  column: number;
  /** The cell that names the item. */
  namePlace: string;
  /** What its heading or name adds, which may be a unit. */
  remark?: string;
}

/** Series that share their rows: all those of a wide table, or one of a long table. */
export interface Block<T> {
  rows: Row[];
  entries: Entry<T>[];
  /** Where a column names it for each row. */
  forecast?: string;
}

export interface Table<T> {
  sheet: Sheet;
  header: Row;
  rows: Row[];
  labels: Labels<T>;
  /** Whether it may give each item's series several times, once for each forecast. */
  hasForecasts?: boolean;
  problems: Findings;
  warnings: Findings;
}

type Headings = Map<number, string>;

export function isSeriesHeading<T>(heading: string, labels: Labels<T>): boolean {
  return (
    (labels.has(heading) && !/^[\d.,]+$/.test(heading)) ||
    isTimeHeading(heading) ||
    NAME_HEADINGS.has(headingKey(heading))
  );
}

/** Where a table keeps what. A wide table has a column an item; a long one has a row an item and period. */
export function layoutOf<T>(table: Table<T>): {
  timeColumns: number[];
  blocks: Block<T>[];
  remarks: string[];
} {
  const { sheet, header, rows, labels, problems } = table;
  const headings: Headings = new Map();
  for (const [column, value] of header.cells) {
    const heading = typeof value === "object" ? value.error : String(value);
    if (!isNote(heading) || labels.has(heading)) headings.set(column, heading);
  }
  const take = (known: Set<string>): number | undefined => {
    const [column] = [...headings].find(([, each]) => known.has(headingKey(each)) && !labels.has(each)) ?? [];
    return column !== undefined && headings.delete(column) ? column : undefined;
  };
  const timeColumns = takeTimeColumns(headings, table);
  const nameColumn = take(NAME_HEADINGS);
  const forecastColumn = table.hasForecasts && headings.size > 1 ? take(FORECAST_HEADINGS) : undefined;
  const remarks = takeTextColumns(headings, table, nameColumn !== undefined);
  const isForecastEach = table.hasForecasts === true && forecastColumn === undefined;

  if (nameColumn !== undefined && (timeColumns.length === 0 || (headings.size !== 1 && !isForecastEach))) {
    const message = "A table with a name column needs a period column and exactly one column of values.";
    problems.add("NO_HEADER", [], message, cellPlace(sheet, header, nameColumn));
    return { timeColumns, blocks: [], remarks };
  }
  const blocks =
    nameColumn === undefined
      ? [{ rows, entries: wideEntries(headings, table, isForecastEach) }]
      : longBlocks(headings, nameColumn, table, isForecastEach);
  return {
    timeColumns,
    remarks,
    blocks:
      forecastColumn === undefined
        ? blocks
        : blocks.flatMap((block) => byForecast(block, forecastColumn, table)),
  };
}

function takeTimeColumns<T>(headings: Headings, { rows, labels, hasForecasts }: Table<T>): number[] {
  const timeColumns: number[] = [];
  for (const [column, heading] of headings) {
    // An item may be named like a time column; it is the item once a time column has been met.
    const isTime = labels.has(heading)
      ? timeColumns.length === 0 && isPlainTimeHeading(heading)
      : isTimeHeading(heading) && !(hasForecasts && /^min$/i.test(heading));
    if (isTime) timeColumns.push(column);
  }
  const [first] = rows[0]?.cells.keys() ?? [];
  const heading = headings.get(first) ?? "";
  const isFree = first !== undefined && !labels.has(heading);
  if (timeColumns.length === 0 && isFree && looksLikeTime(rows, first)) timeColumns.push(first);
  for (const column of timeColumns) headings.delete(column);
  return timeColumns;
}

/** Columns of text are not read, but for a unit or a time zone that one gives for the whole table. */
function takeTextColumns<T>(
  headings: Headings,
  { sheet, header, rows, labels, problems, warnings }: Table<T>,
  isLong: boolean,
): string[] {
  const remarks: string[] = [];
  for (const [column, heading] of headings) {
    const place = cellPlace(sheet, header, column);
    if (warnings.isFull) problems.add("LIMIT_EXCEEDED", [], "Too many columns name no item.", place);
    if (problems.isFull || warnings.isFull) break;
    if (labels.has(heading) || rows.some((row) => /^[-+−]?[\d.,]/.test(String(row.cells.get(column)))))
      continue;
    const texts = [...new Set(rows.map((row) => row.cells.get(column)))].filter(
      (each) => typeof each === "string",
    );
    const isRemark =
      texts.length > 0 &&
      texts.every((text) => text.length < 20 && (mentionsUnit(text) || /^(utc|gmt|brt)\b/i.test(text)));
    if (isLong && headings.size === 1) break;
    headings.delete(column);
    if (!isRemark)
      warnings.add(
        "COLUMN_IGNORED",
        [],
        `The column ${quote(heading)} names no item and holds no numbers, so it was not read.`,
        place,
      );
    else if (texts.length === 1) remarks.push(texts[0]);
    else
      problems.add(
        "WRONG_UNIT",
        [],
        `The column ${quote(heading)} has both ${quote(texts[0])} and ${quote(texts[1])}. Use one for the whole table.`,
        place,
      );
  }
  return remarks;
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

function itemAt<T>(row: Row, column: number, { sheet, labels, problems }: Table<T>): T | undefined {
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
}

function wideEntries<T>(headings: Headings, table: Table<T>, isForecastEach: boolean): Entry<T>[] {
  const { sheet, header, labels, problems } = table;
  const entries: Entry<T>[] = [];
  const places = new Map<T, Map<string | undefined, string>>();
  for (const [column, heading] of headings) {
    const namePlace = cellPlace(sheet, header, column);
    if (problems.isFull) break;
    const { item, forecast, remark }: Partial<Entry<T>> = (isForecastEach &&
      splitForecast(heading, labels)) ||
      splitUnit(heading, labels) || {
        item: itemAt(header, column, table),
        remark: labels.remarkOf(heading),
      };
    if (item === undefined) continue;
    if (!places.has(item)) places.set(item, new Map());
    const earlier = places.get(item)!.get(forecast);
    if (earlier)
      problems.add("DUPLICATE_NAME", [], `${quote(heading)} names the same item as ${earlier}.`, namePlace);
    else entries.push({ item, forecast, column, namePlace, remark });
    places.get(item)!.set(forecast, earlier ?? namePlace);
  }
  return entries;
}

/** Reads "SE GW" and "SE_GW", whose unit has no brackets. */
function splitUnit<T>(heading: string, labels: Labels<T>): { item: T; remark: string } | undefined {
  const [, label, remark] = /^(.{1,200}?)[ _-]+([^ _-]{2,12})$/.exec(heading) ?? [];
  const item = remark && !labels.has(heading) && mentionsUnit(remark) ? labels.find(label) : undefined;
  return item === undefined ? undefined : { item, remark };
}

function longBlocks<T>(
  headings: Headings,
  nameColumn: number,
  table: Table<T>,
  isForecastEach: boolean,
): Block<T>[] {
  const { sheet, rows, labels, problems } = table;
  const columns = [...headings].map(([column, heading]) => ({
    column,
    ...(isForecastEach
      ? forecastHeading(heading)
      : { remark: splitRemark(heading).remark ?? unitIn(heading) }),
  }));
  const blocks = new Map<T, Block<T>>();
  for (const row of rows) {
    if (problems.isFull) break;
    const item = itemAt(row, nameColumn, table);
    if (item === undefined) continue;
    if (!blocks.has(item)) {
      const namePlace = cellPlace(sheet, row, nameColumn);
      const remark = labels.remarkOf(String(row.cells.get(nameColumn)));
      const entries = columns.map((each) => ({ ...each, item, namePlace, remark: remark ?? each.remark }));
      blocks.set(item, { rows: [], entries });
    }
    blocks.get(item)!.rows.push(row);
  }
  return [...blocks.values()];
}

function byForecast<T>(
  { rows, entries }: Block<T>,
  column: number,
  { sheet, problems }: Table<T>,
): Block<T>[] {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const value = row.cells.get(column);
    if (value === undefined || typeof value === "object")
      problems.add(
        "MISSING_FIELD",
        [],
        `Expected a forecast's name, found ${showCell(value)}.`,
        cellPlace(sheet, row, column),
      );
    else if (groups.get(String(value))?.push(row) === undefined) groups.set(String(value), [row]);
  }
  return [...groups].map(([forecast, forecastRows]) => ({ rows: forecastRows, entries, forecast }));
}
