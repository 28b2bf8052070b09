import type { Highs } from "highs";
import type { Control } from "../control.ts";
import { type Entries, EntrySum } from "./entries.ts";
import { EntryStore } from "./entry-store.ts";
import { Mirror } from "./mirror.ts";
import { AT_LOWER, AT_UPPER, BASIC, Column, Row, type RowMode } from "./parts.ts";
import { Sensitivity } from "./sensitivity.ts";
import { Simplex } from "./simplex.ts";

/** With no more new columns than this, the primal method re-solves in fewer pivots than the dual one. */
const FEW_COLUMNS = 60;
/** This many new rows take few pivots. */
const FEW_ROWS = 800;
/** HiGHS's own tolerance on an active row. */
const BROKEN_BY = 1e-7;
/**
 * A solution that one row stops often moves on to the same rule's next period, a round for each. So after this many
 * rounds a broken row brings its neighbours, twice as many each time, up to the second number.
 */
const [EXACT_ROUNDS, MOST_NEIGHBOURS] = [2, 32];
/** A value this near to a bound is on it. */
const ON_BOUND = 1e-6;

/**
 * A persistent, warm-started LP. Changes are gathered and sent to HiGHS in a few calls before each solve. Rows that
 * no solution has broken stay out of HiGHS, and so do the columns that meet only such rows.
 */
export class LinearProgram {
  readonly rows: Row[] = [];
  /** For building columns. */
  readonly sum = new EntrySum();
  duals: Float64Array = new Float64Array();
  objective = 0;
  /** By row: see `givePrice`. */
  readonly givenPrices: number[] = [];
  /** Told of each row that becomes active. It may use `sum`. */
  onActive?: (row: number) => void;
  private readonly store = new EntryStore(() => this.allColumns());
  private readonly simplex: Simplex;
  private readonly mirror: Mirror;
  /** HiGHS's tolerances are absolute, so it sees costs in a unit that makes prices about 16 in any currency. */
  private readonly costUnit: number;
  private added: Column[] = [];
  private parked: Column[] = [];
  private activated: Row[] = [];
  private changed: Column[] = [];
  private lazyRows = 0;
  private readonly repriced = new Set<number>();
  private basisEdited = false;
  /** Whether the last solution meets all that has changed since. */
  private stillFeasible = false;

  constructor(
    highs: Highs,
    private readonly control: Control,
    typicalPrice: number,
  ) {
    this.costUnit = 2 ** Math.round(Math.log2(typicalPrice / 16));
    this.simplex = new Simplex(highs, control);
    this.mirror = new Mirror(
      this.simplex.model,
      this.rows,
      this.store,
      (column) => this.netCost(column) / this.costUnit,
    );
  }

  /** Of the part that HiGHS has. */
  get nonzeros(): number {
    return this.mirror.nonzeros;
  }

  addRow(lower: number, upper: number, mode: RowMode = "ACTIVE"): number {
    this.rows.push(new Row(lower, upper));
    this.givenPrices.push(0);
    this.setMode(this.rows.length - 1, mode);
    return this.rows.length - 1;
  }

  /** A row that is active stays so. */
  setMode(index: number, mode: RowMode): void {
    const row = this.rows[index];
    if (row.mode === "ACTIVE") return;
    this.lazyRows += Number(mode === "LAZY") - Number(row.mode === "LAZY");
    row.mode = mode;
    if (mode !== "ACTIVE") return;
    this.activated.push(row);
    this.onActive?.(index);
  }

  setRowBounds(index: number, lower: number, upper: number): void {
    const row = this.rows[index];
    if (lower > row.lower || upper < row.upper) this.stillFeasible = false;
    row.lower = lower;
    row.upper = upper;
  }

  /**
   * A price that is taken out of the columns' costs beforehand. It is all that an idle row does. For an active equality it
   * changes no solution, and is where its dual starts from.
   */
  givePrice(index: number, price: number): void {
    if (this.givenPrices[index] === price) return;
    this.givenPrices[index] = price;
    this.repriced.add(index);
  }

  /** Adds a constant column, times `amount`. */
  addConstant({ rows, coefficients }: Entries, amount = 1): void {
    for (let k = 0; k < rows.length; k++) this.rows[rows[k]].offset += amount * coefficients[k];
    if (rows.length > 0) this.stillFeasible = false;
  }

  addColumn(
    cost: number,
    lower: number,
    upper: number,
    entries: Entries,
    count = entries.rows.length,
  ): Column {
    const column = new Column(cost, lower, upper);
    this.store.write(column, entries, count);
    this.added.push(column);
    return column;
  }

  /** Makes a column of what `sum` holds. */
  addSum(cost: number, lower: number, upper: number): Column {
    return this.addColumn(cost, lower, upper, this.sum, this.sum.settle());
  }

  /** Puts a column into a row that no solve has had yet. */
  addEntry(column: Column, row: number, coefficient: number): void {
    this.store.add(column, row, coefficient);
  }

  change(column: Column, cost: number, upper: number, lower = column.lower): void {
    if (column.cost === cost && column.upper === upper && column.lower === lower) return;
    if (column.value > upper || column.value < lower) this.stillFeasible = false;
    column.cost = cost;
    column.upper = upper;
    column.lower = lower;
    if (column.index < 0 || column.changed) return;
    column.changed = true;
    this.changed.push(column);
  }

  /** Fixes the column at zero, and deletes it in time. */
  retire(column: Column): void {
    this.change(column, column.cost, 0, 0);
    column.retired = true;
    column.value = 0;
  }

  /** Gives a column the value, and the place in the basis, from which the next solve starts. */
  place(column: Column, value: number, basic: boolean): void {
    column.value = value;
    column.status = basic ? BASIC : column.upper - value < value - column.lower ? AT_UPPER : AT_LOWER;
    this.basisEdited = true;
  }

  /** Starts the next solve with this row held at the bound that a price of this sign belongs to. */
  placeRow(index: number, price: number): void {
    this.setMode(index, "ACTIVE");
    this.rows[index].status = price < 0 ? AT_UPPER : AT_LOWER;
    this.basisEdited = true;
  }

  /** Starts the next solve with this row free of its bounds. False if it was so already. */
  loosenRow(index: number): boolean {
    if (this.rows[index].status === BASIC) return false;
    this.rows[index].status = BASIC;
    return (this.basisEdited = true);
  }

  /** Activates the chosen lazy rows that the columns' present values reach, which saves rounds of solving. */
  activateReached(chosen: (row: number) => boolean): void {
    this.activateBeyond(-ON_BOUND, chosen, 0);
  }

  /** False if the LP is infeasible. `extend` may add rows and columns for a solution, and tells whether it did. */
  async solve(extend?: () => boolean, isNear = false): Promise<boolean> {
    const { simplex, mirror } = this;
    let round = 0;
    do {
      const unchanged = this.stillFeasible && !this.basisEdited && this.activated.length === 0;
      const fewColumns = unchanged && this.repriced.size === 0 && this.added.length <= FEW_COLUMNS;
      const change = fewColumns
        ? "FEW_COLUMNS"
        : (isNear || round > 0) && this.activated.length <= FEW_ROWS
          ? "FEW_ROWS"
          : "ANY";
      simplex.call(() => this.send());
      simplex.size = { rows: mirror.rows.length, columns: mirror.columns.length, nonzeros: mirror.nonzeros };
      // HiGHS has no solution for an LP in which all rows still wait and all columns are parked.
      const isEmpty = mirror.rows.length + mirror.columns.length === 0;
      if (!isEmpty && !(await simplex.solve(change))) return false;
      simplex.call(() => this.receive(isEmpty));
    } while (
      this.activateBeyond(BROKEN_BY, () => true, round++ < EXACT_ROUNDS ? 0 : 2 ** (round - EXACT_ROUNDS)) ||
      extend?.()
    );
    return true;
  }

  /** Each row's value at the columns' present values. */
  rowValues(): Float64Array {
    const values = new Float64Array(this.rows.length);
    const { rows, coefficients } = this.store;
    for (let row = 0; row < values.length; row++) values[row] = this.rows[row].offset;
    for (const columns of this.allColumns()) {
      for (let j = 0; j < columns.length; j++) {
        const { value, start, end } = columns[j];
        if (value !== 0) for (let k = start; k < end; k++) values[rows[k]] += value * coefficients[k];
      }
    }
    return values;
  }

  /** The one-sided derivatives of the last optimum. The LP cannot be solved again after this. */
  sensitivity(): Sensitivity {
    return new Sensitivity(this.simplex, this.mirror, this.rows, this.rowValues(), this.duals, (duals) =>
      this.allDuals(duals),
    );
  }

  dispose(): void {
    this.simplex.dispose();
  }

  /** True if there was such a row. So many lazy rows on either side come with it. */
  private activateBeyond(margin: number, chosen: (row: number) => boolean, neighbours: number): boolean {
    if (this.lazyRows === 0) return false;
    const before = this.lazyRows;
    const values = this.rowValues();
    const found: number[] = [];
    for (let row = 0; row < values.length; row++) {
      const { mode, lower, upper } = this.rows[row];
      if (mode === "LAZY" && Math.max(lower - values[row], values[row] - upper) > margin && chosen(row))
        found.push(row);
    }
    const reach = Math.min(neighbours, MOST_NEIGHBOURS);
    for (const row of found)
      for (let near = row - reach; near <= row + reach; near++)
        if (this.rows[near]?.mode === "LAZY") this.setMode(near, "ACTIVE");
    this.control.spend(2e-8 * (this.rows.length + this.mirror.nonzeros));
    return this.lazyRows < before;
  }

  private allColumns(): Column[][] {
    return [this.mirror.columns, this.parked, this.added];
  }

  /** From those that HiGHS has for the active rows. */
  private allDuals(activeDuals: ArrayLike<number>): Float64Array {
    const duals = new Float64Array(this.givenPrices);
    for (let row = 0; row < duals.length; row++) {
      const { index } = this.rows[row];
      if (index >= 0) duals[row] += activeDuals[index] * this.costUnit;
    }
    return duals;
  }

  private netCost({ cost, start, end }: Column): number {
    const { rows, coefficients } = this.store;
    let net = cost;
    for (let k = start; k < end; k++) net -= coefficients[k] * this.givenPrices[rows[k]];
    return net;
  }

  private send(): void {
    const { mirror, activated } = this;
    mirror.deleteRetired(this.basisEdited);
    mirror.update(this.changed, this.repriced);
    mirror.addRows(activated);
    mirror.sendRowBounds();
    const waiting = activated.length > 0 ? this.parked.splice(0).concat(this.added) : this.added;
    const joining: Column[] = [];
    for (const column of waiting) {
      // HiGHS calls a model with no columns empty, whatever its rows ask, so the first column always goes.
      const needed = mirror.columns.length + joining.length === 0;
      if (column.retired) continue;
      (needed || mirror.meetsActiveRow(column) ? joining : this.parked).push(column);
    }
    mirror.addColumns(joining);
    if (this.basisEdited) mirror.sendBasis();
    for (const column of this.changed) column.changed = false;
    this.repriced.clear();
    [this.added, this.activated, this.changed] = [[], [], []];
    this.stillFeasible = this.basisEdited = false;
  }

  private receive(isEmpty: boolean): void {
    const activeDuals = isEmpty ? [] : this.mirror.receive();
    this.stillFeasible = true;
    this.objective = isEmpty ? 0 : this.simplex.model.getObjectiveValue() * this.costUnit;
    for (const column of this.parked) {
      const cost = this.netCost(column);
      column.value = cost < 0 ? column.upper : column.lower;
      this.objective += cost * column.value;
    }
    this.duals = this.allDuals(activeDuals);
    for (let row = 0; row < this.rows.length; row++)
      if (this.givenPrices[row] !== 0)
        this.objective += this.givenPrices[row] * (this.rows[row].lower - this.rows[row].offset);
  }
}
