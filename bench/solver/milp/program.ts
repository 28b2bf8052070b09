import type { ModelData } from "highs";

export type Term = [column: number, coefficient: number];

export function times(factor: number, terms: Term[]): Term[] {
  return terms.map(([column, coefficient]) => [column, factor * coefficient]);
}

export function range(from: number, toExclusive: number): number[] {
  return Array.from({ length: Math.max(0, toExclusive - from) }, (_, step) => from + step);
}

/** A mixed-integer linear program, built row by row. */
export class Program {
  readonly cost: number[] = [];
  private readonly colLower: number[] = [];
  private readonly colUpper: number[] = [];
  private readonly integrality: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  column(lower: number, upper: number, cost = 0): number {
    this.colLower.push(lower);
    this.colUpper.push(upper);
    this.integrality.push(0);
    return this.cost.push(cost) - 1;
  }

  integer(lower: number, upper: number, cost = 0): number {
    const column = this.column(lower, upper, cost);
    this.integrality[column] = 1;
    return column;
  }

  between(lower: number, terms: Term[], upper: number): void {
    const merged = new Map<number, number>();
    for (const [column, coefficient] of terms) merged.set(column, (merged.get(column) ?? 0) + coefficient);
    for (const [column, coefficient] of merged) {
      if (Math.abs(coefficient) <= 1e-9) continue;
      this.indices.push(column);
      this.values.push(coefficient);
    }
    this.starts.push(this.indices.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }

  atMost(terms: Term[], upper = 0): void {
    this.between(-Infinity, terms, upper);
  }

  equal(terms: Term[], value = 0): void {
    this.between(value, terms, value);
  }

  data(): ModelData {
    const { colLower, colUpper, rowLower, rowUpper, starts, indices, values } = this;
    const size = { numCols: colLower.length, numRows: rowLower.length };
    return {
      ...size,
      colCost: this.cost,
      colLower,
      colUpper,
      rowLower,
      rowUpper,
      integrality: Int32Array.from(this.integrality),
      matrix: { format: "csr", ...size, starts, indices, values },
    };
  }
}
