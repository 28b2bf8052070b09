import type { Horizon, ThermalUnit } from "../../model/case.ts";
import { hoursOf, SAME_TIME_HOURS } from "../../model/periods.ts";
import { fuelCostPerHour, TOLERANCE } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { initialState } from "../../model/verifier/thermal-states.ts";
import type { EntryOf } from "./reading.ts";

export const DISPATCH_REASONS = {
  UNAVAILABLE: "OFF, because it is unavailable or has tripped.",
  MIN_DOWN_TIME: "OFF, and too recently stopped to start.",
  NOT_COMMITTED: "OFF by choice: the schedule found no gain in running it.",
  TRAJECTORY: "It follows its start-up or shut-down trajectory.",
  MUST_RUN: "ON, because it must run.",
  IN_MERIT: "ON, and its output at its marginal cost pays for its fuel.",
  MIN_UP_TIME: "ON at a loss, and too recently started to stop.",
  RAMP_DOWN: "ON at a loss, and its last output was too high to stop from.",
  COMMITTED: "ON at a loss in this period, for another cause: `Schedule.explainUnit` names it.",
};
export type DispatchReason = keyof typeof DISPATCH_REASONS;

/** What the unit's own rules and the price that it meets say of each period. */
export function dispatchReasons(
  unit: ThermalUnit,
  { state, mw }: EntryOf<"thermalUnits">,
  marginalCost: number[],
  horizon: Horizon,
): DispatchReason[] {
  const { initial, minMw, shutdownLimitMw = minMw, rampDownMwPerHour = Infinity } = unit;
  const periodHours = hoursOf(horizon);
  let previous = initialState(unit);
  let hours = initial.hours;

  function reasonAt(t: number): DispatchReason {
    const stays = state[t] === previous;
    if (state[t] === "OFF") {
      if (at(unit.available, t, 1) === 0 || at(unit.forcedOutage, t) === 1) return "UNAVAILABLE";
      return hours < (unit.minDownHours ?? 0) - SAME_TIME_HOURS ? "MIN_DOWN_TIME" : "NOT_COMMITTED";
    }
    if (state[t] !== "ON") return "TRAJECTORY";
    if (unit.mustRun) return "MUST_RUN";
    const fuelCost = at(unit.costFactor, t, 1) * fuelCostPerHour(unit, mw[t]);
    if (marginalCost[t] * mw[t] >= fuelCost * (1 - 1e-6)) return "IN_MERIT";
    if (stays && hours < (unit.minUpHours ?? 0) - SAME_TIME_HOURS) return "MIN_UP_TIME";
    const stopsFromMw = Math.min(shutdownLimitMw, minMw + rampDownMwPerHour * periodHours[t]);
    return stays && (mw[t - 1] ?? initial.mw) > stopsFromMw + TOLERANCE ? "RAMP_DOWN" : "COMMITTED";
  }

  return state.map((current, t) => {
    if (current !== previous) hours = 0;
    const reason = reasonAt(t);
    previous = current;
    hours += periodHours[t];
    return reason;
  });
}
