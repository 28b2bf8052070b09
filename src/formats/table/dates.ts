import { parseClockTime } from "../../model/clock.ts";
import { fold } from "../../model/wording.ts";
import type { TableOptions } from "./sheet.ts";

export type DateOrder = NonNullable<TableOptions["dateOrder"]>;

/** A date, a time of day, or both. */
export interface Moment {
  /** Midnight of the date, as if in UTC. */
  dayMs?: number;
  timeMs?: number;
  offsetMinutes?: number;
}

export const DAY_MS = 86_400_000;
/** Day 0 of a spreadsheet's dates. */
export const SPREADSHEET_EPOCH_MS = Date.UTC(1899, 11, 30);

/** In English and Portuguese. */
const MONTHS = [
  "jan",
  "feb|fev",
  "mar",
  "apr|abr",
  "may|mai",
  "jun",
  "jul",
  "aug|ago",
  "sep|set",
  "oct|out",
  "nov",
  "dec|dez",
];
const TIME =
  /(?:^|[t ])(\d{1,3})(?:[:h](\d\d)(?::(\d\d(?:[.,]\d+)?))?|h)(?: ?([ap])\.?m\.?)?(?: ?(?:(z|utc|gmt)|(?:utc|gmt)?([+-])(\d\d|(?<=[ct].)\d):?(\d\d)?))?$/;

/** Reads ISO and day-first (or month-first) dates, with or without a time, and bare times of day. */
export function parseMoment(cell: string, order: DateOrder): Moment | undefined {
  if (cell.length > 60) return undefined;
  const text = fold(cell);
  const time = TIME.exec(text);
  const dateText = (time ? text.slice(0, time.index) : text).replace(/[, ]+$/, "");
  const moment = time ? readTime(time) : {};
  if (!moment || (time && dateText === "")) return moment;
  // Only a time with no date may count on past midnight, as 25:00 does.
  const dayMs = (moment.timeMs ?? 0) > DAY_MS ? undefined : readDate(dateText, order);
  return dayMs === undefined ? undefined : { ...moment, dayMs };
}

/** A date such as 20090302, or a spreadsheet's count of days that has lost its format, such as 39874.5. */
export function numberAsDate(text: string): Moment | undefined {
  if (/^\d{8}$/.test(text)) return parseMoment(text.replace(/(....)(..)/, "$1-$2-"), "DAY_FIRST");
  const [, days, fraction] = /^([3-6]\d{4})(?:[.,](\d+))?$/.exec(text) ?? [];
  if (days === undefined) return undefined;
  const dayMs = SPREADSHEET_EPOCH_MS + Number(days) * DAY_MS;
  // Five decimals of a day are all that a saved file may have, and they miss the second.
  return fraction === undefined
    ? { dayMs }
    : { dayMs, timeMs: Math.round(Number(`.${fraction}`) * 1440) * 60_000 };
}

function readTime([
  ,
  hours,
  minutes = "0",
  seconds = "0",
  half,
  utc,
  sign,
  offsetHours,
  offsetMinutes = "0",
]: string[]): Moment | undefined {
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const second = Number(seconds.replace(",", "."));
  const timeMs = Math.round(((hour * 60 + Number(minutes)) * 60 + second) * 1000);
  if ((half && Number(hours) > 12) || Number(minutes) > 59 || second >= 60) return undefined;
  if (sign)
    return { timeMs, offsetMinutes: Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes)) };
  return utc ? { timeMs, offsetMinutes: 0 } : { timeMs };
}

function readDate(text: string, order: DateOrder): number | undefined {
  const parts = text.replaceAll(" de ", " ").split(/[-/., ]+/);
  if (parts.length !== 3) return undefined;
  const isMonthFirst = /^[a-z]/.test(parts[0]) || (order === "MONTH_FIRST" && /^\d/.test(parts[1]));
  const dayFirst = isMonthFirst ? [parts[1], parts[0], parts[2]] : parts;
  const [day, month, year] = /^\d{4}$/.test(parts[0]) ? parts.toReversed() : dayFirst;
  const monthNumber = /^\d+$/.test(month)
    ? month
    : MONTHS.findIndex((names) => names.split("|").includes(month.slice(0, 3))) + 1;
  const iso = [
    year.length === 2 ? `20${year}` : year,
    String(monthNumber).padStart(2, "0"),
    day.padStart(2, "0"),
  ];
  return parseClockTime(iso.join("-"))?.wallMs;
}
