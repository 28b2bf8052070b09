import type { Case } from "../case.ts";
import { indexByName } from "../index-by-name.ts";
import type { Quantity } from "../quantities.ts";
import type { GridSchedule, Schedule } from "../schedule.ts";
import { at } from "../series.ts";

/** The quantities that give power to a bus or take it. */
type PowerQuantity = Extract<
  Quantity,
  "THERMAL_MW" | "HYDRO_MW" | "RENEWABLE_MW" | "STORAGE_MW" | "CONTRACT_MW" | "CHANNEL_M3S" | "LINK_MW"
>;

/** Where an item meets the grid: each unit of its quantity puts `share` MW into the bus. */
export interface Terminal {
  quantity: PowerQuantity;
  name: string;
  bus: string;
  share: number;
}

/** All the terminals of a case with a grid. A plant has one at each of its buses, and a link one at each end. */
export function terminalsOf(source: Case): Terminal[] {
  const whole = (quantity: PowerQuantity, items: { name: string; bus?: string }[] = []): Terminal[] =>
    items.map(({ name, bus }) => ({ quantity, name, bus: bus!, share: 1 }));
  return [
    ...whole("THERMAL_MW", source.thermalUnits),
    ...(source.reservoirs ?? []).flatMap(({ name, plant }): Terminal[] => {
      const buses = plant?.buses ?? [];
      const total = buses.reduce((sum, { weight }) => sum + weight, 0);
      return buses.map(({ bus, weight }) => ({ quantity: "HYDRO_MW", name, bus, share: weight / total }));
    }),
    ...whole("RENEWABLE_MW", source.renewables),
    ...whole("STORAGE_MW", source.storages),
    ...whole("CONTRACT_MW", source.contracts),
    ...(source.channels ?? []).flatMap(({ name, pump }): Terminal[] =>
      pump ? [{ quantity: "CHANNEL_M3S", name, bus: pump.bus!, share: -pump.mwPerM3s }] : [],
    ),
    ...(source.grid?.links ?? []).flatMap(({ name, from, to }): Terminal[] => [
      { quantity: "LINK_MW", name, bus: from, share: -1 },
      { quantity: "LINK_MW", name, bus: to, share: 1 },
    ]),
  ];
}

/** An item's quantity, by period. */
export type TerminalValues = (quantity: PowerQuantity, name: string) => ArrayLike<number>;

/** As `injectionsMw`, from any account of the items' quantities. */
export function sumInjectionsMw(
  source: Case,
  valuesOf: TerminalValues,
  deficits: GridSchedule["deficits"],
): Float64Array[] {
  const { buses } = source.grid!;
  const indexOf = indexByName(buses);
  const { periods } = source.horizon;
  const injections = Array.from({ length: periods }, () => new Float64Array(buses.length));
  buses.forEach(({ demandMw }, bus) => {
    if (demandMw === undefined) return;
    for (let period = 0; period < periods; period++) injections[period][bus] -= at(demandMw, period);
  });
  function add(bus: string, values: ArrayLike<number>, share: number): void {
    const index = indexOf.get(bus)!;
    injections.forEach((busMw, period) => (busMw[index] += share * values[period]));
  }
  for (const { quantity, name, bus, share } of terminalsOf(source)) add(bus, valuesOf(quantity, name), share);
  for (const { bus, mw } of deficits) add(bus, mw, 1);
  return injections;
}

type Dispatch = Pick<
  Schedule,
  "thermalUnits" | "reservoirs" | "renewables" | "storages" | "contracts" | "channels" | "grid"
>;

/** By period and bus: supply + deficit − demand, links included. The dispatch must fit the case, in any order. */
export function injectionsMw(source: Case, dispatch: Dispatch): Float64Array[] {
  return sumInjectionsMw(source, terminalValues(dispatch), dispatch.grid?.deficits ?? []);
}

/** Hydro units count at their stated output. */
export function terminalValues(dispatch: Dispatch): TerminalValues {
  const byName = (entries: { name: string; mw: number[] }[] = []): Map<string, ArrayLike<number>> =>
    new Map(entries.map(({ name, mw }) => [name, mw]));
  const values = {
    THERMAL_MW: byName(dispatch.thermalUnits),
    HYDRO_MW: new Map(dispatch.reservoirs.map((entry) => [entry.name, plantMw(entry)])),
    RENEWABLE_MW: byName(dispatch.renewables),
    STORAGE_MW: byName(dispatch.storages),
    CONTRACT_MW: byName(dispatch.contracts),
    CHANNEL_M3S: new Map(dispatch.channels.map(({ name, flowM3s }) => [name, flowM3s])),
    LINK_MW: byName(dispatch.grid?.links),
  };
  return (quantity, name) => values[quantity].get(name)!;
}

function plantMw({ unitGroups, spillM3s }: Schedule["reservoirs"][number]): Float64Array {
  const sumMw = new Float64Array(spillM3s.length);
  for (const { units } of unitGroups)
    for (const { mw } of units) mw.forEach((value, period) => (sumMw[period] += value));
  return sumMw;
}
