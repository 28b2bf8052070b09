import type { Control } from "../../control.ts";
import { CentralPath, type StandardForm } from "./central-path.ts";
import { NormalFactor } from "./normal-factor.ts";
import { minimumDegreeOrder } from "./ordering.ts";
import { effortOf, panelsOf } from "./panels.ts";
import { rowGraph, withRowsIn } from "./sparse.ts";

/** National cases mostly take 12 to 30 steps, and have taken 47. */
const MOST_STEPS = 80;
/** A factor of more multiplications than this takes seconds for each step. */
const MOST_PRODUCTS = 4e9;
/**
 * See `CentralPath.enter`; the first is in times the scale of the cost. A start that keeps closer to the guess is cramped:
 * at a hundredth of this spread it took over twice the steps.
 */
const [FIRST_SPREAD, FIRST_REACH] = [2, 1000];
/** Counted work: of a multiplication in the factor, and of an entry that a solve reads. */
const [WORK_OF_A_PRODUCT, WORK_OF_AN_ENTRY] = [1.5e-9, 1e-8];

/** An LP, and a guess at its values and its duals. */
export interface Problem {
  form: StandardForm;
  x: Float64Array;
  y: Float64Array;
}

export interface InteriorOptions {
  /** The point's cost and its duals' bound may be this far apart. */
  allowance: number;
  /** About the part of the cost that decisions can change. */
  costScale: number;
  typicalPrice: number;
}

/**
 * Moves the guess near to the optimum, and returns the same values with those that are nearly on a bound put there.
 * Undefined, with the guess as it was, if the LP is too dense or the method fails.
 */
export async function followCentralPath(
  { form, x, y }: Problem,
  { allowance, costScale, typicalPrice }: InteriorOptions,
  control: Control,
): Promise<Float64Array | undefined> {
  const panels = control.timed("MASTER", () => {
    const graph = rowGraph(form.matrix);
    return panelsOf(graph, minimumDegreeOrder(graph));
  });
  const { products, entries } = effortOf(panels);
  if (products > MOST_PRODUCTS) return undefined;
  const { order } = panels;
  const inOrder = (byRow: Float64Array): Float64Array => byRow.map((_, k) => byRow[order[k]]);
  const path = control.timed("MASTER", () => {
    const ordered = { ...form, matrix: withRowsIn(form.matrix, order), rhs: inOrder(form.rhs) };
    const factor = new NormalFactor(ordered.matrix, panels);
    return new CentralPath(ordered, factor, x.slice(), inOrder(y), typicalPrice);
  });
  path.enter(FIRST_SPREAD * Math.max(costScale, allowance), FIRST_REACH);
  let steps = 0;
  for (; steps < MOST_STEPS && path.error > allowance; steps++) {
    await control.checkpoint();
    control.timed("MASTER", () => path.step());
  }
  const entriesRead = (entries + form.matrix.index.length) * path.solves;
  control.spend(WORK_OF_A_PRODUCT * products * steps + WORK_OF_AN_ENTRY * entriesRead);
  if (!(path.error <= allowance)) return undefined;
  x.set(path.x);
  order.forEach((row, k) => (y[row] = path.y[k]));
  return path.snapped();
}
