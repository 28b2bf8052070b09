import type { LinearProgram } from "./linear-program.ts";
import type { Column } from "./parts.ts";

/** Below this, in MW or m³/s, a row counts as met. */
export const SLACK_TOLERANCE = 1e-6;

/** A column that makes up what a row lacks (+1) or takes what it has over (−1). */
interface Side {
  sign: number;
  column: Column;
  /** What that really costs: the row's penalty, or nothing on a side that has no bound. */
  trueCost: number;
}

/** The lowest and the highest price of a row. */
export type Box = (row: number) => [low: number, high: number];

const isArtificial = ({ column, trueCost }: Side): boolean => column.cost < trueCost;

/**
 * Columns with which rows buy and sell, which confines their duals to a box. At its true cost such a trade is part of
 * the problem. At any other it is artificial, and the row is then not met.
 */
export class Slacks {
  private readonly sides = new Map<number, Side[]>();
  /** The penalties of soft rows that are still lazy. Most stay so, and never need their columns. */
  private readonly waiting = new Map<number, number>();

  constructor(private readonly lp: LinearProgram) {
    lp.onActive = (row) => {
      const penalty = this.waiting.get(row);
      if (this.waiting.delete(row)) this.add(row, penalty!);
    };
  }

  has(row: number): boolean {
    return this.sides.has(row) || this.waiting.has(row);
  }

  /**
   * `penalty` is Infinity for a row that must hold. With `most`, even a side with no bound trades, so that the box
   * can keep its dual away from zero; a finite amount also spares the dual simplex method its first phase.
   */
  add(row: number, penalty: number, most?: number): void {
    const { lower, upper, mode } = this.lp.rows[row];
    if (mode === "LAZY" && most === undefined && penalty < Infinity)
      return void this.waiting.set(row, penalty);
    const sides: Side[] = [];
    for (const sign of [1, -1]) {
      const bounded = Number.isFinite(sign > 0 ? lower : upper);
      if (!bounded && most === undefined) continue;
      const trueCost = bounded ? penalty : 0;
      this.lp.sum.addTo(row, sign);
      const column = this.lp.addSum(Number.isFinite(trueCost) ? trueCost : 0, 0, most ?? Infinity);
      sides.push({ sign, column, trueCost });
    }
    this.sides.set(row, sides);
  }

  setBox(box: Box): void {
    for (const [row, sides] of this.sides) {
      const [low, high] = box(row);
      sides.forEach(({ sign, column, trueCost }, k) => {
        const least = -(sides[1 - k]?.trueCost ?? 0);
        this.lp.change(column, Math.max(least, Math.min(trueCost, sign > 0 ? high : -low)), column.upper);
      });
    }
  }

  /** Leaves only the trade that is at its true cost. */
  closeArtificial(): void {
    for (const sides of this.sides.values())
      for (const side of sides) if (isArtificial(side)) this.lp.change(side.column, 0, 0);
  }

  /** Lets a soft row be broken for nothing. */
  waive(row: number): void {
    this.lp.setMode(row, "IDLE");
    this.waiting.delete(row);
    for (const side of this.sides.get(row) ?? [])
      this.lp.change(side.column, (side.trueCost = 0), side.column.upper);
  }

  /** What a row's trade costs in the last solution. */
  costOf(row: number): number {
    return this.sides.get(row)?.reduce((cost, { column }) => cost + column.cost * column.value, 0) ?? 0;
  }

  /** What a row lacks in the last solution; negative for a surplus. */
  shortfall(row: number): number {
    const sides = this.sides.get(row) ?? [];
    return sides.reduce((net, side) => net + (isArtificial(side) ? side.sign * side.column.value : 0), 0);
  }

  /** The rows that the last solution does not meet. */
  unmetRows(): number[] {
    const unmet: number[] = [];
    for (const [row, sides] of this.sides)
      if (sides.some((side) => side.column.value > SLACK_TOLERANCE && isArtificial(side))) unmet.push(row);
    return unmet;
  }

  artificialCost(): number {
    let cost = 0;
    for (const sides of this.sides.values())
      for (const side of sides)
        if (side.column.value !== 0 && isArtificial(side)) cost += side.column.cost * side.column.value;
    return cost;
  }
}
