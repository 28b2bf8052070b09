import { EntrySum } from "../lp/entries.ts";
import type { System } from "../system/index.ts";
import { Incidence } from "./incidence.ts";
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
  private transposed?: Incidence;
  private readonly sum = new EntrySum();
  private readonly byKind = new Map<SetKind, RowSet[]>();

  constructor(
    readonly items: Items,
    rules: readonly Rule[],
    /** Its rows come first, under the same numbers. */
    readonly base?: Formulation,
  ) {
    this.system = items.system;
    if (base) {
      ({
        initialFutureCost: this.initialFutureCost,
        futureCost: this.futureCost,
        activeCut: this.activeCut,
      } = base);
      this.rows = base.rows.slice();
      for (const set of base.sets) this.list(set);
    }
    for (const rule of rules) rule(this);
  }

  addSet(data: Omit<RowSet, "rows" | "mode"> & Partial<Pick<RowSet, "mode">>): RowSet {
    const { kind, name, item, role, mode = "ACTIVE", multiplier, conflict } = data;
    return this.list({ kind, name, item, role, mode, multiplier, conflict, rows: [] });
  }

  addRow(set: RowSet, period: number, data: RowData): number {
    const { lower = -Infinity, upper = Infinity, penalty = Infinity, hours = 1 } = data;
    for (const term of data.terms) this.sum.addTo(term[0], term[1]);
    const { rows: quantities, coefficients } = this.sum.take(Number.MIN_VALUE);
    const scale = data.scale ?? this.naturalScale(quantities, coefficients);
    for (let k = 0; k < coefficients.length; k++) coefficients[k] *= scale;
    const row: RuleRow = {
      set,
      period,
      quantities,
      coefficients,
      lower: lower * scale,
      upper: upper * scale,
      penalty: (penalty * hours) / scale,
      scale,
      hours,
    };
    return (set.rows[period] = this.rows.push(row) - 1);
  }

  /** One row for each period. */
  addSeries(set: RowSet, rowAt: (period: number) => RowData): void {
    for (let t = 0; t < this.system.periods; t++) this.addRow(set, t, rowAt(t));
  }

  /** In the order in which the rule added them. */
  setsOf(kind: SetKind): readonly RowSet[] {
    return this.byKind.get(kind) ?? [];
  }

  get incidence(): Incidence {
    return (this.transposed ??= new Incidence(this.rows, this.items.quantities.count));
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

  private list(set: RowSet): RowSet {
    this.sets.push(set);
    if (!this.byKind.has(set.kind)) this.byKind.set(set.kind, []);
    this.byKind.get(set.kind)!.push(set);
    return set;
  }

  private naturalScale(quantities: number[], coefficients: number[]): number {
    const { sizes } = this.items.quantities;
    let largest = 0;
    for (let k = 0; k < quantities.length; k++)
      largest = Math.max(largest, Math.abs(coefficients[k]) / sizes[quantities[k]]);
    return largest > 0 ? 1 / largest : 1;
  }
}
