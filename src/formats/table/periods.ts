import type { Horizon } from "../../model/case.ts";
import { type ClockTime, formatClockTime, periodStart } from "../../model/clock.ts";
import type { Findings } from "../../model/validation/problem.ts";
import { counted } from "../../model/wording.ts";
import { type DateOrder, DAY_MS, type Moment, parseMoment } from "./dates.ts";
import { headingKey } from "./labels.ts";
import { cellPlace, type Row, type Sheet, sheetPlace, showCell, type TableOptions } from "./sheet.ts";

const HOUR_HEADINGS = ["hour", "hora", "time", "horario"];
const TIME_HEADINGS = new Set([
  ...HOUR_HEADINGS,
  "period",
  "periodo",
  "start",
  "inicio",
  "date",
  "data",
  "datetime",
  "datahora",
  "timestamp",
  "instante",
  "dininstante",
]);

export function isTimeHeading(heading: string): boolean {
  return !heading.startsWith('"') && TIME_HEADINGS.has(headingKey(heading));
}

export interface Reading {
  horizon: Horizon;
  options: TableOptions;
  problems: Findings;
  warnings: Findings;
}

/** What a row's time columns say together. */
interface Stamp extends Moment {
  row: Row;
  place: string;
  number?: number;
}

/** The period, counted from 0, of each row whose time columns name one. The other rows get a problem. */
export function periodsOfRows(
  sheet: Sheet,
  header: Row,
  rows: Row[],
  columns: number[],
  reading: Reading,
): Map<Row, number> {
  const { horizon, problems, warnings } = reading;
  const order = reading.options.dateOrder ?? provenOrder(rows, columns);
  const stamps = rows.flatMap((row) => readStamp(sheet, header, row, columns, order, problems) ?? []);
  const firstNumber = stamps.some(({ number }) => number === 0) ? 0 : 1;
  if (firstNumber === 0)
    warnings.add(
      "PERIODS_FROM_ZERO",
      [],
      "Periods are numbered from 0, which is taken as the first period.",
      sheetPlace(sheet),
    );
  const start = periodStart(horizon, 0) ?? assumedStart(sheet, stamps, warnings);

  const periods = new Map<Row, number>();
  for (const stamp of stamps) {
    const refuse = (message: string): void => problems.add("INVALID_PERIOD", [], message, stamp.place);
    // Beside a period number, a bare date or a bare time is only a reader's aid.
    const isTimed = stamp.number === undefined || (stamp.dayMs !== undefined && stamp.timeMs !== undefined);
    const timed = isTimed ? elapsedMs(stamp, start) / (horizon.periodMinutes * 60_000) : undefined;
    const period = stamp.number === undefined ? Math.round(timed!) : stamp.number - firstNumber;
    const shown = columns
      .map((column) => stamp.row.cells.get(column))
      .filter((value) => value !== undefined)
      .map(showCell)
      .join(" ");
    if (period < 0 || period >= horizon.periods) {
      const span = stamp.number === undefined ? `starts at ${formatClockTime(start)} and has` : "has";
      const hint = /\d[/.]\d/.test(shown)
        ? ` Dates are read ${order === "DAY_FIRST" ? "day" : "month"} first, unless the date order is set.`
        : "";
      refuse(`${shown} is outside the horizon, which ${span} ${counted(horizon.periods, "period")}.${hint}`);
    } else if (timed !== undefined && Math.abs(timed - period) * horizon.periodMinutes * 60 > 0.5) {
      const due = formatClockTime({
        ...start,
        wallMs: start.wallMs + Math.round(period * horizon.periodMinutes * 60_000),
      });
      refuse(`${shown} is not the start of a period: period ${period + 1} starts at ${due}.`);
    } else {
      periods.set(stamp.row, period);
    }
  }
  return periods;
}

/** Day first, unless a date such as 03/25/2009 proves the other order. */
function provenOrder(rows: Row[], columns: number[]): DateOrder {
  const texts = rows
    .flatMap((row) => columns.map((column) => row.cells.get(column)))
    .filter((value) => typeof value === "string");
  const proves = (order: DateOrder, other: DateOrder): boolean =>
    texts.some((text) => !parseMoment(text, other) && parseMoment(text, order));
  return proves("MONTH_FIRST", "DAY_FIRST") && !proves("DAY_FIRST", "MONTH_FIRST")
    ? "MONTH_FIRST"
    : "DAY_FIRST";
}

function readStamp(
  sheet: Sheet,
  header: Row,
  row: Row,
  columns: number[],
  order: DateOrder,
  problems: Findings,
): Stamp | undefined {
  const filled = columns.filter((column) => row.cells.has(column));
  const stamp: Stamp = { row, place: cellPlace(sheet, row, filled[0] ?? columns[0]) };
  let hour: number | undefined;
  for (const column of filled.length > 0 ? filled : columns) {
    const value = row.cells.get(column);
    const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
    const whole = /^(\d{1,9})(?:[.,]0{1,2})?$/.exec(text);
    const moment = whole ? undefined : parseMoment(text, order);
    if (moment) Object.assign(stamp, moment);
    else if (whole && HOUR_HEADINGS.includes(headingKey(String(header.cells.get(column)))))
      hour = Number(whole[1]);
    else if (whole) stamp.number ??= Number(whole[1]);
    else {
      const expected = "a period's number or its start, such as 2009-03-02 14:00 or 02/03/2009 14:00";
      problems.add(
        "INVALID_PERIOD",
        [],
        `Expected ${expected}, found ${showCell(value)}.`,
        cellPlace(sheet, row, column),
      );
      return undefined;
    }
  }
  if (hour !== undefined && stamp.dayMs === undefined) stamp.number ??= hour;
  else if (hour !== undefined && !stamp.timeMs) stamp.timeMs = hour * 3_600_000;
  return stamp;
}

function assumedStart(sheet: Sheet, stamps: Stamp[], warnings: Findings): ClockTime {
  if (stamps.length === 0) return { wallMs: 0 };
  const earliest = stamps.reduce((best, stamp) =>
    stamp.dayMs !== undefined && wallMs(stamp) < wallMs(best) ? stamp : best,
  );
  const start = { wallMs: wallMs(earliest), offsetMinutes: earliest.offsetMinutes };
  if (earliest.number === undefined)
    warnings.add(
      "START_ASSUMED",
      [],
      `The case has no horizon.start, so ${earliest.place} is taken as period 1.`,
      sheetPlace(sheet),
    );
  return start;
}

function wallMs({ dayMs = 0, timeMs = 0 }: Moment): number {
  return dayMs + timeMs;
}

/** Offsets count only where both times have one; otherwise both are read off the same clock. */
function elapsedMs(moment: Moment, start: ClockTime): number {
  const shiftMinutes = (moment.offsetMinutes ?? NaN) - (start.offsetMinutes ?? NaN) || 0;
  const elapsed = wallMs(moment) - start.wallMs - shiftMinutes * 60_000;
  return moment.dayMs === undefined ? ((elapsed % DAY_MS) + DAY_MS) % DAY_MS : elapsed;
}
