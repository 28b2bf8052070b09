import type { Loading } from "../subproblems/hydro/powerhouse.ts";
import type { DispatchProgram } from "./dispatch-program.ts";

/** The plants on their exact curves, at the flows of the last LP. */
export interface Mismatch {
  /** By slot. */
  loadings: Loading[];
  /** The most by which that breaks a row or a zone, in MW or m³/s, or in a limit's own unit if that is finer. */
  largest: number;
  /** The most by which the LP itself leaves a row unmet. */
  lack: number;
  /** By slot: how far the LP was from the exact curves. */
  errors: number[];
  /** What it adds in penalties. */
  penalty: number;
}

export function mismatchOf(program: DispatchProgram): Mismatch {
  const { plants, formulation, lp, grid } = program;
  const lack = [...program.shortfalls().values()].reduce(
    (most, amount) => Math.max(most, Math.abs(amount)),
    0,
  );
  const values = lp.rowValues();
  const before = values.slice();
  const result: Mismatch = { loadings: [], errors: [], largest: 0, lack, penalty: 0 };
  const touched = new Set<number>();
  const shift = (quantity: number, amount: number): void => {
    if (amount === 0) return;
    const entries = formulation.incidence.of(quantity);
    entries.rows.forEach((row, k) => {
      values[row] += amount * entries.coefficients[k];
      touched.add(row);
    });
  };
  for (const plant of plants) {
    const { quantities, period } = plant;
    const { loading, missMw, extraM3s, extraMw } = plant.error();
    shift(quantities.mw + period, extraMw);
    shift(quantities.turbined + period, extraM3s);
    shift(quantities.outflow + period, extraM3s);
    result.loadings.push(loading);
    result.errors.push(Math.abs(extraMw) + Math.abs(extraM3s) + missMw);
    result.largest = Math.max(result.largest, missMw);
  }
  for (const period of grid?.periods ?? []) {
    const { rows } = period.taps;
    const shiftsMw = period.network.flowsMw(period.spread((feed) => values[rows[feed]] - before[rows[feed]]));
    for (const mw of shiftsMw) result.largest = Math.max(result.largest, Math.abs(mw));
    for (const [line, series] of formulation.items.flows) shift(series + period.period, shiftsMw[line]);
    for (const [line, row] of period.lineRows) result.penalty += Math.abs(lp.duals[row] * shiftsMw[line]);
  }
  for (const row of touched) {
    const { lower, upper, scale, penalty, set } = formulation.rows[row];
    if (set.kind === "CALM" || set.role === "DEFINITION") continue;
    const miss = Math.max(0, lower - values[row], values[row] - upper);
    result.largest = Math.max(result.largest, miss / Math.min(1, scale));
    if (penalty < Infinity) result.penalty += penalty * miss;
  }
  return result;
}
