import type { Reservoir } from "../../model/case.ts";
import { forebayM, plantHeadM, storedGainMwh, unitMw } from "../../model/physics.ts";
import type { HydroUnitSchedule, Schedule, ThermalState } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import type { ScheduleCost } from "../../model/verifier/index.ts";
import type { Items } from "../formulation/items.ts";
import type { Combination } from "../subproblems/hydro/combinations.ts";
import type { Loading } from "../subproblems/hydro/powerhouse.ts";
import { OFF, ON, STARTING, STOPPING } from "../subproblems/thermal/rules.ts";
import type { System } from "../system/index.ts";
import type { DispatchProgram } from "./dispatch-program.ts";
import { deficitsOf, fullLinesOf } from "./grid-decisions.ts";
import type { StatedPrices } from "./prices.ts";

/** A schedule before it is costed and verified. */
export type Decisions = Omit<Schedule, "cost" | "lowerBound" | "gap">;

const stateNames: Record<number, ThermalState> = {
  [OFF]: "OFF",
  [STARTING]: "STARTING",
  [ON]: "ON",
  [STOPPING]: "STOPPING",
};

/** Drops rounding dust, and −0, which JSON would not keep. */
function tidy(value: number): number {
  return Math.abs(value) < 1e-9 ? 0 : value;
}

/** Running units take the lowest numbers of their group, so that none starts while another stops. */
function unitGroupsOf(
  { plant, initialVolumeHm3 }: Reservoir,
  loadings: Loading[],
  volumeHm3: number[],
): Schedule["reservoirs"][number]["unitGroups"] {
  if (!plant) return [];
  const idle = (): HydroUnitSchedule => ({
    on: loadings.map(() => false),
    flowM3s: loadings.map(() => 0),
    mw: loadings.map(() => 0),
  });
  const groups = (plant.unitGroups ?? []).map(({ name, count }) => ({
    name,
    units: Array.from({ length: count }, idle),
  }));
  loadings.forEach(({ combination, flowsM3s, spillM3s }, t) => {
    const turbinedM3s = flowsM3s.reduce((sum, flowM3s) => sum + flowM3s, 0);
    const levelM = forebayM(plant, ((volumeHm3[t - 1] ?? initialVolumeHm3) + volumeHm3[t]) / 2);
    const headM = plantHeadM(plant, turbinedM3s, spillM3s, levelM);
    const taken = groups.map(() => 0);
    let next = 0;
    for (const { curve, count } of combination.members) {
      for (let k = 0; k < count; k++) {
        const unit = groups[curve.groupIndex].units[taken[curve.groupIndex]++];
        unit.on[t] = true;
        unit.flowM3s[t] = tidy(flowsM3s[next++]);
        unit.mw[t] = tidy(unitMw(curve.group, unit.flowM3s[t], headM));
      }
    }
  });
  return groups;
}

/** A plant that runs with no flow for more than a period is shown as stopped. */
function withoutIdling(loadings: Loading[], stopped: Combination): Loading[] {
  const isIdle = (t: number): boolean => loadings[t]?.flowsM3s.every((flowM3s) => flowM3s < 1e-9) ?? false;
  return loadings.map((loading, t) =>
    isIdle(t) && (isIdle(t - 1) || isIdle(t + 1) || loadings.length === 1)
      ? { ...loading, combination: stopped, flowsM3s: [] }
      : loading,
  );
}

/** Curtailment is shared pro rata within a pool. */
function renewablesOf(items: Items, values: Float64Array): Schedule["renewables"] {
  const { source, hours } = items.system;
  const poolOf = new Map(items.renewables.flatMap((pool) => pool.members.map((member) => [member, pool.mw])));
  return (source.renewables ?? []).map((renewable) => ({
    name: renewable.name,
    mw: hours.map((_, t) => {
      const { quantity, lower, upper } = items.quantities.variable(poolOf.get(renewable)! + t)!;
      const share = upper > lower ? (values[quantity] - lower) / (upper - lower) : 0;
      return tidy(at(renewable.minMw, t) + share * (at(renewable.maxMw, t) - at(renewable.minMw, t)));
    }),
  }));
}

function storagesOf({ system, storages }: Items, values: Float64Array): Schedule["storages"] {
  return system.source.storages?.map((storage, index) => {
    const { charge, discharge } = storages[index];
    const mw = system.hours.map((_, t) => tidy(values[discharge + t] - values[charge + t]));
    let storedMwh = storage.initialMwh;
    return {
      name: storage.name,
      mw,
      storedMwh: mw.map((each, t) => tidy((storedMwh += storedGainMwh(storage, each, system.hours[t])))),
    };
  });
}

/** The last LP's solution, with the plants at their exact loadings. Prices are left empty. */
export function decisionsOf(program: DispatchProgram, loadings: Loading[]): Decisions {
  const { items, system } = program.formulation;
  const { source, periods, hm3PerUnit } = system;
  const values = program.values();
  const series = (first: number): number[] => Array.from(values.subarray(first, first + periods), tidy);
  const deficits = program.grid && deficitsOf(program.grid, system);
  return {
    formatVersion: 1,
    subsystems: source.subsystems.map(({ name }, index) => ({
      name,
      deficitMw: deficits?.bySubsystem[index] ?? series(items.deficits[index]),
      marginalCost: [],
    })),
    interchanges: (source.interchanges ?? []).map(({ from, to }, index) => ({
      from,
      to,
      mw: series(items.interchanges[index]),
    })),
    renewables: renewablesOf(items, values),
    ...(items.storages.length > 0 && { storages: storagesOf(items, values) }),
    ...(items.contracts.length > 0 && {
      contracts: source.contracts!.map(({ name }, index) => ({ name, mw: series(items.contracts[index]) })),
    }),
    channels: (source.channels ?? []).map(({ name }, index) => ({
      name,
      flowM3s: series(items.channels[index]),
    })),
    thermalUnits: program.units.map(({ state }, index) => ({
      name: system.units[index].rules.unit.name,
      state: Array.from(state, (bit) => stateNames[bit]),
      mw: series(items.units[index].mw),
    })),
    reservoirs: system.reservoirs.map(({ source: reservoir, model }, index) => {
      const holdsReserve = system.hours.some((_, t) =>
        program.formulation.incidence.has(items.plants[index].top + t),
      );
      const loaded = loadings.slice(index * periods, (index + 1) * periods);
      const own = model.idlesFreely && !holdsReserve ? withoutIdling(loaded, model.combinations[0]) : loaded;
      const volumeHm3 = series(items.volumes[index]).map((change) =>
        tidy(reservoir.initialVolumeHm3 + change * hm3PerUnit),
      );
      return {
        name: reservoir.name,
        volumeHm3,
        spillM3s: own.map(({ spillM3s }) => (spillM3s < 1e-7 ? 0 : spillM3s)),
        waterValue: [],
        unitGroups: unitGroupsOf(reservoir, own, volumeHm3),
      };
    }),
    ...(deficits && {
      grid: {
        links: system.grid!.source.links.map(({ name }, index) => ({ name, mw: series(items.links[index]) })),
        deficits: deficits.byBus,
        lines: [],
      },
    }),
  };
}

/** Adds the prices, and the figures that the verifier has worked out. */
export function withPrices(
  system: System,
  decisions: Decisions,
  prices: StatedPrices,
  { limitValues, lineMw }: ScheduleCost,
): Decisions {
  const { limits = [] } = system.source;
  return {
    ...decisions,
    subsystems: decisions.subsystems.map((entry, index) => ({
      ...entry,
      marginalCost: prices.marginalCosts[index].map(tidy),
    })),
    reservoirs: decisions.reservoirs.map((entry, index) => ({
      ...entry,
      waterValue: prices.waterValues[index].map(tidy),
    })),
    ...(limits.length > 0 && {
      limits: limits.map(({ name }, index) => ({
        name,
        value: limitValues[index].map(tidy),
        price: prices.limits[index].map(tidy),
      })),
    }),
    ...(prices.grid && {
      grid: {
        ...decisions.grid!,
        lines: fullLinesOf(system, lineMw!, prices.grid),
        prices: prices.grid.prices,
      },
    }),
  };
}
