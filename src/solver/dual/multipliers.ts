import type { MultiplierKind, MultiplierSeries } from "../../model/solve-result.ts";
import type { Network, Prices } from "../master/network.ts";

interface RowFamily {
  kind: MultiplierKind;
  names: string[];
  firstRow: number;
  /** Row dual per unit of the multiplier. */
  scale: number;
}

function rowFamilies(network: Network): RowFamily[] {
  const { source, hours, hm3PerM3s } = network.system;
  const names = (items: { name: string }[] = []): string[] => items.map(({ name }) => name);
  return [
    { kind: "ENERGY", names: names(source.subsystems), firstRow: 0, scale: hours },
    {
      kind: "SPINNING_RESERVE",
      names: names(source.spinningReserves),
      firstRow: network.firstReserveRow,
      scale: hours,
    },
    { kind: "WATER", names: names(source.reservoirs), firstRow: network.firstWaterRow, scale: -hm3PerM3s },
  ];
}

/** The prices of the network's own rows: energy, reserve and water. */
export function networkMultipliers(network: Network, prices: Prices): MultiplierSeries[] {
  const { periods } = network.system;
  return rowFamilies(network).flatMap(({ kind, names, firstRow, scale }) =>
    names.map((name, index) => ({
      kind,
      names: [name],
      // Adding zero turns −0 into 0, which survives JSON.
      values: Array.from({ length: periods }, (_, t) => prices[firstRow + index * periods + t] / scale + 0),
    })),
  );
}

/**
 * All multipliers of a dual iteration. The master holds the network whole, so a copy of output is priced at its
 * subsystem's energy price, and both copies of outflow at the water value given up.
 */
export function multipliersOf(network: Network, prices: Prices): MultiplierSeries[] {
  const { source, periods, units, reservoirs, hm3PerM3s } = network.system;
  const series = networkMultipliers(network, prices);
  source.subsystems.forEach((_, index) => {
    const { values } = series[index];
    const here = ({ subsystem }: { subsystem: number }): boolean => subsystem === index;
    series.push({
      kind: "THERMAL_OUTPUT",
      names: units.filter(here).map(({ rules }) => rules.unit.name),
      values,
    });
    series.push({
      kind: "PLANT_OUTPUT",
      names: reservoirs.filter(here).map((plant) => plant.source.name),
      values,
    });
  });
  reservoirs.forEach(({ source: { name, plant } }, index) => {
    const values = Array.from(
      { length: periods },
      (_, t) => network.outflowPrice(prices, index * periods + t) / hm3PerM3s + 0,
    );
    series.push(
      { kind: "TURBINED_FLOW", names: plant ? [name] : [], values },
      { kind: "SPILL", names: [name], values },
    );
  });
  return series.filter(({ names }) => names.length > 0);
}

/** Overwrites the prices that an earlier run has for items and periods of this case. True if it had any. */
export function adoptMultipliers(
  network: Network,
  prices: Prices,
  earlier: readonly MultiplierSeries[],
): boolean {
  const { periods } = network.system;
  let adopted = false;
  for (const { kind, names, firstRow, scale } of rowFamilies(network)) {
    for (const series of earlier.filter((candidate) => candidate.kind === kind)) {
      for (const index of series.names.map((name) => names.indexOf(name)).filter((found) => found >= 0)) {
        series.values.slice(0, periods).forEach((value, t) => {
          const row = firstRow + index * periods + t;
          if (!Number.isFinite(value)) return;
          prices[row] = network.isEquality(row) ? value * scale : Math.max(0, value * scale);
          adopted = true;
        });
      }
    }
  }
  return adopted;
}
