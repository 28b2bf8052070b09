/** A sparse column: its coefficient in each of some rows. */
export interface Entries {
  rows: number[];
  coefficients: number[];
}

/** HiGHS drops coefficients up to 10⁻⁹, so they are dropped here too, and both see the same LP. */
export const LEAST_COEFFICIENT = 2e-9;

/** What one unit of a column is worth at these row prices. */
export function worth({ rows, coefficients }: Entries, prices: ArrayLike<number>): number {
  let total = 0;
  for (let k = 0; k < rows.length; k++) total += coefficients[k] * prices[rows[k]];
  return total;
}

/** Adds sparse columns up. One is reused for column after column. */
export class EntrySum {
  /** After `settle`, these begin with the sum. */
  readonly rows: number[] = [];
  readonly coefficients: number[] = [];
  private totals = new Float64Array(1024);
  private count = 0;

  addTo(row: number, coefficient: number): this {
    if (row >= this.totals.length) {
      const larger = new Float64Array(2 * row);
      larger.set(this.totals);
      this.totals = larger;
    }
    if (this.totals[row] === 0) this.rows[this.count++] = row;
    this.totals[row] += coefficient;
    return this;
  }

  add(entries: Entries | undefined, amount: number): this {
    if (!entries || amount === 0) return this;
    const { rows, coefficients } = entries;
    for (let k = 0; k < rows.length; k++) this.addTo(rows[k], amount * coefficients[k]);
    return this;
  }

  /** Returns the sum, and starts again from nothing. */
  take(least = LEAST_COEFFICIENT): Entries {
    const count = this.settle(least);
    return { rows: this.rows.slice(0, count), coefficients: this.coefficients.slice(0, count) };
  }

  /** As `take`, but it leaves the sum in its own lists and returns its length. */
  settle(least = LEAST_COEFFICIENT): number {
    const { rows: touched, totals, coefficients: kept } = this;
    let count = 0;
    for (let k = 0; k < this.count; k++) {
      const row = touched[k];
      if (Math.abs(totals[row]) >= least) {
        touched[count] = row;
        kept[count++] = totals[row];
      }
      totals[row] = 0;
    }
    this.count = 0;
    return count;
  }
}
