import { ConvexCurve } from "./convex-curve.ts";
import { advance } from "./on-interval.ts";
import type { ThermalPrices } from "./plan.ts";
import type { ThermalRules } from "./rules.ts";

interface Interval {
  start: number;
  /** The first period that may be its last. */
  mayEndAt: number;
  curve: ConvexCurve;
  /** The curve's minimum. */
  least: number;
}

/** The ON intervals that may still be part of the best plan, oldest first. Curves are reused between solves. */
export class RunningIntervals {
  /** The start of the interval that the last call of `cheapestStop` or `cheapestEnd` chose. */
  chosenStart = 0;
  private count = 0;
  private readonly intervals: Interval[] = [];
  private readonly scratch = new ConvexCurve();

  get isEmpty(): boolean {
    return this.count === 0;
  }

  clear(): void {
    this.count = 0;
  }

  open(start: number, mayEndAt: number, mw: number, costSoFar: number): void {
    const interval = (this.intervals[this.count++] ??= {
      start,
      mayEndAt,
      curve: new ConvexCurve(),
      least: NaN,
    });
    interval.start = start;
    interval.mayEndAt = mayEndAt;
    interval.least = costSoFar;
    interval.curve.setPoint(mw, costSoFar);
  }

  /**
   * The least cost of making `t` the last ON period, among the intervals that have cost less than `most` before it. Call
   * it before `advanceAll` for the same period.
   */
  cheapestStop(rules: ThermalRules, prices: ThermalPrices, t: number, most: number): number {
    const { fallMw, lastMw } = rules.byPeriod[t];
    let best = Infinity;
    for (let i = 0; i < this.count && this.intervals[i].mayEndAt <= t; i++) {
      const { start, curve, least } = this.intervals[i];
      if (least >= most) continue;
      if (start !== t && curve.x[0] - fallMw > lastMw + 1e-9) continue;
      this.scratch.copyFrom(curve);
      const cost = advance(this.scratch, rules, prices, start, t, true) ? this.scratch.minimum() : Infinity;
      if (cost < best) [best, this.chosenStart] = [cost, start];
    }
    return best;
  }

  /** Takes every interval through `t`, and drops those that reach `most`, or that one no less free beats at every output. */
  advanceAll(rules: ThermalRules, prices: ThermalPrices, t: number, most: number): void {
    const { intervals } = this;
    const lastPeriod = rules.periods - 1;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const interval = intervals[i];
      if (!advance(interval.curve, rules, prices, interval.start, t, false)) continue;
      if ((interval.least = interval.curve.minimum()) >= most) continue;
      if (kept > 0 && intervals[0].curve.dominates(interval.curve)) continue;
      if (kept > 1 && intervals[kept - 1].curve.dominates(interval.curve)) continue;
      const freeAt = Math.min(interval.mayEndAt, lastPeriod);
      while (
        kept > 0 &&
        freeAt <= Math.max(t + 1, intervals[kept - 1].mayEndAt) &&
        interval.curve.dominates(intervals[kept - 1].curve)
      ) {
        kept--;
      }
      intervals[i] = intervals[kept];
      intervals[kept++] = interval;
    }
    this.count = kept;
  }

  cheapestEnd(): number {
    let best = Infinity;
    for (let i = 0; i < this.count; i++) {
      const cost = this.intervals[i].least;
      if (cost < best) [best, this.chosenStart] = [cost, this.intervals[i].start];
    }
    return best;
  }
}
