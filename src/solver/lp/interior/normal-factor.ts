import { divideFourRows, divideRow, subtractColumn, subtractFourColumns } from "./kernels.ts";
import { type Panels, panelsByColumn, WIDEST_PANEL } from "./panels.ts";
import { byRow, lengthOf, type SparseMatrix } from "./sparse.ts";

/** A pivot under this share of its first value is rounding: the row depends on earlier ones, and is left out. */
const LOST_PIVOT = 1e-14;
/** The kernels run up to three rows past a panel's end. */
const OVERRUN = 3;

/** The Cholesky factor of A·diag(weights)·Aᵀ: supernodal and left-looking (Ng and Peyton, 1993). */
export class NormalFactor {
  private readonly values: Float64Array;
  /** By panel, and one more: where it begins in `values`. What the kernels overrun is written after the last. */
  private readonly offsets: Int32Array;
  private readonly panelOf: Int32Array;
  private readonly rowsOfMatrix: ReturnType<typeof byRow>;
  /** By row: where it begins in the panel that is being made. */
  private readonly rowOffsets: Int32Array;
  /** By panel: the first and the next of the earlier panels that wait to update one, and how far down each has come. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly reached: Int32Array;
  private readonly targets: Int32Array;
  private readonly columns = new Int32Array(WIDEST_PANEL);
  private readonly part = new Float64Array(WIDEST_PANEL);

  /** The matrix must have its rows in the panels' order. */
  constructor(
    private readonly matrix: SparseMatrix,
    private readonly panels: Panels,
  ) {
    const { firsts, rows } = panels;
    const count = lengthOf(rows);
    this.offsets = new Int32Array(count + 1);
    for (let panel = 0; panel < count; panel++)
      this.offsets[panel + 1] =
        this.offsets[panel] +
        (firsts[panel + 1] - firsts[panel]) * (rows.starts[panel + 1] - rows.starts[panel]);
    this.values = new Float64Array(this.offsets[count] + OVERRUN * WIDEST_PANEL);
    this.panelOf = panelsByColumn(firsts);
    this.rowsOfMatrix = byRow(matrix);
    this.rowOffsets = new Int32Array(matrix.rowCount);
    this.targets = new Int32Array(matrix.rowCount + OVERRUN);
    [this.firstWaiting, this.nextWaiting, this.reached] = [0, 1, 2].map(() => new Int32Array(count));
  }

  factorise(weights: Float64Array): void {
    const { firstWaiting, nextWaiting } = this;
    this.values.fill(0);
    firstWaiting.fill(-1);
    for (let panel = 0; panel < firstWaiting.length; panel++) {
      this.assemble(panel, weights);
      for (let earlier = firstWaiting[panel]; earlier >= 0;) {
        const next = nextWaiting[earlier];
        this.update(panel, earlier);
        earlier = next;
      }
      this.divide(panel);
    }
  }

  /** In place. */
  solve(vector: Float64Array): void {
    const count = this.reached.length;
    for (let panel = 0; panel < count; panel++) this.forward(panel, vector);
    for (let panel = count - 1; panel >= 0; panel--) this.backward(panel, vector);
  }

  /** Leaves the panel's diagonal in `part`. */
  private assemble(panel: number, weights: Float64Array): void {
    const { values, rowOffsets, rowsOfMatrix } = this;
    const { starts, index, values: entries } = this.matrix;
    const { firsts, rows } = this.panels;
    const first = firsts[panel];
    const width = firsts[panel + 1] - first;
    for (let k = rows.starts[panel], at = this.offsets[panel]; k < rows.starts[panel + 1]; k++, at += width)
      rowOffsets[rows.index[k]] = at;
    for (let own = 0, row = first; own < width; own++, row++) {
      for (let k = rowsOfMatrix.starts[row], last = rowsOfMatrix.starts[row + 1]; k < last; k++) {
        const column = rowsOfMatrix.index[k];
        const from = rowsOfMatrix.places[k];
        const times = weights[column] * entries[from];
        for (let e = from, end = starts[column + 1]; e < end; e++)
          values[rowOffsets[index[e]] + own] += times * entries[e];
      }
      this.part[own] = values[rowOffsets[row] + own];
    }
  }

  private update(panel: number, earlier: number): void {
    const { values, targets, columns, rowOffsets } = this;
    const { firsts, rows } = this.panels;
    const width = firsts[earlier + 1] - firsts[earlier];
    const start = rows.starts[earlier] + this.reached[earlier];
    const height = rows.starts[earlier + 1] - start;
    const from = this.offsets[earlier] + this.reached[earlier] * width;
    let count = 0;
    for (; count < height && rows.index[start + count] < firsts[panel + 1]; count++)
      columns[count] = rows.index[start + count] - firsts[panel];
    for (let i = 0; i < height; i++) targets[i] = rowOffsets[rows.index[start + i]];
    for (let i = 0; i < OVERRUN; i++) targets[height + i] = this.offsets[this.reached.length];
    let done = 0;
    for (; done + 4 <= count; done += 4)
      subtractFourColumns(values, width, from, targets, done, height, columns);
    for (; done < count; done++) subtractColumn(values, width, from, targets, done, height, columns[done]);
    this.wait(earlier, this.reached[earlier] + count);
  }

  private divide(panel: number): void {
    const { values } = this;
    const width = this.panels.firsts[panel + 1] - this.panels.firsts[panel];
    const start = this.offsets[panel];
    const end = this.offsets[panel + 1];
    let at = start;
    for (let own = 0; own < width; own++, at += width) {
      divideRow(values, width, start, at, own);
      let pivot = values[at + own];
      for (let k = 0; k < own; k++) pivot -= values[at + k] * values[at + k];
      values[at + own] = pivot > LOST_PIVOT * this.part[own] ? 1 / Math.sqrt(pivot) : 0;
    }
    for (; at + 4 * width <= end; at += 4 * width) divideFourRows(values, width, start, at);
    for (; at < end; at += width) divideRow(values, width, start, at, width);
    this.wait(panel, width);
  }

  /** Queues a panel for the one that holds the next of its rows. */
  private wait(panel: number, reached: number): void {
    const { starts, index } = this.panels.rows;
    this.reached[panel] = reached;
    if (starts[panel] + reached === starts[panel + 1]) return;
    const later = this.panelOf[index[starts[panel] + reached]];
    this.nextWaiting[panel] = this.firstWaiting[later];
    this.firstWaiting[later] = panel;
  }

  private forward(panel: number, vector: Float64Array): void {
    const { values } = this;
    const { firsts, rows } = this.panels;
    const first = firsts[panel];
    const width = firsts[panel + 1] - first;
    let at = this.offsets[panel];
    for (let own = 0; own < width; own++, at += width) {
      let sum = vector[first + own];
      for (let k = 0; k < own; k++) sum -= values[at + k] * vector[first + k];
      vector[first + own] = sum * values[at + own];
    }
    for (let i = rows.starts[panel] + width, end = rows.starts[panel + 1]; i < end; i++, at += width) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += values[at + k] * vector[first + k];
      vector[rows.index[i]] -= sum;
    }
  }

  private backward(panel: number, vector: Float64Array): void {
    const { values } = this;
    const { firsts, rows } = this.panels;
    const first = firsts[panel];
    const width = firsts[panel + 1] - first;
    let at = this.offsets[panel + 1] - width;
    for (let i = rows.starts[panel + 1] - 1, end = rows.starts[panel] + width; i >= end; i--, at -= width) {
      const known = vector[rows.index[i]];
      for (let k = 0; k < width; k++) vector[first + k] -= values[at + k] * known;
    }
    for (let own = width - 1; own >= 0; own--, at -= width) {
      const known = (vector[first + own] *= values[at + own]);
      for (let k = 0; k < own; k++) vector[first + k] -= values[at + k] * known;
    }
  }
}
