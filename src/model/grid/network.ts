import type { Grid } from "../case.ts";
import { indexByName } from "../index-by-name.ts";
import { at } from "../series.ts";
import { type Budget, SingularMatrix, SymmetricFactors, type SymmetricMatrix } from "./symmetric-factors.ts";

/** Reactances cancel, so that the injections do not settle the flows. */
export class SingularNetwork extends Error {
  constructor(
    /** A bus whose angle is not settled, by its place in the grid's list. */
    readonly bus: number,
    /** Counted from 0. */
    readonly period: number,
  ) {
    super(`The network is singular at bus number ${bus + 1} in period ${period + 1}.`);
  }
}

/** A weighted sum of flows. */
export type LineWeights = Iterable<readonly [line: number, weight: number]>;

/** The DC power flow of the lines that are in service in a period. Buses and lines go by their places in the grid. */
export class Network {
  /** By bus. */
  readonly islandOf: Int32Array;
  /** By island: its first bus, whose angle is zero. */
  readonly references: number[] = [];
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** By line; 0 when out of service. */
  private readonly susceptances: Float64Array;
  private readonly factors: SymmetricFactors;

  constructor({ buses, lines = [] }: Grid, period: number, budget?: Budget) {
    const indexOf = indexByName(buses);
    this.from = Int32Array.from(lines, ({ from }) => indexOf.get(from)!);
    this.to = Int32Array.from(lines, ({ to }) => indexOf.get(to)!);
    this.susceptances = Float64Array.from(lines, (line) => at(line.inService, period, 1) / line.reactance);
    this.islandOf = new Int32Array(buses.length).fill(-1);
    const matrix = this.susceptanceMatrix();
    this.groundIslands(matrix);
    try {
      this.factors = new SymmetricFactors(matrix, budget);
    } catch (error) {
      throw error instanceof SingularMatrix ? new SingularNetwork(error.row, period) : error;
    }
  }

  /** By line, positive from `from` to `to`. Each island's reference takes up any imbalance. */
  flowsMw(injectionMw: ArrayLike<number>): Float64Array {
    const { from, to, susceptances } = this;
    const angles = this.anglesFor(Float64Array.from(injectionMw));
    const flowsMw = new Float64Array(from.length);
    // Adding zero turns −0 into 0, which survives JSON.
    for (let line = 0; line < from.length; line++)
      flowsMw[line] = susceptances[line] * (angles[from[line]] - angles[to[line]]) + 0;
    return flowsMw;
  }

  /** By bus: how much a sum of flows rises for a MW that is put in there, and taken out at the island's reference. */
  shiftFactors(weights: LineWeights): Float64Array {
    const { from, to, susceptances } = this;
    const pulls = new Float64Array(this.islandOf.length);
    for (const [line, weight] of weights) {
      pulls[from[line]] += weight * susceptances[line];
      pulls[to[line]] -= weight * susceptances[line];
    }
    return this.anglesFor(pulls);
  }

  /** That of its `from` bus. */
  islandOfLine(line: number): number {
    return this.islandOf[this.from[line]];
  }

  private anglesFor(injectionMw: Float64Array): Float64Array {
    for (const bus of this.references) injectionMw[bus] = 0;
    return this.factors.solve(injectionMw);
  }

  private susceptanceMatrix(): SymmetricMatrix {
    const { length } = this.islandOf;
    const [diagonal, sizes] = [new Float64Array(length), new Float64Array(length)];
    const others = Array.from({ length }, () => new Map<number, number>());
    const join = (bus: number, other: number, susceptance: number): void => {
      diagonal[bus] += susceptance;
      sizes[bus] += Math.abs(susceptance);
      others[bus].set(other, (others[bus].get(other) ?? 0) - susceptance);
    };
    this.susceptances.forEach((susceptance, line) => {
      if (susceptance === 0) return;
      join(this.from[line], this.to[line], susceptance);
      join(this.to[line], this.from[line], susceptance);
    });
    return { diagonal, others, sizes };
  }

  /** Finds the islands, and takes each one's reference out of the matrix. */
  private groundIslands({ diagonal, others, sizes }: SymmetricMatrix): void {
    const { islandOf, references } = this;
    for (let first = 0; first < islandOf.length; first++) {
      if (islandOf[first] >= 0) continue;
      islandOf[first] = references.push(first) - 1;
      const reached = [first];
      for (const bus of reached) {
        for (const other of others[bus].keys()) {
          if (islandOf[other] < 0) reached.push(other);
          islandOf[other] = islandOf[first];
        }
      }
      for (const other of others[first].keys()) others[other].delete(first);
      others[first].clear();
      diagonal[first] = sizes[first] = 1;
    }
  }
}

/** Throws a SingularNetwork. */
export function networkAt(grid: Grid, period: number): Network {
  return new Network(grid, period);
}

/** By period. Periods with the same lines in service share one. Throws a SingularNetwork or a BudgetSpent. */
export function networksOf(grid: Grid, periods: number, budget?: Budget): Network[] {
  const switched = (grid.lines ?? []).filter(({ inService }) => Array.isArray(inService));
  const known = new Map<string, Network>();
  return Array.from({ length: periods }, (_, period) => {
    const key = switched.map(({ inService }) => at(inService, period)).join("");
    if (!known.has(key)) known.set(key, new Network(grid, period, budget));
    return known.get(key)!;
  });
}
