import type { Horizon } from "../../../model/case.ts";
import { formatClockTime } from "../../../model/clock.ts";
import { LIMITS } from "../../../model/limits.ts";
import type { Deck } from "../deck.ts";
import type { Time, Window } from "../fields.ts";
import { faultIn } from "../records.ts";
import type { Report } from "../report.ts";

/** A deck tells time in half-hours, which are called slots here. Slot 0 begins the study. */
export const SLOT_MINUTES = 30;
export const SLOTS_IN_DAY = 48;
const SLOT_MS = SLOT_MINUTES * 60_000;
const BRASILIA_OFFSET_MINUTES = -180;
/** Beyond it a day of the month no longer tells which date is meant. */
const MAX_DAYS = 14;
/** A window that ends longer ago than this, and before its own start, ends next month instead. */
const STALE_SLOTS = 7 * SLOTS_IN_DAY;

interface Timed {
  window: Window;
}

/** The periods of a study, and which records hold in each. */
export class Calendar {
  /** Where each period begins, and then where the last one ends. */
  readonly edges: number[] = [0];
  readonly hasNetwork: boolean[];
  readonly horizon: Horizon;
  private readonly startMs: number;
  /** By day of the month: its midnight last month, this month and next month, where those have such a day. */
  private readonly midnights: number[][];

  constructor({ general: { TM }, inflows: { DATE }, fileNames }: Deck, report: Report) {
    if (DATE.length === 0)
      report.fault("INVALID_RECORD", `${fileNames.VAZOES}, line 10`, "The date of the study is missing.");
    if (TM.length === 0 || TM.length > LIMITS.periods)
      report.fault(
        "INVALID_RECORD",
        fileNames.DADGER!,
        `From 1 to ${LIMITS.periods} TM records must give the periods.`,
      );
    report.throwIfAny();

    const [{ year, month, day }] = DATE;
    if (new Date(Date.UTC(year, month - 1, day)).getUTCDate() !== day)
      faultIn(report, DATE[0], "day", `Month ${month} has no day ${day}.`);
    else if (TM[0].day !== day)
      faultIn(
        report,
        TM[0],
        "day",
        `The first period is on day ${TM[0].day}, but ${fileNames.VAZOES} starts the study on day ${day}.`,
      );
    report.throwIfAny();

    const halfHoursOf = ({ hour = 0, halfHour }: (typeof TM)[number]): number =>
      2 * hour + (halfHour ? 1 : 0);
    this.startMs = Date.UTC(year, month - 1, day) + halfHoursOf(TM[0]) * SLOT_MS;
    this.midnights = Array.from({ length: 32 }, (_, date) =>
      [month - 2, month - 1, month]
        .map((each) => Date.UTC(year, each, date))
        .filter((ms) => new Date(ms).getUTCDate() === date)
        .map((ms) => (ms - this.startMs) / SLOT_MS),
    );
    for (const row of TM) {
      const [start, end] = [this.end, this.end + 2 * row.hours];
      if (this.slotOf({ day: row.day, halfHours: halfHoursOf(row) }, start) !== start)
        faultIn(report, row, "day", "The period does not begin where the one before it ends.");
      else if (!Number.isInteger(end) || end === start || end > MAX_DAYS * SLOTS_IN_DAY)
        faultIn(
          report,
          row,
          "hours",
          `A period lasts whole half-hours, and a study at most ${MAX_DAYS} days.`,
        );
      report.throwIfAny();
      this.edges.push(end);
    }

    this.hasNetwork = TM.map(({ network }) => Boolean(network));
    const durationsMinutes = TM.map(({ hours }) => 60 * hours);
    this.horizon = {
      periods: TM.length,
      periodMinutes: SLOT_MINUTES,
      ...(durationsMinutes.some((minutes) => minutes !== SLOT_MINUTES) && { durationsMinutes }),
      ...(TM.every(({ loadLevel }) => loadLevel) && { labels: TM.map(({ loadLevel }) => loadLevel) }),
      start: formatClockTime({ wallMs: this.startMs, offsetMinutes: BRASILIA_OFFSET_MINUTES }),
    };
  }

  get periods(): number {
    return this.edges.length - 1;
  }

  get end(): number {
    return this.edges.at(-1)!;
  }

  hoursIn(period: number): number {
    return (this.edges[period + 1] - this.edges[period]) / 2;
  }

  /** When a period begins, to be read with the UTC getters. */
  dateOf(period: number): Date {
    return new Date(this.startMs + this.edges[period] * SLOT_MS);
  }

  series<T>(valueIn: (period: number) => T): T[] {
    return Array.from({ length: this.periods }, (_, period) => valueIn(period));
  }

  /** By period, the last record that covers it entirely. DESSEM reads limits and outages so. */
  inForce<R extends Timed>(rows: readonly R[] = []): (R | undefined)[] {
    const found = this.series<R | undefined>(() => undefined);
    for (const row of rows) {
      const [from, to] = this.slotsOf(row.window);
      for (let period = 0; period < this.periods && this.edges[period + 1] <= to; period++)
        if (this.edges[period] >= from) found[period] = row;
    }
    return found;
  }

  /** By period, the mean over time of a flow, load or price. A later record overwrites an earlier one. */
  meanOf<R extends Timed>(rows: readonly R[] = [], valueOf: (row: R) => number, fallback = 0): number[] {
    const slots = new Float64Array(this.end).fill(fallback);
    for (const row of rows) {
      const [from, to] = this.slotsOf(row.window);
      slots.fill(valueOf(row), Math.max(0, from), Math.max(0, to));
    }
    return this.series((period) => {
      const part = slots.subarray(this.edges[period], this.edges[period + 1]);
      return part.reduce((sum, value) => sum + value, 0) / part.length;
    });
  }

  /** The value in each of the last `count` slots before the study; NaN where no record gives one. */
  pastOf<R extends Timed>(rows: readonly R[] = [], valueOf: (row: R) => number, count: number): number[] {
    const values = new Array<number>(count).fill(NaN);
    // The nearest date will not do: a delay of 15 days reaches as far back as the same day next month is ahead.
    const latest = (time: Time): number =>
      typeof time === "string"
        ? 0
        : this.midnights[time.day].filter((slot) => slot <= 0).at(-1)! + time.halfHours;
    for (const row of rows) {
      const [from, to] = [latest(row.window.start), latest(row.window.end)];
      values.fill(valueOf(row), Math.max(0, count + from), to > from ? Math.max(0, count + to) : count);
    }
    return values;
  }

  private slotsOf({ start, end }: Window): [number, number] {
    const [from, to] = [this.slotOf(start, 0), this.slotOf(end, 0)];
    return [from, to < from && to < -STALE_SLOTS ? this.slotOf(end, 15 * SLOTS_IN_DAY) : to];
  }

  /** The month is implied: it is the one that puts the day nearest to a given slot. */
  private slotOf(time: Time, near: number): number {
    if (typeof time === "string") return time === "I" ? 0 : this.end;
    const nearest = this.midnights[time.day].reduce((best, slot) =>
      Math.abs(slot - near) < Math.abs(best - near) ? slot : best,
    );
    return nearest + time.halfHours;
  }
}
