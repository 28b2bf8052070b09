import type { Bus, Case, Grid, Line } from "../../model/case.ts";
import { busPricer, type BusPrices } from "../../model/grid/bus-prices.ts";
import { injectionsMw, type Terminal, terminalsOf, terminalValues } from "../../model/grid/injections.ts";
import { knownNetworksOf } from "../../model/grid/known-networks.ts";
import type { Network } from "../../model/grid/network.ts";
import { groupBy } from "../../model/group-by.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { hoursOf } from "../../model/periods.ts";
import type { GridPrices, GridSchedule, Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { matchEntries } from "../../model/verifier/match.ts";
import { Judge } from "../../model/verifier/violation.ts";
import { findNamed, refuse } from "../refusal.ts";

/** A period's prices, per MWh. */
export interface PeriodPrices extends BusPrices {
  /** By island: the nodal price of a MWh that its buses share as they share its load. */
  energy: Float64Array;
}

/**
 * A grid beside its schedule. Flows and prices are worked out when a period is first asked for, and then kept.
 * Buses and lines go by their places in the grid's lists, and periods count from 0.
 */
export class GridReading {
  readonly grid: Grid;
  readonly buses: Bus[];
  readonly lines: Line[];
  readonly stated: GridSchedule;
  readonly hours: number[];
  readonly networks: Network[];
  /** By period: the quantity of an item that meets the grid. */
  readonly valuesOf: ReturnType<typeof terminalValues>;
  private readonly places: Record<"bus" | "line", Map<string, number>>;
  private readonly terminals: Map<string, Terminal[]>;
  private readonly deficits: Map<string, number[]>;
  private readonly ratingPrices: Map<string, number[]>;
  private readonly flows: Float64Array[] = [];
  private readonly prices: PeriodPrices[] = [];
  private readonly liveIslands: Uint8Array[] = [];
  private injections?: Float64Array[];
  private pricer?: ReturnType<typeof busPricer>;

  constructor(
    readonly source: Case,
    readonly schedule: Schedule,
  ) {
    this.grid = source.grid ?? refuse("This case has no grid.");
    const judge = new Judge();
    if (!matchEntries(source, schedule, judge, false))
      refuse(`The schedule does not fit the case. ${judge.violations[0].message}`);
    this.stated = schedule.grid ?? { links: [], deficits: [], lines: [] };
    this.buses = this.grid.buses;
    this.lines = this.grid.lines ?? [];
    this.hours = hoursOf(source.horizon);
    this.networks = knownNetworksOf(this.grid, source.horizon.periods);
    this.valuesOf = terminalValues(schedule);
    this.places = { bus: indexByName(this.buses), line: indexByName(this.lines) };
    this.terminals = groupBy(terminalsOf(source), ({ quantity, name }) => `${quantity} ${name}`);
    this.deficits = new Map(this.stated.deficits.map(({ bus, mw }) => [bus, mw]));
    this.ratingPrices = new Map(this.stated.lines.map(({ name, price }) => [name, price]));
  }

  placeOf(noun: "bus" | "line", name: string): number {
    const items: { name: string }[] = noun === "bus" ? this.buses : this.lines;
    return this.places[noun].get(name) ?? items.indexOf(findNamed(items, name, noun));
  }

  subsystemOf(bus: string): string {
    return this.buses[this.placeOf("bus", bus)].subsystem;
  }

  /** Tells whether a bus lies in the subsystem; with none given, every bus does. */
  insideOf(subsystem: string | null | undefined): (bus: number) => boolean {
    if (subsystem == null) return () => true;
    findNamed(this.source.subsystems, subsystem, "subsystem");
    return (bus) => this.buses[bus].subsystem === subsystem;
  }

  /** The buses that an item's quantity feeds. */
  terminalsOf(quantity: Terminal["quantity"], name: string): { bus: number; share: number }[] {
    return (this.terminals.get(`${quantity} ${name}`) ?? []).map(({ bus, share }) => ({
      bus: this.placeOf("bus", bus),
      share,
    }));
  }

  /** Undefined if it never has one. */
  deficitMw(bus: number): number[] | undefined {
    return this.deficits.get(this.buses[bus].name);
  }

  /** What easing its rating would save; undefined if it never reaches it. */
  ratingPrice(line: number): number[] | undefined {
    return this.ratingPrices.get(this.lines[line].name);
  }

  /** By bus: what it puts into the lines. */
  injectionMw(t: number): Float64Array {
    return (this.injections ??= injectionsMw(this.source, this.schedule))[t];
  }

  /** By line. */
  flowsMw(t: number): Float64Array {
    return (this.flows[t] ??= this.networks[t].flowsMw(this.injectionMw(t)));
  }

  get statedPrices(): GridPrices {
    return (
      this.stated.prices ?? refuse("This schedule has no grid.prices, from which the buses' prices follow.")
    );
  }

  pricesAt(t: number): PeriodPrices {
    if (this.prices[t]) return this.prices[t];
    const { islandOf, references } = this.networks[t];
    const { nodal, marginalCost } = (this.pricer ??= busPricer(this.source, this.statedPrices))(
      this.networks[t],
      t,
    );
    const weights = this.loadShares(t);
    // As a difference from the reference's price, so that an island with one price has just that.
    const energy = Float64Array.from(references, (bus) => nodal[bus]);
    islandOf.forEach(
      (island, bus) => (energy[island] += weights[bus] * (nodal[bus] - nodal[references[island]])),
    );
    return (this.prices[t] = { nodal, marginalCost, energy });
  }

  /** By bus: its share of its island's load. A negative demand is no load, and an island with none shares alike. */
  loadShares(t: number): Float64Array {
    const { islandOf, references } = this.networks[t];
    const shares = new Float64Array(islandOf.length);
    const [loadMw, counts] = [new Float64Array(references.length), new Float64Array(references.length)];
    for (let bus = 0; bus < shares.length; bus++) {
      loadMw[islandOf[bus]] += shares[bus] = Math.max(0, at(this.buses[bus].demandMw, t));
      counts[islandOf[bus]]++;
    }
    for (let bus = 0; bus < shares.length; bus++) {
      const island = islandOf[bus];
      shares[bus] = loadMw[island] > 0 ? shares[bus] / loadMw[island] : 1 / counts[island];
    }
    return shares;
  }

  /**
   * Whether a bus's island has neither demand nor any item. Grids hold such spare buses. New load there could only be
   * shed, so their price says nothing of the system.
   */
  isDead(bus: number, t: number): boolean {
    const { islandOf, references } = this.networks[t];
    if (!this.liveIslands[t]) {
      const isLive = (this.liveIslands[t] = new Uint8Array(references.length));
      for (const terminals of this.terminals.values())
        for (const terminal of terminals) isLive[islandOf[this.placeOf("bus", terminal.bus)]] = 1;
      islandOf.forEach((island, each) => (isLive[island] ||= Number(at(this.buses[each].demandMw, t) !== 0)));
    }
    return this.liveIslands[t][islandOf[bus]] === 0;
  }

  /** Of some buses, of which there is at least one. Dead ones count only if all are. */
  extremes(all: number[], t: number): { cheapest: number; dearest: number } {
    const { marginalCost } = this.pricesAt(t);
    const live = all.filter((bus) => !this.isDead(bus, t));
    const buses = live.length > 0 ? live : all;
    let [cheapest, dearest] = [buses[0], buses[0]];
    for (const bus of buses) {
      if (marginalCost[bus] < marginalCost[cheapest]) cheapest = bus;
      if (marginalCost[bus] > marginalCost[dearest]) dearest = bus;
    }
    return { cheapest, dearest };
  }

  /** The price at an item's bus. A plant's is the mean over its buses, by their shares of its output. */
  priceOf(quantity: Exclude<Terminal["quantity"], "LINK_MW">, name: string, t: number): number {
    const { marginalCost } = this.pricesAt(t);
    const terminals = this.terminalsOf(quantity, name);
    return terminals.length === 1
      ? marginalCost[terminals[0].bus]
      : terminals.reduce((sum, { bus, share }) => sum + share * marginalCost[bus], 0);
  }
}
