/** Lists of numbers, laid end to end: list k is `index[starts[k]]` up to `index[starts[k + 1]]`. */
export interface Pattern {
  starts: Int32Array;
  index: Int32Array;
}

/** By column: its rows and its values there. */
export interface SparseMatrix extends Pattern {
  rowCount: number;
  values: Float64Array;
}

export const lengthOf = ({ starts }: Pattern): number => starts.length - 1;

/** By row: its columns in rising order, and where each of those entries lies in the matrix. */
export function byRow({ starts, index, rowCount }: SparseMatrix): Pattern & { places: Int32Array } {
  const rowStarts = new Int32Array(rowCount + 1);
  for (let k = 0; k < index.length; k++) rowStarts[index[k] + 1]++;
  for (let row = 0; row < rowCount; row++) rowStarts[row + 1] += rowStarts[row];
  const next = rowStarts.slice();
  const [columns, places] = [new Int32Array(index.length), new Int32Array(index.length)];
  for (let column = 0; column + 1 < starts.length; column++)
    for (let k = starts[column]; k < starts[column + 1]; k++) {
      columns[next[index[k]]] = column;
      places[next[index[k]]++] = k;
    }
  return { starts: rowStarts, index: columns, places };
}

/** By row: the other rows with which it shares a column. */
export function rowGraph(matrix: SparseMatrix): Pattern {
  const { starts, index, rowCount } = matrix;
  const rows = byRow(matrix);
  const seenBy = new Int32Array(rowCount).fill(-1);
  const graphStarts = new Int32Array(rowCount + 1);
  const neighbours: number[] = [];
  for (let row = 0; row < rowCount; row++) {
    seenBy[row] = row;
    for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++) {
      const column = rows.index[k];
      for (let e = starts[column], end = starts[column + 1]; e < end; e++)
        if (seenBy[index[e]] !== row) {
          seenBy[index[e]] = row;
          neighbours.push(index[e]);
        }
    }
    graphStarts[row + 1] = neighbours.length;
  }
  return { starts: graphStarts, index: Int32Array.from(neighbours) };
}

/** The matrix whose row k is row `order[k]` of this one. Each column's rows rise. */
export function withRowsIn(matrix: SparseMatrix, order: Int32Array): SparseMatrix {
  const rows = byRow(matrix);
  const next = matrix.starts.slice();
  const [index, values] = [new Int32Array(matrix.index.length), new Float64Array(matrix.index.length)];
  for (let row = 0; row < order.length; row++)
    for (let k = rows.starts[order[row]]; k < rows.starts[order[row] + 1]; k++) {
      const place = next[rows.index[k]]++;
      index[place] = row;
      values[place] = matrix.values[rows.places[k]];
    }
  return { ...matrix, index, values };
}

/** out += A·x */
export function addProduct(
  { starts, index, values }: SparseMatrix,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let column = 0, k = 0; column < x.length; column++) {
    const amount = x[column];
    for (const end = starts[column + 1]; k < end; k++) out[index[k]] += amount * values[k];
  }
}

/** out = Aᵀ·y */
export function setTransposedProduct(
  { starts, index, values }: SparseMatrix,
  y: Float64Array,
  out: Float64Array,
): void {
  for (let column = 0, k = 0; column < out.length; column++) {
    let sum = 0;
    for (const end = starts[column + 1]; k < end; k++) sum += values[k] * y[index[k]];
    out[column] = sum;
  }
}

export function inverseOf(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) places[order[k]] = k;
  return places;
}
