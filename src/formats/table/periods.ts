import { periodRanges } from "../../model/wording.ts";
import { DAY_MS } from "./dates.ts";
import { asTimesOfDay, countsRows, placeByNumber } from "./place-by-number.ts";
import { isDaily, placeByDay, placeByTime, regularStepMs } from "./place-by-time.ts";
import type { Stamp } from "./stamps.ts";
import type { Side } from "./time-headings.ts";
import { best, fits, type Placement, type Timeline, timeOfDayMs, wallMs } from "./timeline.ts";

// A table seldom says what its times mean. Each meaning is tried against the horizon, and one is taken only if it
// alone fits, or the table bears a sure sign of it.

export interface TimeSettings {
  timeLabels?: Side;
  /** See `Stamps`. */
  isHeadedHour: boolean;
}

/** A placement, which may have faults, or why none can be chosen. */
export type Verdict = Placement | { ambiguity: string };

const ENDS_NOTE = { code: "TIMES_ARE_ENDS", message: "Each row's time is read as the end of its interval." };

/** Where on the horizon the rows of one series belong. */
export function placeRows(stamps: Stamp[], timeline: Timeline, settings: TimeSettings): Verdict {
  const headed = stamps.find((stamp) => stamp.side)?.side;
  // A heading that says "start" over a day that ends at 24:00 cannot be trusted.
  const isBelied = headed === "START" && endsAt24(stamps);
  if (isBelied && !settings.timeLabels)
    return {
      ambiguity:
        "The heading says that the times are starts, but they run to 24:00 as ends do. Set the time labels to start or end.",
    };
  const stated = (isBelied ? undefined : headed) ?? settings.timeLabels;
  if (stamps.length === 0 || stamps.some(({ number }) => number !== undefined))
    return placeNumbered(stamps, timeline, stated);
  // With no start to fall on, equal periods are the same from either side.
  const side = timeline.assumedFrom && !timeline.horizon.durationsMinutes ? "START" : stated;
  if (isDaily(stamps)) return noteClock(placeByDay(stamps, timeline, side ?? "START"), timeline);

  const mayBeNumbers =
    stated === undefined &&
    stamps.every(
      (each) => each.hour !== undefined && each.dayMs === undefined && each.offsetMinutes === undefined,
    );
  const byNumber = mayBeNumbers ? placeHoursAsNumbers(stamps, timeline) : undefined;
  // With no start, there is no clock for the hours to differ from.
  const isClockless = timeline.assumedFrom !== undefined && (isHourly(timeline) || !settings.isHeadedHour);
  if (byNumber && isClockless && fits(byNumber) && isInOrder(byNumber)) return byNumber;
  const byClock = (side ? [side] : sidesOf(stamps, timeline)).map((each) =>
    placeByTime(stamps, timeline, each),
  );
  const verdict = choose(byClock, byNumber, stamps, timeline, { ...settings, timeLabels: side });
  return "by" in verdict && verdict.by !== "NUMBER" ? noteClock(verdict, timeline) : verdict;
}

function placeNumbered(stamps: Stamp[], timeline: Timeline, side?: Side): Placement {
  const sides: Side[] = side ? [side] : ["START", "END"];
  const byNumber = sides.map((each) => placeByNumber(stamps, timeline, each));
  if (side === undefined) byNumber[1].notes.push(ENDS_NOTE);
  const placement = best(byNumber);
  if (timeline.firstNumber === 0) placement.notes.push(FROM_ZERO_NOTE);
  if (fits(placement) || stamps.some(({ number }) => number === undefined)) return placement;

  // The numbers may count the table's own intervals, or begin again each day.
  const isTimed = stamps.every(({ timeMs }) => timeMs !== undefined);
  const isDated = stamps.every(({ dayMs, timeMs }) => dayMs !== undefined && timeMs === undefined);
  const others = isTimed
    ? sides.map((each) => placeByTime(stamps, timeline, each)).filter((each) => countsRows(each, timeline))
    : isDated
      ? [placeByTime(asTimesOfDay(stamps, timeline), timeline, "START")]
      : [];
  const other = others.find(fits);
  return other ? noteClock(other, timeline) : placement;
}

const FROM_ZERO_NOTE = {
  code: "PERIODS_FROM_ZERO",
  message: "Periods are numbered from 0, which is taken as the first period.",
};

function placeHoursAsNumbers(stamps: Stamp[], timeline: Timeline): Placement {
  const first = stamps.some(({ hour }) => hour === 0) ? 0 : 1;
  const numbered = stamps.map(({ row, place, shown, hour }) => ({
    row,
    place,
    shown,
    number: hour! - first + timeline.firstNumber,
  }));
  const placement = placeByNumber(numbered, timeline, "START");
  if (first === 0) placement.notes.push(FROM_ZERO_NOTE);
  return placement;
}

/** The likelier first. No interval ends at the midnight with which a table opens. */
function sidesOf(stamps: Stamp[], timeline: Timeline): Side[] {
  if (timeline.assumedFrom || stamps[0].timeMs === 0 || stamps.some(({ hour }) => hour === 0))
    return ["START"];
  return closesDays(stamps) ? ["END", "START"] : ["START", "END"];
}

/** Whether the times run from one step after a midnight to a midnight, as 01:00 to 24:00 do. */
function closesDays(stamps: Stamp[]): boolean {
  const isUndated = stamps[0].dayMs === undefined;
  const timesMs = stamps.map(wallMs);
  if (isUndated && timesMs.at(-1) === 0)
    return closesDays(stamps.map((each) => ({ ...each, timeMs: each.timeMs || DAY_MS })));
  const [firstMs, secondMs, ...later] = [...new Set(timesMs)].sort((a, b) => a - b);
  const stepMs = regularStepMs(timesMs) ?? secondMs - firstMs;
  return timeOfDayMs(later.at(-1) ?? secondMs) === 0 && timeOfDayMs(firstMs) === stepMs;
}

function endsAt24(stamps: Stamp[]): boolean {
  return stamps.some(({ timeMs }) => timeMs === DAY_MS) && closesDays(stamps);
}

function isInOrder({ spans }: Placement): boolean {
  return spans.every(({ fromMs }, index) => index === 0 || fromMs > spans[index - 1].fromMs);
}

function isSame(a: Placement, b: Placement): boolean {
  return a.spans.every(
    ({ fromMs, toMs }, index) => fromMs === b.spans[index].fromMs && toMs === b.spans[index].toMs,
  );
}

function choose(
  byClock: Placement[],
  byNumber: Placement | undefined,
  stamps: Stamp[],
  timeline: Timeline,
  { timeLabels, isHeadedHour }: TimeSettings,
): Verdict {
  const range = `The times from ${stamps[0].shown} to ${stamps.at(-1)!.shown}`;
  const horizon = `the horizon, which ${timeline.assumedFrom ? "has no start" : `starts at ${timeline.clockAt(0)}`}`;
  const numbersDoubt = {
    ambiguity: `${range} may be hours of the clock or the numbers of periods, which differ on ${horizon}. For periods, head the column "period"; for hours, set the time labels to start or end.`,
  };
  const [starts, ends] = (["START", "END"] as const).map((side) =>
    byClock.find((each) => each.by === side && fits(each)),
  );
  const numbers = byNumber && fits(byNumber) ? byNumber : undefined;
  if (!starts && !ends) {
    if (!numbers) return best([...byClock, ...(byNumber ? [byNumber] : [])]);
    if (isHeadedHour && readsAsClock(stamps, timeline)) return numbersDoubt;
    const message =
      "The hours do not fit the horizon's clock, so they are read as the numbers of its periods.";
    return { ...numbers, notes: [{ code: "HOURS_AS_PERIODS", message }] };
  }

  const clock = timeLabels ? (starts ?? ends) : chooseSide(starts, ends, stamps);
  if (numbers && clock && isSame(numbers, clock)) return clock;
  if (numbers && isInOrder(numbers)) return numbersDoubt;
  if (!clock)
    return {
      ambiguity: `${range} may be the starts or the ends of their intervals, and ${horizon}, does not settle which. Set the time labels to start or end.`,
    };
  return clock.by === "END" && !timeLabels ? { ...clock, notes: [...clock.notes, ENDS_NOTE] } : clock;
}

/** Whole hours that would be natural on a clock, and unnatural as the numbers of these periods. */
function readsAsClock(stamps: Stamp[], timeline: Timeline): boolean {
  return (
    stamps.every(({ hour }) => hour! <= 24) && (!isHourly(timeline) || stamps.some(({ hour }) => hour === 0))
  );
}

function isHourly({ horizon }: Timeline): boolean {
  return horizon.periodMinutes === 60 && !horizon.durationsMinutes;
}

/** Of the sides that fit, the one that is certain. */
function chooseSide(
  starts: Placement | undefined,
  ends: Placement | undefined,
  stamps: Stamp[],
): Placement | undefined {
  if (starts && isInOrder(starts)) return endsAt24(stamps) ? undefined : starts;
  const countsFromOne = !starts && stamps.some(({ hour }) => hour === 1);
  if (ends && (closesDays(stamps) || countsFromOne)) return ends;
  // Rows that fit only as ends may as well be starts that are one period late.
  return ends && isInOrder(ends) ? undefined : starts;
}

/** Adds what was assumed of the clock on which the times were read. */
function noteClock(placement: Placement, { assumedFrom, horizon, start }: Timeline): Placement {
  if (assumedFrom)
    placement.notes.push({
      code: "START_ASSUMED",
      message: `The case has no horizon.start, so ${assumedFrom.place} is taken as period 1.`,
    });
  else if (start.offsetMinutes !== undefined && !/(Z|[+-]\d\d:?\d\d)$/.test(horizon.start!.slice(10)))
    placement.notes.push({
      code: "ZONE_ASSUMED",
      message:
        "The times have a zone and horizon.start has none, so it is taken to be in theirs. If it is not, give it its offset.",
    });
  return placement;
}

export function missingRowsMessage({ missingPeriods, spans, by }: Placement, { horizon }: Timeline): string {
  const mayBeCoarse = by === "NUMBER" && spans.length > 0 && horizon.periods % spans.length === 0;
  const hint = mayBeCoarse
    ? " If a row holds for several periods, give its time or date in place of a number."
    : "";
  return `There is no row for ${periodRanges(missingPeriods)} of ${horizon.periods}.${hint}`;
}
