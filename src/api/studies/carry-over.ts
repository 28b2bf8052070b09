import type { Case, ThermalUnit } from "../../model/case.ts";
import { delayOf, periodHours } from "../../model/physics.ts";
import type { Schedule } from "../../model/schedule.ts";

function find<T extends { name: string }>(items: T[], name: string): T {
  return items.find((item) => item.name === name)!;
}

function stateAfter(
  unit: ThermalUnit,
  { state, mw }: Schedule["thermalUnits"][number],
  done: number,
  hoursInPeriod: number,
): ThermalUnit["initial"] {
  const { initial } = unit;
  const current = state[done - 1];
  const spell = done - 1 - state.slice(0, done).findLastIndex((each) => each !== current);
  const continuesInitial =
    spell === done && current === (initial.trajectory?.state ?? (initial.on ? "ON" : "OFF"));
  const carried = {
    on: current === "ON",
    hours: spell * hoursInPeriod + (continuesInitial ? initial.hours : 0),
    mw: current === "OFF" ? 0 : Math.max(0, mw[done - 1]),
  };
  if (current === "ON" || current === "OFF") return carried;
  const periodsDone = spell + (continuesInitial ? (initial.trajectory?.periodsDone ?? 0) : 0);
  return { ...carried, trajectory: { state: current, periodsDone } };
}

/** Sets a case's initial state to where its schedule stands after `done` periods, which is 1 or more. */
export function carryOver(draft: Case, schedule: Schedule, done: number): void {
  const hoursInPeriod = periodHours(draft);

  function stillTravelling(
    travelHours: number | undefined,
    past: number[] | undefined,
    sent: number[],
  ): number[] | undefined {
    const { wholePeriods, lateShare } = delayOf(travelHours, hoursInPeriod);
    const periods = wholePeriods + Math.ceil(lateShare);
    // A feasible flow may lie a rounding error below 0, which a case does not allow.
    return periods === 0
      ? undefined
      : [...(past ?? []), ...sent.slice(0, done)].slice(-periods).map((flow) => Math.max(0, flow));
  }

  for (const reservoir of draft.reservoirs ?? []) {
    const { volumeHm3, spillM3s, unitGroups } = find(schedule.reservoirs, reservoir.name);
    reservoir.initialVolumeHm3 = volumeHm3[done - 1];
    const { downstream } = reservoir;
    if (!downstream) continue;
    const units = unitGroups.flatMap((group) => group.units);
    const outflowM3s = spillM3s.map((spill, t) =>
      units.reduce((sum, { flowM3s }) => sum + flowM3s[t], spill),
    );
    downstream.pastOutflowM3s = stillTravelling(
      downstream.travelHours,
      downstream.pastOutflowM3s,
      outflowM3s,
    );
    if (!downstream.pastOutflowM3s) delete downstream.pastOutflowM3s;
  }
  for (const channel of draft.channels ?? []) {
    channel.pastFlowM3s = stillTravelling(
      channel.travelHours,
      channel.pastFlowM3s,
      find(schedule.channels, channel.name).flowM3s,
    );
    if (!channel.pastFlowM3s) delete channel.pastFlowM3s;
  }
  for (const unit of draft.thermalUnits ?? [])
    unit.initial = stateAfter(unit, find(schedule.thermalUnits, unit.name), done, hoursInPeriod);
}
