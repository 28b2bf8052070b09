import { heightMw, type Point } from "./chain.ts";
import type { Combination } from "./combinations.ts";
import type { Powerhouse } from "./powerhouse.ts";
import { findEdge, findRoot } from "./root.ts";
import type { Sense } from "./unit-curve.ts";

/** How far a band's real curve may stray from its samples, as a share of its units' capacity. */
const SAMPLING_TOLERANCE = 0.005;

/** The limits of one period that shape what a combination can do. */
export interface Limits {
  reserveMw: number;
  minOutflowM3s: number;
  /** Finite. */
  maxOutflowM3s: number;
}

/** One combination over an unbroken range of outflow: at each outflow its output can lie between two curves. */
export class Band {
  private readonly samples: [Point[]?, Point[]?] = [];
  private readonly realSamples: [Point[]?, Point[]?] = [];

  constructor(
    readonly powerhouse: Powerhouse,
    readonly combination: Combination,
    /** The most output that leaves the plant's reserve. */
    readonly capMw: number,
    /** Beyond this outflow the rest must be spilled. */
    readonly fullM3s: number,
    /** Where the curves are sampled: the ends, the corners, and some points between. */
    readonly knotsM3s: number[],
  ) {}

  get fromM3s(): number {
    return this.knotsM3s[0];
  }

  get toM3s(): number {
    return this.knotsM3s[this.knotsM3s.length - 1];
  }

  clamp(outflowM3s: number): number {
    return Math.max(this.fromM3s, Math.min(this.toM3s, outflowM3s));
  }

  /** No loading passes this output. */
  limitMw(outflowM3s: number, sense: Sense): number {
    return Math.min(this.capMw, this.powerhouse.limitMw(this.combination, outflowM3s, sense));
  }

  /** Some loading gives this output. */
  reachableMw(outflowM3s: number, sense: Sense): number {
    return Math.min(this.capMw, this.powerhouse.reachableMw(this.combination, outflowM3s, sense));
  }

  /** `limitMw` at the knots. */
  sampled(sense: Sense): Point[] {
    return (this.samples[sense > 0 ? 0 : 1] ??= this.knotsM3s
      .map((outflowM3s) => ({ outflowM3s, mw: this.limitMw(outflowM3s, sense) }))
      .filter(({ mw }) => !Number.isNaN(mw)));
  }

  /** `reachableMw` at the same knots, and more. Choosing by `sampled` would favour a band that its envelope flatters. */
  reached(sense: Sense): Point[] {
    return (this.realSamples[sense > 0 ? 0 : 1] ??= this.sampled(sense)
      .map(({ outflowM3s }) => this.reachedAt(outflowM3s, sense))
      .flatMap((point, i, points) => (i > 0 ? this.refined(points[i - 1], point, sense) : point)));
  }

  private reachedAt(outflowM3s: number, sense: Sense): Point {
    return { outflowM3s, mw: this.reachableMw(outflowM3s, sense) };
  }

  /**
   * The samples after `from`, up to `to`. Knots are sparse where water is spilled, as output changes slowly there,
   * unless it leaves the cap or a full spillway forces water through the units.
   */
  private refined(from: Point, to: Point, sense: Sense): Point[] {
    const toleranceMw = SAMPLING_TOLERANCE * this.combination.topMw;
    const thirdM3s = (to.outflowM3s - from.outflowM3s) / 3;
    const mayBend =
      to.outflowM3s > this.powerhouse.maxSpillM3s || Math.max(from.mw, to.mw) >= this.capMw - 1e-6;
    if (!mayBend || Math.abs(to.mw - from.mw) <= toleranceMw || thirdM3s < 1e-3) return [to];
    // Two probes, since an S crosses its chord in the middle.
    const inner = [1, 2].map((step) => this.reachedAt(from.outflowM3s + step * thirdM3s, sense));
    if (inner.some(({ mw }) => Number.isNaN(mw))) return [to];
    if (inner.every((point) => Math.abs(heightMw(point, from, to)) <= toleranceMw)) return [to];
    return [from, ...inner].flatMap((start, i) => this.refined(start, inner[i] ?? to, sense));
  }
}

function candidateKnots(
  house: Powerhouse,
  combination: Combination,
  limits: Limits,
  corners: number[],
): number[] {
  const [leastM3s, fullM3s] = corners;
  const spillM3s = Math.min(house.maxSpillM3s, limits.maxOutflowM3s);
  const from = Math.max(limits.minOutflowM3s, leastM3s);
  const to = Math.min(limits.maxOutflowM3s, house.turbinedLimitM3s(combination, 1, spillM3s) + spillM3s);
  if (from > to + 1e-7) return [];
  // Plants with many combinations get fewer knots on each: their curves lie close together.
  const steps = house.combinations.length > 60 ? 4 : 12;
  const forcedM3s = house.turbinedLimitM3s(combination, -1, spillM3s) + spillM3s;
  const inner = [...corners, forcedM3s];
  if (combination.members.some(({ curve }) => curve.pastPeak))
    inner.push(
      house.weakestM3s(combination, () => 0),
      house.weakestM3s(combination, () => spillM3s) + spillM3s,
    );
  if (combination.members.length > 0) {
    const turbinedTo = Math.min(to, fullM3s);
    for (let step = 1; step < steps; step++) inner.push(from + ((turbinedTo - from) * step) / steps);
    const spillFrom = Math.max(from, fullM3s);
    for (let extra = combination.maxFlowM3s / 4; extra > 0 && spillFrom + extra < to; extra *= 2.5)
      inner.push(spillFrom + extra);
  }
  const knots = [from, ...inner.filter((knot) => knot > from && knot < to - 1e-6), to].sort((a, b) => a - b);
  return knots.filter((knot, i) => i === 0 || knot > knots[i - 1] + 1e-6);
}

/** The bands of a combination: usually one, none if it cannot run, more if the head cuts it in pieces. */
export function bandsOf(house: Powerhouse, combination: Combination, limits: Limits): Band[] {
  const capMw = combination.topMw - limits.reserveMw;
  if (capMw < -1e-9) return [];
  const leastM3s = house.turbinedLimitM3s(combination, -1, 0);
  const mostM3s = house.turbinedLimitM3s(combination, 1, 0);
  const overCapMw = (outflowM3s: number, sense: Sense): number =>
    house.limitMw(combination, outflowM3s, sense) - capMw;
  const runs = (outflowM3s: number): boolean =>
    limits.reserveMw > 0
      ? house.reachableMw(combination, outflowM3s, -1) - capMw <= 1e-7
      : house.canRelease(combination, outflowM3s);

  let fullM3s = mostM3s;
  if (limits.reserveMw > 0 && runs(leastM3s)) {
    const lastM3s = house.canRelease(combination, mostM3s) ? mostM3s : findEdge(runs, leastM3s, mostM3s);
    if (overCapMw(lastM3s, 1) > 0)
      fullM3s = findRoot((outflowM3s) => overCapMw(outflowM3s, 1), leastM3s, lastM3s, 1e-9);
  }

  const pieces: number[][] = [];
  const knots = candidateKnots(house, combination, limits, [leastM3s, fullM3s, mostM3s]);
  let ran = false;
  knots.forEach((knot, i) => {
    const running = runs(knot);
    if (running && !ran) pieces.push([]);
    const piece = pieces[pieces.length - 1];
    if (i > 0 && running !== ran) {
      const [inside, outside] = running ? [knot, knots[i - 1]] : [knots[i - 1], knot];
      const edge = findEdge(runs, inside, outside);
      if (Math.abs(edge - inside) > 1e-6) piece.push(edge);
    }
    if (running) piece.push(knot);
    ran = running;
  });
  return pieces.map((piece) => new Band(house, combination, capMw, fullM3s, piece));
}
