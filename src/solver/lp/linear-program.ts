import type { Control } from "../control.ts";
import { type Entries, EntrySum } from "./entries.ts";
import { EntryStore } from "./entry-store.ts";
import { AT_LOWER, AT_UPPER, BASIC, Column, Row, type RowMode } from "./parts.ts";

/** The most lazy rows on either side that come with a broken one. */
const MOST_NEIGHBOURS = 32;
/** A value this near to a bound is on it. */
const ON_BOUND = 1e-6;

/** A persistent LP, and what has changed in it since its last solve. A subclass has the method that solves it. */
export abstract class LinearProgram {
  readonly rows: Row[] = [];
  /** For building columns. */
  readonly sum = new EntrySum();
  duals: Float64Array = new Float64Array();
  objective = 0;
  /** By row: see `givePrice`. */
  readonly givenPrices: number[] = [];
  /** Told of each row that becomes active. It may use `sum`. */
  onActive?: (row: number) => void;
  protected readonly store = new EntryStore(() => this.allColumns());
  protected added: Column[] = [];
  protected activated: Row[] = [];
  protected changed: Column[] = [];
  protected readonly repriced = new Set<number>();
  protected basisEdited = false;
  /** Whether the last solution meets all that has changed since. */
  protected stillFeasible = false;
  private lazyRows = 0;

  constructor(protected readonly control: Control) {}

  /** Of the part that was last solved. */
  abstract get nonzeros(): number;

  /** False if the LP is infeasible. `extend` may add rows and columns for a solution, and tells whether it did. */
  abstract solve(extend?: () => boolean, isNear?: boolean): Promise<boolean>;

  abstract dispose(): void;

  protected abstract allColumns(): Column[][];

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

  /** True if there was such a row. So many lazy rows on either side come with it. */
  protected activateBeyond(margin: number, chosen: (row: number) => boolean, neighbours: number): boolean {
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
    this.control.spend(2e-8 * (this.rows.length + this.nonzeros));
    return this.lazyRows < before;
  }

  protected netCost({ cost, start, end }: Column): number {
    const { rows, coefficients } = this.store;
    let net = cost;
    for (let k = start; k < end; k++) net -= coefficients[k] * this.givenPrices[rows[k]];
    return net;
  }

  /** What the given prices take from the rows' bounds, which the columns' net costs leave out. */
  protected addGivenWorth(): void {
    for (let row = 0; row < this.rows.length; row++)
      if (this.givenPrices[row] !== 0)
        this.objective += this.givenPrices[row] * (this.rows[row].lower - this.rows[row].offset);
  }
}
