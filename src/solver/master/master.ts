import type { Formulation } from "../formulation/formulation.ts";
import { Program, type Solution } from "../formulation/program.ts";
import type { Prices } from "../formulation/rows.ts";
import type { LinearProgram } from "../lp/linear-program.ts";
import type { ThermalPlan } from "../subproblems/thermal/plan.ts";
import { OutputBlock } from "./output-block.ts";
import { PlanBlock } from "./plan-block.ts";
import { PlantBlock } from "./plant-block.ts";
import type { UnitBlock } from "./unit-block.ts";

/**
 * The units of a plant often cost the same, and HiGHS's perturbation would reshuffle them in every solve of a large LP.
 * A token for each place in the group, as a share of a typical price, spares those pivots. It moves only the duals.
 */
const [TIE_BREAK, MANY_ROWS] = [2e-5, 5000];

/**
 * The bundle method's master problem, in its primal form: the rules' rows and variables whole, with a mix of subproblem
 * solutions for each plant-period and thermal unit. Each market can buy or sell any amount at a stated price, which
 * confines its dual to a box: that is the stabilisation, and it keeps the LP feasible.
 */
export class Master extends Program {
  /** By slot: reservoir · periods + period. Each needs a shape before the first solve. */
  readonly plants: PlantBlock[];
  readonly units: UnitBlock[];

  constructor(lp: LinearProgram, formulation: Formulation, basePlans: ThermalPlan[], priceScale: number) {
    super(lp, formulation);
    const { items, system } = formulation;
    this.plants = items.plants.flatMap((quantities) =>
      system.hours.map((_, t) => new PlantBlock(this, quantities, t)),
    );
    const tieBreak =
      system.groups.length > 0 && formulation.rows.length > MANY_ROWS ? TIE_BREAK * priceScale : 0;
    this.units = system.units.map(({ rank }, index) =>
      rank === undefined
        ? new PlanBlock(this, index, basePlans[index])
        : new OutputBlock(this, index, basePlans[index], rank * tieBreak),
    );
    const imbalanceMw = this.largestImbalanceMw();
    formulation.rows.forEach(({ set: { role, mode }, penalty }, row) => {
      if (role === "MARKET") this.slacks.add(row, penalty, mode === "ACTIVE" ? imbalanceMw : Infinity);
      else if (role === "LIMIT" && mode !== "IDLE") this.slacks.add(row, penalty);
    });
    this.startByStoring();
  }

  /** Cost of the last solution, slack included. */
  get objective(): number {
    return this.units.reduce((sum, { baseCost }) => sum + baseCost, this.lp.objective);
  }

  /** Whether the last solution meets every row without artificial slack. */
  get balanced(): boolean {
    return this.slacks.unmetRows().length === 0;
  }

  /** The denominator of the gap, for the last solution. */
  operatingCost(): number {
    const column = this.variables.get(this.formulation.futureCost ?? -1);
    const future = column ? column.cost * column.value : 0;
    return Math.abs(this.objective - this.slacks.artificialCost() - future) + Math.abs(future);
  }

  override values(): Float64Array {
    const values = super.values();
    for (const block of [...this.plants, ...this.units]) block.addValuesTo(values);
    return values;
  }

  solution(prices: Prices): Solution {
    return {
      values: this.values(),
      prices,
      shortfalls: this.shortfalls(),
      grid: this.grid?.state(this.lp.duals),
    };
  }

  /** Makes rows that were idle hold. */
  hold(rows: readonly number[], mode: "ACTIVE" | "LAZY"): void {
    for (const row of rows) {
      this.lp.setMode(row, mode);
      if (!this.slacks.has(row)) this.slacks.add(row, this.formulation.rows[row].penalty);
    }
  }

  dispose(): void {
    this.lp.dispose();
  }

  private largestImbalanceMw(): number {
    const { rows, items, system } = this.formulation;
    let totalMw = 1;
    for (const { set, lower, quantities } of rows) {
      if (set.role !== "MARKET" || set.mode !== "ACTIVE") continue;
      totalMw += Math.abs(lower);
      for (const quantity of quantities) {
        const variable = items.quantities.variable(quantity);
        if (variable) totalMw += Math.max(0, variable.lower, -variable.upper);
      }
    }
    for (const { rules } of system.units) totalMw += rules.peakMw;
    for (const { model } of system.reservoirs) totalMw += model.allUnits.topMw;
    return 2 * totalMw;
  }

  /** Every reservoir stores what it gets, valued by the highest cut. It saves a pivot for each water row. */
  private startByStoring(): void {
    const { formulation, lp } = this;
    const makeBasic = (quantity: number, row: number): void => {
      lp.place(this.variables.get(quantity)!, 0, true);
      lp.placeRow(row, 1);
    };
    for (const { item, rows } of formulation.setsOf("WATER"))
      rows.forEach((row, t) => makeBasic(formulation.items.volumes[item] + t, row));
    for (const {
      rows: [row],
    } of formulation.setsOf("TRAVELLING"))
      makeBasic(formulation.rows[row].quantities.at(-1)!, row);
    if (formulation.activeCut !== undefined) makeBasic(formulation.futureCost!, formulation.activeCut);
  }
}
