import type { Case } from "../../model/case.ts";
import type { Terminal } from "../../model/grid/injections.ts";
import { indexByName } from "../../model/index-by-name.ts";
import { at } from "../../model/series.ts";
import type { GridReading } from "./reading.ts";

/** How the prices of a subsystem's buses spread, per MWh, with one value for each period. Dead buses are left out. */
export interface PriceSpread {
  subsystem: string;
  min: number[];
  /** A tenth of its load pays this or less. With no load, its buses count alike. */
  low: number[];
  median: number[];
  /** A tenth of its load pays this or more. */
  high: number[];
  max: number[];
  cheapestBus: string[];
  dearestBus: string[];
}

/** The net flow between two subsystems that lines or links join. */
export interface Exchange {
  from: string;
  to: string;
  /** Negative the other way. */
  mw: number[];
}

const TAIL = 0.1;

/** Of the subsystems that have a bus. */
export function priceSpreads(reading: GridReading): PriceSpread[] {
  const { buses, hours, source } = reading;
  const spreads = source.subsystems.flatMap(({ name }) => {
    const members = [...buses.keys()].filter(reading.insideOf(name));
    return members.length > 0 ? { name, members } : [];
  });
  return spreads.map(({ name, members }) => {
    const loaded = members.filter((bus) => buses[bus].demandMw !== undefined);
    const periods = hours.map((_, t) => {
      const { marginalCost } = reading.pricesAt(t);
      const { cheapest, dearest } = reading.extremes(members, t);
      const loadMw = (bus: number): number => at(buses[bus].demandMw, t);
      const payers = loaded.filter((bus) => loadMw(bus) > 0);
      const [counted, weightOf] =
        payers.length > 0
          ? [payers, loadMw]
          : [members.filter((bus) => !reading.isDead(bus, t) || bus === cheapest), () => 1];
      counted.sort((a, b) => marginalCost[a] - marginalCost[b]);
      const total = counted.reduce((sum, bus) => sum + weightOf(bus), 0);
      const quantile = (share: number): number => {
        let left = share * total;
        return marginalCost[counted.find((bus) => (left -= weightOf(bus)) <= 0) ?? counted.at(-1)!];
      };
      return {
        min: marginalCost[cheapest],
        low: quantile(TAIL),
        median: quantile(0.5),
        high: quantile(1 - TAIL),
        max: marginalCost[dearest],
        cheapestBus: buses[cheapest].name,
        dearestBus: buses[dearest].name,
      };
    });
    const series = <K extends keyof (typeof periods)[number]>(key: K): (typeof periods)[number][K][] =>
      periods.map((period) => period[key]);
    return {
      subsystem: name,
      min: series("min"),
      low: series("low"),
      median: series("median"),
      high: series("high"),
      max: series("max"),
      cheapestBus: series("cheapestBus"),
      dearestBus: series("dearestBus"),
    };
  });
}

type Feeder = [quantity: Terminal["quantity"], name: string, subsystem: string];

function feedersOf({
  thermalUnits,
  renewables,
  storages,
  contracts,
  reservoirs = [],
  channels = [],
}: Case): Feeder[] {
  const all = (
    quantity: Terminal["quantity"],
    items: { name: string; subsystem?: string }[] = [],
  ): Feeder[] =>
    items.flatMap(({ name, subsystem }): Feeder[] =>
      subsystem === undefined ? [] : [[quantity, name, subsystem]],
    );
  return [
    ...all("THERMAL_MW", thermalUnits),
    ...all("RENEWABLE_MW", renewables),
    ...all("STORAGE_MW", storages),
    ...all("CONTRACT_MW", contracts),
    ...all(
      "HYDRO_MW",
      reservoirs.map(({ name, plant }) => ({ name, subsystem: plant?.subsystem })),
    ),
    ...all(
      "CHANNEL_M3S",
      channels.map(({ name, pump }) => ({ name, subsystem: pump?.subsystem })),
    ),
  ];
}

/**
 * Each pair once, from the subsystem that the case lists first. An item counts in its own subsystem, so what it puts
 * into another's bus is an exchange too, and each subsystem balances.
 */
export function exchanges(reading: GridReading): Exchange[] {
  const { source, buses, lines, hours } = reading;
  const order = indexByName(source.subsystems);
  const subsystemOf = (bus: string): string => reading.subsystemOf(bus);
  const pairs = new Map<number, Exchange>();
  function add(sender: string, receiver: string, mwAt: (t: number) => number): void {
    if (sender === receiver) return;
    const sign = order.get(sender)! < order.get(receiver)! ? 1 : -1;
    const [from, to] = sign > 0 ? [sender, receiver] : [receiver, sender];
    const key = order.get(from)! * order.size + order.get(to)!;
    if (!pairs.has(key)) pairs.set(key, { from, to, mw: hours.map(() => 0) });
    const { mw } = pairs.get(key)!;
    for (let t = 0; t < mw.length; t++) mw[t] += sign * mwAt(t);
  }

  lines.forEach(({ from, to }, line) =>
    add(subsystemOf(from), subsystemOf(to), (t) => reading.flowsMw(t)[line]),
  );
  for (const { name, from, to } of reading.grid.links ?? [])
    add(subsystemOf(from), subsystemOf(to), (t) => reading.valuesOf("LINK_MW", name)[t]);
  for (const [quantity, name, subsystem] of feedersOf(source))
    for (const { bus, share } of reading.terminalsOf(quantity, name))
      add(subsystem, buses[bus].subsystem, (t) => share * reading.valuesOf(quantity, name)[t]);
  return [...pairs].sort(([a], [b]) => a - b).map(([, exchange]) => exchange);
}
