import { SolverError } from "../errors.ts";
import { GridBlock, type GridState } from "../grid/grid-block.ts";
import type { EntrySum } from "../lp/entries.ts";
import type { LinearProgram } from "../lp/linear-program.ts";
import type { Column } from "../lp/parts.ts";
import { type Box, Slacks } from "../lp/slacks.ts";
import type { Formulation } from "./formulation.ts";
import { admissiblePrice, type Prices, type RowSet, type RuleRow } from "./rows.ts";

/** What the rounding and the dispatch start from. */
export interface Solution {
  /** By quantity. */
  values: Float64Array;
  /** By row of the relaxation. */
  prices: Prices;
  /** What a row lacks; negative for a surplus. */
  shortfalls: ReadonlyMap<number, number>;
  grid?: GridState;
}

/** Prices at which the dual function can be evaluated. */
export interface Pricing {
  /** Of all the LP's rows, the grid's lines among them. */
  duals: Prices;
  /** Of the formulation's. */
  prices: Prices;
  /** The grid's part of the Lagrangian. */
  gridValue: number;
}

/** A formulation's rows and variables in an LP, under the same numbers. Plants and thermal units add their own columns. */
export class Program<Lp extends LinearProgram = LinearProgram> {
  readonly slacks: Slacks;
  /** By quantity. */
  readonly variables = new Map<number, Column>();
  readonly grid?: GridBlock;
  private readonly lateRows = new Map<number, RuleRow>();
  /** Rows that must hold, and get slack only once the LP has been infeasible. */
  private readonly rigidRows: number[] = [];
  private box: Box = () => [0, 0];

  constructor(
    readonly lp: Lp,
    readonly formulation: Formulation,
  ) {
    this.slacks = new Slacks(lp);
    formulation.rows.forEach(({ lower, upper, set }, row) => {
      lp.addRow(lower, upper, set.mode);
      if (set.role !== "DEFINITION" && set.mode !== "IDLE") this.rigidRows.push(row);
    });
    for (const { quantity, cost, lower, upper } of formulation.items.quantities.variables)
      this.variables.set(quantity, lp.addColumn(cost, lower, upper, formulation.incidence.of(quantity)));
    if (formulation.system.grid) this.grid = new GridBlock(this);
  }

  /** Adds so much of a quantity to the column that is being built. */
  add(quantity: number, amount: number): EntrySum {
    return this.formulation.incidence.addTo(this.lp.sum, quantity, amount);
  }

  /** A lazy row of an item's own that the item may be unable to meet. */
  addRigidRow(lower: number, upper: number): number {
    const row = this.lp.addRow(lower, upper, "LAZY");
    this.rigidRows.push(row);
    return row;
  }

  /** For a rule whose rows are too many to state beforehand. */
  addLateRow(rule: RuleRow): number {
    const row = this.lp.addRow(rule.lower, rule.upper);
    this.lateRows.set(row, rule);
    this.slacks.add(row, rule.penalty);
    return row;
  }

  /** Undefined for a row of an item's own. */
  ruleRow(row: number): RuleRow | undefined {
    return this.formulation.rows[row] ?? this.lateRows.get(row);
  }

  /** The formulation's, and those of late rows. */
  get sets(): RowSet[] {
    return [...this.formulation.sets, ...(this.grid?.sets ?? [])];
  }

  setBox(box: Box): void {
    this.slacks.setBox((this.box = box));
  }

  /** `isNear` says that the rows have only been shifted a little. */
  async solve(isNear = false): Promise<void> {
    if (await this.lp.solve(() => this.extend(), isNear)) return;
    for (const row of this.rigidRows.splice(0)) if (!this.slacks.has(row)) this.slacks.add(row, Infinity);
    this.slacks.setBox(this.box);
    if (!(await this.lp.solve(() => this.extend())))
      throw new SolverError("HiGHS called an LP infeasible whose rows all have slack.");
  }

  prices(): Prices {
    return this.pricing().prices;
  }

  /** At the last solution's duals, unless others are given. Those are changed into the nearest that the rows can have. */
  pricing(duals = this.lp.duals.slice(), costWeight = 1): Pricing {
    const { rows } = this.formulation;
    for (let row = 0; row < rows.length; row++) duals[row] = admissiblePrice(rows[row], duals[row]);
    for (const [row, rule] of this.lateRows) duals[row] = admissiblePrice(rule, duals[row]);
    const gridValue = this.grid?.price(duals, costWeight) ?? 0;
    return { duals, prices: duals.slice(0, rows.length), gridValue };
  }

  shortfalls(): Map<number, number> {
    return new Map(this.slacks.unmetRows().map((row) => [row, this.slacks.shortfall(row)]));
  }

  /** The variables' values in the last solution, with room for those of the other quantities. */
  values(): Float64Array {
    const values = new Float64Array(this.formulation.items.quantities.count);
    for (const [quantity, { value, lower, upper }] of this.variables)
      values[quantity] = Math.max(lower, Math.min(upper, value));
    this.grid?.addValuesTo(values);
    return values;
  }

  /** Holds these members of exclusive pairs at zero, and frees the others. */
  close(closed: ReadonlySet<number>): void {
    const { quantities, exclusivePairs } = this.formulation.items;
    for (const quantity of exclusivePairs.flat()) {
      const column = this.variables.get(quantity)!;
      this.lp.change(column, column.cost, closed.has(quantity) ? 0 : quantities.variable(quantity)!.upper);
    }
  }

  /** The exclusive pairs that are both in use in the last solution, the larger first. */
  overlaps(): [number, number][] {
    const valueOf = (quantity: number): number => this.variables.get(quantity)!.value;
    return this.formulation.items.exclusivePairs
      .filter((pair) => pair.every((quantity) => valueOf(quantity) > 1e-7))
      .map(([one, other]) => (valueOf(one) >= valueOf(other) ? [one, other] : [other, one]));
  }

  private extend(): boolean {
    if (!this.grid?.extend()) return false;
    this.slacks.setBox(this.box);
    return true;
  }
}
