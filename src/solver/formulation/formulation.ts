import type { Entries } from "../lp/entries.ts";
import type { System } from "../system/index.ts";
import type { Items } from "./items.ts";
import type { Terms } from "./quantities.ts";
import type { Prices, RowSet, RuleRow, SetKind } from "./rows.ts";

/** A row as a rule states it, in its own units. */
export interface RowData {
  terms: Terms;
  lower?: number;
  upper?: number;
  /** For a unit beyond a bound, and an hour. Without one the row must hold. */
  penalty?: number;
  hours?: number;
  /** By default the largest term gets a coefficient of about one for each MW. */
  scale?: number;
}

/** A rule adds its rows over the items' quantities. */
export type Rule = (formulation: Formulation) => void;

/** The rows that join a case's items. The master, the bundle method and the search know no more of a case. */
export class Formulation {
  readonly system: System;
  readonly rows: RuleRow[] = [];
  readonly sets: RowSet[] = [];
  /** The future cost of the initial state. All costs in the solver leave it out. */
  initialFutureCost = 0;
  /** The variable that holds the rest of the future cost, if the case has cuts. */
  futureCost?: number;
  /** The row of the cut that sets the future cost of the initial state, if one does. */
  activeCut?: number;
  private readonly entries: (Entries | undefined)[];
  private readonly byKind = new Map<SetKind, RowSet[]>();

  constructor(
    readonly items: Items,
    rules: readonly Rule[],
  ) {
    this.system = items.system;
    this.entries = new Array<undefined>(items.quantities.count).fill(undefined);
    for (const rule of rules) rule(this);
  }

  addSet(data: Omit<RowSet, "rows" | "mode"> & Partial<Pick<RowSet, "mode">>): RowSet {
    const set: RowSet = { mode: "ACTIVE", ...data, rows: [] };
    this.sets.push(set);
    if (!this.byKind.has(set.kind)) this.byKind.set(set.kind, []);
    this.byKind.get(set.kind)!.push(set);
    return set;
  }

  addRow(set: RowSet, period: number, data: RowData): number {
    const { lower = -Infinity, upper = Infinity, penalty = Infinity, hours = 1 } = data;
    const merged = new Map<number, number>();
    for (const [quantity, coefficient] of data.terms)
      merged.set(quantity, (merged.get(quantity) ?? 0) + coefficient);
    const scale = data.scale ?? this.naturalScale(merged);
    const row: RuleRow = {
      set,
      period,
      quantities: [],
      coefficients: [],
      lower: lower * scale,
      upper: upper * scale,
      penalty: (penalty * hours) / scale,
      scale,
      hours,
    };
    const index = (set.rows[period] = this.rows.push(row) - 1);
    for (const [quantity, coefficient] of merged) {
      if (coefficient === 0) continue;
      row.quantities.push(quantity);
      row.coefficients.push(coefficient * scale);
      const entries = (this.entries[quantity] ??= { rows: [], coefficients: [] });
      entries.rows.push(index);
      entries.coefficients.push(coefficient * scale);
    }
    return index;
  }

  /** One row for each period. */
  addSeries(set: RowSet, rowAt: (period: number) => RowData): void {
    for (let t = 0; t < this.system.periods; t++) this.addRow(set, t, rowAt(t));
  }

  /** In the order in which the rule added them. */
  setsOf(kind: SetKind): readonly RowSet[] {
    return this.byKind.get(kind) ?? [];
  }

  /** The rows in which a quantity stands; undefined if there is none. */
  entriesOf(quantity: number): Entries | undefined {
    return this.entries[quantity];
  }

  /** What the rows pay for one unit of each quantity. This is all that subproblems see of them. */
  quantityPrices(prices: Prices): Float64Array {
    const paid = new Float64Array(this.items.quantities.count);
    for (let row = 0; row < this.rows.length; row++) {
      const price = prices[row];
      if (!price) continue;
      const { quantities, coefficients } = this.rows[row];
      for (let k = 0; k < quantities.length; k++) paid[quantities[k]] += price * coefficients[k];
    }
    return paid;
  }

  /** A row's value at these values of the quantities. */
  valueOf(row: number, values: Float64Array): number {
    const { quantities, coefficients } = this.rows[row];
    let total = 0;
    for (let k = 0; k < quantities.length; k++) total += coefficients[k] * values[quantities[k]];
    return total;
  }

  /**
   * The part of the Lagrangian that no subproblem has: the rows' bounds and the variables. Every variable is bounded,
   * so any admissible prices give a value. `closed` variables are held at zero.
   */
  lagrangian(prices: Prices, paid: Float64Array, costWeight: number, closed: ReadonlySet<number>): number {
    let value = this.boundsWorth(prices, this.rows.keys());
    for (const { quantity, cost, lower, upper } of this.items.quantities.variables) {
      const reducedCost = costWeight * cost - paid[quantity];
      if (closed.size === 0 || !closed.has(quantity))
        value += reducedCost * (reducedCost > 0 ? lower : upper);
    }
    return value;
  }

  /** What the bounds of some rows add to the Lagrangian. */
  boundsWorth(prices: Prices, rows: Iterable<number>): number {
    let value = 0;
    for (const row of rows)
      if (prices[row] !== 0)
        value += prices[row] * (prices[row] > 0 ? this.rows[row].lower : this.rows[row].upper);
    return value;
  }

  private naturalScale(terms: Map<number, number>): number {
    const { sizes } = this.items.quantities;
    let largest = 0;
    for (const [quantity, coefficient] of terms)
      largest = Math.max(largest, Math.abs(coefficient) / sizes[quantity]);
    return largest > 0 ? 1 / largest : 1;
  }
}
