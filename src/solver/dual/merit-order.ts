import { fuelCostPerHour } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import type { Network, Prices } from "../master/network.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";

interface Offer {
  mw: number;
  price: number;
}

/** Water keeps, all through the horizon, the value that the active cut gives it. */
function setWaterPrices(network: Network, prices: Prices): void {
  const cutRow = network.activeCutRow();
  if (cutRow < 0) return;
  const { periods } = network.system;
  prices[cutRow] = network.columns[network.futureCostColumn].cost;
  network.volumes.forEach((first, reservoir) => {
    const { rows, coefficients } = network.columns[first + periods - 1];
    const row = network.waterRow(reservoir, 0);
    prices.fill(-prices[cutRow] * (coefficients[rows.indexOf(cutRow)] ?? 0), row, row + periods);
  });
}

function hydroOffers(frontier: Frontier, outflowPrice: number): Offer[] {
  const chain = frontier.outline(1);
  const steps = chain.slice(1).map((point, i) => {
    const mw = point.mw - chain[i].mw;
    return { mw, price: (outflowPrice * (point.outflowM3s - chain[i].outflowM3s)) / mw };
  });
  return [{ mw: chain[0].mw, price: 0 }, ...steps.filter(({ mw }) => mw > 0)];
}

/** First prices: each period's merit order on one bus, with no link between periods. */
export function meritOrderPrices(network: Network, frontiers: Frontier[]): Prices {
  const { source, periods, hours, units, reservoirs } = network.system;
  const prices = new Float64Array(network.targets.length);
  setWaterPrices(network, prices);
  for (let t = 0; t < periods; t++) {
    const offers: Offer[] = (source.renewables ?? []).map(({ maxMw }) => ({ mw: at(maxMw, t), price: 0 }));
    for (const { unit, maxMw } of units.map(({ rules }) => rules)) {
      if (maxMw === 0 || !at(unit.available, t, 1)) continue;
      offers.push({ mw: maxMw, price: (fuelCostPerHour(unit, maxMw) * hours) / maxMw });
    }
    for (let slot = t; slot < reservoirs.length * periods; slot += periods) {
      offers.push(...hydroOffers(frontiers[slot], network.outflowPrice(prices, slot)));
    }
    let unmetMw = source.subsystems.reduce((sum, { demandMw }) => sum + at(demandMw, t), 0);
    let price = 0;
    for (const offer of offers.sort((a, b) => a.price - b.price)) {
      if (unmetMw <= 0) break;
      unmetMw -= offer.mw;
      price = Math.max(0, offer.price);
    }
    source.subsystems.forEach((_, subsystem) => (prices[network.balanceRow(subsystem, t)] = price));
  }
  return prices;
}
