import type { Horizon } from "./case.ts";
import { minutesUntil } from "./periods.ts";

/** A time as a wall clock shows it, with the clock's offset from UTC where one was given. */
export interface ClockTime {
  /** The clock's reading as if it were UTC. */
  wallMs: number;
  offsetMinutes?: number;
}

const ISO_8601 =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(\.\d{1,9})?)?(?:(Z)|([+-])([01]\d|2[0-3]):?([0-5]\d))?)?$/;

/** Stricter than `Date.parse`, which takes 30 February and reads a time with no offset in the machine's zone. */
export function parseClockTime(text: string): ClockTime | undefined {
  const match = ISO_8601.exec(text);
  if (!match) return undefined;
  const [, date, time = "00:00", seconds = ":00", fraction = "", utc, sign, hours, minutes] = match;
  const whole = `${date}T${time}${seconds}`;
  const wallMs = Date.parse(`${whole}${fraction}Z`);
  if (Number.isNaN(wallMs) || !new Date(wallMs).toISOString().startsWith(whole)) return undefined;
  if (sign)
    return { wallMs, offsetMinutes: (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) };
  return utc ? { wallMs, offsetMinutes: 0 } : { wallMs };
}

export function formatClockTime({ wallMs, offsetMinutes }: ClockTime): string {
  const wall = new Date(wallMs).toISOString().replace(/(\.000)?Z$/, "");
  if (offsetMinutes === undefined) return wall;
  if (offsetMinutes === 0) return `${wall}Z`;
  const offset = new Date(Math.abs(offsetMinutes) * 60_000).toISOString().slice(11, 16);
  return `${wall}${offsetMinutes < 0 ? "-" : "+"}${offset}`;
}

/** When a period, counted from 0, begins on the horizon's own clock; undefined if the horizon has no start. */
export function periodStart(horizon: Horizon, period: number): ClockTime | undefined {
  const start = horizon.start === undefined ? undefined : parseClockTime(horizon.start);
  return start && { ...start, wallMs: start.wallMs + Math.round(minutesUntil(horizon, period) * 60_000) };
}
