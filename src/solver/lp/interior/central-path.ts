import type { NormalFactor } from "./normal-factor.ts";
import { addProduct, setTransposedProduct, type SparseMatrix } from "./sparse.ts";

/** A step goes this share of the way to the nearest bound. */
const STEP_SHARE = 0.95;
/** A variable far from both bounds would have a weight that drowns all others. In typical prices for each unit moved. */
const PROXIMITY = 1e-10;
/** Each corrector aims for steps this much longer, and another follows if it gains this share of that. */
const [MOST_CORRECTORS, AMBITION, LEAST_GAIN] = [2, 0.25, 0.1];
/** A corrector leaves alone the products within this factor of their target. */
const CENTRED = 10;
/** In MW or m³/s. A variable is going to its bound if its distance, in these, is less than its dual, in typical prices. */
const TYPICAL_VALUE = 100;

/** Minimise cost·x where A·x = rhs and lower ≤ x ≤ upper. Each lower bound is finite, and under its upper one. */
export interface StandardForm {
  matrix: SparseMatrix;
  rhs: Float64Array;
  costs: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

/** A change of the point. Each variable has two duals: its lower bound's at 2j, and its upper one's at 2j + 1. */
class Direction {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** The longest steps that keep the point inside, up to 1. */
  primalStep = NaN;
  dualStep = NaN;

  constructor(columns: number, rows: number) {
    [this.x, this.y, this.z] = [columns, rows, 2 * columns].map((size) => new Float64Array(size));
  }
}

/** A primal-dual point that follows the central path, by Mehrotra's (1992) method with Gondzio's (1996) correctors. */
export class CentralPath {
  /** Calls of the factor's `solve` so far. */
  solves = 0;
  /** Distances to the bounds, and their duals, laid out as in a direction. A missing bound has 1 and 0. */
  private readonly s: Float64Array;
  private readonly z: Float64Array;
  private readonly pairs: number;
  /** What the rows lack, and the costs net of the rows' duals. */
  private readonly lack: Float64Array;
  private readonly reduced: Float64Array;
  private readonly weights: Float64Array;
  /** What each product of a distance and its dual is to become. */
  private readonly aims: Float64Array;
  private readonly scratch: Float64Array;
  private best: Direction;
  private trial: Direction;

  /** It moves `x` and `y` in place. They may be any guess, and `enter` must come first. */
  constructor(
    private readonly form: StandardForm,
    private readonly factor: NormalFactor,
    readonly x: Float64Array,
    readonly y: Float64Array,
    private readonly typicalPrice: number,
  ) {
    [this.s, this.z, this.aims] = [0, 1, 2].map(() => new Float64Array(2 * x.length));
    [this.reduced, this.weights, this.scratch] = [0, 1, 2].map(() => new Float64Array(x.length));
    this.lack = new Float64Array(y.length);
    [this.best, this.trial] = [0, 1].map(() => new Direction(x.length, y.length));
    this.pairs = form.upper.reduce((count, upper) => count + (upper < Infinity ? 2 : 1), 0);
  }

  /**
   * Moves the guess inside the bounds, to where the products add up to `spread`. Each variable takes one proximal step on
   * its barrier, in which a typical price moves the rows by `reach`; so what the guess has right stays nearly so.
   */
  enter(spread: number, reach: number): void {
    const { x, s, z, reduced } = this;
    const { lower, upper, matrix } = this.form;
    const product = spread / this.pairs;
    this.measure();
    for (let j = 0; j < x.length; j++) {
      let norm = 1e-12;
      for (let k = matrix.starts[j]; k < matrix.starts[j + 1]; k++) norm += matrix.values[k] ** 2;
      const yielding = reach / this.typicalPrice / norm;
      const wanted = x[j] - yielding * reduced[j];
      const range = upper[j] - lower[j];
      const isLow = wanted - lower[j] <= range / 2;
      const inside = isLow ? wanted - lower[j] : upper[j] - wanted;
      const root = Math.sqrt(inside * inside + 4 * yielding * product);
      const near = Math.min(
        range / 2,
        inside > 0 ? (inside + root) / 2 : (2 * yielding * product) / (root - inside),
      );
      x[j] = isLow ? lower[j] + near : upper[j] - near;
      s[2 * j] = isLow ? near : range - near;
      s[2 * j + 1] = range === Infinity ? 1 : isLow ? range - near : near;
      z[2 * j] = product / s[2 * j];
      z[2 * j + 1] = range === Infinity ? 0 : product / s[2 * j + 1];
    }
    this.measure();
  }

  /** About how far the point's cost and its duals' bound are apart, with what the rows lack at a typical price. */
  get error(): number {
    const { s, reduced, lack } = this;
    let error = 0;
    for (let j = 0; j < reduced.length; j++) {
      const isPushedUp = reduced[j] < 0 && this.form.upper[j] < Infinity;
      error += Math.abs(reduced[j]) * s[isPushedUp ? 2 * j + 1 : 2 * j];
    }
    for (let row = 0; row < lack.length; row++) error += this.typicalPrice * Math.abs(lack[row]);
    return error;
  }

  /** The point, with each variable that the path is taking to a bound put there. */
  snapped(): Float64Array {
    const { s, z, typicalPrice } = this;
    const { lower, upper } = this.form;
    const goes = (k: number): boolean => s[k] * typicalPrice < TYPICAL_VALUE * z[k];
    return this.x.map((value, j) => {
      const isLow = z[2 * j] >= z[2 * j + 1];
      return goes(isLow ? 2 * j : 2 * j + 1) ? (isLow ? lower[j] : upper[j]) : value;
    });
  }

  step(): void {
    const { s, z, weights, aims } = this;
    const proximity = PROXIMITY * this.typicalPrice;
    for (let j = 0; j < weights.length; j++)
      weights[j] = 1 / (z[2 * j] / s[2 * j] + z[2 * j + 1] / s[2 * j + 1] + proximity);
    this.factor.factorise(weights);
    aims.fill(0);
    this.findDirection(this.best);
    const target = this.aimPast(this.best);
    this.findDirection(this.best);
    for (let corrector = 0; corrector < MOST_CORRECTORS && this.correct(target); corrector++);
    this.move(this.best);
    this.measure();
  }

  private measure(): void {
    const { lack, reduced } = this;
    const { matrix, rhs, costs } = this.form;
    lack.fill(0);
    addProduct(matrix, this.x, lack);
    for (let row = 0; row < lack.length; row++) lack[row] = rhs[row] - lack[row];
    setTransposedProduct(matrix, this.y, reduced);
    for (let j = 0; j < reduced.length; j++) reduced[j] = costs[j] - reduced[j];
  }

  /** Newton's direction towards feasibility and the aims. */
  private findDirection(direction: Direction): void {
    const { s, z, aims, weights, reduced, scratch } = this;
    const { x: dx, y: dy, z: dz } = direction;
    const { matrix, upper } = this.form;
    for (let j = 0; j < dx.length; j++)
      dx[j] = weights[j] * (reduced[j] - aims[2 * j] / s[2 * j] + aims[2 * j + 1] / s[2 * j + 1]);
    dy.set(this.lack);
    addProduct(matrix, dx, dy);
    this.factor.solve(dy);
    this.solves++;
    setTransposedProduct(matrix, dy, scratch);
    let [primal, dual] = [1, 1];
    for (let j = 0, low = 0, high = 1; j < dx.length; j++, low += 2, high += 2) {
      const move = (dx[j] = weights[j] * scratch[j] - dx[j]);
      dz[low] = (aims[low] - z[low] * move) / s[low] - z[low];
      if (primal * move < -s[low]) primal = -s[low] / move;
      if (dual * dz[low] < -z[low]) dual = -z[low] / dz[low];
      if (upper[j] === Infinity) continue;
      dz[high] = (aims[high] + z[high] * move) / s[high] - z[high];
      if (primal * move > s[high]) primal = s[high] / move;
      if (dual * dz[high] < -z[high]) dual = -z[high] / dz[high];
    }
    direction.primalStep = primal;
    direction.dualStep = dual;
  }

  /** Aims the lower the further the predictor gets, and makes up for its second-order error. Returns the mean aim. */
  private aimPast({ x: dx, z: dz, primalStep, dualStep }: Direction): number {
    const { s, z, aims } = this;
    let [now, then] = [0, 0];
    for (let k = 0; k < s.length; k++) {
      const move = k & 1 ? -dx[k >> 1] : dx[k >> 1];
      now += s[k] * z[k];
      then += (s[k] + primalStep * move) * (z[k] + dualStep * dz[k]);
    }
    const target = ((then / now) ** 3 * now) / this.pairs;
    // The error of a whole step would be far too large where only a short one is possible.
    const trust = Math.min(1, 2 * Math.sqrt(primalStep * dualStep));
    for (let k = 0; k < s.length; k++)
      if (z[k] > 0) aims[k] = target - trust * (k & 1 ? -dx[k >> 1] : dx[k >> 1]) * dz[k];
    return target;
  }

  /** Pulls in the products that a longer step would leave far from the target. True if another try may pay. */
  private correct(target: number): boolean {
    const { s, z, aims, best, trial } = this;
    const { x: dx, z: dz } = best;
    if (Math.min(best.primalStep, best.dualStep) > 1 - AMBITION / 2) return false;
    const primal = Math.min(1, best.primalStep + AMBITION);
    const dual = Math.min(1, best.dualStep + AMBITION);
    const [least, most] = [target / CENTRED, target * CENTRED];
    for (let k = 0; k < s.length; k++) {
      if (z[k] === 0) continue;
      const product = (s[k] + primal * (k & 1 ? -dx[k >> 1] : dx[k >> 1])) * (z[k] + dual * dz[k]);
      if (product < least) aims[k] += least - product;
      else if (product > most) aims[k] += Math.max(-most, most - product);
    }
    this.findDirection(trial);
    const gain = trial.primalStep + trial.dualStep - best.primalStep - best.dualStep;
    if (gain > 0) [this.best, this.trial] = [trial, best];
    return gain > LEAST_GAIN * AMBITION;
  }

  private move({ x: dx, y: dy, z: dz, primalStep, dualStep }: Direction): void {
    const { x, y, s, z } = this;
    const [primal, dual] = [STEP_SHARE * primalStep, STEP_SHARE * dualStep];
    for (let j = 0; j < x.length; j++) {
      x[j] += primal * dx[j];
      s[2 * j] += primal * dx[j];
      if (z[2 * j + 1] > 0) s[2 * j + 1] -= primal * dx[j];
    }
    for (let k = 0; k < z.length; k++) z[k] += dual * dz[k];
    for (let row = 0; row < y.length; row++) y[row] += dual * dy[row];
  }
}
