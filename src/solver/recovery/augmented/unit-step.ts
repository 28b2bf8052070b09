import type { Relaxation } from "../../dual/relaxation.ts";
import { forEachOfChoice, forEachOfPlan, thermalPricesOf, type Visit } from "../../formulation/amounts.ts";
import { type Choice, projectOnPlant } from "../../subproblems/hydro/projection.ts";
import { commitThermalUnit } from "../../subproblems/thermal/commit.ts";
import type { Copies } from "./copies.ts";

export interface UnitChoices {
  states: Uint8Array[];
  choices: Choice[];
}

/**
 * The thermal and hydro unit subproblems with their quadratic terms. It sets the originals. `paid` is what each quantity
 * earns, copied or not.
 */
export function solveUnits(
  { bench, slots }: Relaxation,
  copies: Copies,
  penalty: number,
  middles: Float64Array,
  paid: Float64Array,
): UnitChoices {
  const {
    formulation: { items, system },
    control,
  } = bench;
  const { original } = copies;
  const record: Visit = (quantity, amount) => (original[quantity] = amount);
  const weightOf = (quantity: number): number => 2 * penalty * copies.byQuantity.get(quantity)!.stiffness;
  const states = control.timed("THERMAL_UNITS", () =>
    system.units.map(({ rules }, index) => {
      const quantities = items.units[index];
      const pull = {
        weight: weightOf(quantities.mw),
        centreMw: middles.subarray(quantities.mw, quantities.mw + system.periods),
      };
      const { plan } = commitThermalUnit(rules, { ...thermalPricesOf(items, index, paid), pull })!;
      for (const first of Object.values(quantities)) original.fill(0, first, first + system.periods);
      forEachOfPlan(quantities, plan, record);
      return plan.state;
    }),
  );
  const targetOf = (quantity: number): number => middles[quantity] + paid[quantity] / weightOf(quantity);
  const choices = control.timed("HYDRO_UNITS", () =>
    slots.map(({ frontier, levels, block: { quantities, period } }) => {
      const [output, outflow] = [quantities.mw + period, quantities.outflow + period];
      const target = { outflowM3s: targetOf(outflow), mw: targetOf(output) };
      const choice = projectOnPlant(
        frontier.tracksAt(levels),
        target,
        Math.sqrt(weightOf(outflow) / weightOf(output)),
      );
      forEachOfChoice(quantities, period, choice, record);
      return choice;
    }),
  );
  return { states, choices };
}
