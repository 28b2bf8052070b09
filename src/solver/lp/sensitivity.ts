import type { NumericVector } from "highs";
import { type Entries, worth } from "./entries.ts";
import type { Mirror } from "./mirror.ts";
import type { Row } from "./parts.ts";
import type { Simplex } from "./simplex.ts";

/** A value this near to a bound cannot move past it. */
const ON_BOUND = 1e-6;
/** A step smaller than this, for a whole unit of change, is rounding. */
const LEAST_STEP = 1e-9;

/** The ways in which the rows, or the columns, can move from the optimum: 0 at a bound, else infinity. */
interface Cone {
  lower: Float64Array;
  upper: Float64Array;
}

function coneOf(parts: readonly { lower: number; upper: number }[], valueOf: (k: number) => number): Cone {
  const cone = { lower: new Float64Array(parts.length), upper: new Float64Array(parts.length) };
  for (let k = 0; k < parts.length; k++) {
    if (valueOf(k) - parts[k].lower > ON_BOUND) cone.lower[k] = -Infinity;
    if (parts[k].upper - valueOf(k) > ON_BOUND) cone.upper[k] = Infinity;
  }
  return cone;
}

/**
 * One-sided derivatives of an LP's optimum. At a degenerate optimum a row has many duals, and HiGHS returns any. The
 * right one for a move of the row is that of the LP over the cone of feasible directions, with that move as its
 * right-hand side (Jansen, de Jong, Roos and Terlaky, 1997). That LP has no scale, so no step size needs choosing.
 */
export class Sensitivity {
  private readonly columnCone: Cone;
  private readonly rowCone: Cone;
  /** Columns from 0, and rows from −1 down. */
  private basis?: Int32Array;
  /** The rows of the last move; absent until HiGHS has the cone. */
  private moved?: number[];
  private basisIsOptimal = true;

  constructor(
    private readonly simplex: Simplex,
    mirror: Mirror,
    private readonly rows: readonly Row[],
    rowValues: Float64Array,
    /** Those of the present basis. */
    private duals: Float64Array,
    private readonly allDuals: (activeDuals: Float64Array) => Float64Array,
  ) {
    const activeValues = new Float64Array(mirror.rows.length);
    rows.forEach(({ index }, row) => index >= 0 && (activeValues[index] = rowValues[row]));
    this.columnCone = coneOf(mirror.columns, (k) => mirror.columns[k].value);
    this.rowCone = coneOf(mirror.rows, (k) => activeValues[k]);
  }

  /** Some dual of the row, at no cost. */
  anyDual(row: number): number {
    return this.duals[row];
  }

  anyDuals(): Float64Array {
    return this.duals;
  }

  /** Moves many rows at once. The basis that results is right for most of them one by one. */
  async lean(rows: readonly number[], direction: number): Promise<void> {
    await this.leanAlong({ rows: [...rows], coefficients: rows.map(() => direction) });
  }

  /** The same, with each row moved by its own amount. */
  async leanAlong(move: Entries): Promise<void> {
    const active = this.activePart(move);
    if (active.rows.length > 0) await this.solveFor(active, 1, 1);
  }

  /** The slope of the optimum along a move of several rows, on the side of a direction. Undefined if that is infeasible. */
  async slopeAlong(move: Entries, direction: number): Promise<number | undefined> {
    return (await this.reach(move, direction, direction)) ? worth(move, this.duals) : undefined;
  }

  /**
   * The dual that holds when the row's bounds move a little, each by −1, 0 or 1 times the same step. Undefined if
   * the LP would then be infeasible.
   */
  async dualFor(row: number, lowerMove: number, upperMove: number): Promise<number | undefined> {
    const reached = await this.reach({ rows: [row], coefficients: [1] }, lowerMove, upperMove);
    return reached ? this.duals[row] : undefined;
  }

  /** Makes the basis optimal for a move, if any is. */
  private async reach(move: Entries, lowerMove: number, upperMove: number): Promise<boolean> {
    const active = this.activePart(move);
    if (active.rows.length === 0) return true;
    if (this.basisIsOptimal && this.basisAllows(active, lowerMove || upperMove)) return true;
    return this.solveFor(active, lowerMove, upperMove);
  }

  /** By HiGHS's numbers. */
  private activePart({ rows, coefficients }: Entries): Entries {
    const isActive = (_: number, k: number): boolean => this.rows[rows[k]].index >= 0;
    return {
      rows: rows.filter(isActive).map((row) => this.rows[row].index),
      coefficients: coefficients.filter(isActive),
    };
  }

  private basisAllows(move: Entries, direction: number): boolean {
    const { simplex, columnCone, rowCone } = this;
    const { raw } = simplex.model;
    const basis = (this.basis ??= simplex.call(() => raw.getBasicVariables().value));
    const steps = basis && simplex.call(() => this.stepsFor(move));
    if (!basis || !steps) return false;
    return steps.nonzeroIndices!.every((place) => {
      const member = basis[place];
      // HiGHS's variable for a row is minus the row's value.
      const [cone, k, sign] = member >= 0 ? [columnCone, member, 1] : [rowCone, -member - 1, -1];
      const step = sign * direction * steps.values[place];
      return step >= cone.lower[k] - LEAST_STEP && step <= cone.upper[k] + LEAST_STEP;
    });
  }

  /** What a move does to the basic variables. */
  private stepsFor({ rows, coefficients }: Entries): NumericVector | undefined {
    const { raw } = this.simplex.model;
    if (rows.length === 1 && coefficients[0] === 1) return raw.getBasisInverseCol(rows[0], true).value;
    const move = new Float64Array(this.rowCone.lower.length);
    rows.forEach((index, k) => (move[index] = coefficients[k]));
    return raw.getBasisSolve(move, true).value;
  }

  private async solveFor(
    { rows, coefficients }: Entries,
    lowerMove: number,
    upperMove: number,
  ): Promise<boolean> {
    const { simplex, columnCone, rowCone } = this;
    const { model } = simplex;
    const [lower, upper] = [rowCone.lower.slice(), rowCone.upper.slice()];
    rows.forEach((index, k) => {
      lower[index] += lowerMove * coefficients[k];
      upper[index] += upperMove * coefficients[k];
    });
    const indices = this.moved
      ? [...new Set([...this.moved, ...rows])].sort((a, b) => a - b)
      : [...lower.keys()];
    const columns = { kind: "range", from: 0, to: columnCone.lower.length - 1 } as const;
    simplex.call(() => {
      if (!this.moved) model.changeColsBounds(columns, columnCone.lower, columnCone.upper);
      model.changeRowsBounds(
        { kind: "set", indices },
        indices.map((index) => lower[index]),
        indices.map((index) => upper[index]),
      );
    });
    this.moved = rows;
    this.basis = undefined;
    const solved = await simplex.resolve();
    this.basisIsOptimal = solved;
    if (!solved) return false;
    const { rowDual } = simplex.call(() => model.getSolution());
    this.duals = this.allDuals(rowDual);
    return true;
  }
}
