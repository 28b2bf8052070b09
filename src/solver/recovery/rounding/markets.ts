import type { Workbench } from "../../dual/workbench.ts";
import type { Solution } from "../../formulation/program.ts";
import type { LineState } from "../../grid/grid-block.ts";
import { ShiftFactors } from "../../grid/shift-factors.ts";
import { balanceRowsIn } from "../../rules/balance.ts";
import { tokenPrice, tokensIn } from "../../rules/calm.ts";
import { meanStartCostPerMw } from "./switching.ts";

/** What a MW of a row that the reference left unmet is worth, in typical prices. */
const SHORTFALL_PRICE = 100;
/** The most that breaking a limit is taken to cost, in typical prices. */
const LIMIT_PRICE = 1e3;

/**
 * However cheap power is, the others must start units to make up for a plant. So a market is at least as stiff as at a
 * price of this many starts a MW: with less, days of cheap water were rounded into deficits.
 */
const STARTS_OF_STIFFNESS = 25;

/** A plant minds the lines that take at least this share of its output, and the most loaded so many of those. */
const [LEAST_FACTOR, LINES_MINDED] = [0.3, 3];
/** What the dispatch pays to mend an overload by moving others, as a share of a price, times the stiffness. */
const LINE_MENDING = 0.05;

/** How the rest of the system values a change in one row, as the plants are rounded one after another. */
export abstract class Market {
  /** What the plants rounded so far add to the reference's value. */
  excess = 0;

  gain(extra: number): number {
    return this.value(this.excess + extra) - this.value(this.excess);
  }

  protected abstract value(excess: number): number;
}

/** Power in one period, in subsystems that trade freely. Its price falls as the plants give more. */
export class PowerMarket extends Market {
  constructor(
    readonly price: number,
    private readonly slope: number,
    /** The curtailed power that can make up for less, at no rise in price. */
    private readonly spareMw: number,
    /** What the reference itself lacks; negative for a surplus. */
    private readonly shortfallMw: number,
    private readonly shortfallPrice: number,
  ) {
    super();
  }

  /** The change that it gains most from. */
  get wantedMw(): number {
    return (this.shortfallMw || this.price / this.slope - this.spareMw) - this.excess;
  }

  protected value(excessMw: number): number {
    const missMw = excessMw - this.shortfallMw;
    const overMw = missMw > 0 ? missMw : Math.min(0, missMw + this.spareMw);
    const unmetMw = Math.max(0, -missMw * Math.sign(this.shortfallMw));
    return this.price * excessMw - (this.slope * overMw * overMw) / 2 - this.shortfallPrice * unmetMw;
  }
}

/** A row with bounds. Within them a change is worth the row's price, and beyond them it costs more. */
class LimitMarket extends Market {
  constructor(
    private readonly price: number,
    /** How far the reference may fall (a negative number) and rise. */
    private readonly room: [number, number],
    private readonly breachPrice: number,
  ) {
    super();
  }

  protected value(excess: number): number {
    return this.price * excess - this.breachPrice * Math.max(0, this.room[0] - excess, excess - this.room[1]);
  }
}

/** A change that is worth its price, however large. */
class PricedMarket extends Market {
  constructor(readonly price: number) {
    super();
  }

  protected value(excess: number): number {
    return this.price * excess;
  }
}

/** The markets of one rounding. `stiffness` is the relative rise in the price of power for a relative loss of supply. */
export class Markets {
  private readonly byRow = new Map<number, Market>();
  private readonly byLine = new Map<LineState, Market>();
  private readonly leastScale: number;

  constructor(
    private readonly bench: Workbench,
    private readonly reference: Solution,
    private readonly stiffness: number,
  ) {
    this.leastScale = STARTS_OF_STIFFNESS * meanStartCostPerMw(bench.formulation.system);
    for (let t = 0; t < bench.formulation.system.periods; t++) this.addPowerMarkets(t);
  }

  /** `alone` says that only one plant-period stands in the row, and `whole` that it does so by its choice of units. */
  of(row: number, alone = false, whole = false): Market {
    if (!this.byRow.has(row)) this.byRow.set(row, this.limitMarket(row, alone, whole));
    return this.byRow.get(row)!;
  }

  /** What the grid makes of a MW from a feed: its price of congestion, and the room on the lines that carry it. */
  ofFeed(row: number): { market: Market; mw: number }[] {
    const { items, rows } = this.bench.formulation;
    const { set, period } = rows[row];
    const factors = ShiftFactors.of(items);
    const roomMw = ({ line, flowMw }: LineState): number =>
      items.system.grid!.ratingsMw[period][line] - Math.abs(flowMw);
    const lines = (this.reference.grid?.[period].lines ?? [])
      .map((state) => ({ state, mw: factors.ofLine(state.line, period).byFeed[set.item] }))
      .filter(({ mw }) => Math.abs(mw) >= LEAST_FACTOR)
      .sort((a, b) => (roomMw(a.state) + 1) / Math.abs(a.mw) - (roomMw(b.state) + 1) / Math.abs(b.mw));
    return [
      { market: new PricedMarket(this.reference.prices[row]), mw: 1 },
      ...lines.slice(0, LINES_MINDED).map(({ state, mw }) => ({ market: this.ofLine(state, period), mw })),
    ];
  }

  private ofLine(state: LineState, period: number): Market {
    if (!this.byLine.has(state)) {
      const { formulation, priceScale } = this.bench;
      const { grid, hours } = formulation.system;
      const { line, flowMw, price } = state;
      const ratingMw = grid!.ratingsMw[period][line];
      const breachPrice = Math.min(
        LINE_MENDING * this.stiffness * Math.max(priceScale, Math.abs(price)),
        grid!.overloadCost * hours[period] - Math.abs(price),
      );
      this.byLine.set(
        state,
        new LimitMarket(0, [-ratingMw - flowMw, ratingMw - flowMw], Math.max(0, breachPrice)),
      );
    }
    return this.byLine.get(state)!;
  }

  private addPowerMarkets(t: number): void {
    const { formulation, priceScale } = this.bench;
    const { prices, shortfalls } = this.reference;
    const { hours, stepHours, periods } = formulation.system;
    const rows = balanceRowsIn(formulation, t);
    const demandMw = (some: number[]): number =>
      some.reduce((sum, row) => sum + Math.abs(formulation.rows[row].lower), 0);
    for (const row of rows) {
      if (this.byRow.has(row)) continue;
      // Subsystems at one price are joined by free lines, so any of them can make up for another.
      const near = (other: number): boolean =>
        Math.abs(prices[other] - prices[row]) <= 1e-3 * Math.max(Math.abs(prices[row]), 0.1 * priceScale);
      const joined = rows.filter(
        (other) =>
          !this.byRow.has(other) &&
          near(other) &&
          Math.sign(shortfalls.get(other) ?? 0) === Math.sign(shortfalls.get(row) ?? 0),
      );
      const scale = Math.max(Math.abs(prices[row]), (priceScale * hours[t]) / stepHours);
      const slope =
        (this.stiffness * Math.max(scale, this.leastScale)) /
        Math.max(1e-3, demandMw(joined), demandMw(rows) / rows.length / 4);
      const shortfallMw = joined.reduce((sum, other) => sum + (shortfalls.get(other) ?? 0), 0);
      const spareMw = joined.reduce((sum, other) => sum + this.curtailedMw(other), 0);
      const windPrice = (tokenPrice(periods, priceScale) * tokensIn(t, periods).wind * hours[t]) / stepHours;
      const price = spareMw > 0 ? Math.min(prices[row], windPrice) : prices[row];
      const market = new PowerMarket(price, slope, spareMw, shortfallMw, SHORTFALL_PRICE * scale);
      for (const other of joined) this.byRow.set(other, market);
    }
  }

  private curtailedMw(row: number): number {
    const { formulation } = this.bench;
    const { items, rows } = formulation;
    const pools = items.renewables
      .map(({ mw }) => mw + rows[row].period)
      .filter((pool) => formulation.incidence.of(pool).rows[0] === row);
    const spareMw = pools.reduce(
      (sum, pool) => sum + items.quantities.variable(pool)!.upper - this.reference.values[pool],
      0,
    );
    // Power that a limit holds back is not spare.
    return spareMw > 1e-6 && this.reference.prices[row] < 1e-3 * this.bench.priceScale ? spareMw : 0;
  }

  private limitMarket(row: number, alone: boolean, whole: boolean): Market {
    const { formulation, priceScale } = this.bench;
    const { values, prices, shortfalls } = this.reference;
    const { lower, upper, penalty } = formulation.rows[row];
    const value = formulation.valueOf(row, values);
    const room: [number, number] = [lower - value, upper - value];
    if (alone || shortfalls.has(row))
      return new LimitMarket(0, room, Math.min(penalty, LIMIT_PRICE * priceScale));
    // The dispatch can mend a breach by moving others, at about the row's price, but it cannot change a choice of units.
    const mending = (whole ? 1 : 0.02) * this.stiffness * priceScale;
    return new LimitMarket(
      prices[row],
      room,
      Math.max(0, Math.min(mending, penalty - Math.abs(prices[row]))),
    );
  }
}
