import { plantPricesOf } from "../formulation/amounts.ts";
import type { PlantBlock, Shape } from "../master/plant-block.ts";
import { hullOf, interpolateMw, type Point } from "../subproblems/hydro/chain.ts";
import { type LevelRange, pinned } from "../subproblems/hydro/forebay.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";
import { atLevel, type Operation, type PlantPrices } from "../subproblems/hydro/operation.ts";
import type { Conditions, PlantModel } from "../subproblems/hydro/plant.ts";
import type { Range } from "../system/own-ranges.ts";
import type { Evaluation } from "./evaluation.ts";

/** A mix keeps this many of its newest points, and those in use. */
const POINTS_KEPT = 24;
/** Output this far under a hull is not rounding. */
const UNDER_HULL_MW = 1e-6;

function distinctFlows(points: readonly Operation[]): Operation[] {
  const same = (a: Operation, b: Operation): boolean =>
    a.combination === b.combination && a.outflowM3s === b.outflowM3s && a.lowMw === b.lowMw;
  return points.filter((point, k) => points.findIndex((other) => same(point, other)) === k);
}

/** One plant-period of the relaxation: its subproblem, and the shape that stands for it in the master. */
export class PlantSlot {
  frontier!: Frontier;
  conditions!: Conditions;
  /** Its anchor is the volume at which the master sees the plant, unless the master `mixesLevels`. */
  levels: LevelRange;
  /** What the last bound gave up for levels that the master does not mix. */
  headLoss = 0;
  private mixesLevels = false;
  private pointsKept = POINTS_KEPT;
  /** Of the mean volume, once that is narrower than the water allows. */
  private narrowed?: Range;

  constructor(
    readonly block: PlantBlock,
    readonly model: PlantModel,
  ) {
    this.levels = model.levelsAround(block.period, 0);
  }

  pricesAt(paid: Float64Array): PlantPrices {
    return plantPricesOf(this.block.quantities, this.block.period, paid);
  }

  /** False if the plant can do nothing under these conditions. */
  restrict(conditions: Conditions, paid: Float64Array): boolean {
    if (conditions === this.conditions) return true;
    const frontier = this.model.frontier(conditions);
    if (frontier.bands.length === 0) return false;
    [this.conditions, this.frontier] = [conditions, frontier];
    const prices = this.pricesAt(paid);
    const { operation } = frontier.solve(
      { mw: Math.max(0, prices.mw), outflow: prices.outflow, turbined: 0, volume: 0 },
      pinned(this.levels),
      Infinity,
    );
    const chain = { points: hullOf([...frontier.outline(1, this.levels), operation], 1), mixed: false };
    this.block.setShape(this.mixesLevels ? this.atEveryLevel(chain) : chain);
    return true;
  }

  /** Takes over from the same slot of another relaxation, for a full master, and puts these flows at the levels that it sees. */
  adopt(other: PlantSlot, { points, mixed }: Shape, mixesLevels: boolean): void {
    ({
      frontier: this.frontier,
      conditions: this.conditions,
      levels: this.levels,
      narrowed: this.narrowed,
    } = other);
    // A full master is solved from afar each time, and would need again whatever it dropped.
    [this.mixesLevels, this.pointsKept] = [mixesLevels, Infinity];
    const { anchor, share } = this.levels;
    const flows = distinctFlows(points).map((point) => atLevel(point, anchor, share));
    const shape = { points: mixed ? flows : hullOf(flows, 1), mixed };
    this.block.setShape(mixesLevels ? this.atEveryLevel(shape) : shape);
  }

  /** From now on the master mixes operations at different levels. */
  mixLevels(): void {
    this.mixesLevels = true;
    this.block.setShape(this.atEveryLevel(this.block.shape));
  }

  /** Moves the level at which the master sees the plant. */
  anchorAt(meanVolume: number): void {
    this.levels = this.model.forebay?.around(this.block.period, meanVolume, this.narrowed) ?? this.levels;
    if (this.mixesLevels) return;
    const { anchor, share } = this.levels;
    const { points, mixed } = this.block.shape;
    const moved = points.map((point) => atLevel(point, anchor, share));
    this.block.shiftShape({ points: mixed ? moved : hullOf(moved, 1), mixed });
  }

  /** Leaves the mean volumes beyond a range out of the subproblem. The master keeps the points that it has. */
  narrowTo([low, high]: Range): void {
    const { anchor, least, most } = this.levels;
    const within = (volume: number): number => Math.max(anchor + least, Math.min(anchor + most, volume));
    this.narrowed = [within(Math.min(low, high)), within(Math.max(low, high))];
    this.levels = this.model.forebay?.around(this.block.period, anchor, this.narrowed) ?? this.levels;
  }

  /** The most that it can earn, at any level in its range. */
  ceiling(paid: Float64Array, slack: number): number {
    const { worth, margin } = this.frontier.solve(this.pricesAt(paid), this.levels, slack);
    return worth + margin;
  }

  /** Adds this subproblem to an evaluation. A solution that gains less than `worthwhile` makes no cut. */
  evaluate(paid: Float64Array, worthwhile: number, proving: boolean, evaluation: Evaluation): void {
    const { block, frontier, levels } = this;
    const prices = this.pricesAt(paid);
    const seen = this.mixesLevels ? levels : pinned(levels);
    const { operation, worth, margin } = frontier.solve(prices, seen, worthwhile);
    const truth = proving && seen !== levels ? frontier.solve(prices, levels, worthwhile) : { worth, margin };
    evaluation.proven &&= proving || seen === levels;
    this.headLoss = truth.worth - worth;
    evaluation.value -= truth.worth + truth.margin;
    evaluation.plantCeilings.push(truth.worth + truth.margin);
    evaluation.margin += this.headLoss + truth.margin;

    const copy = block.point();
    evaluation.noteMismatch(operation.mw - copy.mw);
    evaluation.noteMismatch(operation.outflowM3s - copy.outflowM3s);
    const gain = worth - block.worth(prices);
    const pretends = gain < -margin - worthwhile - 1e-9 * Math.abs(worth);
    const unsoundMw = block.shape.mixed
      ? 0
      : Math.max(this.underHullMw(copy), pretends ? -gain / Math.abs(prices.mw) || 1 : 0);
    const unsound = unsoundMw > 0;
    evaluation.unsoundMw += Math.min(unsoundMw, frontier.capacityMw);
    if (!unsound && (gain <= worthwhile || block.shape.points.includes(operation))) return;
    const shape = this.shapeWith(operation, prices, unsound);
    if (shape) evaluation.cuts.push(() => (block.setShape(shape), true));
  }

  /** By how much the LP, in filling a chain out of order, has less output than the plant can. */
  private underHullMw({ outflowM3s, mw }: Point): number {
    const under = (chain: readonly Operation[]): number => interpolateMw(chain, outflowM3s) - mw;
    const underMw =
      under(this.block.shape.points) > UNDER_HULL_MW ? under(this.frontier.hull(-1, this.levels)) : 0;
    return underMw > UNDER_HULL_MW ? underMw : 0;
  }

  private shapeWith(operation: Operation, prices: PlantPrices, unsound: boolean): Shape | undefined {
    const { points, mixed } = this.block.shape;
    const fresh = points.includes(operation) ? [] : [operation];
    if (mixed) {
      const used = new Set(this.block.mix().map((part) => part.operation));
      const kept = points.filter(
        (point, i) => i === 0 || i >= points.length - this.pointsKept || used.has(point),
      );
      return { points: [...kept, ...fresh], mixed };
    }
    const onlyFlowsArePriced = prices.turbined === 0 && !prices.ofCombination;
    if (onlyFlowsArePriced && prices.mw >= 0 && !unsound) {
      const chain = hullOf([...points, operation], 1);
      return chain.includes(operation) ? { points: chain, mixed } : undefined;
    }
    const lower = onlyFlowsArePriced ? this.frontier.outline(-1, this.levels) : [];
    return { points: [...new Set([...points, ...lower, ...fresh])], mixed: true };
  }

  private atEveryLevel({ points }: Shape): Shape {
    const { anchor, share, slope, bendUp, least, most } = this.levels;
    const ends = [least, most].filter((d) => d !== 0);
    const moved = ends.flatMap((d) =>
      points.map((point) => atLevel(point, anchor + d, share + d * (slope + bendUp * d))),
    );
    return { points: [...points, ...moved], mixed: true };
  }
}
