import type { Column, LinearProgram } from "../lp/linear-program.ts";
import { completePlan, obeys, type ThermalPlan } from "../subproblems/thermal/plan.ts";
import type { SystemUnit } from "../system.ts";
import type { Network } from "./network.ts";

export interface WeightedPlan {
  plan: ThermalPlan;
  weight: number;
}

interface Entry {
  plan: ThermalPlan;
  column: Column;
  /** Solves since it last had weight. */
  idle: number;
}

/** The output of a mix of plans in one period. */
export function mixedMw(mix: WeightedPlan[], period: number): number {
  let mw = 0;
  for (const { plan, weight } of mix) mw += weight * plan.mw[period];
  return mw;
}

function samePlan(a: ThermalPlan, b: ThermalPlan): boolean {
  for (let t = 0; t < a.mw.length; t++)
    if (a.state[t] !== b.state[t] || Math.abs(a.mw[t] - b.mw[t]) > 1e-9) return false;
  return true;
}

/**
 * One thermal unit in the master: a mix of plans, each of which is one cut of the unit's dual function. Columns
 * are differences from a base plan, which keeps them sparse; a unit with one plan needs neither row nor column.
 */
export class UnitBlock {
  /** The states that branching leaves open, by period. */
  allowed: Uint8Array;
  private entries: Entry[] = [];
  private convexityRow = -1;
  /** A column's value at full weight. It is near the unit's size, so that coefficients are near 1. */
  private readonly whole: number;

  constructor(
    private readonly lp: LinearProgram,
    private readonly network: Network,
    readonly unit: SystemUnit,
    readonly base: ThermalPlan,
  ) {
    this.allowed = unit.rules.allowed;
    this.whole = 2 ** Math.round(Math.log2(Math.max(1, unit.rules.maxMw)));
    this.forEachEntry(base, undefined, (row, amount) => lp.shiftRow(row, -amount));
  }

  /** False if the plan is there already. */
  add(plan: ThermalPlan): boolean {
    if (samePlan(plan, this.base) || this.entries.some((entry) => samePlan(entry.plan, plan))) return false;
    if (this.convexityRow < 0) this.convexityRow = this.lp.addRow(-Infinity, this.whole);
    const rows = [this.convexityRow];
    const coefficients = [1];
    this.forEachEntry(plan, this.base, (row, amount) => {
      rows.push(row);
      coefficients.push(amount / this.whole);
    });
    const upper = obeys(plan.state, this.allowed) ? this.whole : 0;
    const column = this.lp.addColumn({
      cost: (plan.cost - this.base.cost) / this.whole,
      lower: 0,
      upper,
      rows,
      coefficients,
    });
    this.entries.push({ plan, column, idle: 0 });
    return true;
  }

  /** Switches off the plans that break the mask. `fallback` obeys it, so that some plan is left. */
  restrict(allowed: Uint8Array, fallback: ThermalPlan): void {
    this.allowed = allowed;
    this.add(fallback);
    for (const { plan, column } of this.entries)
      this.lp.change(column, column.cost, obeys(plan.state, allowed) ? this.whole : 0);
    if (this.convexityRow >= 0)
      this.lp.setRowLower(this.convexityRow, obeys(this.base.state, allowed) ? -Infinity : this.whole);
  }

  /** The plans of the last solution. */
  mix(): WeightedPlan[] {
    const mix: WeightedPlan[] = [];
    let rest = 1;
    for (const { plan, column } of this.entries) {
      const weight = column.value / this.whole;
      if (weight <= 1e-9 || column.upper === 0) continue;
      mix.push({ plan, weight });
      rest -= weight;
    }
    if (rest > 1e-9 && obeys(this.base.state, this.allowed)) mix.push({ plan: this.base, weight: rest });
    return mix;
  }

  /** The mean of the last solution's plans. They must share their states; then the mean obeys every rule too. */
  meanPlan(): ThermalPlan {
    const mix = this.mix();
    const total = mix.reduce((sum, { weight }) => sum + weight, 0);
    const [{ plan: first }] = mix;
    const mw = first.mw.map((own, t) =>
      mix.reduce((sum, { plan, weight }) => sum + (weight / total) * (plan.mw[t] - own), own),
    );
    return completePlan(this.unit.rules, first.state, mw);
  }

  /** Drops the plans that have had no weight in so many solves. */
  age(patience: number): void {
    let drops = false;
    for (const entry of this.entries) {
      entry.idle = entry.column.value > 0 ? 0 : entry.idle + 1;
      if (entry.idle <= patience) continue;
      this.lp.retire(entry.column);
      drops = true;
    }
    if (drops) this.entries = this.entries.filter(({ column }) => !column.retired);
  }

  private forEachEntry(
    plan: ThermalPlan,
    less: ThermalPlan | undefined,
    visit: (row: number, amount: number) => void,
  ): void {
    const { network, unit } = this;
    for (let t = 0; t < plan.mw.length; t++) {
      const mw = plan.mw[t] - (less?.mw[t] ?? 0);
      if (Math.abs(mw) > 1e-9) visit(network.balanceRow(unit.subsystem, t), mw);
      const reserveMw = plan.reserveMw[t] - (less?.reserveMw[t] ?? 0);
      if (Math.abs(reserveMw) > 1e-9)
        for (const reserve of unit.reserves) visit(network.reserveRow(reserve, t), reserveMw);
    }
  }
}
