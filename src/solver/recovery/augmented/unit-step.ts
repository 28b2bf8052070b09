import type { Relaxation } from "../../dual/relaxation.ts";
import { thermalPricesAt } from "../../dual/thermal-prices.ts";
import type { Prices } from "../../master/network.ts";
import { projectOnPlant } from "../../subproblems/hydro/projection.ts";
import { commitThermalUnit } from "../../subproblems/thermal/commit.ts";
import type { Choices } from "../lane.ts";
import type { Copies } from "./copies.ts";

/**
 * The thermal and hydro unit subproblems with their quadratic terms. It sets the originals.
 * Of `reservePrices` only the reserve rows are read.
 */
export function solveUnits(
  { bench, frontiers }: Relaxation,
  copies: Copies,
  penalty: number,
  middles: Float64Array,
  reservePrices: Prices,
): Choices {
  const { network, control } = bench;
  const { units, periods } = network.system;
  const { multiplier, stiffness, original } = copies;
  const pricesOf = thermalPricesAt(network, reservePrices);
  const plans = control.timed("THERMAL_UNITS", () =>
    units.map((unit, index) => {
      const [first, end] = [index * periods, (index + 1) * periods];
      const pull = { weight: 2 * penalty * stiffness[first], centreMw: middles.subarray(first, end) };
      const { plan } = commitThermalUnit(unit.rules, {
        ...pricesOf(unit),
        energy: multiplier.subarray(first, end),
        pull,
      })!;
      original.set(plan.mw, first);
      return plan;
    }),
  );
  const targetOf = (k: number): number => middles[k] + multiplier[k] / (2 * penalty * stiffness[k]);
  const operations = control.timed("HYDRO_UNITS", () =>
    frontiers.map((frontier, slot) => {
      const [output, outflow] = [copies.firstPlantOutput + slot, copies.firstOutflow + slot];
      const target = { outflowM3s: targetOf(outflow), mw: targetOf(output) };
      const operation = projectOnPlant(frontier, target, Math.sqrt(stiffness[outflow] / stiffness[output]));
      original[output] = operation.mw;
      original[outflow] = operation.outflowM3s;
      return operation;
    }),
  );
  return { plans, operations };
}
