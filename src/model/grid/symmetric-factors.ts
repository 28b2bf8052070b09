/** A pivot must be this share of the largest entry in its row, which bounds the growth of rounding errors. */
const PIVOT_SHARE = 0.01;
/** A row that has shrunk to this share of the entries that went into it is all rounding. */
const VANISHED = 1e-12;

export class SingularMatrix extends Error {
  constructor(readonly row: number) {
    super(`The matrix is singular at row ${row}.`);
  }
}

/** The factors fill in, so that finishing them would take minutes. */
export class BudgetSpent extends Error {
  constructor() {
    super("The matrix takes too many updates to factor.");
  }
}

/** The updates of entries that one or more factorisations may still make. */
export interface Budget {
  updates: number;
}

/** A sparse symmetric matrix. */
export interface SymmetricMatrix {
  diagonal: Float64Array;
  /** By row: the other entries, by column. */
  others: Map<number, number>[];
  /** By row: the size of the terms that were summed into it. */
  sizes: Float64Array;
}

/** Makes a matrix diagonal by steps that each add a multiple of one row and column to another. */
class Elimination {
  readonly targets: number[] = [];
  readonly sources: number[] = [];
  readonly multiples: number[] = [];
  /** Rows by their number of entries. One that has changed since is listed again. */
  private readonly byDegree: number[][] = [];
  private leastDegree = 0;
  private readonly done: Uint8Array;

  constructor(
    private readonly matrix: SymmetricMatrix,
    private readonly budget: Budget,
  ) {
    const { length } = matrix.diagonal;
    this.done = new Uint8Array(length);
    for (let row = 0; row < length; row++) this.enqueue(row);
    for (let waiting = 0; waiting < length;) {
      const row = this.nextPivot();
      if (row !== undefined) this.eliminate(row);
      else if (this.done[waiting]) waiting++;
      else this.strengthen(waiting);
    }
  }

  private enqueue(row: number): void {
    const degree = this.matrix.others[row].size;
    (this.byDegree[degree] ??= []).push(row);
    this.leastDegree = Math.min(this.leastDegree, degree);
  }

  /** The sparsest row with a sound pivot (Tinney and Walker, 1967). A weak one waits until a neighbour changes it. */
  private nextPivot(): number | undefined {
    const { diagonal, others, sizes } = this.matrix;
    for (; this.leastDegree < this.byDegree.length; this.leastDegree++) {
      for (const rows = this.byDegree[this.leastDegree] ?? []; rows.length > 0;) {
        const row = rows.pop()!;
        if (this.done[row] || others[row].size !== this.leastDegree) continue;
        let largest = Math.abs(diagonal[row]);
        for (const entry of others[row].values()) largest = Math.max(largest, Math.abs(entry));
        if (!(largest > VANISHED * sizes[row])) throw new SingularMatrix(row);
        if (Math.abs(diagonal[row]) >= PIVOT_SHARE * largest) return row;
      }
    }
    return undefined;
  }

  private eliminate(pivot: number): void {
    const { diagonal, others, sizes } = this.matrix;
    const [rows, entries] = [[...others[pivot].keys()], [...others[pivot].values()]];
    if ((this.budget.updates -= rows.length ** 2) < 0) throw new BudgetSpent();
    this.done[pivot] = 1;
    rows.forEach((row, k) => {
      const multiple = -entries[k] / diagonal[pivot];
      const own = others[row];
      this.record(row, pivot, multiple);
      own.delete(pivot);
      diagonal[row] += multiple * entries[k];
      sizes[row] = Math.max(sizes[row], multiple * multiple * sizes[pivot]);
      for (let j = 0; j < rows.length; j++)
        if (j !== k) own.set(rows[j], (own.get(rows[j]) ?? 0) + multiple * entries[j]);
      this.enqueue(row);
    });
  }

  /** Where every pivot left is weak, as when reactances cancel, a row takes in its strongest neighbour (Lagrange). */
  private strengthen(row: number): void {
    const { diagonal, others, sizes } = this.matrix;
    const strongest = (of: number): [number, number] =>
      [...others[of]].reduce((a, b) => (Math.abs(b[1]) > Math.abs(a[1]) ? b : a));
    let [partner, entry] = strongest(row);
    // The entry must be the largest of both rows, or the sum could be weak again.
    while (Math.abs(strongest(partner)[1]) > Math.abs(entry))
      [row, [partner, entry]] = [partner, strongest(partner)];
    this.record(row, partner, 1);
    diagonal[row] += 2 * entry + diagonal[partner];
    sizes[row] = Math.max(sizes[row], sizes[partner]);
    for (const [column, added] of [...others[partner], [partner, diagonal[partner]]]) {
      if (column === row) continue;
      const sum = (others[row].get(column) ?? 0) + added;
      others[row].set(column, sum);
      others[column].set(row, sum);
      this.enqueue(column);
    }
    this.enqueue(row);
  }

  private record(target: number, source: number, multiple: number): void {
    this.targets.push(target);
    this.sources.push(source);
    this.multiples.push(multiple);
  }
}

/** Solves a sparse symmetric system, which need not be definite, for one right-hand side after another. */
export class SymmetricFactors {
  private readonly targets: Int32Array;
  private readonly sources: Int32Array;
  private readonly multiples: Float64Array;
  private readonly pivots: Float64Array;

  /** It uses the matrix up. Throws a SingularMatrix or a BudgetSpent. */
  constructor(matrix: SymmetricMatrix, budget: Budget = { updates: Infinity }) {
    const { targets, sources, multiples } = new Elimination(matrix, budget);
    this.targets = Int32Array.from(targets);
    this.sources = Int32Array.from(sources);
    this.multiples = Float64Array.from(multiples);
    this.pivots = matrix.diagonal;
  }

  /** Overwrites the right-hand side with the solution. */
  solve(values: Float64Array): Float64Array {
    const { targets, sources, multiples, pivots } = this;
    for (let k = 0; k < targets.length; k++) values[targets[k]] += multiples[k] * values[sources[k]];
    for (let row = 0; row < pivots.length; row++) values[row] /= pivots[row];
    for (let k = targets.length - 1; k >= 0; k--) values[sources[k]] += multiples[k] * values[targets[k]];
    return values;
  }
}
