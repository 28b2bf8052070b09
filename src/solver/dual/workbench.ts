import type { Highs } from "highs";
import type { Control } from "../control.ts";
import { thermalPricesOf } from "../formulation/amounts.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { type Commitment, commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { type PriceScales, priceScales } from "./price-scales.ts";

/** Solves every thermal subproblem. Each mask leaves its unit some plan. */
export type ThermalSolver = (
  prices: Prices,
  costWeight: number,
  masks: Uint8Array[],
) => Promise<Commitment[]>;

/** What all stages of one line of work share. */
export interface Workbench extends PriceScales {
  highs: Highs;
  control: Control;
  formulation: Formulation;
  solveThermal: ThermalSolver;
}

/** Solves the thermal subproblems of the chosen units, in this thread. */
export function commitUnits(
  formulation: Formulation,
  prices: Prices,
  costWeight: number,
  units: [index: number, allowed: Uint8Array][],
): Commitment[] {
  const { items, system } = formulation;
  const paid = formulation.quantityPrices(prices);
  return units.map(([index, allowed]) =>
    commitThermalUnit(system.units[index].rules, thermalPricesOf(items, index, paid, costWeight), allowed)!,
  );
}

export function workbench(
  highs: Highs,
  control: Control,
  formulation: Formulation,
  priceScale: number,
): Workbench {
  const solveThermal: ThermalSolver = async (prices, costWeight, masks) =>
    control.timed("THERMAL_UNITS", () => commitUnits(formulation, prices, costWeight, [...masks.entries()]));
  return { highs, control, formulation, solveThermal, ...priceScales(formulation, priceScale) };
}
