import type { UnitGroup } from "../../../model/case.ts";
import { MW_PER_M3S_M } from "../../../model/physics.ts";
import { findRoot } from "./root.ts";

/** +1 seeks the most power for the water, −1 the least. */
export type Sense = 1 | -1;

/**
 * The output of a unit in one zone as a function of its flow, at the head last set. Output is taken to have at
 * most one peak and one inflection within the flow limits; the two sides of the peak are separate curves.
 */
export class UnitCurve {
  /** The flows that keep the unit in its zone, or the nearest if it cannot reach the zone. */
  fromM3s = 0;
  toM3s = 0;
  reachesZone = false;
  /** Why it does not: the head is too low for the zone, or too high. */
  tooWeak = false;
  tooStrong = false;
  private headM = NaN;
  private lowHeadM = NaN;
  private highHeadM = NaN;
  /** Output is flow times this polynomial in flow. */
  private readonly terms = new Float64Array(7);
  private inflectionM3s = NaN;

  constructor(
    readonly group: UnitGroup,
    readonly groupIndex: number,
    readonly zoneMw: readonly [number, number],
    readonly pastPeak: boolean,
  ) {}

  /** With a range of heads around it, the flows are all those that some head in the range allows. */
  setHead(headM: number, lowHeadM = headM, highHeadM = headM): void {
    if (lowHeadM !== this.lowHeadM || highHeadM !== this.highHeadM) {
      this.lowHeadM = lowHeadM;
      this.highHeadM = highHeadM;
      this.findFlows(lowHeadM);
      const { fromM3s, toM3s, tooStrong } = this;
      if (highHeadM !== lowHeadM) this.findFlows(highHeadM);
      this.fromM3s = Math.min(fromM3s, this.fromM3s);
      this.toM3s = Math.max(toM3s, this.toM3s);
      this.reachesZone = !tooStrong && !this.tooWeak;
      this.inflectionM3s = NaN;
    }
    if (headM !== this.headM) this.expand(headM);
  }

  private findFlows(headM: number): void {
    this.expand(headM);
    const { minFlowM3s = 0, maxFlowM3s } = this.group;
    const peakM3s = this.peakM3s(minFlowM3s, maxFlowM3s);
    const weakM3s = this.pastPeak ? maxFlowM3s : minFlowM3s;
    const weakMw = this.mw(weakM3s);
    const peakMw = this.mw(peakM3s);
    const lowMw = this.zoneMw[0];
    const highMw = this.zoneMw[1];
    this.tooWeak = headM <= 0 || peakMw < lowMw - 1e-9;
    this.tooStrong = weakMw > highMw + 1e-9;
    const atLow = lowMw <= weakMw ? weakM3s : lowMw >= peakMw ? peakM3s : this.solve(lowMw, weakM3s, peakM3s);
    const atHigh =
      highMw >= peakMw ? peakM3s : highMw <= weakMw ? weakM3s : this.solve(highMw, weakM3s, peakM3s);
    this.fromM3s = Math.min(atLow, atHigh);
    this.toM3s = Math.max(atLow, atHigh);
  }

  /** A copy at the present head, held to part of its flows. */
  within(fromM3s: number, toM3s: number): UnitCurve {
    const part = new UnitCurve(this.group, this.groupIndex, this.zoneMw, this.pastPeak);
    part.terms.set(this.terms);
    [part.fromM3s, part.toM3s] = [fromM3s, toM3s];
    return part;
  }

  mw(q: number): number {
    const c = this.terms;
    return q * (c[0] + q * (c[1] + q * (c[2] + q * (c[3] + q * (c[4] + q * (c[5] + q * c[6]))))));
  }

  slope(q: number): number {
    const c = this.terms;
    return (
      c[0] + q * (2 * c[1] + q * (3 * c[2] + q * (4 * c[3] + q * (5 * c[4] + q * (6 * c[5] + q * 7 * c[6])))))
    );
  }

  /** The flow that maximises sense·output − rate·flow. */
  bestFlow(sense: Sense, rate: number): number {
    const { fromM3s, toM3s } = this;
    const end = sense * (this.mw(toM3s) - this.mw(fromM3s)) > rate * (toM3s - fromM3s) ? toM3s : fromM3s;
    const concaveAtFrom = sense * this.curvature(fromM3s) < 0;
    const concaveAtTo = sense * this.curvature(toM3s) < 0;
    if (!concaveAtFrom && !concaveAtTo) return end;
    let low = concaveAtFrom ? fromM3s : this.inflection();
    let high = concaveAtTo ? toM3s : this.inflection();
    if (sense * this.slope(low) <= rate || sense * this.slope(high) >= rate) return end;
    const overLow = sense * this.slope(low) - rate;
    let q = low + ((high - low) * overLow) / (overLow - sense * this.slope(high) + rate);
    for (let step = 0; step < 50; step++) {
      const excess = sense * this.slope(q) - rate;
      if (excess > 0) low = q;
      else high = q;
      const move = -excess / (sense * this.curvature(q));
      if (Math.abs(move) < 1e-8 * toM3s) break;
      q = q + move > low && q + move < high ? q + move : (low + high) / 2;
    }
    return sense * (this.mw(q) - this.mw(end)) > rate * (q - end) ? q : end;
  }

  /** Whether equal flows are the best way for several units to pass this mean flow. */
  sharesEqually(sense: Sense, q: number): boolean {
    const rate = sense * this.slope(q);
    const here = sense * this.mw(q) - rate * q + 1e-9;
    const { fromM3s, toM3s } = this;
    return (
      sense * this.curvature(q) <= 0 &&
      sense * this.mw(fromM3s) - rate * fromM3s <= here &&
      sense * this.mw(toM3s) - rate * toM3s <= here
    );
  }

  private curvature(q: number): number {
    const c = this.terms;
    return 2 * c[1] + q * (6 * c[2] + q * (12 * c[3] + q * (20 * c[4] + q * (30 * c[5] + q * 42 * c[6]))));
  }

  private inflection(): number {
    if (Number.isNaN(this.inflectionM3s)) {
      this.inflectionM3s = findRoot((q) => this.curvature(q), this.fromM3s, this.toM3s, 1e-13);
    }
    return this.inflectionM3s;
  }

  private peakM3s(minM3s: number, maxM3s: number): number {
    if (this.slope(maxM3s) >= 0) return maxM3s;
    for (let step = 7; step >= 0; step--) {
      const rising = minM3s + ((maxM3s - minM3s) * step) / 8;
      if (this.slope(rising) > 0) return findRoot((q) => this.slope(q), rising, maxM3s, 1e-12);
    }
    return minM3s;
  }

  /** Newton's method, kept within the bracket. */
  private solve(mw: number, belowM3s: number, aboveM3s: number): number {
    let below = belowM3s;
    let above = aboveM3s;
    let q = below + (above - below) * ((mw - this.mw(below)) / (this.mw(above) - this.mw(below)));
    for (let step = 0; step < 80; step++) {
      const excess = this.mw(q) - mw;
      if (Math.abs(excess) < 1e-11) break;
      if (excess > 0) above = q;
      else below = q;
      const next = q - excess / this.slope(q);
      q = (next - below) * (next - above) < 0 ? next : (below + above) / 2;
    }
    return q;
  }

  /** Substitutes net head = head − loss·q² into the hill curve. */
  private expand(head: number): void {
    this.headM = head;
    this.inflectionM3s = NaN;
    const e = this.group.efficiency;
    const loss = this.group.penstockLoss ?? 0;
    const e2 = e[2] ?? 0;
    const e3 = e[3] ?? 0;
    const e5 = e[5] ?? 0;
    const a0 = e[0] + head * (e2 + e5 * head);
    const a1 = (e[1] ?? 0) + e3 * head;
    const a2 = (e[4] ?? 0) - loss * (e2 + 2 * e5 * head);
    const a3 = -loss * e3;
    const a4 = e5 * loss * loss;
    const c = this.terms;
    c[0] = head * a0;
    c[1] = head * a1;
    c[2] = head * a2 - loss * a0;
    c[3] = head * a3 - loss * a1;
    c[4] = head * a4 - loss * a2;
    c[5] = -loss * a3;
    c[6] = -loss * a4;
    for (let i = 0; i < 7; i++) c[i] *= MW_PER_M3S_M;
  }
}
