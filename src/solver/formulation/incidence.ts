import type { Entries, EntrySum } from "../lp/entries.ts";
import type { RuleRow } from "./rows.ts";

/** The rows in which each quantity stands. A list for each of 100,000 quantities would burden the garbage collector. */
export class Incidence {
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly coefficients: Float64Array;

  constructor(all: readonly RuleRow[], count: number) {
    const starts = (this.starts = new Int32Array(count + 1));
    for (let row = 0; row < all.length; row++) {
      const { quantities } = all[row];
      for (let k = 0; k < quantities.length; k++) starts[quantities[k] + 1]++;
    }
    for (let quantity = 0; quantity < count; quantity++) starts[quantity + 1] += starts[quantity];
    this.rows = new Int32Array(starts[count]);
    this.coefficients = new Float64Array(starts[count]);
    const next = starts.slice();
    for (let row = 0; row < all.length; row++) this.enter(row, all[row], next);
  }

  has(quantity: number): boolean {
    return this.starts[quantity] < this.starts[quantity + 1];
  }

  of(quantity: number): Entries {
    const entries: Entries = { rows: [], coefficients: [] };
    for (let k = this.starts[quantity]; k < this.starts[quantity + 1]; k++) {
      entries.rows.push(this.rows[k]);
      entries.coefficients.push(this.coefficients[k]);
    }
    return entries;
  }

  addTo(sum: EntrySum, quantity: number, amount: number): EntrySum {
    if (amount === 0) return sum;
    const { starts, rows, coefficients } = this;
    for (let k = starts[quantity]; k < starts[quantity + 1]; k++)
      sum.addTo(rows[k], amount * coefficients[k]);
    return sum;
  }

  private enter(row: number, { quantities, coefficients }: RuleRow, next: Int32Array): void {
    for (let k = 0; k < quantities.length; k++) {
      const place = next[quantities[k]]++;
      this.rows[place] = row;
      this.coefficients[place] = coefficients[k];
    }
  }
}
