import type { Cut } from "../../model/case.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { cutValue, futureCost as futureCostOf } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Items } from "../formulation/items.ts";
import type { Terms } from "../formulation/quantities.ts";
import { releasesOf } from "./water.ts";

/** The water that counts in a reservoir's future cost. */
interface Stock {
  initialHm3: number;
  /** At the end: this, plus the variables in the solver's unit of volume. */
  baseHm3: number;
  variables: number[];
}

/** Gives each reservoir a variable for the water on its way to it, which keeps the cuts sparse. */
function addTravellingWater(formulation: Formulation, stocks: Stock[]): void {
  const { items, system } = formulation;
  const late = stocks.map(() => ({ terms: [] as Terms, most: 0 }));
  for (const [index, { from, series, reach }] of releasesOf(items).entries()) {
    if (!reach) continue;
    stocks[reach.to].initialHm3 += reach.transit.pastHm3;
    stocks[reach.to].baseHm3 += reach.transit.pastLateHm3;
    const channel = system.source.channels?.[index - stocks.length];
    reach.transit.lateShares.forEach((share, t) => {
      if (share === 0) return;
      const units = (share * system.hours[t]) / system.stepHours;
      late[reach.to].terms.push([series + t, units]);
      late[reach.to].most +=
        units * (channel ? at(channel.maxM3s, t) : system.reservoirs[from].conditions[t].maxOutflowM3s);
    });
  }
  late.forEach(({ terms, most }, item) => {
    if (terms.length === 0) return;
    // Its bounds lie beyond reach, so that they never take a share of its price.
    const travelling = items.quantities.addVariable({ lower: -1, upper: 2 * most + 1 });
    const { name } = system.reservoirs[item].source;
    const set = formulation.addSet({ kind: "TRAVELLING", name, item, role: "DEFINITION" });
    formulation.addRow(set, 0, { terms: [...terms, [travelling, -1]], lower: 0, upper: 0, scale: 1 });
    stocks[item].variables.push(travelling);
  });
}

/** The most that the terms can take away. */
function mostSaved({ quantities }: Items, terms: Terms): number {
  return terms.reduce((most, [quantity, coefficient]) => {
    const { lower, upper } = quantities.variable(quantity)!;
    return most - coefficient * (coefficient > 0 ? lower : upper);
  }, 0);
}

/** Future cost lies on or above each cut. It is counted from that of the initial state: totals of 10¹¹ would drown the decisions. */
export function futureCost(formulation: Formulation): void {
  const { items, system } = formulation;
  const { source, periods, hm3PerUnit } = system;
  const cuts = source.futureCost ?? [];
  if (cuts.length === 0) return;
  const stocks = system.reservoirs.map(({ source: { initialVolumeHm3 } }, index): Stock => ({
    initialHm3: initialVolumeHm3,
    baseHm3: initialVolumeHm3,
    variables: [items.volumes[index] + periods - 1],
  }));
  if (source.valueTravellingWater) addTravellingWater(formulation, stocks);
  const indexOf = indexByName(source.reservoirs);
  const stockOf = (name: string): Stock => stocks[indexOf.get(name)!];
  const initialHm3 = (name: string): number => stockOf(name).initialHm3;
  const initial = (formulation.initialFutureCost = futureCostOf(cuts, initialHm3));

  const rows = cuts.map((cut) => ({
    lower: cutValue(cut, (name) => stockOf(name).baseHm3) - initial,
    terms: Object.entries(cut.waterValues).flatMap(([name, waterValue]) =>
      stockOf(name).variables.map((variable): Terms[number] => [variable, waterValue * hm3PerUnit]),
    ),
  }));
  // The variable's unit keeps the coefficients of the highest cut near 1. Others may hold penalties 10⁴ times larger.
  const steepest = (cut: Cut): number =>
    hm3PerUnit * Math.max(0, ...Object.values(cut.waterValues).map(Math.abs));
  const highest = cuts.reduce((best, cut) =>
    cutValue(cut, initialHm3) > cutValue(best, initialHm3) ? cut : best,
  );
  const unit = steepest(highest) || cuts.reduce((most, cut) => Math.max(most, steepest(cut)), 1e-3);
  const most = rows.reduce(
    (largest, { lower, terms }) => Math.max(largest, lower + mostSaved(items, terms)),
    0,
  );
  const variable = items.quantities.addVariable({
    cost: unit,
    lower: -initial / unit,
    upper: (2 * most) / unit + 1,
  });
  formulation.futureCost = variable;
  rows.forEach(({ lower, terms }, item) => {
    const set = formulation.addSet({ kind: "CUT", name: `${item + 1}`, item, role: "DEFINITION" });
    const row = formulation.addRow(set, 0, { terms: [[variable, unit], ...terms], lower });
    if (cuts[item] === highest && cutValue(highest, initialHm3) >= 0) formulation.activeCut = row;
  });
}
