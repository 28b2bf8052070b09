import { forEachOfChoice, type Visit } from "../formulation/amounts.ts";
import type { PlantQuantities } from "../formulation/items.ts";
import type { Program } from "../formulation/program.ts";
import type { EntrySum } from "../lp/entries.ts";
import { BASIC, type Column } from "../lp/parts.ts";
import type { Point } from "../subproblems/hydro/chain.ts";
import { type Operation, type PlantPrices, worthOf } from "../subproblems/hydro/operation.ts";

/** The operations that the master may mix for a plant-period. */
export interface Shape {
  points: readonly Operation[];
  /** Unless this is set the points are a concave chain: the most output at each outflow. Setting it costs a row. */
  mixed: boolean;
}

export interface WeightedOperation {
  operation: Operation;
  weight: number;
}

/** A column that, at its upper bound, takes the plant all the way from one operation to another. */
interface Move {
  from: Operation;
  to: Operation;
  column: Column;
}

const shareOf = ({ column }: Move): number => column.value / column.upper;

/**
 * One plant in one period of the master. While only output and outflow are priced, and output is worth something, the
 * LP fills the segments of a concave chain in order, so bounded columns are enough. Otherwise the block mixes whole
 * points under a convexity row.
 */
export class PlantBlock {
  shape: Shape = { points: [], mixed: false };
  private moves: Move[] = [];
  private convexityRow = -1;

  constructor(
    private readonly program: Program,
    readonly quantities: PlantQuantities,
    readonly period: number,
  ) {}

  /** Outflow and output in the last solution. */
  point(): Point {
    return { outflowM3s: this.mean(({ outflowM3s }) => outflowM3s), mw: this.mean(({ mw }) => mw) };
  }

  /** What the last solution earns. */
  worth(prices: PlantPrices): number {
    return this.mean((operation) => worthOf(operation, prices));
  }

  /** The operations of the last solution. A chain that was filled out of order has weights that add up to more than 1. */
  mix(): WeightedOperation[] {
    const weights = new Map([[this.shape.points[0], 1]]);
    for (const move of this.moves) {
      weights.set(move.to, (weights.get(move.to) ?? 0) + shareOf(move));
      weights.set(move.from, (weights.get(move.from) ?? 0) - shareOf(move));
    }
    return [...weights]
      .filter(([, weight]) => weight > 1e-9)
      .map(([operation, weight]) => ({ operation, weight }));
  }

  addValuesTo(values: Float64Array): void {
    const add: Visit = (quantity, amount) => (values[quantity] += amount);
    this.visit(this.shape.points[0], 1, add);
    for (const move of this.moves) {
      if (move.column.value === 0) continue;
      this.visit(move.to, shareOf(move), add);
      this.visit(move.from, -shareOf(move), add);
    }
  }

  /** Columns that the new shape shares with the old one stay, and the warm start with them. */
  setShape(shape: Shape): void {
    const { lp } = this.program;
    const { points, mixed } = shape;
    const old = new Set(this.moves);
    const reusable = mixed === this.shape.mixed ? this.moves : [];
    this.moves = points.slice(1).map((to, i) => {
      const from = points[mixed ? 0 : i];
      const same = reusable.find((move) => move.from === from && move.to === to);
      if (same) old.delete(same);
      return same ?? this.addMove(from, to, mixed);
    });
    for (const { column } of old) lp.retire(column);
    if (points[0] !== this.shape.points[0])
      lp.addConstant(this.difference(this.shape.points[0], points[0], 1).take());
    this.shape = shape;
  }

  /** As `setShape`, for a shape whose points have all moved a little. Their columns take over the places in the basis. */
  shiftShape(shape: Shape): void {
    const before = this.moves.map((move) => ({
      move,
      share: shareOf(move),
      basic: move.column.status === BASIC,
    }));
    const { outflowM3s } = this.point();
    this.setShape(shape);
    this.moves.forEach(({ to, column }, i) => {
      const same = shape.mixed ? before[i] : before.find(({ move }) => move.to.outflowM3s === to.outflowM3s);
      const share = same?.share ?? Number(!shape.mixed && to.outflowM3s <= outflowM3s);
      this.program.lp.place(column, share * column.upper, same?.basic ?? false);
    });
  }

  private mean(amountOf: (operation: Operation) => number): number {
    let total = amountOf(this.shape.points[0]);
    for (const move of this.moves)
      if (move.column.value !== 0) total += shareOf(move) * (amountOf(move.to) - amountOf(move.from));
    return total;
  }

  private visit(operation: Operation, times: number, visit: Visit): void {
    forEachOfChoice(this.quantities, this.period, operation, (quantity, amount) =>
      visit(quantity, times * amount),
    );
  }

  private difference(from: Operation | undefined, to: Operation, times: number): EntrySum {
    const add: Visit = (quantity, amount) => this.program.add(quantity, amount);
    this.visit(to, times, add);
    if (from) this.visit(from, -times, add);
    return this.program.lp.sum;
  }

  private addMove(from: Operation, to: Operation, mixed: boolean): Move {
    const { lp } = this.program;
    // Coefficients are kept near 1: a hull can have edges that are all but vertical, or 10⁵ m³/s long.
    const size = Math.max(Math.abs(to.outflowM3s - from.outflowM3s), Math.abs(to.mw - from.mw));
    const upper = mixed
      ? Math.max(1, Math.sqrt(size))
      : Math.max(size, 1e-3 * Math.abs(to.combination.topMw - from.combination.topMw), 1e-9);
    const entries = this.difference(from, to, 1 / upper);
    if (mixed && this.convexityRow < 0) this.convexityRow = lp.addRow(-Infinity, 1);
    if (mixed) entries.addTo(this.convexityRow, 1 / upper);
    return { from, to, column: lp.addSum(0, 0, upper) };
  }
}
