import type { Highs } from "highs";
import type { Control } from "../control.ts";
import type { Network, Prices } from "../master/network.ts";
import { type Commitment, commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { dearestPrice } from "./price-scales.ts";
import { NO_RESTRICTIONS, Relaxation, type ThermalSolver, type Workbench } from "./relaxation.ts";
import { thermalPricesAt } from "./thermal-prices.ts";

/** Solves the thermal subproblems of the chosen units, in this thread. */
export function commitUnits(
  network: Network,
  prices: Prices,
  costWeight: number,
  units: [index: number, allowed: Uint8Array][],
): Commitment[] {
  const pricesOf = thermalPricesAt(network, prices, costWeight);
  return units.map(([index, allowed]) => {
    const unit = network.system.units[index];
    return commitThermalUnit(unit.rules, pricesOf(unit), allowed)!;
  });
}

export function workbench(highs: Highs, control: Control, network: Network, priceScale: number): Workbench {
  const solveThermal: ThermalSolver = async (prices, costWeight, masks) =>
    control.timed("THERMAL_UNITS", () => commitUnits(network, prices, costWeight, [...masks.entries()]));
  return {
    highs,
    control,
    network,
    priceScale,
    dearestPrice: dearestPrice(network, priceScale),
    solveThermal,
  };
}

/** A relaxation whose first cuts come from the given prices, and from those prices scaled up and down. */
export async function openRelaxation(bench: Workbench, prices: Prices, spread: number): Promise<Relaxation> {
  const masks = bench.network.system.units.map(({ rules }) => rules.allowed);
  const commitAt = (factor: number): Promise<Commitment[]> =>
    bench.solveThermal(
      prices.map((price) => price * factor),
      1,
      masks,
    );
  const base = (await commitAt(1)).map(({ plan }) => plan);
  const others = [await commitAt(1 + spread), await commitAt(1 / (1 + spread))];
  const relaxation = new Relaxation(bench, base);
  for (const commitments of others)
    commitments.forEach(({ plan }, index) => relaxation.master.units[index].add(plan));
  bench.control.timed("HYDRO_UNITS", () => relaxation.restrict(NO_RESTRICTIONS, prices));
  return relaxation;
}
