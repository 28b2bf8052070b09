import { inverseOf, lengthOf, type Pattern } from "./sparse.ts";

/** A wider panel spends too much of its time in its own triangle, where the kernel is slower. */
export const WIDEST_PANEL = 32;
/** Wide panels multiply several times as fast, so a narrow one may hold this share of zeros, and a wider one the second. */
const [NARROW_PANEL, NARROW_ZEROS, WIDE_ZEROS] = [8, 0.4, 0.15];

/** The shape of a Cholesky factor, as runs of columns that have the same rows below their diagonal block. */
export interface Panels {
  /** The order of elimination. Everything else is numbered by it. */
  order: Int32Array;
  /** By panel, and one more: its first column. */
  firsts: Int32Array;
  /** By panel: its rows in rising order, its own columns first. */
  rows: Pattern;
}

/** By column: the first later one that its elimination changes; −1 for none (Liu, 1986). */
function eliminationTree({ starts, index }: Pattern, order: Int32Array, places: Int32Array): Int32Array {
  const parents = new Int32Array(order.length).fill(-1);
  const ancestors = parents.slice();
  for (let column = 0; column < order.length; column++)
    for (let k = starts[order[column]]; k < starts[order[column] + 1]; k++)
      for (let node = places[index[k]]; node >= 0 && node < column;) {
        const next = ancestors[node];
        ancestors[node] = column;
        if (next < 0) parents[node] = column;
        node = next;
      }
  return parents;
}

/** By column: its entries below the diagonal. */
function countsBelow(
  { starts, index }: Pattern,
  order: Int32Array,
  places: Int32Array,
  parents: Int32Array,
): Int32Array {
  const counts = new Int32Array(order.length);
  const seenBy = new Int32Array(order.length).fill(-1);
  for (let row = 0; row < order.length; row++)
    for (let k = starts[order[row]]; k < starts[order[row] + 1]; k++)
      for (let node = places[index[k]]; node < row && seenBy[node] !== row; node = parents[node]) {
        seenBy[node] = row;
        counts[node]++;
      }
  return counts;
}

/** Children before their parent, and the longest of them last, so that it can share the parent's panel. */
function postorder(parents: Int32Array, counts: Int32Array): Int32Array {
  const children = Array.from({ length: parents.length + 1 }, (): number[] => []);
  parents.forEach((parent, node) => children[parent + 1].push(node));
  const sequence = new Int32Array(parents.length);
  const stack = children[0];
  for (let place = parents.length - 1; place >= 0; place--) {
    sequence[place] = stack.pop()!;
    for (const child of children[sequence[place] + 1].sort((a, b) => counts[a] - counts[b]))
      stack.push(child);
  }
  return sequence;
}

function firstColumns(sequence: Int32Array, parents: Int32Array, counts: Int32Array): Int32Array {
  const firsts: number[] = [];
  let [width, nonzeros] = [0, 0];
  sequence.forEach((node, column) => {
    width++;
    nonzeros += counts[node] + 1;
    const zeros = 1 - nonzeros / (width * (counts[node] + (width + 1) / 2));
    const fits = width <= WIDEST_PANEL && zeros <= (width <= NARROW_PANEL ? NARROW_ZEROS : WIDE_ZEROS);
    if (column > 0 && parents[sequence[column - 1]] === node && fits) return;
    firsts.push(column);
    [width, nonzeros] = [1, counts[node] + 1];
  });
  return Int32Array.from([...firsts, sequence.length]);
}

/** By column: its panel. */
export function panelsByColumn(firsts: Int32Array): Int32Array {
  const panels = new Int32Array(firsts[firsts.length - 1]);
  for (let panel = 0; panel + 1 < firsts.length; panel++)
    panels.fill(panel, firsts[panel], firsts[panel + 1]);
  return panels;
}

/** A panel has the rows of its own columns, and what is left of its children's. */
function rowsOfPanels(graph: Pattern, order: Int32Array, firsts: Int32Array, heights: number[]): Pattern {
  const [places, panelOf] = [inverseOf(order), panelsByColumn(firsts)];
  const starts = new Int32Array(firsts.length);
  heights.forEach((height, panel) => (starts[panel + 1] = starts[panel] + height));
  const index = new Int32Array(starts[heights.length]);
  const children = heights.map((): number[] => []);
  const seenBy = new Int32Array(order.length).fill(-1);
  children.forEach((own, panel) => {
    const [first, end] = [firsts[panel], firsts[panel + 1]];
    let next = starts[panel];
    const take = (row: number): void => {
      if (row < first || seenBy[row] === panel) return;
      seenBy[row] = panel;
      index[next++] = row;
    };
    for (let column = first; column < end; column++) {
      take(column);
      for (let k = graph.starts[order[column]]; k < graph.starts[order[column] + 1]; k++)
        take(places[graph.index[k]]);
    }
    for (const child of own) for (let k = starts[child]; k < starts[child + 1]; k++) take(index[k]);
    const rows = index.subarray(starts[panel], next).sort();
    if (rows.length > end - first) children[panelOf[rows[end - first]]].push(panel);
  });
  return { starts, index };
}

/** For a symmetric matrix with this graph. It keeps the fill of the order that it is given. */
export function panelsOf(graph: Pattern, given: Int32Array): Panels {
  const places = inverseOf(given);
  const parents = eliminationTree(graph, given, places);
  const counts = countsBelow(graph, given, places, parents);
  const sequence = postorder(parents, counts);
  const order = sequence.map((node) => given[node]);
  const firsts = firstColumns(sequence, parents, counts);
  const heights = Array.from(
    firsts.subarray(1),
    (end, panel) => end - firsts[panel] + counts[sequence[end - 1]],
  );
  return { order, firsts, rows: rowsOfPanels(graph, order, firsts, heights) };
}

/** The multiplications of one factorisation, and the numbers that the factor holds. */
export function effortOf({ firsts, rows }: Panels): { products: number; entries: number } {
  let [products, entries] = [0, 0];
  for (let panel = 0; panel < lengthOf(rows); panel++) {
    const [width, height] = [firsts[panel + 1] - firsts[panel], rows.starts[panel + 1] - rows.starts[panel]];
    products += (width * (height - width / 2) ** 2) / 2;
    entries += width * height;
  }
  return { products, entries };
}
