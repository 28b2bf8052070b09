import type { Case } from "../model/case.ts";
import { formatClockTime, periodStart } from "../model/clock.ts";
import { limitUnit } from "../model/limit-checks.ts";
import type { Schedule, ThermalState } from "../model/schedule.ts";
import { type GridExportOptions, gridSeriesOf } from "./grid-series.ts";
import { limitPriceUnit } from "./limit-report.ts";

interface Identity {
  name: string;
  unitGroup?: string;
  unitNumber?: number;
}

/** One quantity of one kind of item, for every such item. Both exports of a schedule are laid out from these. */
export interface Quantity {
  kind: string;
  quantity: string;
  /** Its sheet in a workbook. */
  title: string;
  /** The sheet for its `states`, if it has them. */
  stateTitle?: string;
  items: (Identity & { unit: string; values: number[]; states?: ThermalState[] })[];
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

/** In minutes, and only where they differ: a reader then needs them to turn power into energy. */
export function periodLengths({ horizon }: Case): number[] | undefined {
  return horizon.durationsMinutes;
}

export function quantitiesOf(source: Case, schedule: Schedule, options: GridExportOptions): Quantity[] {
  const { subsystems, renewables, channels, reservoirs, thermalUnits } = schedule;
  const { storages = [], contracts = [], limits = [] } = schedule;
  const money = currencyOf(source);
  const interchanges = schedule.interchanges.map(({ from, to, mw }) => ({ name: `${from} → ${to}`, mw }));
  const [hydroUnits, plants] = [hydroUnitsOf(schedule), plantsOf(schedule)];
  const declared = new Map(source.limits?.map((limit) => [limit.name, limit]));
  // A limit's value is that of one period, whatever the limit bounds.
  const valueUnit = (name: string): string => limitUnit({ ...declared.get(name)!, on: "PERIOD" });
  const priceUnit = (name: string): string => limitPriceUnit(declared.get(name)!, money);
  const knownLimits = limits.filter(({ name }) => declared.has(name));
  const grid = gridSeriesOf(source, schedule, options);
  return [
    quantityOf("Marginal cost", "subsystem", subsystems, "marginalCost", `${money}/MWh`),
    quantityOf("Deficit", "subsystem", subsystems, "deficitMw", "MW"),
    quantityOf("Interchanges", "interchange", interchanges, "mw", "MW"),
    quantityOf("Renewable output", "renewable", renewables, "mw", "MW"),
    quantityOf("Storage output", "storage", storages, "mw", "MW"),
    quantityOf("Stored energy", "storage", storages, "storedMwh", "MWh"),
    quantityOf("Contracts", "contract", contracts, "mw", "MW"),
    quantityOf("Thermal output", "thermalUnit", thermalUnits, "mw", "MW", "Thermal state"),
    quantityOf("Plant output", "plant", plants, "mw", "MW"),
    quantityOf("Turbined flow", "plant", plants, "turbinedM3s", "m³/s"),
    quantityOf("Hydro unit output", "hydroUnit", hydroUnits, "mw", "MW", "Hydro unit state"),
    quantityOf("Hydro unit flow", "hydroUnit", hydroUnits, "flowM3s", "m³/s"),
    quantityOf("Volume", "reservoir", reservoirs, "volumeHm3", "hm³"),
    quantityOf("Spill", "reservoir", reservoirs, "spillM3s", "m³/s"),
    quantityOf("Water value", "reservoir", reservoirs, "waterValue", `${money}/hm³`),
    quantityOf("Channel flow", "channel", channels, "flowM3s", "m³/s"),
    quantityOf("Limit value", "limit", knownLimits, "value", valueUnit),
    quantityOf("Limit price", "limit", knownLimits, "price", priceUnit),
    quantityOf("Lowest bus price", "subsystem", grid.spreads, "lowestBusPrice", `${money}/MWh`),
    quantityOf("Highest bus price", "subsystem", grid.spreads, "highestBusPrice", `${money}/MWh`),
    quantityOf("Bus price", "bus", grid.prices, "marginalCost", `${money}/MWh`),
    quantityOf("Bus deficit", "bus", grid.deficits, "deficitMw", "MW"),
    quantityOf("Line flow", "line", grid.flows, "mw", "MW"),
    quantityOf("Line price", "line", grid.fullLines, "price", `${money}/MWh`),
    quantityOf("Link flow", "link", grid.links, "mw", "MW"),
  ].filter(({ items }) => items.length > 0);
}

function quantityOf<K extends string>(
  title: string,
  kind: string,
  list: NoInfer<Identity & Record<K, number[]> & { state?: ThermalState[] }>[],
  quantity: K,
  unit: string | ((name: string) => string),
  stateTitle?: string,
): Quantity {
  const items = list.map((item) => ({
    name: item.name,
    unitGroup: item.unitGroup,
    unitNumber: item.unitNumber,
    unit: typeof unit === "string" ? unit : unit(item.name),
    values: item[quantity],
    states: item.state,
  }));
  return { title, kind, quantity, stateTitle, items };
}

function hydroUnitsOf({
  reservoirs,
}: Schedule): (Identity & { mw: number[]; flowM3s: number[]; state: ThermalState[] })[] {
  return reservoirs.flatMap(({ name, unitGroups }) =>
    unitGroups.flatMap((group) =>
      group.units.map(({ on, mw, flowM3s }, index) => ({
        name,
        unitGroup: group.name,
        unitNumber: index + 1,
        mw,
        flowM3s,
        state: on.map((isOn): ThermalState => (isOn ? "ON" : "OFF")),
      })),
    ),
  );
}

function plantsOf({ reservoirs }: Schedule): (Identity & { mw: number[]; turbinedM3s: number[] })[] {
  return reservoirs
    .filter(({ unitGroups }) => unitGroups.length > 0)
    .map(({ name, unitGroups, spillM3s }) => {
      const units = unitGroups.flatMap((group) => group.units);
      const total = (key: "mw" | "flowM3s"): number[] =>
        spillM3s.map((_, period) => units.reduce((sum, unit) => sum + unit[key][period], 0));
      return { name, mw: total("mw"), turbinedM3s: total("flowM3s") };
    });
}

/** The figures of the whole schedule, as [quantity, value, unit]. */
export function totalsOf(source: Case, { cost, lowerBound, gap }: Schedule): [string, number, string][] {
  const amounts = {
    totalCost: cost.total,
    fuelCost: cost.fuel,
    startupCost: cost.startup,
    deficitCost: cost.deficit,
    penaltyCost: cost.penalty,
    contractCost: cost.contracts,
    futureCost: cost.future,
    lowerBound,
  };
  return [
    ...Object.entries(amounts).flatMap(([quantity, amount]): [string, number, string][] =>
      amount === undefined ? [] : [[quantity, amount, currencyOf(source)]],
    ),
    ["gap", gap, "share of operating cost"],
  ];
}
