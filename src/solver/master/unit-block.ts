import type { Program } from "../formulation/program.ts";
import type { EntrySum } from "../lp/entries.ts";
import type { Column } from "../lp/parts.ts";
import { obeys, type ThermalPlan, type ThermalPrices } from "../subproblems/thermal/plan.ts";
import type { ThermalRules } from "../subproblems/thermal/rules.ts";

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

/**
 * One thermal unit in the master: a mix of plans, each of which is one cut of the unit's dual function. Columns
 * are differences from a base plan, which keeps them sparse; a unit with one plan needs neither row nor column.
 */
export abstract class UnitBlock {
  readonly rules: ThermalRules;
  /** The states that branching leaves open, by period. */
  allowed: Uint8Array;
  /** Of the base plan, which no column carries. */
  baseCost = 0;
  private entries: Entry[] = [];
  private convexityRow = -1;
  /** A column's value at full weight. It is near the unit's size, so that coefficients are near 1. */
  private readonly whole: number;

  constructor(
    protected readonly program: Program,
    readonly index: number,
    protected readonly base: ThermalPlan,
  ) {
    this.rules = program.formulation.system.units[index].rules;
    this.allowed = this.rules.allowed;
    this.whole = 2 ** Math.round(Math.log2(Math.max(1, this.rules.maxMw)));
  }

  /** The last solution's cost, less what it earns. */
  abstract netCost(prices: ThermalPrices): number;

  abstract addValuesTo(values: Float64Array): void;

  /** Whether the master gains nothing from having both. */
  protected abstract alike(a: ThermalPlan, b: ThermalPlan): boolean;

  /** Adds a plan, times a factor, to the column that is being built, and returns its cost. */
  protected abstract addToColumn(plan: ThermalPlan, times: number): number;

  /** False if the plan is there already. */
  add(plan: ThermalPlan): boolean {
    const { lp } = this.program;
    const { whole } = this;
    if (this.alike(plan, this.base) || this.entries.some((entry) => this.alike(entry.plan, plan)))
      return false;
    if (this.convexityRow < 0) this.convexityRow = lp.addRow(-Infinity, whole);
    const cost = (this.addToColumn(plan, 1 / whole) - this.addToColumn(this.base, -1 / whole)) / whole;
    const upper = obeys(plan.state, this.allowed) ? whole : 0;
    this.column.addTo(this.convexityRow, 1);
    this.entries.push({ plan, column: lp.addSum(cost, 0, upper), idle: 0 });
    return true;
  }

  /** Takes over what the same unit has learnt in another master. */
  adopt(other: UnitBlock): void {
    for (const { plan } of [{ plan: other.base }, ...other.entries]) this.add(plan);
  }

  /** Switches off the plans that break the mask. `fallback` obeys it, so that some plan is left. */
  restrict(allowed: Uint8Array, fallback: ThermalPlan): void {
    const { lp } = this.program;
    this.allowed = allowed;
    this.add(fallback);
    for (const { plan, column } of this.entries)
      lp.change(column, column.cost, obeys(plan.state, allowed) ? this.whole : 0);
    if (this.convexityRow >= 0)
      lp.setRowBounds(
        this.convexityRow,
        obeys(this.base.state, allowed) ? -Infinity : this.whole,
        this.whole,
      );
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
    if (mix.length > 0) return mix;
    // An interior-point solution is rough, and may have rounded all of a small unit's weights to nothing.
    const open = this.entries.find(({ column }) => column.upper > 0);
    return open ? [{ plan: open.plan, weight: 1 }] : [];
  }

  /** Drops the plans that have had no weight in so many solves. */
  age(patience: number): void {
    let drops = false;
    for (const entry of this.entries) {
      entry.idle = entry.column.value > 0 ? 0 : entry.idle + 1;
      if (entry.idle <= patience) continue;
      this.program.lp.retire(entry.column);
      drops = true;
    }
    if (drops) this.entries = this.entries.filter(({ column }) => !column.retired);
  }

  protected get column(): EntrySum {
    return this.program.lp.sum;
  }

  /** For a subclass to call once it is built. */
  protected enterBase(): void {
    this.baseCost = this.addToColumn(this.base, 1);
    this.program.lp.addConstant(this.column.take());
  }
}
