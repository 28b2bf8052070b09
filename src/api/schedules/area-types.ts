import type { DispatchList } from "../../store/schedules/load-dispatch.ts";
import { loadBusDemandMw } from "../loaders/grid.ts";
import { TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { named, type Names } from "../schema-parts/named.ts";
import {
  channelTypes,
  plantMw,
  plantReserveMw,
  plantTypes,
  pumpingMw,
  reservoirTypes,
} from "./hydro-types.ts";
import { contractTypes, interchangeTypes, renewableTypes, storageTypes } from "./network-types.ts";
import type { Dispatched, Scheduled } from "./schedule-reader.ts";
import { type Child, defineScheduled, power, type Quantity, type ScheduledTypes } from "./scheduled-types.ts";
import { spinningReserveTypes, thermalReserveMw, thermalUnitTypes } from "./thermal-types.ts";

/** One subsystem, or with no `spec` the whole system. */
type Area = Scheduled & { spec?: { name: string } };
type Subsystem = Dispatched<"subsystems">;

const holds = ({ spec }: Area, subsystem: string | undefined): boolean => !spec || spec.name === subsystem;

const plantsIn = (area: Area, names?: Names): Promise<Dispatched<"reservoirs">[]> =>
  area.reader.plants(names, area.spec?.name);
const subsystemsIn = (area: Area): Promise<Subsystem[]> =>
  area.reader.items("subsystems", null, ({ name }) => holds(area, name));
const pumpsIn = (area: Area): Promise<Dispatched<"channels">[]> =>
  area.reader.items("channels", null, ({ pump }) => holds(area, pump?.subsystem));

function feeding<L extends "thermalUnits" | "renewables" | "storages" | "contracts">(
  list: L,
): (area: Area, names?: Names) => Promise<Dispatched<L>[]> {
  return (area, names) => area.reader.items(list, names, ({ subsystem }) => holds(area, subsystem));
}

function summed<A extends Area, T>(
  items: (area: A) => Promise<T[]>,
  read: (item: T) => number[],
): (area: A) => Promise<number[]> {
  return async (area) => area.reader.sum((await items(area)).map(read));
}

const outputMw = ({ dispatch }: { dispatch: { mw: number[] } }): number[] => dispatch.mw;

async function demandMw(area: Area): Promise<number[]> {
  const { reader } = area;
  const demands = (await subsystemsIn(area)).map(({ spec }) =>
    reader.hasGrid ? loadBusDemandMw(reader.loads, reader.revision, spec.name) : reader.expand(spec.demandMw),
  );
  return reader.sum(await Promise.all(demands));
}

const balance: Record<string, Quantity<Area>> = {
  demandMw: power("Demand", "demandMwh", demandMw),
  hydroMw: power("Hydro output", "hydroMwh", summed(plantsIn, plantMw)),
  thermalMw: power("Thermal output", "thermalMwh", summed(feeding("thermalUnits"), outputMw)),
  renewableMw: power("Renewable output", "renewableMwh", summed(feeding("renewables"), outputMw)),
  storageMw: power("Storage output less charging", "storageMwh", summed(feeding("storages"), outputMw)),
  contractMw: power(
    "Power bought under contracts, less power sold",
    "contractMwh",
    summed(feeding("contracts"), outputMw),
  ),
  pumpingMw: power("Power drawn by pumps", "pumpingMwh", summed(pumpsIn, pumpingMw)),
  deficitMw: power(
    "Demand not met",
    "deficitMwh",
    summed(subsystemsIn, ({ dispatch }) => dispatch.deficitMw),
  ),
  hydroReserveMw: {
    description: "Room to rise of the running hydro units, in MW.",
    read: summed(plantsIn, plantReserveMw),
  },
  thermalReserveMw: {
    description: "Spinning reserve of the thermal units, in MW.",
    read: summed(feeding("thermalUnits"), thermalReserveMw),
  },
};

function sources(areas: number): Record<string, Child<Area>> {
  const share = (list: keyof typeof TYPICAL_LENGTH): number => Math.ceil(TYPICAL_LENGTH[list] / areas);
  return {
    plants: {
      types: plantTypes,
      description: "The hydro plants.",
      typicalLength: share("reservoirs"),
      read: plantsIn,
    },
    thermalUnits: {
      types: thermalUnitTypes,
      description: "The thermal units.",
      typicalLength: share("thermalUnits"),
      read: feeding("thermalUnits"),
    },
    renewables: {
      types: renewableTypes,
      description: "The renewable sources.",
      typicalLength: share("renewables"),
      read: feeding("renewables"),
    },
    storages: {
      types: storageTypes,
      description: "The stores of energy.",
      typicalLength: share("storages"),
      read: feeding("storages"),
    },
    contracts: {
      types: contractTypes,
      description: "The contracts.",
      typicalLength: share("contracts"),
      read: feeding("contracts"),
    },
  };
}

/** What arrives at a subsystem, or leaves it. On a grid that is the net flow with each neighbour. */
function transferMw(end: "from" | "to"): (subsystem: Subsystem) => Promise<number[]> {
  return async ({ reader, spec: { name } }) => {
    if (!reader.hasGrid)
      return reader.sum(
        (await reader.items("interchanges", null, (link) => link[end] === name)).map(outputMw),
      );
    const own = (await reader.exchanges()).filter(({ from, to }) => from === name || to === name);
    return reader.sum(own.map((link) => link.mw.map((mw) => Math.max(0, link[end] === name ? mw : -mw))));
  };
}

const subsystemTypes = defineScheduled<Subsystem>({
  name: "Subsystem",
  subject: "A subsystem",
  constants: { name: [() => String, "Its name.", ({ spec }) => spec.name] },
  quantities: {
    ...balance,
    importMw: power("Imports", "importMwh", transferMw("to")),
    exportMw: power("Exports", "exportMwh", transferMw("from")),
    marginalCost: {
      description:
        "What more demand would cost, in $/MWh. On a grid, the mean over its buses, weighted by demand.",
      read: ({ dispatch }) => dispatch.marginalCost,
    },
  },
  children: sources(TYPICAL_LENGTH.subsystems),
});

function whole(list: DispatchList, types: ScheduledTypes, description: string): Child<Area> {
  return {
    types,
    description,
    typicalLength: TYPICAL_LENGTH[list],
    read: ({ reader }, names) => reader.items(list, names),
  };
}

export const systemParts: Record<string, Child<Area>> = {
  subsystems: whole("subsystems", subsystemTypes, "The subsystems."),
  ...sources(1),
  reservoirs: whole("reservoirs", reservoirTypes, "The reservoirs, with or without a plant."),
  interchanges: whole("interchanges", interchangeTypes, 'The interchanges, named "from → to".'),
  channels: whole("channels", channelTypes, "The diversions and pumping stations."),
  spinningReserves: {
    types: spinningReserveTypes,
    description: "The spinning reserves.",
    typicalLength: TYPICAL_LENGTH.spinningReserves,
    read: async ({ reader }, names) =>
      named(await reader.specs("spinningReserves"), names).map((spec) => ({ reader, spec })),
  },
};

export const systemTypes = defineScheduled<Area>({
  name: "System",
  subject: "The whole system",
  constants: {},
  quantities: balance,
  children: systemParts,
});
