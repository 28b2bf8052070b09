import { Int } from "type-graphql";
import { efficiency, netHeadM, plantHeadM, topMw } from "../../model/physics.ts";
import { forebayLevelsM, hydroStarts } from "../../planning/figures.ts";
import { TYPICAL_LENGTH } from "../schema-parts/costs.ts";
import { MaybeParam } from "../schema-parts/decorators.ts";
import { type Dispatched, type HydroUnit, unitsOf } from "./schedule-reader.ts";
import { type Child, defineScheduled, power, type Quantity } from "./scheduled-types.ts";

type Reservoir = Dispatched<"reservoirs">;

function overUnits(reservoir: Reservoir, read: (unit: HydroUnit) => number[]): number[] {
  return reservoir.reader.sum(unitsOf(reservoir).map(read));
}

export const plantMw = (reservoir: Reservoir): number[] =>
  overUnits(reservoir, ({ dispatch }) => dispatch.mw);
export const plantReserveMw = (reservoir: Reservoir): number[] => overUnits(reservoir, unitReserveMw);
const turbinedM3s = (reservoir: Reservoir): number[] =>
  overUnits(reservoir, ({ dispatch }) => dispatch.flowM3s);

function unitReserveMw({ group, dispatch }: HydroUnit): number[] {
  return dispatch.mw.map((mw, t) => (dispatch.on[t] ? topMw(group) - mw : 0));
}

const forebayM = ({ spec, dispatch }: Reservoir): number[] => forebayLevelsM(spec, dispatch.volumeHm3);

function sharedHeadM(reservoir: Reservoir): number[] {
  const { spec, dispatch } = reservoir;
  const levelsM = forebayM(reservoir);
  return turbinedM3s(reservoir).map((flow, t) =>
    plantHeadM(spec.plant!, flow, dispatch.spillM3s[t], levelsM[t]),
  );
}

const started = ({ group, number, dispatch }: HydroUnit): boolean[] =>
  hydroStarts(group, number, dispatch.on);

function unitHeadM({ reservoir, group, dispatch }: HydroUnit): number[] {
  return sharedHeadM(reservoir).map((head, t) => netHeadM(group, dispatch.flowM3s[t], head));
}

const hydroUnitTypes = defineScheduled<HydroUnit>({
  name: "HydroUnit",
  subject: "A hydro unit",
  constants: {
    plant: [() => String, "Its plant's name.", ({ reservoir }) => reservoir.spec.name],
    group: [() => String, "Its unit group's name.", ({ group }) => group.name],
    number: [() => Int, "Its number within the group, from 1.", ({ number }) => number],
    maxMw: [() => Number, "The top of its highest zone, in MW.", ({ group }) => topMw(group)],
  },
  quantities: {
    on: { type: Boolean, description: "Whether it runs.", read: ({ dispatch }) => dispatch.on },
    started: {
      type: Boolean,
      description:
        "Whether it runs after a period of rest. In period 1 only if its group has an `initialOnCount`.",
      read: started,
      total: { name: "starts", description: "How many times it starts in the window.", type: Int },
    },
    mw: power("Output", "energyMwh", ({ dispatch }) => dispatch.mw),
    flowM3s: { description: "Turbined flow, in m³/s.", read: ({ dispatch }) => dispatch.flowM3s },
    headM: { description: "Net head, in m.", read: unitHeadM },
    efficiency: {
      description: "Efficiency, as a share of 1; 0 when it is off.",
      read: (unit) =>
        unitHeadM(unit).map((head, t) =>
          unit.dispatch.on[t] ? efficiency(unit.group, unit.dispatch.flowM3s[t], head) : 0,
        ),
    },
    reserveMw: { description: "Room to rise while it runs, in MW.", read: unitReserveMw },
  },
});

const water: Record<string, Quantity<Reservoir>> = {
  volumeHm3: {
    description: "Volume at the end of the period, in hm³.",
    read: ({ dispatch }) => dispatch.volumeHm3,
  },
  turbinedM3s: { description: "Turbined flow, in m³/s.", read: turbinedM3s },
  spillM3s: { description: "Spill, in m³/s.", read: ({ dispatch }) => dispatch.spillM3s },
  waterValue: {
    description: "What more water would save, in $/hm³.",
    read: ({ dispatch }) => dispatch.waterValue,
  },
};

const units: Child<Reservoir> = {
  types: hydroUnitTypes,
  description: "Its units, group by group.",
  typicalLength: TYPICAL_LENGTH.unitsInPlant,
  namesParam: MaybeParam("groups", () => [String], "Keep only the units of the groups with these names."),
  read: (reservoir, groups) => unitsOf(reservoir).filter(({ group }) => groups?.includes(group.name) ?? true),
};

export const plantTypes = defineScheduled<Reservoir>({
  name: "Plant",
  subject: "A hydro plant",
  constants: {
    name: [() => String, "Its reservoir's name.", ({ spec }) => spec.name],
    subsystem: [() => String, "The subsystem that it feeds.", ({ spec }) => spec.plant?.subsystem],
  },
  quantities: {
    mw: power("Output", "energyMwh", plantMw),
    unitsOn: {
      type: Int,
      description: "How many of its units run.",
      read: (reservoir) => overUnits(reservoir, ({ dispatch }) => dispatch.on.map(Number)),
    },
    unitsStarted: {
      type: Int,
      description: "How many of its units start in the period.",
      read: (reservoir) => overUnits(reservoir, (unit) => started(unit).map(Number)),
      total: { name: "starts", description: "How many starts its units make in the window.", type: Int },
    },
    startCost: {
      description: "The cost of those starts, in $.",
      read: (reservoir) =>
        overUnits(reservoir, (unit) =>
          started(unit).map((starts) => (starts ? (unit.group.startCost ?? 0) : 0)),
        ),
      total: { name: "totalStartCost", description: "The cost of its starts in the window, in $." },
    },
    forebayM: { description: "Upstream level at the period's mean volume, in m.", read: forebayM },
    headM: { description: "Head before the units' penstock losses, in m.", read: sharedHeadM },
    reserveMw: { description: "Room to rise of the units that run, in MW.", read: plantReserveMw },
    requiredReserveMw: {
      description: "The reserve that it must keep, in MW.",
      read: ({ reader, spec }) => reader.expand(spec.plant?.reserveMw),
    },
    ...water,
  },
  children: { units },
});

export const reservoirTypes = defineScheduled<Reservoir>({
  name: "Reservoir",
  subject: "A reservoir",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    initialVolumeHm3: [
      () => Number,
      "Volume at the start of the horizon, in hm³.",
      ({ spec }) => spec.initialVolumeHm3,
    ],
  },
  quantities: {
    ...water,
    minVolumeHm3: {
      description: "Least volume allowed, in hm³.",
      read: ({ reader, spec }) => reader.expand(spec.minVolumeHm3),
    },
    maxVolumeHm3: {
      description: "Largest volume allowed, in hm³.",
      read: ({ reader, spec }) => reader.expand(spec.maxVolumeHm3),
    },
    inflowM3s: {
      description: "Natural inflow, in m³/s.",
      read: ({ reader, spec }) => reader.expand(spec.inflowM3s),
    },
    outflowM3s: {
      description: "Turbined flow plus spill, in m³/s.",
      read: (reservoir) => reservoir.reader.sum([turbinedM3s(reservoir), reservoir.dispatch.spillM3s]),
    },
    mw: power("Its plant's output", "energyMwh", plantMw),
  },
});

export function pumpingMw({ spec, dispatch }: Dispatched<"channels">): number[] {
  return dispatch.flowM3s.map((flow) => flow * (spec.pump?.mwPerM3s ?? 0));
}

export const channelTypes = defineScheduled<Dispatched<"channels">>({
  name: "Channel",
  subject: "A diversion or pumping station",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    from: [() => String, "The reservoir that the water leaves.", ({ spec }) => spec.from],
    to: [() => String, "The reservoir that the water reaches.", ({ spec }) => spec.to],
  },
  quantities: {
    flowM3s: { description: "Flow, in m³/s.", read: ({ dispatch }) => dispatch.flowM3s },
    maxM3s: {
      description: "Largest flow allowed, in m³/s.",
      read: ({ reader, spec }) => reader.expand(spec.maxM3s),
    },
    pumpingMw: power("Power drawn by its pump", "pumpingMwh", pumpingMw),
  },
});
