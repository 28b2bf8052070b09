import { busPricer, subsystemAverager } from "../../model/grid/bus-prices.ts";
import type { GridPrices } from "../../model/schedule.ts";
import type { Control } from "../control.ts";
import type { Prices } from "../formulation/rows.ts";
import type { GridBlock } from "../grid/grid-block.ts";
import type { GridPeriod } from "../grid/grid-period.ts";
import { ShiftFactors } from "../grid/shift-factors.ts";
import type { Entries } from "../lp/entries.ts";
import type { Sensitivity } from "../lp/sensitivity.ts";
import type { SystemGrid } from "../system/grid.ts";
import type { DispatchProgram } from "./dispatch-program.ts";

/** Up to this many bus-periods, every bus's price is made one-sided by itself. */
const MOST_CHECKED = 3000;
/** A price that differs by less than this share is the same. */
const SAME_PRICE = 1e-7;
/** A flow this near to its rating may stop a move. */
const AT_RATING_MW = 1e-6;

export interface StatedGridPrices {
  /** By subsystem and period. */
  marginalCosts: number[][];
  prices: GridPrices;
  /** By line, then period: the size of its rating's price. */
  ratings: Map<number, number[]>;
}

const isSmall = ({ networks, deficitCosts }: SystemGrid): boolean =>
  networks.length * deficitCosts.length <= MOST_CHECKED;

/** Gives the LP what it has not needed, but what more load might: rows for lines that are just full, and ways to shed. */
export function completeGrid(block: GridBlock, grid: SystemGrid): void {
  block.addLinesBeyond(-AT_RATING_MW, Infinity);
  for (const period of isSmall(grid) ? block.periods : [])
    for (const bus of grid.deficitCosts.keys()) if (period.lacksShed(bus)) period.addShed(bus);
}

class GridPriceReader {
  private readonly grid: SystemGrid;
  private readonly periods: GridPeriod[];
  private readonly hours: number[];
  /** By period: the islands in which anything can give power. */
  private readonly fed: Set<number>[];

  constructor(
    private readonly program: DispatchProgram,
    private readonly sensitivity: Sensitivity,
    private readonly control: Control,
  ) {
    const { system, items } = program.formulation;
    [this.grid, this.periods, this.hours] = [system.grid!, program.grid!.periods, system.hours];
    const { shares } = ShiftFactors.of(items);
    this.fed = this.grid.networks.map(({ islandOf }) => new Set(shares.flat().map(([bus]) => islandOf[bus])));
  }

  async read(): Promise<StatedGridPrices> {
    const { source } = this.program.formulation.system;
    await this.sensitivity.leanAlong(this.moreLoadEverywhere());
    const duals = this.sensitivity.anyDuals();
    const prices: GridPrices = { references: this.references(duals), lines: this.lines(duals), buses: [] };
    const pricesAt = busPricer(source, prices);
    const byPeriod = this.periods.map(({ network, period }) => pricesAt(network, period).marginalCost);
    if (isSmall(this.grid)) prices.buses = await this.mendKinks(byPeriod);
    const meansOf = subsystemAverager(source);
    const means = byPeriod.map(meansOf);
    const ratings = this.program.grid!.sets.map(({ item, rows }): [number, number[]] => [
      item,
      this.hours.map((length, t) => Math.abs(duals[rows[t]] ?? 0) / length),
    ]);
    return {
      marginalCosts: source.subsystems.map((_, subsystem) => means.map((each) => each[subsystem])),
      prices,
      ratings: new Map(ratings),
    };
  }

  /** A MW at each bus that has demand, and a little at the others. */
  private moreLoadEverywhere(): Entries {
    const moves = this.periods.map((period, t) =>
      period.entriesOf(
        this.grid.demandMw[t].map((mw, bus) =>
          this.fed[t].has(period.network.islandOf[bus]) ? (mw > 0 ? 1 : 0.01) : 0,
        ),
      ),
    );
    for (const move of moves) this.program.lp.sum.add(move, 1);
    return this.program.lp.sum.take();
  }

  private references(duals: Prices): GridPrices["references"] {
    const { grid, hours } = this;
    const series = new Map(grid.references.map((bus) => [bus, hours.map(() => 0)]));
    this.periods.forEach((period, t) => {
      const { references, islandOf } = period.network;
      const prices = period.nodalPrices(duals);
      const perMwh = references.map((bus, island) => (this.fed[t].has(island) ? prices[bus] / hours[t] : 0));
      // Where nothing gives power, more load can only be shed.
      grid.deficitCosts.forEach((cost, bus) => {
        const island = islandOf[bus];
        if (cost < Infinity && !this.fed[t].has(island)) perMwh[island] = Math.max(perMwh[island], cost);
      });
      references.forEach((bus, island) => (series.get(bus)![t] = perMwh[island] + 0));
    });
    return [...series].map(([bus, price]) => ({ bus: grid.source.buses[bus].name, price }));
  }

  private lines(duals: Prices): GridPrices["lines"] {
    const { grid, hours } = this;
    const byPeriod = this.periods.map((period) => period.linePrices(duals));
    const priced = byPeriod.flatMap((prices) => [...prices.keys()].filter((line) => prices.get(line) !== 0));
    return [...new Set(priced)]
      .sort((a, b) => a - b)
      .map((line) => ({
        name: grid.source.lines[line].name,
        price: hours.map((length, t) => 0 - (byPeriod[t].get(line) ?? 0) / length),
      }));
  }

  /** Changes the prices of the buses at which more load costs something else, and returns those buses. */
  private async mendKinks(byPeriod: Float64Array[]): Promise<GridPrices["buses"]> {
    const { buses } = this.grid.source;
    const kinked = new Set<number>();
    for (const [t, prices] of byPeriod.entries()) {
      await this.control.checkpoint();
      for (const bus of buses.keys()) {
        const price = await this.costOfMoreLoad(bus, t);
        if (Math.abs(price - prices[bus]) <= SAME_PRICE * (1 + Math.abs(price))) continue;
        prices[bus] = price;
        kinked.add(bus);
      }
    }
    return [...kinked].map((bus) => ({
      name: buses[bus].name,
      marginalCost: byPeriod.map((prices) => prices[bus]),
    }));
  }

  /** Where no more can be served or shed, it is what less would save. */
  private async costOfMoreLoad(bus: number, t: number): Promise<number> {
    const { sensitivity, grid, hours } = this;
    const move = this.periods[t].entriesAt(bus);
    const shedCost = grid.demandMw[t][bus] >= 0 ? grid.deficitCosts[bus] : Infinity;
    const cost = Math.min(shedCost, ((await sensitivity.slopeAlong(move, 1)) ?? Infinity) / hours[t]);
    return (cost < Infinity ? cost : ((await sensitivity.slopeAlong(move, -1)) ?? 0) / hours[t]) + 0;
  }
}

/** The prices at all buses: the duals that hold when load rises everywhere, and in a small grid each bus's own. */
export function readGridPrices(
  program: DispatchProgram,
  sensitivity: Sensitivity,
  control: Control,
): Promise<StatedGridPrices> {
  return new GridPriceReader(program, sensitivity, control).read();
}
