import { Float, InputType, Int, ObjectType } from "type-graphql";
import type { Horizon } from "../../model/case.ts";
import { formatClockTime, parseClockTime, periodStart } from "../../model/clock.ts";
import { minutesIn } from "../../model/periods.ts";
import { quote } from "../../model/wording.ts";
import { badInput } from "../errors.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

export const STARTS_AT =
  "When the period begins, in ISO 8601 on the horizon's own clock. Null if the horizon has no start.";

@ObjectType({ description: "A period of the horizon." })
export class Period {
  @Prop(() => Int, "Its number, from 1.") period!: number;
  @Maybe(() => String, STARTS_AT) startsAt?: string;
  @Prop(() => Float, "Its length, in h.") hours!: number;
  @Maybe(() => String, "The name of its kind, such as peak, if the horizon has labels.") label?: string;
}

/** `index` counts from 0. */
export function periodAt(horizon: Horizon, index: number): Period {
  const start = periodStart(horizon, index);
  return {
    period: index + 1,
    startsAt: start && formatClockTime(start),
    hours: minutesIn(horizon, index) / 60,
    label: horizon.labels?.[index],
  };
}

@InputType({ description: "A stretch of the horizon. Each bound that is given narrows it." })
export class PeriodWindow {
  @Maybe(() => Int, "The first period, counted from 1.") fromPeriod?: number | null;
  @Maybe(() => Int, "The last period, included.") toPeriod?: number | null;

  @Maybe(
    () => String,
    "Periods that end after this ISO 8601 time. With no offset it is on the horizon's clock.",
  )
  fromTime?: string | null;

  @Maybe(() => String, "Periods that begin before this ISO 8601 time.")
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

function periodsUntil(horizon: Horizon, text: string): number {
  const origin = periodStart(horizon, 0) ?? badInput("This horizon has no start time: narrow it by period.");
  const time =
    parseClockTime(text) ?? badInput(`${quote(text)} is not an ISO 8601 time such as 2009-03-02T18:00.`);
  if (time.offsetMinutes !== undefined && origin.offsetMinutes === undefined)
    badInput(`The horizon's start has no UTC offset, so ${quote(text)} must have none either.`);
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
  if ((fromPeriod ?? 1) < 1 || (toPeriod ?? 1) < 1) badInput("Periods are counted from 1.");
  if ((fromPeriod ?? 1) > (toPeriod ?? Infinity))
    badInput(`fromPeriod ${fromPeriod} is after toPeriod ${toPeriod}.`);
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
    : badInput(`The window holds none of the horizon's ${horizon.periods} periods.`);
}
