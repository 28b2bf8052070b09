import { counted } from "../../model/wording.ts";
import { DAY_MS } from "./dates.ts";
import type { Stamp } from "./stamps.ts";
import type { Side } from "./time-headings.ts";
import {
  best,
  type Fault,
  fits,
  type Placement,
  SAME_TIME_MS,
  type Span,
  type Timeline,
  timeOfDayMs,
} from "./timeline.ts";
import { clocksChanged, HOUR_MS } from "./zones.ts";

/** Rows whose times are the starts, or the ends, of their intervals. */
export function placeByTime(stamps: Stamp[], timeline: Timeline, side: Side): Placement {
  const timesMs = elapsedTimesMs(stamps, timeline, side);
  const plain = placeAt(timesMs, stamps, timeline, side);
  return (!fits(plain) && acrossClockChange(timesMs, stamps, timeline, side)) || plain;
}

/** Rows that each stand for a day or a week. */
export function isDaily(stamps: Stamp[]): boolean {
  const isDate = ({ dayMs, timeMs }: Stamp): boolean => dayMs !== undefined && timeMs === undefined;
  const isMidnight = ({ dayMs, timeMs, hour }: Stamp): boolean =>
    dayMs !== undefined && !timeMs && hour === undefined;
  // A lone row at 00:00 may as well be all that is left of a longer file.
  return stamps.every(isDate) || (stamps.length > 1 && stamps.every(isMidnight));
}

/** A day may reach past either end of the horizon, and a forecast of more days than it has is cut to it. */
export function placeByDay(stamps: Stamp[], timeline: Timeline, side: Side): Placement {
  const timesMs = stamps.map((stamp) => timeline.elapsedMs(stamp));
  const stepMs = regularStepMs(timesMs);
  const isRegular = stepMs === DAY_MS || stepMs === 7 * DAY_MS;
  const all = stamps.map((stamp, index): Span => {
    const lengthMs = stamp.lengthMs ?? (isRegular ? stepMs : DAY_MS);
    const fromMs = timesMs[index] - (side === "END" && stamp.timeMs !== undefined ? lengthMs : 0);
    return { stamp, fromMs, toMs: fromMs + lengthMs };
  });
  const isInside = ({ fromMs, toMs }: Span): boolean => toMs > 0 && fromMs < timeline.lengthMs;
  const [spans, others] = [all.filter(isInside), all.filter((span) => !isInside(span))];
  const isCut = isRegular && spans.length > 0;
  const faults = isCut ? [] : others.map(({ stamp }) => timeline.outside(stamp, true));
  const placement = timeline.placement("START", spans, faults);
  if (others.length > 0)
    placement.notes.push({
      code: "ROWS_IGNORED",
      message: `Not read: ${counted(others.length, "row")} outside the horizon.`,
    });
  return placement;
}

function elapsedTimesMs(stamps: Stamp[], timeline: Timeline, side: Side): number[] {
  // With no start to go by, the earliest row ends the first period.
  const shiftMs = side === "END" && timeline.assumedFrom ? timeline.boundsMs[1] : 0;
  const timesMs = stamps.map((stamp) => timeline.elapsedMs(stamp) + shiftMs);
  // Hours such as 25:00 count on from the first midnight, and need no date.
  if (stamps.some(({ timeMs = 0 }) => timeMs > DAY_MS)) return timesMs;
  let [daysMs, previousMs] = [0, -Infinity];
  return timesMs.map((ms, index) => {
    if (stamps[index].dayMs !== undefined) return ms;
    const inDayMs = side === "END" ? DAY_MS - timeOfDayMs(-ms) : timeOfDayMs(ms);
    // In a horizon of several days, the next begins where the times fall back by more than clocks do.
    if (timeline.lengthMs > DAY_MS && inDayMs < previousMs - HOUR_MS) daysMs += DAY_MS;
    previousMs = inDayMs;
    return daysMs + inDayMs;
  });
}

/** The one gap between all neighbouring times, if there is one. */
export function regularStepMs(timesMs: number[]): number | undefined {
  const sorted = [...new Set(timesMs)].sort((a, b) => a - b);
  const stepMs = (sorted.at(-1)! - sorted[0]) / (sorted.length - 1);
  const isRegular = sorted.every((ms, index) => Math.abs(ms - sorted[0] - index * stepMs) <= SAME_TIME_MS);
  return sorted.length > 1 && isRegular ? stepMs : undefined;
}

/** Each row is one period; or else the rows have a length of their own, longer or shorter than the periods. */
function placeAt(timesMs: number[], stamps: Stamp[], timeline: Timeline, side: Side): Placement {
  const hasLengths = stamps.every(({ lengthMs }) => lengthMs !== undefined);
  const stepMs =
    regularStepMs(timesMs) ?? (stamps.every(({ hour }) => hour !== undefined) ? HOUR_MS : undefined);
  const placements = hasLengths ? [] : [asPeriods(timesMs, stamps, timeline, side)];
  if (hasLengths || (stepMs !== undefined && !fits(placements[0]))) {
    const all = stamps.map((stamp, index): Span => {
      const lengthMs = stamp.lengthMs ?? stepMs!;
      const fromMs = timesMs[index] - (side === "END" ? lengthMs : 0);
      return { stamp, fromMs, toMs: fromMs + lengthMs };
    });
    const isInside = ({ fromMs, toMs }: Span): boolean =>
      fromMs >= -SAME_TIME_MS && toMs <= timeline.lengthMs + SAME_TIME_MS;
    const faults = all.filter((span) => !isInside(span)).map(({ stamp }) => timeline.outside(stamp, true));
    placements.push(timeline.placement(side, all.filter(isInside), faults));
  }
  return best(placements);
}

function asPeriods(timesMs: number[], stamps: Stamp[], timeline: Timeline, side: Side): Placement {
  const spans: Span[] = [];
  const faults: Fault[] = [];
  for (const [index, stamp] of stamps.entries()) {
    const period = timeline.periodAt(timesMs[index] + (side === "END" ? -SAME_TIME_MS : SAME_TIME_MS));
    if (period < 0 || period >= timeline.horizon.periods) {
      faults.push(timeline.outside(stamp, true));
      continue;
    }
    const span = timeline.spanOf(stamp, period);
    const [word, dueMs] = side === "END" ? ["end", span.toMs] : ["start", span.fromMs];
    if (Math.abs(timesMs[index] - dueMs) <= SAME_TIME_MS) spans.push(span);
    else
      faults.push({
        stamp,
        message: `${stamp.shown} is not the ${word} of a period: period ${period + 1} ${word}s at ${timeline.clockAt(dueMs)}.`,
      });
  }
  return timeline.placement(side, spans, faults);
}

/** Local times, in order, that repeat or skip an hour on a night when clocks did change. */
function acrossClockChange(
  timesMs: number[],
  stamps: Stamp[],
  timeline: Timeline,
  side: Side,
): Placement | undefined {
  const hasOffsets = stamps.some(({ offsetMinutes, isLocal }) => offsetMinutes !== undefined && !isLocal);
  if (hasOffsets || timeline.assumedFrom) return undefined;
  const gapsMs = timesMs.slice(1).map((ms, index) => ms - timesMs[index]);
  const back = gapsMs.findIndex((gapMs) => gapMs <= 0);
  const gap = back >= 0 ? back : gapsMs.findIndex((gapMs) => gapMs > HOUR_MS);
  if (gap < 0) return undefined;
  const shiftMinutes = back >= 0 ? -60 : 60;
  const shiftedMs = timesMs.map((ms, index) => (index > gap ? ms - shiftMinutes * 60_000 : ms));
  const placement = placeAt(shiftedMs, stamps, timeline, side);
  const { wallMs, offsetMinutes } = timeline.start;
  const rowsOffset = stamps[0].offsetMinutes ?? offsetMinutes;
  const changeWallMs = wallMs + shiftedMs[gap + 1] + ((rowsOffset ?? 0) - (offsetMinutes ?? 0)) * 60_000;
  if (!fits(placement) || !clocksChanged(changeWallMs, shiftMinutes, rowsOffset)) return undefined;
  placement.notes.push({
    code: "CLOCK_CHANGE",
    message: `The clocks go ${back >= 0 ? "back" : "forward"} an hour at ${stamps[gap + 1].place}, and the rows from there on are read so.`,
  });
  return placement;
}
