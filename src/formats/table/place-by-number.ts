import { DAY_MS } from "./dates.ts";
import type { Stamp } from "./stamps.ts";
import type { Side } from "./time-headings.ts";
import {
  type Fault,
  type Placement,
  SAME_TIME_MS,
  type Span,
  type Timeline,
  timeOfDayMs,
} from "./timeline.ts";
import { HOUR_MS } from "./zones.ts";

/** Rows that number their periods. A date or a time beside the number must agree with it, on the given side. */
export function placeByNumber(stamps: Stamp[], timeline: Timeline, side: Side): Placement {
  const spans: Span[] = [];
  const faults: Fault[] = [];
  for (const stamp of stamps) {
    const period =
      stamp.number === undefined
        ? timeline.periodAt(timeline.elapsedMs(stamp) + (side === "END" ? -SAME_TIME_MS : SAME_TIME_MS))
        : stamp.number - timeline.firstNumber;
    if (period < 0 || period >= timeline.horizon.periods) {
      faults.push(timeline.outside(stamp, stamp.number === undefined));
      continue;
    }
    const span = timeline.spanOf(stamp, period);
    spans.push(span);
    if (agrees(span, period, timeline, side)) continue;
    const contradiction = `${stamp.shown} contradicts the horizon: period ${period + 1} starts at ${timeline.clockAt(span.fromMs)}.`;
    const remedy =
      "Change horizon.start or, to go by the numbers alone, begin the heading of the date or time with #.";
    faults.push(timeline.fault(stamp, `${contradiction} ${remedy}`));
  }
  return timeline.placement("NUMBER", spans, faults);
}

function agrees({ stamp, fromMs, toMs }: Span, period: number, timeline: Timeline, side: Side): boolean {
  const { dayMs, timeMs, hour } = stamp;
  const isWhole = dayMs !== undefined && timeMs !== undefined;
  if ((dayMs === undefined && timeMs === undefined) || (timeline.assumedFrom && !isWhole)) return true;
  const statedMs = timeline.elapsedMs(stamp);
  if (timeMs === undefined) return fromMs >= statedMs && fromMs < statedMs + DAY_MS;
  const lateMs = side === "END" ? statedMs - toMs : fromMs - statedMs;
  const offMs = dayMs === undefined ? timeOfDayMs(lateMs + SAME_TIME_MS) - SAME_TIME_MS : lateMs;
  if (hour === undefined) return Math.abs(offMs) <= SAME_TIME_MS;
  // A whole hour stands beside each of its shorter periods, or merely counts them again.
  return (offMs >= 0 && offMs < HOUR_MS) || (dayMs === undefined && hour === period + 1);
}

/** Rows with a date and the number of a period within that day, as markets publish them. */
export function asTimesOfDay(stamps: Stamp[], { horizon, firstNumber }: Timeline): Stamp[] {
  const lengthMs = Math.round(horizon.periodMinutes * 60_000);
  return stamps.map((stamp) => ({ ...stamp, timeMs: (stamp.number! - firstNumber) * lengthMs, lengthMs }));
}

/** Whether the numbers count the rows' own intervals, from the start of the horizon or of each day. */
export function countsRows({ spans }: Placement, { start, firstNumber }: Timeline): boolean {
  const ordered = spans.toSorted((a, b) => a.fromMs - b.fromMs);
  return ordered.every(({ stamp, fromMs, toMs }, index) =>
    [index, timeOfDayMs(start.wallMs + fromMs) / (toMs - fromMs)].includes(stamp.number! - firstNumber),
  );
}
