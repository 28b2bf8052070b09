import type { Horizon } from "../../model/case.ts";
import { type ClockTime, formatClockTime, periodStart } from "../../model/clock.ts";
import { startHoursOf } from "../../model/periods.ts";
import { counted } from "../../model/wording.ts";
import { DAY_MS, type Moment } from "./dates.ts";
import type { Stamp, Stamps } from "./stamps.ts";
import { HOUR_MS } from "./zones.ts";

/** Sums of a spreadsheet's fractions of a day miss the second by a little. */
export const SAME_TIME_MS = 500;

/** The time that a row stands for, counted from the start of the horizon. */
export interface Span {
  stamp: Stamp;
  fromMs: number;
  toMs: number;
}

export interface Fault {
  stamp: Stamp;
  message: string;
  /** The row that has the same period already. */
  earlier?: Stamp;
}

/** One way to read a table's rows as times, and what is wrong with it. */
export interface Placement {
  by: "NUMBER" | "START" | "END";
  spans: Span[];
  faults: Fault[];
  /** Counted from 1. */
  missingPeriods: number[];
  notes: { code: string; message: string }[];
}

export function fits({ faults, missingPeriods }: Placement): boolean {
  return faults.length === 0 && missingPeriods.length === 0;
}

/** The first of those with the least wrong. */
export function best(placements: Placement[]): Placement {
  const wrongs = placements.map(({ faults, missingPeriods }) => faults.length + missingPeriods.length);
  return placements[wrongs.indexOf(Math.min(...wrongs))];
}

export function wallMs({ dayMs = 0, timeMs = 0 }: Moment): number {
  return dayMs + timeMs;
}

export function timeOfDayMs(ms: number): number {
  return ((ms % DAY_MS) + DAY_MS) % DAY_MS;
}

/** A horizon's periods on the clock by which one table is read. */
export class Timeline {
  readonly horizon: Horizon;
  readonly start: ClockTime;
  /** The row that is taken as period 1, where the horizon has no start. */
  readonly assumedFrom?: Stamp;
  /** When each period begins, from 0, and then when the last one ends. */
  readonly boundsMs: number[];
  /** 0 where the table counts its periods from there. */
  readonly firstNumber: number;
  private readonly dateHint: string;

  constructor(horizon: Horizon, { byRow, dateOrder }: Stamps) {
    const stamps = [...byRow.values()];
    this.horizon = horizon;
    this.boundsMs = startHoursOf(horizon).map((hours) => Math.round(hours * HOUR_MS));
    this.firstNumber = stamps.some(({ number }) => number === 0) ? 0 : 1;
    this.dateHint = ` Dates are read ${dateOrder === "DAY_FIRST" ? "day" : "month"} first, unless the date order is set.`;
    const earliest = stamps.reduce<Stamp | undefined>(
      (first, stamp) =>
        !first || (stamp.dayMs !== undefined && wallMs(stamp) < wallMs(first)) ? stamp : first,
      undefined,
    );
    const start = periodStart(horizon, 0);
    if (!start) this.assumedFrom = earliest;
    // A horizon with no offset is taken to be on the clock of the table's first row.
    this.start = {
      wallMs: start?.wallMs ?? wallMs(earliest ?? {}),
      offsetMinutes: start?.offsetMinutes ?? earliest?.offsetMinutes,
    };
  }

  get lengthMs(): number {
    return this.boundsMs.at(-1)!;
  }

  /** From the start of the horizon. It is right only to whole days for a time with no date. */
  elapsedMs(moment: Moment): number {
    const shiftMinutes = (moment.offsetMinutes ?? NaN) - (this.start.offsetMinutes ?? NaN) || 0;
    const startMs = moment.dayMs === undefined ? timeOfDayMs(this.start.wallMs) : this.start.wallMs;
    return wallMs(moment) - startMs - shiftMinutes * 60_000;
  }

  /** The period, counted from 0, that a time falls in: −1 before the horizon, and `periods` after it. */
  periodAt(ms: number): number {
    let [low, high] = [0, this.boundsMs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.boundsMs[middle] <= ms) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  spanOf(stamp: Stamp, period: number): Span {
    return { stamp, fromMs: this.boundsMs[period], toMs: this.boundsMs[period + 1] };
  }

  clockAt(ms: number): string {
    return formatClockTime({ ...this.start, wallMs: this.start.wallMs + ms });
  }

  /** A fault whose message ends with how dates are read, if the row has one that could be read two ways. */
  fault(stamp: Stamp, message: string): Fault {
    return { stamp, message: message + (/\d[/.]\d+[/.]\d/.test(stamp.shown) ? this.dateHint : "") };
  }

  outside(stamp: Stamp, isTimed: boolean): Fault {
    const periods = counted(this.horizon.periods, "period");
    if (!isTimed) return { stamp, message: `${stamp.shown} is outside the horizon, which has ${periods}.` };
    const isShifted = stamp.offsetMinutes !== undefined && stamp.offsetMinutes !== this.start.offsetMinutes;
    const zone = isShifted
      ? `, at UTC${formatClockTime({ wallMs: 0, offsetMinutes: stamp.offsetMinutes }).slice(19).replace("Z", "")},`
      : "";
    return this.fault(
      stamp,
      `${stamp.shown}${zone} is outside the horizon, which starts at ${this.clockAt(0)} and has ${periods}.`,
    );
  }

  /** Completes a placement with the rows that overlap and the periods that no row covers. */
  placement(by: Placement["by"], spans: Span[], faults: Fault[]): Placement {
    const missing = new Set<number>();
    const skip = (fromMs: number, toMs: number): void => {
      if (toMs - fromMs <= SAME_TIME_MS) return;
      const last = Math.min(this.periodAt(toMs - SAME_TIME_MS), this.horizon.periods - 1);
      for (let period = this.periodAt(fromMs + SAME_TIME_MS); period <= last; period++)
        missing.add(period + 1);
    };
    let latest: Span | undefined;
    for (const span of spans.toSorted((a, b) => a.fromMs - b.fromMs)) {
      if (latest && span.fromMs < latest.toMs - SAME_TIME_MS) {
        const message = `Period ${Math.max(0, this.periodAt(span.fromMs + SAME_TIME_MS)) + 1} is given twice`;
        faults.push({ stamp: span.stamp, earlier: latest.stamp, message });
      }
      skip(latest?.toMs ?? 0, span.fromMs);
      if (!latest || span.toMs > latest.toMs) latest = span;
    }
    skip(latest?.toMs ?? 0, this.lengthMs);
    return { by, spans, faults, missingPeriods: [...missing], notes: [] };
  }
}
