import { lengthOf, type Pattern } from "./sparse.ts";

/**
 * A node with this many times the mean degree, such as a balance row, would be in most cliques and take most of the time.
 * It goes last, with no search. Such nodes end as one dense block, so at most this many times √nodes do.
 */
const [HUB_DEGREE, MOST_HUBS] = [10, 1];

/** Nodes by degree, in doubly linked lists. */
class Buckets {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  readonly degrees: Int32Array;
  private least = 0;

  constructor(size: number) {
    [this.first, this.next, this.previous, this.degrees] = [0, 1, 2, 3].map(() =>
      new Int32Array(size + 1).fill(-1),
    );
  }

  add(node: number, degree: number): void {
    const head = this.first[degree];
    this.next[node] = head;
    this.previous[node] = -1;
    if (head >= 0) this.previous[head] = node;
    this.first[degree] = node;
    this.degrees[node] = degree;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (after >= 0) this.previous[after] = before;
    if (before >= 0) this.next[before] = after;
    else this.first[this.degrees[node]] = after;
  }

  takeLeast(): number {
    while (this.first[this.least] < 0) this.least++;
    const node = this.first[this.least];
    this.remove(node);
    return node;
  }
}

/** A graph under elimination. An eliminated node stays as a clique of its neighbours, so that no fill is ever listed. */
class QuotientGraph {
  readonly order: number[] = [];
  /** By node: its neighbours outside all its cliques, those cliques, and the nodes that it stands for. */
  private readonly neighbours: number[][] = [];
  private readonly cliques: number[][] = [];
  private readonly twins: number[][] = [];
  /** How many nodes it stands for; 0 once it is gone. */
  private readonly weights: Int32Array;
  /** By clique: its nodes, their weight (0 once it is absorbed), and the weight of those outside the newest clique. */
  private readonly members: number[][] = [];
  private readonly sizes: Int32Array;
  private readonly outside: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;
  private readonly buckets: Buckets;

  /** The `absent` nodes are left out. */
  constructor(graph: Pattern, absent: ReadonlySet<number>) {
    const size = lengthOf(graph);
    [this.weights, this.sizes, this.outside, this.marks] = [0, 1, 2, 3].map(() => new Int32Array(size));
    this.weights.fill(1);
    for (const node of absent) this.weights[node] = 0;
    this.buckets = new Buckets(size);
    for (let node = 0; node < size; node++) {
      const own: number[] = [];
      for (let k = graph.starts[node]; k < graph.starts[node + 1]; k++)
        if (this.weights[graph.index[k]] > 0) own.push(graph.index[k]);
      this.neighbours.push(own);
      this.cliques.push([]);
      this.twins.push([node]);
      this.members.push(own);
      if (this.weights[node] > 0) this.buckets.add(node, own.length);
    }
  }

  eliminateNext(): void {
    const { weights, buckets } = this;
    const pivot = buckets.takeLeast();
    for (const node of this.twins[pivot]) this.order.push(node);
    weights[pivot] = 0;
    const clique = this.reach(pivot);
    let size = 0;
    for (const node of clique) {
      size += weights[node];
      buckets.remove(node);
    }
    this.weighOutside(clique);
    const degrees = clique.map((node) => Math.min(buckets.degrees[node], this.prune(node, pivot)));
    this.mergeTwins(clique);
    const left = weights.length - this.order.length;
    clique.forEach((node, k) => {
      if (weights[node] > 0) buckets.add(node, Math.min(left, degrees[k] + size) - weights[node]);
    });
    this.members[pivot] = clique;
    this.sizes[pivot] = size;
  }

  /** Marks and lists all of a node's neighbours, and absorbs its cliques. */
  private reach(pivot: number): number[] {
    const { marks, weights, sizes } = this;
    const mark = ++this.mark;
    const found: number[] = [];
    const take = (nodes: number[]): void => {
      for (const node of nodes)
        if (weights[node] > 0 && marks[node] !== mark) {
          marks[node] = mark;
          found.push(node);
        }
    };
    take(this.neighbours[pivot]);
    for (const clique of this.cliques[pivot]) {
      if (sizes[clique] > 0) take(this.members[clique]);
      sizes[clique] = 0;
    }
    return found;
  }

  private weighOutside(nodes: number[]): void {
    const { marks, mark, outside, sizes, weights } = this;
    for (const node of nodes)
      for (const clique of this.cliques[node]) {
        outside[clique] = (marks[clique] === mark ? outside[clique] : sizes[clique]) - weights[node];
        marks[clique] = mark;
      }
  }

  /** Drops what the pivot's clique now covers, and returns a bound on the node's degree outside that clique. */
  private prune(node: number, pivot: number): number {
    const { marks, mark, outside, sizes, weights } = this;
    const cliques = this.cliques[node];
    const neighbours = this.neighbours[node];
    let degree = 0;
    let kept = 0;
    for (const clique of cliques) {
      if (outside[clique] <= 0) sizes[clique] = 0;
      else {
        degree += outside[clique];
        cliques[kept++] = clique;
      }
    }
    cliques[kept++] = pivot;
    if (kept < cliques.length) cliques.length = kept;
    kept = 0;
    for (const other of neighbours)
      if (weights[other] > 0 && marks[other] !== mark) {
        degree += weights[other];
        neighbours[kept++] = other;
      }
    if (kept < neighbours.length) neighbours.length = kept;
    return degree;
  }

  /** Nodes with the same neighbours and cliques go on as one. */
  private mergeTwins(nodes: number[]): void {
    const { weights, twins } = this;
    const bySum = new Map<number, number>();
    for (const node of nodes) {
      let sum = 0;
      for (const other of this.neighbours[node]) sum += other;
      for (const clique of this.cliques[node]) sum += clique;
      const twin = bySum.get(sum);
      if (twin === undefined || !this.areTwins(node, twin)) bySum.set(sum, node);
      else {
        weights[twin] += weights[node];
        weights[node] = 0;
        for (const same of twins[node]) twins[twin].push(same);
      }
    }
  }

  private areTwins(a: number, b: number): boolean {
    const { marks } = this;
    const mark = ++this.mark;
    return [this.cliques, this.neighbours].every((lists) => {
      if (lists[a].length !== lists[b].length) return false;
      for (const node of lists[a]) marks[node] = mark;
      return lists[b].every((node) => marks[node] === mark);
    });
  }
}

/** An order of elimination with little fill, by approximate minimum degree (Amestoy, Davis and Duff, 1996). */
export function minimumDegreeOrder(graph: Pattern): Int32Array {
  const { starts } = graph;
  const nodes = Array.from({ length: lengthOf(graph) }, (_, node) => node);
  const degreeOf = (node: number): number => starts[node + 1] - starts[node];
  const hubs = new Set(
    nodes
      .filter((node) => degreeOf(node) > (HUB_DEGREE * graph.index.length) / nodes.length)
      .sort((a, b) => degreeOf(b) - degreeOf(a))
      .slice(0, MOST_HUBS * Math.sqrt(nodes.length)),
  );
  const quotient = new QuotientGraph(graph, hubs);
  while (quotient.order.length < nodes.length - hubs.size) quotient.eliminateNext();
  return Int32Array.from([...quotient.order, ...hubs]);
}
