import type { Relaxation } from "../dual/relaxation.ts";
import { SLACK_TOLERANCE } from "../master/master.ts";
import type { Prices } from "../master/network.ts";
import { interpolateMw } from "../subproblems/hydro/chain.ts";
import type { Vertex } from "../subproblems/hydro/frontier.ts";
import { type RoundingPeriod, roundReservoir } from "./round-reservoir.ts";

/** The share of its value that water is taken to lose when the next reservoir must pass a change straight on. */
const PASSED_ON_LOSS = 0.05;

/** How the rest of the system values a change in one subsystem's hydro output, in one period. */
class Market {
  /** Output that the reservoirs rounded so far add to the reference's. */
  excessMw = 0;

  constructor(
    readonly price: number,
    /** How fast the price falls as output grows. */
    private readonly stiffness: number,
    /** What the reference itself lacks; negative for a surplus. */
    private readonly shortfallMw: number,
    private readonly shortfallPrice: number,
  ) {}

  get wantedMw(): number {
    return this.shortfallMw + (this.shortfallMw === 0 ? this.price / this.stiffness : 0) - this.excessMw;
  }

  gain(extraMw: number): number {
    return this.value(this.excessMw + extraMw) - this.value(this.excessMw);
  }

  private value(excessMw: number): number {
    const overMw = excessMw - this.shortfallMw;
    const unmetMw = Math.max(0, -overMw * Math.sign(this.shortfallMw));
    return this.price * excessMw - (this.stiffness * overMw * overMw) / 2 - this.shortfallPrice * unmetMw;
  }
}

function marketsOf({ bench, master }: Relaxation, prices: Prices, stiffness: number): Market[] {
  const { targets, firstReserveRow, system } = bench.network;
  const { periods } = system;
  const duals = master.prices();
  const markets: Market[] = [];
  for (let t = 0; t < periods; t++) {
    const rows = Array.from({ length: firstReserveRow / periods }, (_, subsystem) => subsystem * periods + t);
    const meanDemandMw = rows.reduce((sum, row) => sum + Math.abs(targets[row]), 0) / rows.length;
    for (const row of rows) {
      // Subsystems at one price are joined by free lines, so any of them can make up a shortfall.
      const joined = rows.filter(
        (other) => Math.abs(duals[other] - duals[row]) <= 1e-6 * Math.abs(duals[row]),
      );
      const shortfallMw = joined.reduce((sum, other) => sum + master.shortfall(other), 0);
      const scale = Math.max(Math.abs(prices[row]), bench.priceScale);
      const slope = (stiffness * scale) / Math.max(1e-3, Math.abs(targets[row]), meanDemandMw / 4);
      markets[row] = new Market(
        prices[row],
        slope,
        Math.abs(shortfallMw) > SLACK_TOLERANCE ? shortfallMw : 0,
        100 * scale,
      );
    }
  }
  return markets;
}

/** Water has its price downstream only while the reservoir there has room to absorb a change. */
function releaseGainOf(
  { bench, master }: Relaxation,
  prices: Prices,
  slot: number,
): (extraM3s: number) => number {
  const { network, priceScale } = bench;
  const [ownRow, arrivalRow] = network.outflows[slot].rows;
  const price = -prices[ownRow] - network.outflowPrice(prices, slot);
  const inertia = 1e-5 * priceScale;
  if (arrivalRow === undefined) return (extraM3s) => -inertia * Math.abs(extraM3s);
  const below = arrivalRow - network.firstWaterRow;
  const { lower, upper, value } = master.columns[network.volumes[0] + below];
  const room = Math.max(1e-9, Math.min(value - lower, upper - value));
  const risk = PASSED_ON_LOSS * Math.abs(network.outflowPrice(prices, below));
  return (extraM3s) =>
    price * extraM3s - Math.abs(extraM3s) * (inertia + risk * Math.min(1, Math.abs(extraM3s) / room));
}

/**
 * Turns the master's solution into a real operation for each plant-period. Reservoirs go from upstream down: each
 * receives the changes in water of those above it, and is paid to make up the changes in output of those before it.
 * `stiffness` is the relative rise in price for a relative loss of supply.
 */
export function roundPlants(relaxation: Relaxation, prices: Prices, stiffness: number): Vertex[] {
  const { master, frontiers, bench } = relaxation;
  const { network, priceScale } = bench;
  const { periods, reservoirs, upstreamFirst } = network.system;
  bench.control.spend(4e-5 * frontiers.length);
  const markets = marketsOf(relaxation, prices, stiffness);
  const extraWater = network.targets.map((_, row) => master.shortfall(row));
  const operations: Vertex[] = [];
  const periodOf = (reservoir: number, t: number): RoundingPeriod => {
    const slot = reservoir * periods + t;
    const market = markets[network.plantRow(slot)] as Market | undefined;
    const reference = master.plants[slot].operation();
    const volume = master.columns[network.volumes[reservoir] + t];
    const storedPrice = -prices[network.waterRow(reservoir, t)];
    const belowShape =
      reference.mw < interpolateMw(master.plants[slot].shape.upper, reference.outflowM3s) - 1e-6;
    return {
      frontier: frontiers[slot],
      reference,
      wasteful:
        belowShape || (market !== undefined && (market.price < 1e-3 * priceScale || market.wantedMw < 0)),
      extraWater: extraWater[network.waterRow(reservoir, t)],
      roomBelow: Math.min(0, volume.lower - volume.value),
      roomAbove: Math.max(0, volume.upper - volume.value),
      storedPrice,
      releaseGain: releaseGainOf(relaxation, prices, slot),
      outputGain: (extraMw) => market?.gain(extraMw) ?? 0,
      wantedMw: market?.wantedMw ?? 0,
    };
  };
  for (const reservoir of upstreamFirst) {
    const stages = Array.from({ length: periods }, (_, t) => periodOf(reservoir, t));
    const final = network.columns[network.volumes[reservoir] + periods - 1];
    const finalPrice = final.rows.reduce(
      (sum, row, k) => sum + (k > 0 ? final.coefficients[k] * prices[row] : 0),
      0,
    );
    const mwPerM3s = Math.max(1, 0.01 * (reservoirs[reservoir].source.plant?.forebayM ?? 0));
    roundReservoir(stages, finalPrice, 1e3 * priceScale * mwPerM3s).forEach((operation, t) => {
      const slot = reservoir * periods + t;
      const { reference } = stages[t];
      operations[slot] = operation;
      const market = markets[network.plantRow(slot)] as Market | undefined;
      if (market) market.excessMw += operation.mw - reference.mw;
      const { rows, coefficients } = network.outflows[slot];
      rows.forEach(
        (row, k) => (extraWater[row] -= coefficients[k] * (operation.outflowM3s - reference.outflowM3s)),
      );
    });
  }
  return operations;
}
