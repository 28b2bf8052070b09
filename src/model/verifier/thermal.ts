import type { ThermalUnit } from "../case.ts";
import { fuelCostPerHour, startCost } from "../physics.ts";
import type { Schedule, ThermalState } from "../schedule.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

export function verifyThermalUnit(
  unit: ThermalUnit,
  { state, mw }: Schedule["thermalUnits"][number],
  ledger: Ledger,
): void {
  const { judge, periods, periodHours, cost } = ledger;
  const { name, minMw, maxMw, initial, startupLimitMw = minMw, shutdownLimitMw = minMw } = unit;
  const { startupTrajectoryMw: starting = [], shutdownTrajectoryMw: stopping = [] } = unit;
  const riseMw = (unit.rampUpMwPerHour ?? Infinity) * periodHours;
  const fallMw = (unit.rampDownMwPerHour ?? Infinity) * periodHours;
  const supplyMw = ledger.supplyMw.get(unit.subsystem)!;
  const headroomMw = ledger.headroomMw.get(unit.subsystem)!;

  let previous: ThermalState = initial.trajectory?.state ?? (initial.on ? "ON" : "OFF");
  let previousMw = initial.mw;
  // The time spent in `previous`: hours matter when ON or OFF, periods in a trajectory.
  let hours = initial.hours;
  let periodsDone = initial.trajectory?.periodsDone ?? 0;

  for (let period = 0; period < periods; period++) {
    const current = state[period];
    const outputMw = mw[period];
    const changes = current !== previous;
    const mayStay = previous === "ON" || previous === "OFF";
    const next = successor(previous, periodsDone, starting.length, stopping.length);
    if (current !== next && (changes || !mayStay))
      judge.broken(
        "THERMAL_STATE",
        name,
        period,
        `it is ${current} where ${mayStay ? `${previous} or ` : ""}${next} is due`,
      );
    if (unit.mustRun && current !== "ON")
      judge.broken("MUST_RUN", name, period, `it must run but is ${current}`);
    if (current !== "OFF" && at(unit.available, period, 1) === 0)
      judge.broken("UNAVAILABLE", name, period, `it is unavailable but ${current}`);

    if (changes && previous === "OFF") {
      judge.within("MIN_DOWN_TIME", name, period, hours, unit.minDownHours ?? 0, Infinity);
      ledger.startCosts[period] += startCost(unit, hours);
    } else if (changes && previous === "ON") {
      judge.within("MIN_UP_TIME", name, period, hours, unit.minUpHours ?? 0, Infinity);
      judge.within(
        "SHUTDOWN_LIMIT",
        name,
        period,
        previousMw,
        -Infinity,
        Math.min(shutdownLimitMw, minMw + fallMw),
      );
    }
    if (changes) hours = periodsDone = 0;

    if (current === "ON") {
      const reachMw = changes ? Math.min(startupLimitMw, minMw + riseMw) : previousMw + riseMw;
      judge.within("THERMAL_OUTPUT", name, period, outputMw, minMw, maxMw - at(unit.reserveMw, period));
      if (changes) judge.within("STARTUP_LIMIT", name, period, outputMw, -Infinity, reachMw);
      else judge.within("RAMP", name, period, outputMw, previousMw - fallMw, reachMw);
      const stopsNext = period + 1 < periods && state[period + 1] !== "ON";
      headroomMw[period] += Math.max(
        0,
        Math.min(maxMw, reachMw, stopsNext ? shutdownLimitMw : Infinity) - outputMw,
      );
    } else if (current === "OFF") {
      judge.within("THERMAL_OUTPUT", name, period, outputMw, 0, 0);
    } else {
      const dueMw = (current === "STARTING" ? starting : stopping)[periodsDone];
      if (dueMw !== undefined) judge.within("TRAJECTORY", name, period, outputMw, dueMw, dueMw);
    }

    if (current !== "OFF") cost.fuel += fuelCostPerHour(unit, outputMw) * periodHours;
    supplyMw[period] += outputMw;
    previous = current;
    previousMw = outputMw;
    hours += periodHours;
    periodsDone++;
  }
}

/** The state that a trajectory dictates next, or that a unit which leaves ON or OFF enters. */
function successor(
  state: ThermalState,
  periodsDone: number,
  startingPeriods: number,
  stoppingPeriods: number,
): ThermalState {
  switch (state) {
    case "OFF":
      return startingPeriods > 0 ? "STARTING" : "ON";
    case "STARTING":
      return periodsDone < startingPeriods ? "STARTING" : "ON";
    case "ON":
      return stoppingPeriods > 0 ? "STOPPING" : "OFF";
    case "STOPPING":
      return periodsDone < stoppingPeriods ? "STOPPING" : "OFF";
  }
}
