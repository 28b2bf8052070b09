import { fuelCostPerHour, startCost } from "../../model/physics.ts";
import type { Network, Prices } from "../master/network.ts";

// Prices here are for a MW held one period.

/** Of the positive values; 0 if there is none. */
function median(values: number[]): number {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  return positive[positive.length >> 1] ?? 0;
}

function fullLoadPrices({ system }: Network, withStart: boolean): number[] {
  return system.units.map(({ rules: { unit, maxMw, hours } }) => {
    const cost = Math.abs(fuelCostPerHour(unit, maxMw)) * hours + (withStart ? startCost(unit, 1e6) : 0);
    return maxMw > 0 ? cost / maxMw : 0;
  });
}

/** A price of the size that matters in this case, given first prices. Never zero. */
export function typicalPrice(network: Network, prices: Prices): number {
  const energy = [...prices.subarray(0, network.firstReserveRow)];
  const mean = energy.reduce((sum, price) => sum + Math.abs(price), 0) / energy.length;
  const water = [...prices.subarray(network.firstWaterRow, network.firstCutRow)].map(Math.abs);
  const deficit = network.system.source.subsystems.map(
    ({ deficitCost = 0 }) => deficitCost * network.system.hours,
  );
  return (
    Math.max(mean, 0.1 * median(fullLoadPrices(network, false)), 0.01 * median(water)) ||
    0.01 * median(deficit) ||
    1
  );
}

/** The dearest way to get a MW: deficit, a unit started for one period, or water through a poor plant. */
export function dearestPrice(network: Network, typical: number): number {
  const { source, hours } = network.system;
  const deficit = source.subsystems.map(({ deficitCost = 0 }) => deficitCost * hours);
  const water = network.columns[network.futureCostColumn]?.cost ?? 0;
  // A freak among the costs must not push the penalties beyond what an LP can resolve.
  return Math.min(1e4 * typical, Math.max(10 * typical, water, ...deficit, ...fullLoadPrices(network, true)));
}
