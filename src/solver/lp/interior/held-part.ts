import type { EntryStore } from "../entry-store.ts";
import type { Column, Row } from "../parts.ts";
import type { StandardForm } from "./central-path.ts";

/** A range this narrow has no inside. */
const NO_RANGE = 1e-7;
/** The only free columns carry a feed's power, which is far under this many MW. */
const FREE_RANGE = 1e6;

/** The active rows of an LP as equalities, with a slack for each that is not one, and the columns that can move in them. */
export class HeldPart {
  readonly form: StandardForm;
  /** The columns' values and the rows' duals, in the form's order. Slacks follow the columns. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly held: number[] = [];
  private readonly moving: Column[] = [];
  /** By row of the LP: its place in the form, or −1. */
  private readonly places: Int32Array;
  private count = 0;

  /** `duals` are a guess for the active rows, and the prices of the others. Columns that cannot move get their values here. */
  constructor(rows: readonly Row[], columns: readonly Column[], store: EntryStore, duals: Float64Array) {
    const { held } = this;
    this.places = Int32Array.from(rows, ({ mode }, row) => (mode === "ACTIVE" ? held.push(row) - 1 : -1));
    const most = columns.length + held.length;
    const room = columns.reduce((sum, { start, end }) => sum + end - start, held.length);
    const [x, costs, lower, upper] = [0, 1, 2, 3].map(() => new Float64Array(most));
    const [starts, index, values] = [new Int32Array(most + 1), new Int32Array(room), new Float64Array(room)];
    const rhs = Float64Array.from(held, (row) => -rows[row].offset);
    this.form = { matrix: { rowCount: held.length, starts, index, values }, rhs, costs, lower, upper };
    this.x = x;
    this.y = Float64Array.from(held, (row) => duals[row]);

    const rowValues = rhs.map((lack) => -lack);
    for (const column of columns) this.addColumn(column, store, duals, rowValues);
    held.forEach((row, place) => this.addSlack(rows[row], place, rowValues[place]));

    const { count } = this;
    [this.x, this.form.costs, this.form.lower, this.form.upper] = [x, costs, lower, upper].map((all) =>
      all.subarray(0, count),
    );
    Object.assign(this.form.matrix, {
      starts: starts.subarray(0, count + 1),
      index: index.subarray(0, starts[count]),
      values: values.subarray(0, starts[count]),
    });
  }

  writeValues(): void {
    this.moving.forEach((column, j) => (column.value = this.x[j]));
  }

  writeDuals(duals: Float64Array): void {
    this.held.forEach((row, place) => (duals[row] = this.y[place]));
  }

  /** The LP's rows in which some variable stands alone, costs nothing and is not on a bound. */
  slackRows(): number[] {
    const { matrix, costs, lower, upper } = this.form;
    const { starts, index } = matrix;
    const rows: number[] = [];
    this.x.forEach((value, j) => {
      if (starts[j + 1] - starts[j] === 1 && costs[j] === 0 && value > lower[j] && value < upper[j])
        rows.push(this.held[index[starts[j]]]);
    });
    return rows;
  }

  private addColumn(column: Column, store: EntryStore, duals: Float64Array, rowValues: Float64Array): void {
    const { matrix, rhs } = this.form;
    const { index, values } = matrix;
    const { lower, upper } = column;
    const start = matrix.starts[this.count];
    let end = start;
    let { cost } = column;
    for (let k = column.start; k < column.end; k++) {
      const row = store.rows[k];
      if (this.places[row] < 0) cost -= store.coefficients[k] * duals[row];
      else {
        index[end] = this.places[row];
        values[end++] = store.coefficients[k];
      }
    }
    const moves = end > start && upper - lower > NO_RANGE;
    if (!moves) column.value = cost < 0 ? upper : lower;
    for (let k = start; k < end; k++) {
      rowValues[index[k]] += values[k] * column.value;
      if (!moves) rhs[index[k]] -= values[k] * column.value;
    }
    if (!moves) return;
    if (lower > -Infinity) this.addVariable(end, column.value, cost, lower, upper);
    else this.addVariable(end, column.value, cost, -FREE_RANGE, FREE_RANGE);
    this.moving.push(column);
  }

  /** The slack is the row's value, or minus that where it has no lower bound. */
  private addSlack({ lower, upper }: Row, place: number, rowValue: number): void {
    const { matrix, rhs } = this.form;
    if (upper - lower <= NO_RANGE) return void (rhs[place] += lower);
    const start = matrix.starts[this.count];
    const value = Math.max(lower, Math.min(upper, rowValue));
    matrix.index[start] = place;
    matrix.values[start] = lower > -Infinity ? -1 : 1;
    if (lower > -Infinity) this.addVariable(start + 1, value, 0, lower, upper);
    else this.addVariable(start + 1, -value, 0, -upper, Infinity);
  }

  /** Its entries are written already, up to `end`. */
  private addVariable(end: number, value: number, cost: number, lower: number, upper: number): void {
    const { form, count } = this;
    this.x[count] = value;
    form.costs[count] = cost;
    form.lower[count] = lower;
    form.upper[count] = upper;
    form.matrix.starts[++this.count] = end;
  }
}
