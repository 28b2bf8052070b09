import type { Highs } from "highs";
import type { Control } from "../control.ts";
import { thermalPricesOf } from "../formulation/amounts.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { type Commitment, commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { type PriceScales, priceScales } from "./price-scales.ts";

/** Some thermal subproblems. Each mask leaves its unit some plan. */
export interface ThermalTask {
  prices: Prices;
  costWeight: number;
  /** By unit. */
  masks: Uint8Array[];
  /** By unit: the net cost of a plan that is known, which spares most of the search. */
  toBeat?: number[];
}

/** By unit: the best plan, unless none beats the known one. */
export type ThermalSolver = (task: ThermalTask) => Promise<(Commitment | undefined)[]>;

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
  { prices, costWeight, masks, toBeat }: ThermalTask,
  units = [...masks.keys()],
): (Commitment | undefined)[] {
  const { items, system } = formulation;
  const paid = formulation.quantityPrices(prices);
  return units.map((unit) => {
    const own = thermalPricesOf(items, unit, paid, costWeight);
    return commitThermalUnit(system.units[unit].rules, own, masks[unit], toBeat?.[unit]);
  });
}

export function workbench(
  highs: Highs,
  control: Control,
  formulation: Formulation,
  priceScale: number,
): Workbench {
  const solveThermal: ThermalSolver = async (task) =>
    control.timed("THERMAL_UNITS", () => commitUnits(formulation, task));
  return { highs, control, formulation, solveThermal, ...priceScales(formulation, priceScale) };
}
