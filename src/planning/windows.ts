import type { Horizon } from "../model/case.ts";
import { parseClockTime, periodStart } from "../model/clock.ts";
import { minutesIn } from "../model/periods.ts";
import { periodRanges, quote } from "../model/wording.ts";
import { refuse } from "./refusal.ts";

/** A stretch of the horizon. Each bound that is given narrows it. */
export interface PeriodWindow {
  /** Counted from 1. */
  fromPeriod?: number | null;
  /** Included. */
  toPeriod?: number | null;
  /** Periods that end after this ISO 8601 time. With no offset it is on the horizon's clock. */
  fromTime?: string | null;
  /** Periods that begin before this time. */
  toTime?: string | null;
}

/** Indices of periods, from 0, `end` excluded. */
export interface Span {
  start: number;
  end: number;
}

export function indicesOf({ start, end }: Span): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

export function holds({ start, end }: Span, period: number): boolean {
  return period >= start && period < end;
}

function periodsUntil(horizon: Horizon, text: string): number {
  const origin = periodStart(horizon, 0) ?? refuse("This horizon has no start time: narrow it by period.");
  const time =
    parseClockTime(text) ?? refuse(`${quote(text)} is not an ISO 8601 time such as 2009-03-02T18:00.`);
  if (time.offsetMinutes !== undefined && origin.offsetMinutes === undefined)
    refuse(`The horizon's start has no UTC offset, so ${quote(text)} must have none either.`);
  const shiftMinutes = (origin.offsetMinutes ?? 0) - (time.offsetMinutes ?? origin.offsetMinutes ?? 0);
  let minutes = (time.wallMs - origin.wallMs) / 60_000 + shiftMinutes;
  let period = 0;
  while (period < horizon.periods && minutes >= minutesIn(horizon, period))
    minutes -= minutesIn(horizon, period++);
  return period + minutes / minutesIn(horizon, period);
}

/** The part of a window that lies inside the horizon. */
export function spanOf(horizon: Horizon, window: PeriodWindow | null | undefined): Span {
  const { fromPeriod, toPeriod, fromTime, toTime } = window ?? {};
  if ((fromPeriod ?? 1) < 1 || (toPeriod ?? 1) < 1) refuse("Periods are counted from 1.");
  if ((fromPeriod ?? 1) > (toPeriod ?? Infinity))
    refuse(`fromPeriod ${fromPeriod} is after toPeriod ${toPeriod}.`);
  const fromClock = fromTime == null ? 0 : Math.floor(periodsUntil(horizon, fromTime) + 1e-9);
  const toClock = toTime == null ? Infinity : Math.ceil(periodsUntil(horizon, toTime) - 1e-9);
  const start = Math.max((fromPeriod ?? 1) - 1, fromClock);
  return { start, end: Math.max(start, Math.min(toPeriod ?? Infinity, toClock, horizon.periods)) };
}

/** For a change, which must not silently do nothing. */
export function nonEmptySpanOf(horizon: Horizon, window: PeriodWindow | null | undefined): Span {
  const span = spanOf(horizon, window);
  return span.end > span.start
    ? span
    : refuse(`The window holds none of the horizon's ${horizon.periods} periods.`);
}

/** " in periods 3-5", or nothing without a window. */
export function describeWindow(horizon: Horizon, window: PeriodWindow | null | undefined): string {
  return window ? ` in ${periodRanges(indicesOf(nonEmptySpanOf(horizon, window)).map((t) => t + 1))}` : "";
}

/** The stretches of neighbouring periods in which `isIn` holds. */
export function spansWhere(periods: number, isIn: (period: number) => boolean): Span[] {
  const spans: Span[] = [];
  for (let t = 0; t < periods; t++) {
    if (!isIn(t)) continue;
    const last = spans.at(-1);
    if (last?.end === t) last.end++;
    else spans.push({ start: t, end: t + 1 });
  }
  return spans;
}
