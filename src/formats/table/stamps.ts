import type { ClockTime } from "../../model/clock.ts";
import type { Findings } from "../../model/validation/problem.ts";
import { quote } from "../../model/wording.ts";
import { type DateOrder, DAY_MS, type Moment, numberAsDate, parseMoment } from "./dates.ts";
import type { SeriesReading } from "./series-reading.ts";
import { cellPlace, type Row, type Sheet, showCell } from "./sheet.ts";
import { readTimeHeading, type Side, type TimeHeading } from "./time-headings.ts";
import { HOUR_MS, offsetMinutesIn, type Zone, zoneIn } from "./zones.ts";

/** What a row's time columns say together. */
export interface Stamp extends Moment {
  row: Row;
  place: string;
  /** The cells as the file has them, for messages. */
  shown: string;
  number?: number;
  /** A whole number under a heading such as "hour"; `timeMs` then holds it as a time of day. */
  hour?: number;
  side?: Side;
  /** Where the row gives both ends of its interval. */
  lengthMs?: number;
  /** Its offset is that of a zone whose clocks may have changed since the start. */
  isLocal?: boolean;
}

/** The rows' stamps, and what holds for them all. */
export interface Stamps {
  byRow: Map<Row, Stamp>;
  dateOrder: DateOrder;
  /** Its hours stand under "hour", and not under "time", which heads period numbers too. */
  isHeadedHour: boolean;
}

/** The parts of a sheet that bear on its times. */
export interface TimeTable {
  sheet: Sheet;
  titles: string[];
  header: Row;
  unitsRow?: Row;
  rows: Row[];
  timeColumns: number[];
}

type TimeColumn = TimeHeading & { column: number; offsetMinutes?: number; hasRanges: boolean };

const RANGE =
  /^(.*\d ?(?:h|[ap]m)?) ?(?: - |[–—]| a | as | às | to | até |(?<=^\d\d?(?::\d\d|h\d{0,2}))-) ?(\d.*)$/i;
const WHOLE = /^(he ?)?(\d{1,9})(?:[.,]0{1,2})?$/i;
const LONGEST_CELL = 120;

/** Rows whose time cannot be read get a problem and no stamp. */
export function readStamps(
  table: TimeTable,
  start: ClockTime | undefined,
  { options, problems, warnings }: SeriesReading,
): Stamps {
  const columns = table.timeColumns.map((column) => timeColumn(table, column, start));
  const dateOrder =
    options.dateOrder ?? columns.find((each) => each.dateOrder)?.dateOrder ?? provenOrder(table);
  const byRow = new Map<Row, Stamp>();
  const unknown = columns.find(({ unknownZone }) => unknownZone !== undefined);
  if (unknown)
    problems.add(
      "UNKNOWN_TIME_ZONE",
      [],
      `The time zone ${quote(unknown.unknownZone!)} is not known. Write it as an offset, such as UTC-3, or as a name such as America/Sao_Paulo.`,
      cellPlace(table.sheet, table.header, unknown.column),
    );
  for (const { unknownRemark, column } of unknown ? [] : columns)
    if (unknownRemark !== undefined)
      warnings.add(
        "HEADING_IGNORED",
        [],
        `${quote(unknownRemark)} is no time zone that is known, and was ignored.`,
        cellPlace(table.sheet, table.header, column),
      );
  for (const row of unknown ? [] : table.rows) {
    if (problems.isFull) break;
    const stamp = readStamp(table.sheet, row, columns, dateOrder, problems);
    if (stamp) byRow.set(row, stamp);
  }
  return { byRow, dateOrder, isHeadedHour: columns.some(({ counts }) => counts === "hours") };
}

function textAt(row: Row | undefined, column: number): string {
  const value = row?.cells.get(column);
  const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
  return text.length > LONGEST_CELL ? "" : text;
}

function timeColumn(table: TimeTable, column: number, start: ClockTime | undefined): TimeColumn {
  const heading = readTimeHeading(textAt(table.header, column), textAt(table.unitsRow, column));
  const isLocal = /\blocal\b/i.test(textAt(table.header, column));
  const zone = heading.zone ?? (isLocal ? undefined : titleZone(table.titles));
  const startUtcMs = (start?.wallMs ?? 0) - (start?.offsetMinutes ?? 0) * 60_000;
  // 23:00-03:00 alone is a time with its offset; in a column of ranges the second part varies.
  const ranges = table.rows.map((row) => RANGE.exec(textAt(row, column)));
  const ends = new Set(ranges.map((range) => range?.[2]));
  const hasRanges =
    !ends.has(undefined) && (ends.size > Math.min(2, ranges.length - 1) || /\s/.test(ranges[0]![0]));
  const offsetMinutes = zone === undefined ? undefined : offsetMinutesIn(zone, startUtcMs);
  return { ...heading, zone, column, offsetMinutes, hasRanges };
}

/** As in "All times are UTC", but not "Issued at 10:00 UTC". */
function titleZone(titles: string[]): Zone | undefined {
  const title = titles.find((each) =>
    /(?<![\d:h] ?)\b(UTC|GMT|BRT)\b|hor[aá](rio)? de bras[ií]lia/i.test(each),
  );
  return title === undefined ? undefined : zoneIn(title)?.zone;
}

/** Day first, unless a date such as 03/25/2009 proves the other order. */
function provenOrder({ rows, timeColumns }: TimeTable): DateOrder {
  const cells = rows.flatMap((row) => timeColumns.map((column) => textAt(row, column)));
  const texts = [...new Set(cells.map((cell) => RANGE.exec(cell)?.[1] ?? cell))];
  const proves = (order: DateOrder, other: DateOrder): boolean =>
    texts.some((text) => !parseMoment(text, other) && parseMoment(text, order));
  return proves("MONTH_FIRST", "DAY_FIRST") && !proves("DAY_FIRST", "MONTH_FIRST")
    ? "MONTH_FIRST"
    : "DAY_FIRST";
}

function readStamp(
  sheet: Sheet,
  row: Row,
  columns: TimeColumn[],
  order: DateOrder,
  problems: Findings,
): Stamp | undefined {
  const filled = columns.filter(({ column }) => row.cells.has(column));
  const shown = filled.map(({ column }) => showCell(row.cells.get(column))).join(" ");
  const stamp: Stamp = { row, shown, place: cellPlace(sheet, row, (filled[0] ?? columns[0]).column) };
  // Beside a column of starts, one of ends only says how long the interval is.
  const hasStarts = filled.some(({ side }) => side === "START");
  const end: Stamp = { ...stamp };
  for (const each of filled.length > 0 ? filled : columns) {
    const text = textAt(row, each.column);
    const [, from, to] = (each.hasRanges && RANGE.exec(text)) || [];
    const isRead =
      from === undefined
        ? addCell(hasStarts && each.side === "END" ? end : stamp, text, each, order)
        : addCell(stamp, from, { ...each, side: "START" }, order) && addCell(end, to, each, order);
    if (isRead) continue;
    const expected = "a period's number or its start, such as 2009-03-02 14:00 or 02/03/2009 14:00";
    const found = showCell(row.cells.get(each.column));
    problems.add(
      "INVALID_PERIOD",
      [],
      `Expected ${expected}, found ${found}.`,
      cellPlace(sheet, row, each.column),
    );
    return undefined;
  }
  stamp.lengthMs = lengthBetween(stamp, end);
  return stamp;
}

function addCell(stamp: Stamp, text: string, column: TimeColumn, order: DateOrder): boolean {
  const [, hourEnding, digits] = WHOLE.exec(text) ?? [];
  const moment = numberAsDate(text) ?? (digits === undefined ? parseMoment(text, order) : undefined);
  const counts = hourEnding ? "hours" : column.counts;
  if (moment) {
    // A date cell has a midnight of its own, which must not replace the time in another column.
    const isDateCell =
      moment.dayMs !== undefined && !moment.timeMs && stamp.timeMs !== undefined && stamp.dayMs === undefined;
    stamp.dayMs = moment.dayMs ?? stamp.dayMs;
    if (moment.timeMs !== undefined && !isDateCell) setTime(stamp, moment, column);
    else if (column.zone !== undefined) stamp.offsetMinutes ??= column.offsetMinutes;
  } else if (digits === undefined || counts === "days") {
    return false;
  } else if (counts === "periods") {
    stamp.number ??= Number(digits);
  } else if (counts === "minutes") {
    setTime(stamp, { timeMs: (stamp.timeMs ?? 0) + Number(digits) * 60_000 }, column);
  } else if (!stamp.timeMs) {
    setTime(stamp, { timeMs: Number(digits) * HOUR_MS }, hourEnding ? { ...column, side: "END" } : column);
    stamp.hour = Number(digits);
  }
  return true;
}

function setTime(stamp: Stamp, { timeMs, dayMs, offsetMinutes }: Moment, column: TimeColumn): void {
  // A whole date and time, as in a second column on another clock, keeps nothing of the first.
  const earlier = dayMs === undefined ? stamp : undefined;
  stamp.timeMs = timeMs;
  stamp.hour = undefined;
  stamp.side = column.side ?? earlier?.side;
  stamp.offsetMinutes = offsetMinutes ?? column.offsetMinutes ?? earlier?.offsetMinutes;
  stamp.isLocal = offsetMinutes === undefined && typeof column.zone === "string";
}

function lengthBetween(from: Moment, to: Moment): number | undefined {
  if (to.timeMs === undefined)
    // Whole days, the last one included.
    return from.timeMs === undefined && from.dayMs !== undefined && to.dayMs !== undefined
      ? to.dayMs + DAY_MS - from.dayMs
      : undefined;
  const shiftMs = ((to.offsetMinutes ?? NaN) - (from.offsetMinutes ?? NaN) || 0) * 60_000;
  // An end may be written as its last minute or second, as in 00:59.
  const endMs = Math.ceil(to.timeMs / 60_000) * 60_000;
  const isLastMinute = endMs % 300_000 === 240_000;
  const ofDayMs = endMs + (isLastMinute ? 60_000 : 0) - (from.timeMs ?? 0) - shiftMs;
  const lengthMs =
    to.dayMs === undefined || from.dayMs === undefined
      ? ofDayMs + (ofDayMs < 0 ? DAY_MS : 0)
      : ofDayMs + to.dayMs - from.dayMs;
  return lengthMs > 0 ? lengthMs : undefined;
}
