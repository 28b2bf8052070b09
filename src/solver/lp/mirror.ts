import type { Model } from "highs";
import { BASIC, type Column, type Row } from "./parts.ts";

/** Retired columns are deleted once they are this share of all. */
const RETIRED_SHARE = 0.05;

/** Packs sparse vectors, given entry by entry in any order, into HiGHS's compressed form. */
function compress(
  count: number,
  forEachEntry: (visit: (vector: number, index: number, value: number) => void) => void,
): { starts: Int32Array; indices: Int32Array; values: Float64Array } {
  const starts = new Int32Array(count + 1);
  forEachEntry((vector) => starts[vector + 1]++);
  for (let vector = 0; vector < count; vector++) starts[vector + 1] += starts[vector];
  const [indices, values] = [new Int32Array(starts[count]), new Float64Array(starts[count])];
  const next = starts.slice();
  forEachEntry((vector, index, value) => {
    indices[next[vector]] = index;
    values[next[vector]++] = value;
  });
  return { starts, indices, values };
}

function gather<T>(items: readonly T[], valueOf: (item: T) => number): Float64Array {
  const values = new Float64Array(items.length);
  for (let k = 0; k < items.length; k++) values[k] = valueOf(items[k]);
  return values;
}

/** The part of a linear programme that HiGHS has: the active rows, and the columns that meet them. */
export class Mirror {
  readonly rows: Row[] = [];
  columns: Column[] = [];
  nonzeros = 0;

  constructor(
    private readonly model: Model,
    /** All the programme's rows, to which the columns' entries refer. */
    private readonly allRows: readonly Row[],
    private readonly costOf: (column: Column) => number,
  ) {}

  addRows(added: Row[]): void {
    if (added.length === 0) return;
    const { allRows, columns } = this;
    const first = this.rows.length;
    for (const row of added) row.index = this.rows.push(row) - 1;
    const entries = compress(added.length, (visit) => {
      for (const { rows, coefficients, index } of columns)
        for (let k = 0; k < rows.length; k++)
          if (allRows[rows[k]].index >= first) visit(allRows[rows[k]].index - first, index, coefficients[k]);
    });
    this.nonzeros += entries.values.length;
    this.model.addRows({
      ...this.boundsOf(added),
      matrix: { format: "csr", numRows: added.length, numCols: columns.length, ...entries },
    });
  }

  sendRowBounds(): void {
    const { lower, upper } = this.boundsOf(this.rows);
    if (lower.length > 0)
      this.model.changeRowsBounds({ kind: "range", from: 0, to: lower.length - 1 }, lower, upper);
  }

  addColumns(added: Column[]): void {
    if (added.length === 0) return;
    const { allRows } = this;
    const entries = compress(added.length, (visit) =>
      added.forEach(({ rows, coefficients }, column) => {
        for (let k = 0; k < rows.length; k++)
          if (allRows[rows[k]].index >= 0) visit(column, allRows[rows[k]].index, coefficients[k]);
      }),
    );
    this.nonzeros += entries.values.length;
    for (const column of added) column.index = this.columns.push(column) - 1;
    this.model.addCols({
      cost: gather(added, this.costOf),
      lower: gather(added, ({ lower }) => lower),
      upper: gather(added, ({ upper }) => upper),
      matrix: { format: "csc", numRows: this.rows.length, numCols: added.length, ...entries },
    });
  }

  /** Sends the costs and bounds of columns that are in HiGHS. */
  update(changed: Iterable<Column>): void {
    const columns = [...changed].filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
    if (columns.length === 0) return;
    const selection = { kind: "set" as const, indices: columns.map(({ index }) => index) };
    this.model.changeColsCost(selection, gather(columns, this.costOf));
    this.model.changeColsBounds(
      selection,
      gather(columns, ({ lower }) => lower),
      gather(columns, ({ upper }) => upper),
    );
  }

  /** Unless the basis is about to be set, a retired column stays while it is basic, so that the basis stays valid. */
  deleteRetired(basicToo: boolean): void {
    const goes = ({ retired, status }: Column): boolean => retired && (basicToo || status !== BASIC);
    const going = this.columns.filter(goes);
    if (going.length <= (basicToo ? 0 : RETIRED_SHARE * this.columns.length)) return;
    this.model.deleteCols({ kind: "set", indices: going.map(({ index }) => index) });
    for (const column of going) {
      column.index = -1;
      for (const row of column.rows) if (this.allRows[row].index >= 0) this.nonzeros--;
    }
    this.columns = this.columns.filter(({ index }) => index >= 0);
    this.columns.forEach((column, index) => (column.index = index));
  }

  /** HiGHS completes or trims a basis that has too few or too many members. */
  sendBasis(): void {
    const statuses = (parts: { status: number }[]): Int32Array =>
      new Int32Array(gather(parts, ({ status }) => status));
    this.model.setBasis({ colStatus: statuses(this.columns), rowStatus: statuses(this.rows) });
  }

  /** Reads the solution into the columns, and returns the duals of the active rows. */
  receive(): Float64Array {
    const { colValue, rowDual } = this.model.getSolution();
    const { colStatus, rowStatus } = this.model.getBasis();
    for (const column of this.columns) {
      column.value = column.retired ? 0 : colValue[column.index];
      column.status = colStatus[column.index];
    }
    for (const row of this.rows) row.status = rowStatus[row.index];
    return rowDual;
  }

  private boundsOf(rows: Row[]): { lower: Float64Array; upper: Float64Array } {
    return {
      lower: gather(rows, ({ lower, offset }) => lower - offset),
      upper: gather(rows, ({ upper, offset }) => upper - offset),
    };
  }
}
