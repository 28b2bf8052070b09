import type { Network } from "../../model/grid/network.ts";
import type { Prices, RowSet } from "../formulation/rows.ts";
import { type Entries, LEAST_COEFFICIENT, worth } from "../lp/entries.ts";
import type { Column } from "../lp/parts.ts";
import type { SystemGrid } from "../system/grid.ts";
import type { Host } from "./host.ts";
import { type LineFactors, ShiftFactors } from "./shift-factors.ts";
import { Taps } from "./taps.ts";

/** A line whose flow stands in some rows: its own, or those of limits. */
interface Watch {
  line: number;
  factors: LineFactors;
  /** For one MW of flow. */
  entries: Entries;
}

/** One period of the grid in an LP: the lines that have rows, and the buses that may shed load. */
export class GridPeriod {
  /** By line. */
  readonly lineRows = new Map<number, number>();
  /** By bus. */
  readonly sheds = new Map<number, Column>();
  readonly network: Network;
  readonly taps: Taps;
  /** By line, as last read. */
  flowsMw: Float64Array = new Float64Array();
  private readonly grid: SystemGrid;
  private readonly factors: ShiftFactors;
  private readonly watches: Watch[] = [];
  /** By island. */
  private readonly balanceRows: number[];

  constructor(
    private readonly host: Host,
    readonly period: number,
  ) {
    const { formulation } = host;
    this.grid = formulation.system.grid!;
    this.network = this.grid.networks[period];
    this.factors = ShiftFactors.of(formulation.items);
    this.taps = new Taps(host, period);
    this.balanceRows = this.network.references.map(
      (bus) => formulation.incidence.of(formulation.items.sheds.get(bus)! + period).rows[0],
    );
    this.enterLimitedLines();
  }

  /** Holds a line's flow within its rating. The row is an equality, so that it can start from a price. */
  addLine(line: number, set: RowSet, price = 0): void {
    const { host, grid, period } = this;
    const { lp } = host;
    const hours = host.formulation.system.hours[period];
    const empty = { quantities: [], coefficients: [], lower: 0, upper: 0, scale: 1 };
    const row = host.addLateRow({ set, period, hours, penalty: grid.overloadCost * hours, ...empty });
    const factors = this.factors.ofLine(line, period);
    const watch = { line, factors, entries: { rows: [row], coefficients: [1] } };
    this.lineRows.set(line, (set.rows[period] = row));
    this.watches.push(watch);
    this.taps.enter(row, factors.byFeed);
    lp.addConstant(watch.entries, factors.demandFlowMw[period]);
    const byBus = this.sheds.size > 0 ? this.weighted([[watch, 1]]) : [];
    for (const [bus, column] of this.sheds)
      if (Math.abs(byBus[bus]) >= LEAST_COEFFICIENT) lp.addEntry(column, row, byBus[bus]);

    const ratingMw = grid.ratingsMw[period][line];
    const flow = lp.addColumn(0, -ratingMw, ratingMw, { rows: [row], coefficients: [-1] });
    lp.place(flow, -Math.sign(price) * ratingMw, price === 0);
    if (price === 0) lp.placeRow(row, 1);
    else lp.givePrice(row, price);
  }

  addShed(bus: number): void {
    const { host, grid, period } = this;
    const cost = grid.deficitCosts[bus] * host.formulation.system.hours[period];
    const upper = grid.demandMw[period][bus];
    this.sheds.set(bus, host.lp.addColumn(cost, 0, upper, this.entriesAt(bus)));
  }

  /** Whether the bus has load that could be shed, and no column for it yet. */
  lacksShed(bus: number): boolean {
    const { demandMw, deficitCosts } = this.grid;
    return demandMw[this.period][bus] > 0 && deficitCosts[bus] < Infinity && !this.sheds.has(bus);
  }

  /** What one MW put in at a bus adds to the rows. */
  entriesAt(bus: number): Entries {
    const injectionMw = new Float64Array(this.network.islandOf.length);
    injectionMw[bus] = 1;
    return this.entriesOf(injectionMw);
  }

  /** The same for power at many buses. */
  entriesOf(injectionMw: Float64Array): Entries {
    const { sum } = this.host.lp;
    const totalsMw = this.byIsland(injectionMw);
    totalsMw.forEach((mw, island) => sum.addTo(this.balanceRows[island], mw));
    const flowsMw = this.watches.length > 0 ? this.network.flowsMw(injectionMw) : [];
    for (const { line, factors, entries } of this.watches)
      sum.add(entries, flowsMw[line] - factors.offset * totalsMw[factors.island]);
    return sum.take();
  }

  /** What the feeds put in at each bus, when each gives so much. */
  spread(mwOf: (feed: number) => number): Float64Array {
    const injectionMw = new Float64Array(this.network.islandOf.length);
    this.factors.shares.forEach((shares, feed) => {
      const mw = mwOf(feed);
      for (const [bus, share] of shares) injectionMw[bus] += share * mw;
    });
    return injectionMw;
  }

  /** Works out every line's flow in the last solution. */
  readFlows(rowValues: Float64Array): void {
    const { islandOf } = this.network;
    const demandMw = this.grid.demandMw[this.period];
    const injectionMw = this.spread((feed) => this.taps.mw(feed, rowValues));
    for (const [bus, { value }] of this.sheds) injectionMw[bus] += value;
    // Demand takes up what an island lacks. Left to the reference, that would overload the lines around it.
    const [suppliesMw, demandsMw] = [this.byIsland(injectionMw), this.byIsland(demandMw)];
    const served = demandsMw.map((mw, island) => (mw > 1 ? suppliesMw[island] / mw : 1));
    for (let bus = 0; bus < islandOf.length; bus++) injectionMw[bus] -= served[islandOf[bus]] * demandMw[bus];
    this.flowsMw = this.network.flowsMw(injectionMw);
  }

  /** By line: what the rows pay for one MW of its flow. `duals` go by the LP's rows. */
  linePrices(duals: Prices): Map<number, number> {
    const prices = new Map<number, number>();
    for (const { line, entries } of this.watches)
      prices.set(line, (prices.get(line) ?? 0) + worth(entries, duals));
    return prices;
  }

  /** By bus: what the rows on lines pay for one MW put in there. */
  congestion(duals: Prices): Float64Array {
    return this.weighted(this.watches.map((watch) => [watch, worth(watch.entries, duals)]));
  }

  /** By bus: what all rows pay for it. */
  nodalPrices(duals: Prices, congestion = this.congestion(duals)): Float64Array {
    const { islandOf } = this.network;
    const prices = congestion.slice();
    for (let bus = 0; bus < prices.length; bus++) prices[bus] += duals[this.balanceRows[islandOf[bus]]];
    return prices;
  }

  /** By bus: a weighted sum of the lines' factors. */
  private weighted(all: [Watch, number][]): Float64Array {
    const { islandOf, references } = this.network;
    const weights = all.filter(([, weight]) => weight !== 0);
    if (weights.length === 0) return new Float64Array(islandOf.length);
    const sums = this.network.shiftFactors(weights.map(([{ line }, weight]) => [line, weight]));
    const offsets = new Float64Array(references.length);
    for (const [{ factors }, weight] of weights) offsets[factors.island] += weight * factors.offset;
    for (let bus = 0; bus < sums.length; bus++) sums[bus] -= offsets[islandOf[bus]];
    return sums;
  }

  private byIsland(byBus: Float64Array): Float64Array {
    const { islandOf, references } = this.network;
    const totals = new Float64Array(references.length);
    for (let bus = 0; bus < islandOf.length; bus++) totals[islandOf[bus]] += byBus[bus];
    return totals;
  }

  /** A flow that limits name is carried by the feeds' columns, as a plant's output is by the plant's. */
  private enterLimitedLines(): void {
    const { lp, formulation } = this.host;
    const byRow = new Map<number, Float64Array>();
    for (const [line, series] of formulation.items.flows) {
      const entries = formulation.incidence.of(series + this.period);
      if (entries.rows.length === 0) continue;
      const factors = this.factors.ofLine(line, this.period);
      this.watches.push({ line, factors, entries });
      lp.addConstant(entries, factors.demandFlowMw[this.period]);
      entries.rows.forEach((row, k) => {
        if (!byRow.has(row)) byRow.set(row, new Float64Array(factors.byFeed.length));
        const sums = byRow.get(row)!;
        factors.byFeed.forEach((factor, feed) => (sums[feed] += entries.coefficients[k] * factor));
      });
    }
    for (const [row, byFeed] of byRow) this.taps.enter(row, byFeed);
  }
}
