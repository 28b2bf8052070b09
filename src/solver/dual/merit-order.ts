import { fuelCostPerHour } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { balanceRowsIn, demandMwIn } from "../rules/balance.ts";
import type { Point } from "../subproblems/hydro/chain.ts";

/** A step of under this share of a plant's output is spill along a cap, and its price would be astronomical. */
const LEAST_OFFER = 0.01;

interface Offer {
  mw: number;
  /** For the period. */
  price: number;
}

/** Water keeps, all through the horizon and on its way at the end, the value that the active cut gives it. */
function setWaterPrices(formulation: Formulation, prices: Prices): void {
  const { activeCut, futureCost, items, rows, system } = formulation;
  if (activeCut === undefined) return;
  prices[activeCut] = items.quantities.variable(futureCost!)!.cost / rows[activeCut].coefficients[0];
  const paid = formulation.quantityPrices(prices);
  for (const { item, rows } of [...formulation.setsOf("WATER"), ...formulation.setsOf("TRAVELLING")])
    for (const row of rows) prices[row] = paid[items.volumes[item] + system.periods - 1];
}

function hydroOffers(chain: readonly Point[], outflowPrice: number): Offer[] {
  const steps = chain.slice(1).map((point, i) => {
    const mw = point.mw - chain[i].mw;
    return { mw, price: (outflowPrice * (point.outflowM3s - chain[i].outflowM3s)) / mw };
  });
  const leastMw = LEAST_OFFER * Math.max(1e-2, ...chain.map(({ mw }) => mw));
  return [{ mw: chain[0].mw, price: 0 }, ...steps.filter(({ mw }) => mw > leastMw)];
}

function offersIn({ items, system }: Formulation, t: number, paid: Float64Array): Offer[] {
  const offers = [...items.renewables.map(({ mw }) => mw), ...items.contracts].map((series) => {
    const { upper, cost } = items.quantities.variable(series + t)!;
    return { mw: Math.max(0, upper), price: cost };
  });
  for (const {
    rules: { unit, maxMw, byPeriod },
  } of system.units) {
    if (maxMw === 0 || !at(unit.available, t, 1) || byPeriod[t].trips) continue;
    offers.push({
      mw: byPeriod[t].ceilingMw,
      price: (fuelCostPerHour(unit, maxMw) * byPeriod[t].weight) / maxMw,
    });
  }
  system.reservoirs.forEach(({ model, conditions }, index) => {
    const chain = model.frontier(conditions[t]).outline(1, model.levelsAround(t, 0));
    offers.push(...hydroOffers(chain, -paid[items.plants[index].outflow + t]));
  });
  return offers;
}

/** First prices: each period's merit order on one bus, with no link between periods. */
export function meritOrderPrices(formulation: Formulation): Prices {
  const { periods, hours, source } = formulation.system;
  const prices = new Float64Array(formulation.rows.length);
  setWaterPrices(formulation, prices);
  const paid = formulation.quantityPrices(prices);
  const deficitCost = Math.max(...source.subsystems.map((each) => each.deficitCost ?? Infinity));
  for (let t = 0; t < periods; t++) {
    let unmetMw = demandMwIn(formulation, t);
    let price = 0;
    for (const offer of offersIn(formulation, t, paid).sort((a, b) => a.price - b.price)) {
      if (unmetMw <= 0) break;
      unmetMw -= offer.mw;
      price = Math.max(0, offer.price);
    }
    for (const row of balanceRowsIn(formulation, t)) prices[row] = Math.min(price, deficitCost * hours[t]);
  }
  return prices;
}
