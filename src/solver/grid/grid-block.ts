import { subsystemAverager } from "../../model/grid/bus-prices.ts";
import type { ConflictWording, Prices, RowSet } from "../formulation/rows.ts";
import type { SystemGrid } from "../system/grid.ts";
import { GridPeriod } from "./grid-period.ts";
import type { Host } from "./host.ts";
import { ShiftFactors } from "./shift-factors.ts";

/** A flow this far past its rating is not rounding. */
const OVERLOAD_MW = 1e-6;
/** Mending the worst overloads mends most others, so a round takes on only this many lines in a period. */
const LINES_A_ROUND = 12;
/** An overloaded line also gets a row in the other periods in which it carries this share of its rating. */
const NEARLY_FULL = 0.995;
/** Buses that get a column for their deficit at first, in a period. Each further round doubles the number. */
const FIRST_SHEDS = 8;
/** Counted work of a solve with the network's factors, for each bus. */
const WORK_OF_A_BUS = 5e-8;

const overloaded = (name: string, amount: string, when: string): string =>
  `Line ${name} cannot be kept within its rating in ${when}: it carries up to ${amount} MW too much.`;
const conflict: ConflictWording = {
  // No shift factor is much above 1, so a line is blamed before the power that would relieve it.
  blame: () => 0.1,
  rank: 1.5,
  under: ["LINE", overloaded],
  over: ["LINE", overloaded],
};

/** A line that has a row, in a solution. */
export interface LineState {
  line: number;
  flowMw: number;
  /** What the row pays for a MW of flow. */
  price: number;
}

/** By period: what another LP, or the rounding, can take over from a solution. */
export type GridState = { lines: LineState[]; shedding: number[] }[];

/**
 * The grid in an LP. Of its lines only those that a solution has overloaded have rows, and of its buses only those whose
 * price has passed the deficit cost can shed load.
 */
export class GridBlock {
  readonly periods: GridPeriod[];
  private readonly grid: SystemGrid;
  private readonly meansOf: ReturnType<typeof subsystemAverager>;
  private readonly setsByLine = new Map<number, RowSet>();

  constructor(private readonly host: Host) {
    const { system } = host.formulation;
    this.grid = system.grid!;
    this.meansOf = subsystemAverager(system.source);
    this.periods = system.hours.map((_, t) => new GridPeriod(host, t));
  }

  /** Those of the lines' rows. */
  get sets(): RowSet[] {
    return [...this.setsByLine.values()].sort((a, b) => a.item - b.item);
  }

  /** The counted work of going through all periods once. */
  get work(): number {
    return WORK_OF_A_BUS * this.periods.length * this.grid.deficitCosts.length;
  }

  /** Adds what the last solution shows to be missing. False if nothing is. */
  extend(): boolean {
    const rowValues = this.host.lp.rowValues();
    for (const period of this.periods) period.readFlows(rowValues);
    // Until the lines hold, the prices say little about where to shed.
    return this.addLinesBeyond(OVERLOAD_MW) || this.addSheds();
  }

  /** Gives rows to the lines whose flow passes the rating by more than a margin. True if there were any. */
  addLinesBeyond(marginMw: number, most = LINES_A_ROUND): boolean {
    const found = new Set(this.periods.flatMap((period) => this.worstLines(period, marginMw).slice(0, most)));
    for (const period of this.periods) {
      const ratingsMw = this.grid.ratingsMw[period.period];
      for (const line of found)
        if (!period.lineRows.has(line) && Math.abs(period.flowsMw[line]) >= NEARLY_FULL * ratingsMw[line])
          period.addLine(line, this.setOf(line));
    }
    return found.size > 0;
  }

  state(duals: Prices): GridState {
    return this.periods.map(({ lineRows, flowsMw, sheds }) => ({
      lines: [...lineRows].map(([line, row]) => ({ line, flowMw: flowsMw[line], price: duals[row] })),
      shedding: [...sheds].flatMap(([bus, { value }]) => (value > 0 ? bus : [])),
    }));
  }

  /** Starts from the lines that were nearly full in another LP, at their prices there. */
  adopt(state: GridState): void {
    state.forEach(({ lines, shedding }, t) => {
      for (const { line, flowMw, price } of lines)
        if (price !== 0 || Math.abs(flowMw) >= NEARLY_FULL * this.grid.ratingsMw[t][line])
          this.periods[t].addLine(line, this.setOf(line), price);
      for (const bus of shedding) this.periods[t].addShed(bus);
    });
  }

  addValuesTo(values: Float64Array): void {
    const { items } = this.host.formulation;
    for (const { period: t, network, sheds, flowsMw } of this.periods) {
      for (const [bus, { value }] of sheds)
        values[items.sheds.get(network.references[network.islandOf[bus]])! + t] += value;
      for (const [line, series] of items.flows) values[series + t] = flowsMw[line];
    }
  }

  /**
   * Gives the feeds' rows the prices that follow from those of the islands, the limits and the lines, and returns the
   * grid's part of the Lagrangian. Every bus counts, with its exact shift factors, so it is true whatever the LP lacks.
   */
  price(duals: Prices, costWeight: number): number {
    const { formulation } = this.host;
    const { shares } = ShiftFactors.of(formulation.items);
    const { deficitCosts } = this.grid;
    let value = 0;
    for (const period of this.periods) {
      const t = period.period;
      const [demandMw, hours] = [this.grid.demandMw[t], formulation.system.hours[t]];
      const congestion = period.congestion(duals);
      const nodal = period.nodalPrices(duals, congestion);
      period.taps.rows.forEach((row, feed) => {
        duals[row] = shares[feed].reduce((sum, [bus, share]) => sum + share * congestion[bus], 0);
      });
      this.meansOf(nodal, t).forEach((mean, subsystem) => {
        duals[formulation.setsOf("MEAN_PRICE")[subsystem].rows[t]] = mean;
      });
      for (const [line, row] of period.lineRows) value -= Math.abs(duals[row]) * this.grid.ratingsMw[t][line];
      for (let bus = 0; bus < demandMw.length; bus++) {
        value += congestion[bus] * demandMw[bus];
        if (demandMw[bus] > 0 && deficitCosts[bus] < Infinity)
          value += Math.min(0, costWeight * deficitCosts[bus] * hours - nodal[bus]) * demandMw[bus];
      }
    }
    return value;
  }

  /** Those with no row, by how far they pass their rating. */
  private worstLines({ period, flowsMw, lineRows }: GridPeriod, marginMw: number): number[] {
    const ratingsMw = this.grid.ratingsMw[period];
    const lines: number[] = [];
    for (let line = 0; line < flowsMw.length; line++)
      if (Math.abs(flowsMw[line]) > ratingsMw[line] + marginMw && !lineRows.has(line)) lines.push(line);
    const loading = (line: number): number => Math.abs(flowsMw[line]) / (ratingsMw[line] + 1);
    return lines.sort((a, b) => loading(b) - loading(a));
  }

  private addSheds(): boolean {
    const { lp, formulation } = this.host;
    const { deficitCosts } = this.grid;
    let added = false;
    for (const period of this.periods) {
      const [demandMw, hours] = [this.grid.demandMw[period.period], formulation.system.hours[period.period]];
      const nodal = period.nodalPrices(lp.duals);
      const gain = (bus: number): number => nodal[bus] - deficitCosts[bus] * hours;
      const dear: number[] = [];
      for (let bus = 0; bus < nodal.length; bus++)
        if (gain(bus) > 1e-9 * Math.abs(nodal[bus]) && period.lacksShed(bus)) dear.push(bus);
      dear.sort((a, b) => gain(b) - gain(a) || demandMw[b] - demandMw[a]);
      for (const bus of dear.slice(0, Math.max(FIRST_SHEDS, period.sheds.size))) period.addShed(bus);
      added ||= dear.length > 0;
    }
    return added;
  }

  private setOf(item: number): RowSet {
    const { name } = this.grid.source.lines[item];
    if (!this.setsByLine.has(item))
      this.setsByLine.set(item, {
        kind: "LINE",
        name,
        item,
        role: "LIMIT",
        mode: "ACTIVE",
        rows: [],
        conflict,
      });
    return this.setsByLine.get(item)!;
  }
}
