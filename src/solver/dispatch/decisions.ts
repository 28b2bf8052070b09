import type { Plant } from "../../model/case.ts";
import { plantHeadM, unitMw } from "../../model/physics.ts";
import type { HydroUnitSchedule, Schedule, ThermalState } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import type { Master } from "../master/master.ts";
import type { Prices } from "../master/network.ts";
import type { Loading } from "../subproblems/hydro/powerhouse.ts";
import { OFF, ON, STARTING, STOPPING } from "../subproblems/thermal/rules.ts";
import { withoutLoopFlows } from "./loop-flows.ts";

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
  plant: Plant | undefined,
  loadings: Loading[],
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
    const headM = plantHeadM(plant, turbinedM3s, spillM3s);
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

/** The master's solution, with the plants at their exact loadings. */
export function decisionsOf(master: Master, loadings: Loading[], prices: Prices): Decisions {
  const { network } = master;
  const { source, periods, hours, hm3PerM3s, reservoirs, subsystemIndex } = network.system;
  const series = (valueAt: (t: number) => number): number[] =>
    Array.from({ length: periods }, (_, t) => tidy(valueAt(t)));
  const values = (first: number): number[] =>
    series((t) => {
      const { lower, upper, value } = master.columns[first + t];
      return Math.max(lower, Math.min(upper, value));
    });
  const lines = source.interchanges ?? [];
  const sentMw = network.interchanges.map(values);
  const linesMw = Array.from({ length: periods }, (_, t) =>
    withoutLoopFlows(
      lines,
      sentMw.map((mw) => mw[t]),
    ),
  );
  return {
    formatVersion: 1,
    subsystems: source.subsystems.map(({ name }, index) => ({
      name,
      deficitMw: values(network.deficits[index]),
      marginalCost: series((t) => prices[network.balanceRow(index, t)] / hours),
    })),
    interchanges: lines.map(({ from, to }, line) => ({ from, to, mw: series((t) => linesMw[t][line]) })),
    renewables: (source.renewables ?? []).map(({ name, subsystem, minMw, maxMw }) => ({
      name,
      // Curtailment is shared pro rata.
      mw: series((t) => {
        const { lower, upper, value } =
          master.columns[network.renewables[subsystemIndex.get(subsystem)!] + t];
        const share = upper > lower ? Math.max(0, Math.min(1, (value - lower) / (upper - lower))) : 0;
        return at(minMw, t) + share * (at(maxMw, t) - at(minMw, t));
      }),
    })),
    channels: (source.channels ?? []).map(({ name }, index) => ({
      name,
      flowM3s: values(network.channels[index]),
    })),
    thermalUnits: master.units.map((block) => {
      const { state, mw } = block.meanPlan();
      return {
        name: block.unit.rules.unit.name,
        state: Array.from(state, (bit) => stateNames[bit]),
        mw: series((t) => mw[t]),
      };
    }),
    reservoirs: reservoirs.map(({ source: { name, plant, initialVolumeHm3 } }, index) => {
      const own = loadings.slice(index * periods, (index + 1) * periods);
      return {
        name,
        volumeHm3: values(network.volumes[index]).map((change) =>
          tidy(initialVolumeHm3 + change * hm3PerM3s),
        ),
        spillM3s: own.map(({ spillM3s }) => (spillM3s < 1e-7 ? 0 : spillM3s)),
        waterValue: series((t) => -prices[network.waterRow(index, t)] / hm3PerM3s),
        unitGroups: unitGroupsOf(plant, own),
      };
    }),
  };
}
