import { Int } from "type-graphql";
import type { SpinningReserve, ThermalUnit } from "../../model/case.ts";
import type { ThermalState } from "../../model/schedule.ts";
import { fuelCosts, spinningReserveMw, startCosts } from "../../model/verifier/index.ts";
import { DISPATCH_REASONS, dispatchReasons } from "../../planning/explaining/dispatch-reason.ts";
import { costPerMwh, margins } from "../../planning/figures.ts";
import { itemTypes } from "../cases/item-types.ts";
import { SERIES_COST } from "../schema-parts/costs.ts";
import { defineEnum } from "../schema-parts/decorators.ts";
import { addGetter } from "../schema-parts/define-class.ts";
import type { Dispatched, Scheduled } from "./schedule-reader.ts";
import { busField, defineScheduled, power } from "./scheduled-types.ts";

type Unit = Dispatched<"thermalUnits">;

const DispatchReasonEnum = defineEnum(
  "DispatchReason",
  "Why a thermal unit is in its state: the first of these that holds, read from the schedule and its prices.",
  DISPATCH_REASONS,
);

addGetter(
  itemTypes.thermalUnits.output,
  "costPerMwh",
  [() => [Number], "Its fuel at full output, in $/MWh. One value a period.", { complexity: SERIES_COST }],
  ({ source, periodCount }) =>
    Array.from({ length: periodCount }, (_, t) => costPerMwh(source as ThermalUnit, t)),
);

export const ThermalStateEnum = defineEnum<ThermalState>("ThermalState", "A thermal unit's state.", {
  OFF: "Stopped.",
  STARTING: "On its start-up trajectory.",
  ON: "Free to move between its limits.",
  STOPPING: "On its shut-down trajectory.",
});

export function thermalReserveMw({ reader, spec, dispatch }: Unit): number[] {
  return spinningReserveMw(spec, dispatch, reader.horizon);
}

async function marginalCost({ reader, spec }: Unit): Promise<number[]> {
  if (reader.hasGrid) return (await reader.unitPrices()).get(spec.name)!;
  const [subsystem] = await reader.items("subsystems", [spec.subsystem]);
  return subsystem.dispatch.marginalCost;
}

function started({ spec: { initial }, dispatch: { state } }: Unit): boolean[] {
  const startsOff = !initial.on && !initial.trajectory;
  return state.map((current, t) => current !== "OFF" && (t === 0 ? startsOff : state[t - 1] === "OFF"));
}

export const thermalUnitTypes = defineScheduled<Unit>({
  name: "ThermalUnit",
  subject: "A thermal unit",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    subsystem: [() => String, "The subsystem that it feeds.", ({ spec }) => spec.subsystem],
    bus: busField,
    minMw: [() => Number, "Least output when ON, in MW.", ({ spec }) => spec.minMw],
    maxMw: [() => Number, "Largest output, in MW.", ({ spec }) => spec.maxMw],
  },
  quantities: {
    state: { type: ThermalStateEnum, description: "Its state.", read: ({ dispatch }) => dispatch.state },
    reason: {
      type: DispatchReasonEnum,
      description: "Why it is in that state.",
      read: async (unit) =>
        dispatchReasons(unit.spec, unit.dispatch, await marginalCost(unit), unit.reader.horizon),
    },
    mw: power("Output", "energyMwh", ({ dispatch }) => dispatch.mw),
    started: {
      type: Boolean,
      description: "Whether it leaves OFF in the period.",
      read: started,
      total: { name: "starts", description: "How many times it starts in the window.", type: Int },
    },
    reserveMw: { description: "The spinning reserve that it offers, in MW.", read: thermalReserveMw },
    fuelCost: {
      description: "Fuel burnt in the period, in $.",
      read: ({ reader, spec, dispatch }) => fuelCosts(spec, dispatch, reader.horizon),
      total: { name: "totalFuelCost", description: "Fuel burnt in the window, in $." },
    },
    startCost: {
      description: "The cost of a start or a stop in the period, in $.",
      read: ({ reader, spec, dispatch }) => startCosts(spec, dispatch, reader.horizon),
      total: { name: "totalStartCost", description: "The cost of its starts and stops in the window, in $." },
    },
    costPerMwh: {
      description: "Its fuel at its output or, when it is OFF, at full output, in $/MWh.",
      read: ({ spec, dispatch: { state, mw } }) =>
        mw.map((output, t) => costPerMwh(spec, t, state[t] === "OFF" ? 0 : output)),
    },
    margin: {
      description: "Its output at the marginal cost, less fuel, starts and stops, in $.",
      read: async (unit) => margins(unit.spec, unit.dispatch, await marginalCost(unit), unit.reader.horizon),
      total: { name: "totalMargin", description: "What it earns or loses over the window, in $." },
    },
    marginalCost: {
      description: "The marginal cost at its bus or, with no grid, in its subsystem, in $/MWh.",
      read: marginalCost,
    },
  },
});

export const spinningReserveTypes = defineScheduled<Scheduled & { spec: SpinningReserve }>({
  name: "SpinningReserve",
  subject: "A spinning reserve",
  constants: { name: [() => String, "Its name.", ({ spec }) => spec.name] },
  quantities: {
    requirementMw: {
      description: "The reserve asked for, in MW.",
      read: ({ reader, spec }) => reader.expand(spec.requirementMw),
    },
    providedMw: {
      description: "What the thermal units of its subsystems offer, in MW.",
      read: async ({ reader, spec }) => {
        const units = await reader.items(
          "thermalUnits",
          null,
          ({ subsystem }) => spec.subsystems?.includes(subsystem) ?? true,
        );
        return reader.sum(units.map(thermalReserveMw));
      },
    },
  },
});
