import { sumSeries } from "../../charts/statistics.ts";

// What the editor offers of each kind of item. Curves, cuts and new items are left to a workbook or the API.

export type Item = Record<string, unknown>;

export interface EditableField {
  /** Keys from the item, joined by dots. */
  path: string;
  label: string;
  type: "text" | "number" | "flag" | "series";
  /** With $ for the case's currency. A limit's bounds have none here: its terms give it. */
  unit?: string;
  /** What holds when it is left out: a number, the path of another field, or undefined for no limit. */
  absent?: number | string;
}

export interface Editable {
  label: string;
  /** Ends the names of its edits. */
  kind: string;
  fields: EditableField[];
}

const field =
  (type: EditableField["type"]) =>
  (path: string, label: string, unit?: string, absent?: number | string): EditableField => ({
    path,
    label,
    type,
    unit,
    absent,
  });
const [text, number, flag, series] = (["text", "number", "flag", "series"] as const).map(field);
const name = text("name", "Name");
const bus = text("bus", "Bus");
const ends = [text("from", "From bus"), text("to", "To bus")];

export const EDITABLE = {
  subsystems: {
    label: "Subsystems",
    kind: "Subsystem",
    fields: [name, number("deficitCost", "Deficit cost", "$/MWh"), series("demandMw", "Demand", "MW", 0)],
  },
  thermalUnits: {
    label: "Thermal units",
    kind: "ThermalUnit",
    fields: [
      name,
      bus,
      number("minMw", "Min output", "MW"),
      number("maxMw", "Max output", "MW"),
      number("cost.polynomial.1", "Fuel, linear term", "$/MWh", 0),
      number("startCost.fixed", "Start cost, fixed", "$", 0),
      number("minUpHours", "Min up", "h", 0),
      number("minDownHours", "Min down", "h", 0),
      number("rampUpMwPerHour", "Ramp up", "MW/h"),
      number("rampDownMwPerHour", "Ramp down", "MW/h"),
      number("stopCost", "Stop cost", "$", 0),
      number("initial.mw", "Initial output", "MW"),
      number("initial.hours", "Time in initial state", "h"),
      flag("initial.on", "On at the start"),
      flag("mustRun", "Must run"),
      series("availableMw", "Available output", "MW", "maxMw"),
      series("costFactor", "Fuel cost factor", "×", 1),
      series("available", "Available", "0 or 1", 1),
      series("forcedOutage", "Tripped", "0 or 1", 0),
      series("reserveMw", "Reserve", "MW", 0),
    ],
  },
  reservoirs: {
    label: "Reservoirs",
    kind: "Reservoir",
    fields: [
      name,
      number("initialVolumeHm3", "Initial volume", "hm³"),
      number("maxSpillM3s", "Max spill", "m³/s"),
      number("downstream.travelHours", "Travel time", "h", 0),
      series("inflowM3s", "Inflow", "m³/s", 0),
      series("minVolumeHm3", "Min volume", "hm³"),
      series("maxVolumeHm3", "Max volume", "hm³"),
      series("minOutflowM3s", "Min outflow", "m³/s", 0),
      series("maxOutflowM3s", "Max outflow", "m³/s"),
      series("plant.reserveMw", "Plant reserve", "MW", 0),
    ],
  },
  unitGroups: {
    label: "Hydro units",
    kind: "UnitGroup",
    fields: [
      name,
      number("count", "Units"),
      number("minFlowM3s", "Min flow", "m³/s", 0),
      number("maxFlowM3s", "Max flow", "m³/s"),
      number("startCost", "Start cost", "$", 0),
      number("initialOnCount", "On at the start"),
      series("availableCount", "Available", "units", "count"),
    ],
  },
  renewables: {
    label: "Renewables",
    kind: "Renewable",
    fields: [name, bus, series("maxMw", "Offer", "MW"), series("minMw", "Min output", "MW", 0)],
  },
  interchanges: {
    label: "Interchanges",
    kind: "Interchange",
    fields: [series("maxMw", "Max transfer", "MW")],
  },
  buses: { label: "Buses", kind: "Bus", fields: [name, series("demandMw", "Demand", "MW", 0)] },
  lines: {
    label: "Lines",
    kind: "Line",
    fields: [
      name,
      ...ends,
      number("reactance", "Reactance"),
      series("maxMw", "Rating", "MW"),
      series("inService", "In service", "0 or 1", 1),
    ],
  },
  links: {
    label: "DC links",
    kind: "Link",
    fields: [name, ...ends, series("maxMw", "Max flow", "MW"), series("minMw", "Min flow", "MW", 0)],
  },
  limits: {
    label: "Limits",
    kind: "Limit",
    fields: [
      name,
      number("penalty", "Penalty", "$ a unit"),
      number("firstPeriod", "First period", undefined, 1),
      number("lastPeriod", "Last period"),
      series("max", "Max"),
      series("min", "Min"),
    ],
  },
  storages: {
    label: "Storage",
    kind: "Storage",
    fields: [
      name,
      bus,
      number("initialMwh", "Initial energy", "MWh"),
      number("chargeEfficiency", "Charge efficiency", undefined, 1),
      number("dischargeEfficiency", "Discharge efficiency", undefined, 1),
      series("maxDischargeMw", "Max discharge", "MW"),
      series("maxChargeMw", "Max charge", "MW"),
      series("maxMwh", "Max energy", "MWh"),
      series("minMwh", "Min energy", "MWh", 0),
    ],
  },
  contracts: {
    label: "Contracts",
    kind: "Contract",
    fields: [
      name,
      bus,
      series("maxMw", "Max bought", "MW"),
      series("minMw", "Min bought", "MW", 0),
      series("price", "Price", "$/MWh", 0),
    ],
  },
  channels: {
    label: "Channels",
    kind: "Channel",
    fields: [name, number("travelHours", "Travel time", "h", 0), series("maxM3s", "Max flow", "m³/s")],
  },
  spinningReserves: {
    label: "Spinning reserves",
    kind: "SpinningReserve",
    fields: [name, series("requirementMw", "Requirement", "MW")],
  },
} satisfies Record<string, Editable>;

export type List = keyof typeof EDITABLE;

export interface Entry {
  name: string;
  /** How an edit points at it. */
  key: Item;
  item: Item;
}

export function valueAt(item: Item, path: string): unknown {
  return path.split(".").reduce<unknown>((value, key) => (value as Item | undefined)?.[key], item);
}

/** On a grid a subsystem shows its buses' demand as its own. */
function withBusDemand(subsystems: Item[], source: Item): Item[] {
  const { periods } = source.horizon as { periods: number };
  const buses = valueAt(source, "grid.buses") as { subsystem: string; demandMw?: number | number[] }[];
  return subsystems.map((subsystem) => {
    const demands = buses.flatMap(({ subsystem: name, demandMw }) =>
      name === subsystem.name && demandMw !== undefined
        ? [typeof demandMw === "number" ? Array<number>(periods).fill(demandMw) : demandMw]
        : [],
    );
    return { ...subsystem, demandMw: sumSeries(demands, periods) };
  });
}

/** The edits that make one change. On a grid, the server shares a subsystem's demand among its buses. */
export function editsFor(edit: Item, source: Item): Item[] {
  const { name, set: { demandMw, ...set } = {} } = (edit.changeSubsystem ?? {}) as {
    name?: string;
    set?: Item;
  };
  if (!source.grid || demandMw === undefined) return [edit];
  return [{ setSeries: { kind: "DEMAND", name, values: demandMw } }, { changeSubsystem: { name, set } }];
}

/** The items of one list of a case file. */
export function entriesOf(source: Item, list: List): Entry[] {
  const listed = (source[list === "unitGroups" ? "reservoirs" : list] ??
    valueAt(source, `grid.${list}`) ??
    []) as Item[];
  const items = list === "subsystems" && source.grid ? withBusDemand(listed, source) : listed;
  return items.flatMap((item): Entry[] => {
    const { name, from, to } = item;
    if (list === "interchanges") return [{ name: `${from} → ${to}`, key: { from, to }, item }];
    if (list !== "unitGroups") return [{ name: String(name), key: { name }, item }];
    return ((valueAt(item, "plant.unitGroups") ?? []) as Item[]).map((group) => ({
      name: `${name} · ${group.name}`,
      key: { reservoir: name, name: group.name },
      item: group,
    }));
  });
}

/** A reservoir may have no plant, and a unit's costs may be tables, which have no such term. */
export function fieldsOf(list: List, item: Item): EditableField[] {
  return EDITABLE[list].fields.filter(({ path }) => {
    if (path === "bus") return item.bus !== undefined;
    if (path === "startCost.fixed") return valueAt(item, "startCost.steps") === undefined;
    return !path.includes(".") || valueAt(item, path.replace(/\.\w+$/, "")) !== undefined;
  });
}

/** Values by path as the nested patch that an edit takes. */
export function patchOf(changes: Item, item: Item): Item {
  const patch: Item = {};
  for (const [path, value] of Object.entries(changes)) {
    const [key, inner] = path.split(".");
    // The server replaces a cost whole, and merges into the other parts.
    if (key === "cost") {
      const [constant = 0, , ...rest] = valueAt(item, "cost.polynomial") as number[];
      patch.cost = { polynomial: [constant, value ?? 0, ...rest] };
    } else if (key === "startCost") patch.startCost = { ...(item.startCost as Item), fixed: value };
    else patch[key] = inner ? { ...(patch[key] as Item), [inner]: value } : value;
  }
  return patch;
}
