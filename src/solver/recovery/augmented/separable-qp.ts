import { findRoot } from "../../subproblems/hydro/root.ts";

const MAX_CG_STEPS = 40;
/** In Newton steps. It keeps prices finite when the rows cannot be met. */
const MAX_STEP_LENGTH = 4096;

export interface QpColumn {
  lower: number;
  upper: number;
  rows: number[];
  coefficients: number[];
}

/**
 * Minimises Σ weight/2 · (x − centre)² over boxes and equality rows, by Newton's method on the row prices. Each
 * step is solved by conjugate gradients, preconditioned by the tridiagonal part that links a reservoir's periods.
 * HiGHS's active-set method frees one variable a step, and starts afresh each time; this starts from its last prices.
 */
export class SeparableQp {
  readonly weight: Float64Array;
  readonly centre: Float64Array;
  readonly x: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly coefficients: Float64Array;
  /** Where each variable would be with no bounds. */
  private readonly free: Float64Array;

  constructor(
    columns: QpColumn[],
    private readonly targets: Float64Array,
    readonly prices: Float64Array,
  ) {
    const vector = (): Float64Array => new Float64Array(columns.length);
    [this.weight, this.centre, this.x, this.free] = [vector(), vector(), vector(), vector()];
    this.lower = Float64Array.from(columns, ({ lower }) => lower);
    this.upper = Float64Array.from(columns, ({ upper }) => upper);
    this.starts = new Int32Array(columns.length + 1);
    columns.forEach(({ rows }, j) => (this.starts[j + 1] = this.starts[j] + rows.length));
    this.rows = Int32Array.from(columns.flatMap(({ rows }) => rows));
    this.coefficients = Float64Array.from(columns.flatMap(({ coefficients }) => coefficients));
  }

  /** Takes at most so many Newton steps, and returns the largest row residual. */
  solve(maxSteps: number, tolerance: number): number {
    const { x, free, weight, lower, upper, prices } = this;
    for (let step = 0; ; step++) {
      const residual = this.targets.slice();
      for (let j = 0; j < x.length; j++) {
        free[j] = this.centre[j] + this.dot(j, prices) / weight[j];
        x[j] = Math.max(lower[j], Math.min(upper[j], free[j]));
        this.scatter(j, -x[j], residual);
      }
      const largest = residual.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      if (largest <= tolerance || step === maxSteps) return largest;
      const direction = this.newtonDirection(residual);
      const length = this.stepLength(direction, inner(direction, residual));
      for (let row = 0; row < prices.length; row++) prices[row] += length * direction[row];
    }
  }

  private newtonDirection(residual: Float64Array): Float64Array {
    const { x, free, weight, starts, rows, coefficients } = this;
    const size = residual.length;
    // A variable at a bound keeps a trace of its give, so that no row is ever singular.
    const give = weight.map((w, j) => (x[j] === free[j] ? 1 : 1e-6) / w);
    const diagonal = new Float64Array(size).fill(1e-300);
    const beside = new Float64Array(size);
    for (let j = 0; j < x.length; j++) {
      const first = starts[j];
      for (let k = first; k < starts[j + 1]; k++) diagonal[rows[k]] += give[j] * coefficients[k] ** 2;
      const linksNext = starts[j + 1] - first === 2 && rows[first + 1] === rows[first] + 1;
      if (linksNext) beside[rows[first]] += give[j] * coefficients[first] * coefficients[first + 1];
    }
    for (let row = 0; row < size; row++) {
      diagonal[row] *= 1 + 1e-9;
      if (row > 0) diagonal[row] -= beside[row - 1] ** 2 / diagonal[row - 1];
    }
    const precondition = (vector: Float64Array): Float64Array => {
      const out = vector.slice();
      for (let row = 1; row < size; row++) out[row] -= (beside[row - 1] / diagonal[row - 1]) * out[row - 1];
      for (let row = size - 1; row >= 0; row--)
        out[row] = (out[row] - (row + 1 < size ? beside[row] * out[row + 1] : 0)) / diagonal[row];
      return out;
    };

    const direction = new Float64Array(size);
    const left = residual.slice();
    const search = precondition(left);
    const image = new Float64Array(size);
    let energy = inner(left, search);
    const enough = 1e-4 * energy;
    for (let step = 0; step < MAX_CG_STEPS && energy > enough; step++) {
      image.fill(0);
      for (let j = 0; j < x.length; j++) this.scatter(j, give[j] * this.dot(j, search), image);
      const curvature = inner(search, image);
      if (!(curvature > 0)) break;
      for (let row = 0; row < size; row++) {
        direction[row] += (energy / curvature) * search[row];
        left[row] -= (energy / curvature) * image[row];
      }
      const smoothed = precondition(left);
      const next = inner(left, smoothed);
      for (let row = 0; row < size; row++) search[row] = smoothed[row] + (next / energy) * search[row];
      energy = next;
    }
    return direction;
  }

  /** The dual function is concave along the direction: go to about where its slope is zero. */
  private stepLength(direction: Float64Array, firstSlope: number): number {
    const { x, free, weight, lower, upper } = this;
    const pull = weight.map((_, j) => this.dot(j, direction));
    const slope = (length: number): number => {
      let value = firstSlope;
      for (let j = 0; j < x.length; j++) {
        value -=
          pull[j] * (Math.max(lower[j], Math.min(upper[j], free[j] + (length * pull[j]) / weight[j])) - x[j]);
      }
      return value;
    };
    let long = 1;
    let atLong = slope(long);
    if (atLong >= 0 && atLong < firstSlope / 2) return long;
    // Where only variables at their bounds give way, the function is straight and a full step far too short.
    while (atLong >= 0 && long < MAX_STEP_LENGTH) atLong = slope((long *= 16));
    if (atLong >= 0) return long;
    while (long > 1e-12 && slope(long / 16) < 0) long /= 16;
    return findRoot(slope, long / 16, long, 1e-2 * firstSlope);
  }

  private dot(j: number, vector: Float64Array): number {
    let total = 0;
    for (let k = this.starts[j]; k < this.starts[j + 1]; k++)
      total += this.coefficients[k] * vector[this.rows[k]];
    return total;
  }

  private scatter(j: number, amount: number, into: Float64Array): void {
    for (let k = this.starts[j]; k < this.starts[j + 1]; k++)
      into[this.rows[k]] += this.coefficients[k] * amount;
  }
}

function inner(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}
