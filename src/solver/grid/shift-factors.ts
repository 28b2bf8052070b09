import type { Network } from "../../model/grid/network.ts";
import { feedsOf } from "../formulation/feeds.ts";
import type { Items } from "../formulation/items.ts";
import type { SystemGrid } from "../system/grid.ts";

/** A line's flow in terms of the feeds of its island, under one topology. */
export interface LineFactors {
  island: number;
  /**
   * What has been taken from the factor of every bus in the island, which changes no flow while the island balances.
   * It is their median, so that the many buses far from a local line have a factor of zero.
   */
  offset: number;
  byFeed: Float64Array;
  /** By period: the flow that demand alone causes. */
  demandFlowMw: number[];
}

/** The shift factors of the lines that have been asked for. All LPs over the same items share them. */
export class ShiftFactors {
  private static readonly shared = new WeakMap<Items, ShiftFactors>();
  /** By feed. */
  readonly shares: [bus: number, share: number][][];
  private readonly grid: SystemGrid;
  private readonly known = new Map<Network, Map<number, LineFactors>>();

  private constructor(items: Items) {
    const grid = (this.grid = items.system.grid!);
    this.shares = feedsOf(items).map(({ shares }) =>
      shares.map(([place, share]) => [grid.busAt.get(place)!, share]),
    );
  }

  static of(items: Items): ShiftFactors {
    if (!this.shared.has(items)) this.shared.set(items, new ShiftFactors(items));
    return this.shared.get(items)!;
  }

  ofLine(line: number, period: number): LineFactors {
    const network = this.grid.networks[period];
    if (!this.known.has(network)) this.known.set(network, new Map());
    const lines = this.known.get(network)!;
    if (!lines.has(line)) lines.set(line, this.workOut(line, network));
    return lines.get(line)!;
  }

  private workOut(line: number, network: Network): LineFactors {
    const { grid, shares } = this;
    const { islandOf } = network;
    const island = network.islandOfLine(line);
    const byBus = network.shiftFactors([[line, 1]]);
    const atFeeds = Float64Array.from(
      shares.flatMap((some) => some.flatMap(([bus]) => (islandOf[bus] === island ? byBus[bus] : []))),
    ).sort();
    const offset = atFeeds[atFeeds.length >> 1] ?? 0;
    for (let bus = 0; bus < byBus.length; bus++) if (islandOf[bus] === island) byBus[bus] -= offset;
    const flowOf = (demandMw: Float64Array): number => {
      let flowMw = 0;
      for (let bus = 0; bus < byBus.length; bus++) flowMw -= byBus[bus] * demandMw[bus];
      return flowMw;
    };
    return {
      island,
      offset,
      byFeed: Float64Array.from(shares, (some) =>
        some.reduce((sum, [bus, share]) => sum + share * byBus[bus], 0),
      ),
      demandFlowMw: grid.demandMw.map((demandMw, t) =>
        grid.networks[t] === network ? flowOf(demandMw) : NaN,
      ),
    };
  }
}
