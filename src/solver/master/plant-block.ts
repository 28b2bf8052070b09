import type { Column, LinearProgram } from "../lp/linear-program.ts";
import type { Point } from "../subproblems/hydro/chain.ts";
import type { Entries } from "./network.ts";

/** The operations that the master may mix for a plant-period. */
export interface Shape {
  /** A concave chain: the most output at each outflow. */
  upper: readonly Point[];
  /** Points of low output. Given only where a plant may have to waste water, because they cost a row. */
  lower?: readonly Point[];
}

/** A column that moves the operation by (outflow, mw) for each unit of its value. */
interface Move extends Point {
  column: Column;
}

/**
 * One plant in one period of the master. While output is worth something the LP fills the segments of a concave
 * chain in order, so bounded columns are enough. Otherwise the block mixes whole points under a convexity row.
 */
export class PlantBlock {
  shape: Shape = { upper: [] };
  private origin: Point = { outflowM3s: 0, mw: 0 };
  private moves: Move[] = [];
  private convexityRow = -1;

  constructor(
    private readonly lp: LinearProgram,
    private readonly water: Entries,
    private readonly balanceRow: number,
  ) {}

  /** The operation in the last solution. */
  operation(): Point {
    let { outflowM3s, mw } = this.origin;
    for (const move of this.moves) {
      outflowM3s += move.column.value * move.outflowM3s;
      mw += move.column.value * move.mw;
    }
    return { outflowM3s, mw };
  }

  /** Columns that the new shape shares with the old one stay, and the warm start with them. */
  setShape(shape: Shape): void {
    const { upper, lower } = shape;
    const [origin] = upper;
    const reusable = Boolean(lower) === Boolean(this.shape.lower) ? this.moves : [];
    const old = new Set(this.moves);
    const moveBetween = (from: Point, to: Point): Move => {
      // Coefficients are kept near 1: a hull can have edges that are all but vertical, or 10⁵ m³/s long.
      const size = Math.max(Math.abs(to.outflowM3s - from.outflowM3s), Math.abs(to.mw - from.mw));
      const length = lower ? Math.max(1, Math.sqrt(size)) : size;
      const scaled = (change: number): number => (Math.abs(change) < 1e-7 ? 0 : change / length);
      const [outflowM3s, mw] = [scaled(to.outflowM3s - from.outflowM3s), scaled(to.mw - from.mw)];
      const same = reusable.find(
        (move) =>
          move.outflowM3s === outflowM3s && move.mw === mw && move.column.upper === length && old.has(move),
      );
      if (!same) return this.addMove(outflowM3s, mw, length, Boolean(lower));
      old.delete(same);
      return same;
    };
    this.moves = lower
      ? [...upper.slice(1), ...lower].map((point) => moveBetween(origin, point))
      : upper.slice(1).map((point, i) => moveBetween(upper[i], point));
    for (const { column } of old) this.lp.retire(column);
    this.shiftRows(origin.outflowM3s - this.origin.outflowM3s, origin.mw - this.origin.mw);
    this.origin = origin;
    this.shape = shape;
  }

  private entries(outflowM3s: number, mw: number): Entries {
    const rows = outflowM3s === 0 ? [] : [...this.water.rows];
    const coefficients = outflowM3s === 0 ? [] : this.water.coefficients.map((share) => share * outflowM3s);
    if (this.balanceRow >= 0 && mw !== 0) {
      rows.push(this.balanceRow);
      coefficients.push(mw);
    }
    return { rows, coefficients };
  }

  private addMove(outflowM3s: number, mw: number, upper: number, mixed: boolean): Move {
    const { rows, coefficients } = this.entries(outflowM3s, mw);
    if (mixed) {
      if (this.convexityRow < 0) this.convexityRow = this.lp.addRow(-Infinity, 1);
      rows.push(this.convexityRow);
      coefficients.push(1 / upper);
    }
    return { outflowM3s, mw, column: this.lp.addColumn({ cost: 0, lower: 0, upper, rows, coefficients }) };
  }

  private shiftRows(outflowM3s: number, mw: number): void {
    const { rows, coefficients } = this.entries(outflowM3s, mw);
    rows.forEach((row, k) => this.lp.shiftRow(row, -coefficients[k]));
  }
}
