import type { Case } from "../model/case.ts";
import { formatClockTime, periodStart } from "../model/clock.ts";
import type { Schedule, ThermalState } from "../model/schedule.ts";

/** One quantity of one kind of item, for every such item. Both exports of a schedule are laid out from these. */
export interface Quantity {
  kind: string;
  quantity: string;
  unit: string;
  /** Its sheet in a workbook. */
  title: string;
  /** The sheet for its `states`, if it has them. */
  stateTitle?: string;
  items: {
    name: string;
    unitGroup?: string;
    unitNumber?: number;
    values: number[];
    states?: ThermalState[];
  }[];
}

export function currencyOf(source: Case): string {
  return source.currency?.slice(0, 20) || "$";
}

export function periodStarts({ horizon }: Case): (string | undefined)[] {
  return Array.from({ length: horizon.periods }, (_, period) => {
    const start = periodStart(horizon, period);
    return start && formatClockTime(start);
  });
}

export function quantitiesOf(source: Case, schedule: Schedule): Quantity[] {
  const { subsystems, renewables, channels, reservoirs, thermalUnits } = schedule;
  const money = currencyOf(source);
  const interchanges = schedule.interchanges.map(({ from, to, mw }) => ({ name: `${from} → ${to}`, mw }));
  const hydroUnits = reservoirs.flatMap(({ name, unitGroups }) =>
    unitGroups.flatMap((group) =>
      group.units.map((unit, index) => ({
        name,
        unitGroup: group.name,
        unitNumber: index + 1,
        ...unit,
        state: unit.on.map((on): ThermalState => (on ? "ON" : "OFF")),
      })),
    ),
  );
  const plants = reservoirs
    .filter(({ unitGroups }) => unitGroups.length > 0)
    .map(({ name, unitGroups, spillM3s }) => {
      const units = unitGroups.flatMap((group) => group.units);
      const total = (key: "mw" | "flowM3s"): number[] =>
        spillM3s.map((_, period) => units.reduce((sum, unit) => sum + unit[key][period], 0));
      return { name, mw: total("mw"), turbinedM3s: total("flowM3s") };
    });

  type Item<K extends string> = Omit<Quantity["items"][number], "values"> &
    Record<K, number[]> & { state?: ThermalState[] };
  const of = <K extends string>(
    title: string,
    kind: string,
    list: NoInfer<Item<K>>[],
    quantity: K,
    unit: string,
    stateTitle?: string,
  ): Quantity => {
    const items = list.map((item) => ({
      name: item.name,
      unitGroup: item.unitGroup,
      unitNumber: item.unitNumber,
      values: item[quantity],
      states: item.state,
    }));
    return { title, kind, quantity, unit, stateTitle, items };
  };
  return [
    of("Marginal cost", "subsystem", subsystems, "marginalCost", `${money}/MWh`),
    of("Deficit", "subsystem", subsystems, "deficitMw", "MW"),
    of("Interchanges", "interchange", interchanges, "mw", "MW"),
    of("Renewable output", "renewable", renewables, "mw", "MW"),
    of("Thermal output", "thermalUnit", thermalUnits, "mw", "MW", "Thermal state"),
    of("Plant output", "plant", plants, "mw", "MW"),
    of("Turbined flow", "plant", plants, "turbinedM3s", "m³/s"),
    of("Hydro unit output", "hydroUnit", hydroUnits, "mw", "MW", "Hydro unit state"),
    of("Hydro unit flow", "hydroUnit", hydroUnits, "flowM3s", "m³/s"),
    of("Volume", "reservoir", reservoirs, "volumeHm3", "hm³"),
    of("Spill", "reservoir", reservoirs, "spillM3s", "m³/s"),
    of("Water value", "reservoir", reservoirs, "waterValue", `${money}/hm³`),
    of("Channel flow", "channel", channels, "flowM3s", "m³/s"),
  ].filter(({ items }) => items.length > 0);
}

/** The figures of the whole schedule, as [quantity, value, unit]. */
export function totalsOf(source: Case, { cost, lowerBound, gap }: Schedule): [string, number, string][] {
  const money = currencyOf(source);
  return [
    ["totalCost", cost.total, money],
    ["fuelCost", cost.fuel, money],
    ["startupCost", cost.startup, money],
    ["deficitCost", cost.deficit, money],
    ["futureCost", cost.future, money],
    ["lowerBound", lowerBound, money],
    ["gap", gap, "share of operating cost"],
  ];
}
