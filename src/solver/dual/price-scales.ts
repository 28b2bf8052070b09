import { fuelCostPerHour, startCost } from "../../model/physics.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Prices, SetKind } from "../formulation/rows.ts";

// Prices here are for a MW held one step of the horizon.

/** Ceilings on prices, in multiples of the dearest source. Near one, the box no longer stabilises: it is a penalty. */
const CEILINGS = [100, 200, 1e4, 2e4];
/** A MW can take hundreds of m³/s, so it can cost that many times a penalty on water. */
const CEILINGS_OVER_PENALTIES = [10, 1e3, 2e3];

export interface PriceScales {
  /** See `typicalPrice`. */
  priceScale: number;
  /** No source of energy costs more for a MW, its start included. Penalties are left out. */
  dearestPrice: number;
  /** Rising. A price is held under each in turn, until the rows are met. */
  ceilings: number[];
}

/** Of the positive values; 0 if there is none. */
function median(values: number[]): number {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  return positive[positive.length >> 1] ?? 0;
}

function fullLoadPrices({ system }: Formulation, hours: number, withStart: boolean): number[] {
  return system.units.map(({ rules: { unit, maxMw } }) => {
    const cost = Math.abs(fuelCostPerHour(unit, maxMw)) * hours + (withStart ? startCost(unit, 1e6) : 0);
    return maxMw > 0 ? cost / maxMw : 0;
  });
}

/** A price of the size that matters in this case, given first prices. Never zero. */
export function typicalPrice(formulation: Formulation, prices: Prices): number {
  const { source, stepHours, hours } = formulation.system;
  const sizes = (kind: SetKind): number[] =>
    formulation
      .setsOf(kind)
      .flatMap(({ rows }) =>
        rows.map((row, t) => Math.abs(prices[row]) * (kind === "BALANCE" ? stepHours / hours[t] : 1)),
      );
  const energy = sizes("BALANCE");
  const mean = energy.reduce((sum, price) => sum + price, 0) / energy.length;
  const deficit = source.subsystems.map(({ deficitCost = 0 }) => deficitCost * stepHours);
  return (
    Math.max(
      mean,
      0.1 * median(fullLoadPrices(formulation, stepHours, false)),
      0.01 * median(sizes("WATER")),
    ) ||
    0.01 * median(deficit) ||
    1
  );
}

export function priceScales(formulation: Formulation, priceScale: number): PriceScales {
  const { items, system, rows } = formulation;
  const longestHours = Math.max(...system.hours);
  const typical = (priceScale * longestHours) / system.stepHours;
  // Deficit, a contract, water through a poor plant, or a unit started for one period.
  const costs = [
    ...items.quantities.variables.map(({ cost }) => Math.abs(cost)),
    ...(system.grid ? system.source.subsystems.map(({ deficitCost = 0 }) => deficitCost * longestHours) : []),
    ...fullLoadPrices(formulation, longestHours, true),
  ];
  // A freak among the costs must not push the penalties beyond what an LP can resolve.
  const dearestPrice = Math.min(
    1e4 * typical,
    costs.reduce((most, cost) => Math.max(most, cost), 10 * typical),
  );
  const ceilings = CEILINGS.map((times) => times * dearestPrice);
  const penalty = rows.reduce(
    (most, row) => (row.penalty < Infinity ? Math.max(most, row.penalty) : most),
    (system.source.grid?.overloadCost ?? 0) * longestHours,
  );
  const beyond = CEILINGS_OVER_PENALTIES.map((times) => times * penalty).filter(
    (ceiling) => ceiling > ceilings.at(-1)!,
  );
  return { priceScale, dearestPrice, ceilings: [...ceilings, ...beyond] };
}
