import { packed } from "./appraisal.ts";
import { heightMw } from "./chain.ts";
import { type Combination, hasConstantEfficiency } from "./combinations.ts";
import type { Curves } from "./curves.ts";
import type { Operation } from "./operation.ts";
import { findEdge, findRoot } from "./root.ts";
import type { Sense } from "./unit-curve.ts";

/** How far a band's real curve may stray from its samples, as a share of its units' capacity. */
const SAMPLING_TOLERANCE = 0.005;
/** Knots across the turbines' range. Pricing adds more where its answer lies. */
const STEPS_AT_CONSTANT_EFFICIENCY = 2;
const STEPS_ON_A_HILL_CURVE = 5;
/** Output changes ever more slowly with spill, so each knot is this many times as far out as the last. */
const SPILL_KNOT_GROWTH = 3;
/** Outflows closer than this are the same. */
const SAME_M3S = 1e-6;

function isConcave({ members }: Combination): boolean {
  return members.every(({ curve }) => hasConstantEfficiency(curve.group));
}

/** One combination over an unbroken range of outflow: at each outflow its output can lie between two curves. */
export class Band {
  readonly combination: Combination;
  private readonly samples: [Operation[]?, Operation[]?] = [];
  private readonly packs: ({ count: number; figures: Float64Array } | undefined)[] = [];
  private readonly realSamples: [Operation[]?, Operation[]?] = [];

  constructor(
    readonly curves: Curves,
    /** Beyond this outflow the rest must be spilled. */
    readonly fullM3s: number,
    /** The ends, the corners, and some points between. */
    readonly knotsM3s: number[],
  ) {
    this.combination = curves.combination;
  }

  get fromM3s(): number {
    return this.knotsM3s[0];
  }

  get toM3s(): number {
    return this.knotsM3s[this.knotsM3s.length - 1];
  }

  /** The part within a range of outflow, if there is any. */
  within(leastM3s: number, mostM3s: number): Band | undefined {
    if (leastM3s <= this.fromM3s && mostM3s >= this.toM3s) return this;
    const [from, to] = [Math.max(leastM3s, this.fromM3s), Math.min(mostM3s, this.toM3s)];
    if (from > to + SAME_M3S / 10) return undefined;
    const inside = (outflowM3s: number): number => Math.max(this.fromM3s, Math.min(this.toM3s, outflowM3s));
    return new Band(this.curves, this.fullM3s, knotsBetween(inside(from), inside(to), this.knotsM3s));
  }

  /** A limiting curve as stretches: knot, middle, knot, middle ... knot. Pricing splits stretches in place. */
  stretches(sense: Sense): Operation[] {
    return (this.samples[sense > 0 ? 0 : 1] ??= this.sample(sense));
  }

  /** The same, packed. */
  figures(sense: Sense): Float64Array {
    const [points, side] = [this.stretches(sense), sense > 0 ? 0 : 1];
    if (this.packs[side]?.count !== points.length)
      this.packs[side] = { count: points.length, figures: packed(points) };
    return this.packs[side].figures;
  }

  /** The real curve, closely enough to choose by. The limiting one would favour a band that its envelope flatters. */
  reached(sense: Sense): Operation[] {
    return (this.realSamples[sense > 0 ? 0 : 1] ??= this.sample(sense)
      .map((point) =>
        sense > 0 && isConcave(this.combination)
          ? point
          : (this.curves.reached(point.outflowM3s, sense) ?? point),
      )
      .flatMap((point, i, points) => (i > 0 ? this.refined(points[i - 1], point, sense) : point)));
  }

  private sample(sense: Sense): Operation[] {
    const { curves } = this;
    return this.knotsM3s
      .flatMap((outflowM3s) => curves.limit(outflowM3s, sense) ?? [])
      .flatMap((knot, i, knots) =>
        i > 0 ? [curves.limit((knots[i - 1].outflowM3s + knot.outflowM3s) / 2, sense) ?? knot, knot] : knot,
      );
  }

  /**
   * The samples after `from`, up to `to`. Knots are sparse where water is spilled, as output changes slowly there,
   * unless it leaves the cap or a full spillway forces water through the units.
   */
  private refined(from: Operation, to: Operation, sense: Sense): Operation[] {
    const { curves } = this;
    const toleranceMw = SAMPLING_TOLERANCE * this.combination.topMw;
    const thirdM3s = (to.outflowM3s - from.outflowM3s) / 3;
    const leavesCap = to.outflowM3s > this.fullM3s && Math.max(from.mw, to.mw) >= curves.capMw - 1e-6;
    const mayBend = leavesCap || to.outflowM3s > curves.station.limits.spillM3s[1];
    if (!mayBend || Math.abs(to.mw - from.mw) <= toleranceMw || thirdM3s < 1e-3) return [to];
    // Two probes, since an S crosses its chord in the middle.
    const inner = [1, 2].flatMap((step) => curves.reached(from.outflowM3s + step * thirdM3s, sense) ?? []);
    if (inner.length < 2 || inner.every((point) => Math.abs(heightMw(point, from, to)) <= toleranceMw))
      return [to];
    return [from, ...inner].flatMap((start, i) => this.refined(start, inner[i] ?? to, sense));
  }
}

function knotsBetween(from: number, to: number, candidates: number[]): number[] {
  const knots = [from, ...candidates.filter((knot) => knot > from && knot < to - SAME_M3S), to].sort(
    (a, b) => a - b,
  );
  return knots.filter((knot, i) => i === 0 || knot > knots[i - 1] + SAME_M3S);
}

function candidateKnots({ station, combination }: Curves, widestM3s: number, corners: number[]): number[] {
  const { low: house, limits } = station;
  const [leastM3s, fullM3s] = corners;
  const spillM3s = Math.min(limits.spillM3s[1], widestM3s);
  const turbined = (sense: Sense): number => turbinedLimitM3s(station, combination, sense, spillM3s);
  const to = Math.min(widestM3s, turbined(1) + spillM3s);
  if (leastM3s > to + SAME_M3S / 10) return [];
  const inner = [...corners, turbined(-1) + spillM3s];
  if (combination.members.some(({ curve }) => curve.pastPeak))
    inner.push(
      house.weakestM3s(combination, () => limits.spillM3s[0]) + limits.spillM3s[0],
      house.weakestM3s(combination, () => spillM3s) + spillM3s,
    );
  if (combination.members.length > 0) {
    const steps = isConcave(combination) ? STEPS_AT_CONSTANT_EFFICIENCY : STEPS_ON_A_HILL_CURVE;
    for (let step = 1; step < steps; step++)
      inner.push(leastM3s + ((Math.min(to, fullM3s) - leastM3s) * step) / steps);
    for (
      let extra = combination.maxFlowM3s / 3;
      extra > 0 && fullM3s + extra < to;
      extra *= SPILL_KNOT_GROWTH
    )
      inner.push(fullM3s + extra);
  }
  return knotsBetween(leastM3s, to, inner);
}

/** Within the limits on turbined flow. */
function turbinedLimitM3s(
  station: Curves["station"],
  combination: Combination,
  sense: Sense,
  spillM3s: number,
): number {
  const limitM3s = station.limits.turbinedM3s[sense > 0 ? 1 : 0];
  return (
    sense * Math.min(sense * limitM3s, sense * station.low.turbinedLimitM3s(combination, sense, spillM3s))
  );
}

/** Cuts the knots into the unbroken pieces in which `runs` holds, with their edges. */
function piecesOf(knots: number[], runs: (outflowM3s: number) => boolean): number[][] {
  const pieces: number[][] = [];
  let ran = false;
  knots.forEach((knot, i) => {
    const running = runs(knot);
    if (running && !ran) pieces.push([]);
    const piece = pieces[pieces.length - 1];
    if (i > 0 && running !== ran) {
      const [inside, outside] = running ? [knot, knots[i - 1]] : [knots[i - 1], knot];
      const edge = findEdge(runs, inside, outside);
      if (Math.abs(edge - inside) > SAME_M3S) piece.push(edge);
    }
    if (running) piece.push(knot);
    ran = running;
  });
  return pieces;
}

/** The bands of a combination: usually one, none if it cannot run, more if the head cuts it in pieces. */
export function bandsOf(curves: Curves, widestM3s: number): Band[] {
  const { station, combination, floorMw, capMw } = curves;
  const { low, high, limits } = station;
  if (floorMw > capMw + 1e-9) return [];
  const [hasFloor, hasCap] = [floorMw > combination.zonesMw[0], capMw < combination.zonesMw[1]];
  const runs = (outflowM3s: number): boolean =>
    (hasCap
      ? low.extremeMw(combination, outflowM3s, -1, true) <= capMw + 1e-7
      : low.canRelease(combination, outflowM3s)) &&
    (!hasFloor || high.extremeMw(combination, outflowM3s, 1, false) >= floorMw - 1e-7);

  const [leastM3s, mostM3s] = ([-1, 1] as const).map(
    (sense) => turbinedLimitM3s(station, combination, sense, limits.spillM3s[0]) + limits.spillM3s[0],
  );
  let fullM3s = mostM3s;
  if (hasCap && low.canRelease(combination, leastM3s)) {
    const overCapMw = (outflowM3s: number): number =>
      low.extremeMw(combination, outflowM3s, 1, false) - capMw;
    const releases = (outflowM3s: number): boolean => low.canRelease(combination, outflowM3s);
    const lastM3s = releases(mostM3s) ? mostM3s : findEdge(releases, leastM3s, mostM3s);
    if (overCapMw(lastM3s) > 0) fullM3s = findRoot(overCapMw, leastM3s, lastM3s, 1e-9);
  }
  const knots = candidateKnots(curves, widestM3s, [leastM3s, fullM3s, mostM3s]);
  return piecesOf(knots, runs).map((piece) => new Band(curves, fullM3s, piece));
}
