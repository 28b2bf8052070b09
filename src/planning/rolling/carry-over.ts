import type { Case, Horizon, Reservoir, ThermalUnit } from "../../model/case.ts";
import { minutesIn, minutesUntil, SAME_TIME_HOURS } from "../../model/periods.ts";
import type { Schedule } from "../../model/schedule.ts";
import { initialState } from "../../model/verifier/thermal-states.ts";
import { outflowM3s } from "../figures.ts";
import { findNamed } from "../refusal.ts";

function stateAfter(
  unit: ThermalUnit,
  { state, mw }: Schedule["thermalUnits"][number],
  horizon: Horizon,
  done: number,
): ThermalUnit["initial"] {
  const { initial } = unit;
  const current = state[done - 1];
  const since = state.slice(0, done).findLastIndex((each) => each !== current) + 1;
  const continuesInitial = since === 0 && current === initialState(unit);
  const minutes = minutesUntil(horizon, done) - minutesUntil(horizon, since);
  const carried = {
    on: current === "ON",
    hours: minutes / 60 + (continuesInitial ? initial.hours : 0),
    mw: current === "OFF" ? 0 : Math.max(0, mw[done - 1]),
  };
  if (current === "ON" || current === "OFF") return carried;
  const steps = Math.max(1, Math.round(minutes / horizon.periodMinutes));
  const stepsBefore = continuesInitial ? (initial.trajectory?.periodsDone ?? 0) : 0;
  const { length } = (current === "STARTING" ? unit.startupTrajectoryMw : unit.shutdownTrajectoryMw) ?? [];
  return { ...carried, trajectory: { state: current, periodsDone: Math.min(steps + stepsBefore, length) } };
}

/** The flows that are still on their way, as a case gives past flows: a mean for each `periodMinutes`, the latest last. */
function stillTravelling(
  horizon: Horizon,
  travelHours = 0,
  pastM3s: number[] = [],
  sentM3s: number[],
): number[] {
  const stepMinutes = horizon.periodMinutes;
  const flows = [
    ...pastM3s.map((m3s) => ({ m3s, minutes: stepMinutes })),
    ...sentM3s.map((m3s, t) => ({ m3s, minutes: minutesIn(horizon, t) })),
  ];
  const steps = Math.ceil(((travelHours - SAME_TIME_HOURS) * 60) / stepMinutes);
  const meansM3s: number[] = [];
  while (meansM3s.length < steps && flows.length > 0) {
    let meanM3s = 0;
    for (let left = stepMinutes; left > SAME_TIME_HOURS && flows.length > 0;) {
      const latest = flows.at(-1)!;
      const taken = Math.min(left, latest.minutes);
      meanM3s += latest.m3s * (taken / stepMinutes);
      left -= taken;
      latest.minutes -= taken;
      if (latest.minutes <= SAME_TIME_HOURS) flows.pop();
    }
    // A feasible flow may lie a rounding error below 0, which a case does not allow.
    meansM3s.push(Math.max(0, meanM3s));
  }
  return meansM3s.reverse();
}

function carryReservoir(
  reservoir: Reservoir,
  entry: Schedule["reservoirs"][number],
  horizon: Horizon,
  done: number,
): void {
  reservoir.initialVolumeHm3 = entry.volumeHm3[done - 1];
  for (const group of reservoir.plant?.unitGroups ?? []) {
    const { units } = findNamed(entry.unitGroups, group.name, "unit group");
    if (group.startCost !== undefined || group.initialOnCount !== undefined)
      group.initialOnCount = units.filter(({ on }) => on[done - 1]).length;
  }
  const { downstream } = reservoir;
  if (!downstream) return;
  const sentM3s = outflowM3s(entry).slice(0, done);
  downstream.pastOutflowM3s = stillTravelling(
    horizon,
    downstream.travelHours,
    downstream.pastOutflowM3s,
    sentM3s,
  );
  if (downstream.pastOutflowM3s.length === 0) delete downstream.pastOutflowM3s;
}

/** Sets a case's initial state to where its schedule stands after `done` periods, which is 1 or more. */
export function carryOver(draft: Case, schedule: Schedule, done: number): void {
  const { horizon } = draft;
  for (const reservoir of draft.reservoirs ?? [])
    carryReservoir(reservoir, findNamed(schedule.reservoirs, reservoir.name, "reservoir"), horizon, done);
  for (const channel of draft.channels ?? []) {
    const sentM3s = findNamed(schedule.channels, channel.name, "channel").flowM3s.slice(0, done);
    channel.pastFlowM3s = stillTravelling(horizon, channel.travelHours, channel.pastFlowM3s, sentM3s);
    if (channel.pastFlowM3s.length === 0) delete channel.pastFlowM3s;
  }
  for (const storage of draft.storages ?? [])
    storage.initialMwh = Math.max(
      0,
      findNamed(schedule.storages, storage.name, "storage").storedMwh[done - 1],
    );
  for (const unit of draft.thermalUnits ?? [])
    unit.initial = stateAfter(
      unit,
      findNamed(schedule.thermalUnits, unit.name, "thermal unit"),
      horizon,
      done,
    );
}
