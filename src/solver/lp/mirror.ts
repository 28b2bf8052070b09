import type { Model } from "highs";
import type { EntryStore } from "./entry-store.ts";
import { BASIC, type Column, type Row } from "./parts.ts";

/** Retired columns are deleted once they are this share of all. */
const RETIRED_SHARE = 0.05;

function gather<T>(items: readonly T[], valueOf: (item: T) => number): Float64Array {
  const values = new Float64Array(items.length);
  for (let k = 0; k < items.length; k++) values[k] = valueOf(items[k]);
  return values;
}

function statusesOf(parts: readonly { status: number }[]): Int32Array {
  const statuses = new Int32Array(parts.length);
  for (let k = 0; k < parts.length; k++) statuses[k] = parts[k].status;
  return statuses;
}

const selectionOf = (parts: readonly { index: number }[]) =>
  ({ kind: "set", indices: parts.map(({ index }) => index) }) as const;

/**
 * The part of a linear programme that HiGHS has: the active rows, and the columns that meet them. The binding checks
 * every number that it is given, at more than a pivot's cost for a few hundred, so only changes are sent.
 */
export class Mirror {
  readonly rows: Row[] = [];
  columns: Column[] = [];
  nonzeros = 0;
  /** By row of the programme, as `Row.index`. */
  private places = new Int32Array(0);
  private readonly sentLower: number[] = [];
  private readonly sentUpper: number[] = [];

  constructor(
    private readonly model: Model,
    /** All the programme's rows, to which the columns' entries refer. */
    private readonly allRows: readonly Row[],
    private readonly store: EntryStore,
    private readonly costOf: (column: Column) => number,
  ) {}

  /** It must be called, if only with no rows, before any column that meets a new row is looked at. */
  addRows(added: Row[]): void {
    const { allRows, columns } = this;
    const first = this.rows.length;
    for (const row of added) row.index = this.rows.push(row) - 1;
    if (added.length > 0 || this.places.length < allRows.length) {
      this.places = new Int32Array(allRows.length);
      for (let row = 0; row < allRows.length; row++) this.places[row] = allRows[row].index;
    }
    if (added.length === 0) return;
    const { places } = this;
    const { rows, coefficients } = this.store;
    const starts = new Int32Array(added.length + 1);
    for (const { start, end } of columns)
      for (let k = start; k < end; k++) if (places[rows[k]] >= first) starts[places[rows[k]] - first + 1]++;
    for (let row = 0; row < added.length; row++) starts[row + 1] += starts[row];
    const [indices, values] = [new Int32Array(starts[added.length]), new Float64Array(starts[added.length])];
    const next = starts.slice();
    for (const { start, end, index } of columns) {
      for (let k = start; k < end; k++) {
        if (places[rows[k]] < first) continue;
        const place = next[places[rows[k]] - first]++;
        indices[place] = index;
        values[place] = coefficients[k];
      }
    }
    this.nonzeros += values.length;
    this.model.addRows({
      ...this.boundsOf(added),
      matrix: { format: "csr", numRows: added.length, numCols: columns.length, starts, indices, values },
    });
  }

  sendRowBounds(): void {
    const { sentLower, sentUpper } = this;
    const moved = this.rows.filter(
      ({ lower, upper, offset }, k) => lower - offset !== sentLower[k] || upper - offset !== sentUpper[k],
    );
    if (moved.length === 0) return;
    const { lower, upper } = this.boundsOf(moved);
    this.model.changeRowsBounds(selectionOf(moved), lower, upper);
  }

  meetsActiveRow({ start, end }: Column): boolean {
    for (let k = start; k < end; k++) if (this.places[this.store.rows[k]] >= 0) return true;
    return false;
  }

  addColumns(added: Column[]): void {
    if (added.length === 0) return;
    const { places } = this;
    const { rows, coefficients } = this.store;
    const most = added.reduce((sum, { start, end }) => sum + end - start, 0);
    const starts = new Int32Array(added.length + 1);
    const [indices, values] = [new Int32Array(most), new Float64Array(most)];
    let count = 0;
    for (let j = 0; j < added.length; j++) {
      const column = added[j];
      for (let k = column.start; k < column.end; k++) {
        if (places[rows[k]] < 0) continue;
        indices[count] = places[rows[k]];
        values[count++] = coefficients[k];
      }
      starts[j + 1] = count;
      column.index = this.columns.push(column) - 1;
    }
    this.nonzeros += count;
    this.model.addCols({
      cost: gather(added, this.costOf),
      lower: gather(added, ({ lower }) => lower),
      upper: gather(added, ({ upper }) => upper),
      matrix: {
        format: "csc",
        numRows: this.rows.length,
        numCols: added.length,
        starts,
        indices: indices.subarray(0, count),
        values: values.subarray(0, count),
      },
    });
  }

  /** Sends the costs and bounds of columns that are in HiGHS, and the costs of those in rows whose given price has changed. */
  update(changed: readonly Column[], repricedRows: ReadonlySet<number>): void {
    const columns = changed.filter(({ index }) => index >= 0).sort((a, b) => a.index - b.index);
    const repriced = repricedRows.size > 0 ? this.columnsIn(repricedRows) : [];
    for (const some of [columns, repriced])
      if (some.length > 0) this.model.changeColsCost(selectionOf(some), gather(some, this.costOf));
    if (columns.length === 0) return;
    this.model.changeColsBounds(
      selectionOf(columns),
      gather(columns, ({ lower }) => lower),
      gather(columns, ({ upper }) => upper),
    );
  }

  /** Unless the basis is about to be set, a retired column stays while it is basic, so that the basis stays valid. */
  deleteRetired(basicToo: boolean): void {
    const going = this.columns.filter(({ retired, status }) => retired && (basicToo || status !== BASIC));
    if (going.length <= (basicToo ? 0 : RETIRED_SHARE * this.columns.length)) return;
    this.model.deleteCols(selectionOf(going));
    for (const column of going) {
      column.index = -1;
      for (let k = column.start; k < column.end; k++)
        if (this.places[this.store.rows[k]] >= 0) this.nonzeros--;
    }
    this.columns = this.columns.filter(({ index }) => index >= 0);
    for (let index = 0; index < this.columns.length; index++) this.columns[index].index = index;
  }

  /** HiGHS completes or trims a basis that has too few or too many members. */
  sendBasis(): void {
    this.model.setBasis({ colStatus: statusesOf(this.columns), rowStatus: statusesOf(this.rows) });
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

  private columnsIn(rows: ReadonlySet<number>): Column[] {
    const isChosen = new Uint8Array(this.allRows.length);
    for (const row of rows) isChosen[row] = 1;
    return this.columns.filter(({ start, end }) => {
      for (let k = start; k < end; k++) if (isChosen[this.store.rows[k]]) return true;
      return false;
    });
  }

  /** They are taken to be sent. */
  private boundsOf(rows: Row[]): { lower: Float64Array; upper: Float64Array } {
    return {
      lower: gather(rows, ({ lower, offset, index }) => (this.sentLower[index] = lower - offset)),
      upper: gather(rows, ({ upper, offset, index }) => (this.sentUpper[index] = upper - offset)),
    };
  }
}
