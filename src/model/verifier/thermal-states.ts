import type { ThermalUnit } from "../case.ts";
import { SAME_TIME_HOURS, trajectoryFrom } from "../periods.ts";
import { startCost } from "../physics.ts";
import type { Schedule, ThermalState } from "../schedule.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

export function initialState({ initial }: ThermalUnit): ThermalState {
  return initial.trajectory?.state ?? (initial.on ? "ON" : "OFF");
}

/** The order of a unit's states, the time spent in each, its trajectories, and what its starts and stops cost. */
export function verifyStates(
  unit: ThermalUnit,
  { state, mw }: Schedule["thermalUnits"][number],
  ledger: Ledger,
): void {
  const { judge, periods, horizon } = ledger;
  const { name, initial } = unit;
  const trajectoryOf = (entered: ThermalState, period: number, stepsDone = 0): number[] => {
    if (entered === "ON" || entered === "OFF") return [];
    const valuesMw = (entered === "STARTING" ? unit.startupTrajectoryMw : unit.shutdownTrajectoryMw) ?? [];
    return trajectoryFrom(horizon, valuesMw.slice(stepsDone), period);
  };

  let previous = initialState(unit);
  let hoursInState = initial.hours;
  // What is left of the trajectory that the unit is in.
  let dueMw = trajectoryOf(previous, 0, initial.trajectory?.periodsDone);
  // From a forced outage until the unit is ON again.
  let isReturning = false;

  function successor(period: number): ThermalState {
    if (previous === "OFF") return trajectoryOf("STARTING", period).length > 0 ? "STARTING" : "ON";
    if (previous === "ON") return trajectoryOf("STOPPING", period).length > 0 ? "STOPPING" : "OFF";
    if (dueMw.length > 0) return previous;
    return previous === "STARTING" ? "ON" : "OFF";
  }

  function verifyOrder(current: ThermalState, period: number): void {
    const mayStay = previous === "ON" || previous === "OFF";
    if (mayStay && current === previous) return;
    const next = successor(period);
    if (current !== next)
      judge.broken(
        "THERMAL_STATE",
        name,
        period,
        `it is ${current} where ${mayStay ? `${previous} or ` : ""}${next} is due`,
      );
    if (previous === "OFF")
      judge.within("MIN_DOWN_TIME", name, period, hoursInState, unit.minDownHours ?? 0, Infinity);
    if (previous === "ON")
      judge.within("MIN_UP_TIME", name, period, hoursInState, unit.minUpHours ?? 0, Infinity);
  }

  function verifyMustRun(current: ThermalState, period: number): void {
    if (current === "ON" || (isReturning && current === "STARTING")) return;
    const isHeldOff =
      hoursInState < (unit.minDownHours ?? 0) - SAME_TIME_HOURS || at(unit.available, period, 1) === 0;
    if (!(isReturning && current === "OFF" && isHeldOff))
      judge.broken("MUST_RUN", name, period, `it must run but is ${current}`);
  }

  for (let period = 0; period < periods; period++) {
    const current = state[period];
    if (at(unit.forcedOutage, period) === 1) {
      if (current !== "OFF") judge.broken("FORCED_OUTAGE", name, period, `it has tripped but is ${current}`);
      isReturning = true;
    } else {
      verifyOrder(current, period);
      if (unit.mustRun) verifyMustRun(current, period);
      if (current === "ON") isReturning = false;
    }
    if (current !== "OFF" && at(unit.available, period, 1) === 0)
      judge.broken("UNAVAILABLE", name, period, `it is unavailable but ${current}`);

    if (current !== previous) {
      if (previous === "OFF") ledger.startCosts[period] += startCost(unit, hoursInState);
      if (previous === "ON") ledger.startCosts[period] += unit.stopCost ?? 0;
      hoursInState = 0;
      dueMw = trajectoryOf(current, period);
    }
    const trajectoryMw = dueMw.shift();
    if (trajectoryMw !== undefined)
      judge.within("TRAJECTORY", name, period, mw[period], trajectoryMw, trajectoryMw);
    previous = current;
    hoursInState += ledger.hours[period];
  }
}
