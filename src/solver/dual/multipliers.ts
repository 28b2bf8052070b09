import type { MultiplierKind, MultiplierSeries } from "../../model/solve-result.ts";
import { HM3_PER_M3S_HOUR } from "../../model/physics.ts";
import type { Formulation } from "../formulation/formulation.ts";
import { admissiblePrice, type Prices, statedPrice } from "../formulation/rows.ts";

/** Collects series, and lets items whose values are equal share an entry. */
class SeriesList {
  private readonly byValues = new Map<string, MultiplierSeries>();

  add(kind: MultiplierKind, name: string, values: number[]): void {
    const key = `${kind} ${values}`;
    if (!this.byValues.has(key)) this.byValues.set(key, { kind, names: [], values });
    this.byValues.get(key)!.names.push(name);
  }

  all(): MultiplierSeries[] {
    return [...this.byValues.values()];
  }
}

/** The prices of the rules' own rows. A limit's is positive at its minimum, and left out if it is zero throughout. */
export function rowMultipliers({ sets, rows, system }: Formulation, prices: Prices): MultiplierSeries[] {
  return sets.flatMap(({ multiplier: kind, name, rows: own }) => {
    if (!kind || (kind === "LIMIT" && own.every((row) => prices[row] === 0))) return [];
    const values = system.hours.map((_, t) =>
      own[t] === undefined ? 0 : statedPrice(rows[own[t]], prices[own[t]]),
    );
    return { kind, names: [name], values };
  });
}

/** What thermal units and plants are paid for their output, and what they pay for their water. */
export function copyMultipliers({ items, system }: Formulation, paid: Float64Array): MultiplierSeries[] {
  const { hours } = system;
  const list = new SeriesList();
  // Adding zero turns −0 into 0, which survives JSON.
  const perMwh = (series: number): number[] => hours.map((length, t) => paid[series + t] / length + 0);
  const perHm3 = (...series: number[]): number[] =>
    hours.map(
      (length, t) =>
        series.reduce((cost, first) => cost - paid[first + t], 0) / (HM3_PER_M3S_HOUR * length) + 0,
    );
  system.units.forEach(({ rules }, index) =>
    list.add("THERMAL_OUTPUT", rules.unit.name, perMwh(items.units[index].mw)),
  );
  system.reservoirs.forEach(({ source: { name, plant } }, index) => {
    const { mw, outflow, turbined } = items.plants[index];
    if (plant) list.add("PLANT_OUTPUT", name, perMwh(mw));
    if (plant) list.add("TURBINED_FLOW", name, perHm3(outflow, turbined));
    list.add("SPILL", name, perHm3(outflow));
  });
  return list.all();
}

/** All multipliers of a dual iteration. The master holds the rows whole, so a copy is priced by the rows that it stands in. */
export function multipliersOf(formulation: Formulation, prices: Prices): MultiplierSeries[] {
  return [
    ...rowMultipliers(formulation, prices),
    ...copyMultipliers(formulation, formulation.quantityPrices(prices)),
  ];
}

/** Overwrites the prices that an earlier run has for items and periods of this case. True if it had any. */
export function adoptMultipliers(
  { sets, rows }: Formulation,
  prices: Prices,
  earlier: readonly MultiplierSeries[],
): boolean {
  const byName = new Map(
    earlier.flatMap(({ kind, names, values }) => names.map((name) => [`${kind} ${name}`, values])),
  );
  let adopted = false;
  for (const set of sets) {
    const values = byName.get(`${set.multiplier} ${set.name}`) ?? [];
    set.rows.forEach((row, t) => {
      if (!Number.isFinite(values[t])) return;
      prices[row] = admissiblePrice(rows[row], values[t] / statedPrice(rows[row], 1));
      adopted = true;
    });
  }
  return adopted;
}
