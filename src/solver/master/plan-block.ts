import { forEachOfPlan } from "../formulation/amounts.ts";
import type { UnitQuantities } from "../formulation/items.ts";
import type { Program } from "../formulation/program.ts";
import { netCost, type ThermalPlan, type ThermalPrices } from "../subproblems/thermal/plan.ts";
import { UnitBlock } from "./unit-block.ts";

/** A thermal unit whose columns are whole plans, outputs included. */
export class PlanBlock extends UnitBlock {
  private readonly quantities: UnitQuantities;

  constructor(program: Program, index: number, base: ThermalPlan) {
    super(program, index, base);
    this.quantities = program.formulation.items.units[index];
    this.enterBase();
  }

  /** At the LP's duals all plans in the mix have the same. */
  netCost(prices: ThermalPrices): number {
    return netCost(this.mix()[0].plan, prices);
  }

  addValuesTo(values: Float64Array): void {
    for (const { plan, weight } of this.mix())
      forEachOfPlan(this.quantities, plan, (quantity, amount) => (values[quantity] += weight * amount));
  }

  protected alike(a: ThermalPlan, b: ThermalPlan): boolean {
    for (let t = 0; t < a.mw.length; t++)
      if (a.state[t] !== b.state[t] || Math.abs(a.mw[t] - b.mw[t]) > 1e-9) return false;
    return true;
  }

  protected addToColumn(plan: ThermalPlan, times: number): number {
    forEachOfPlan(this.quantities, plan, (quantity, amount) => this.program.add(quantity, times * amount));
    return plan.cost;
  }
}
