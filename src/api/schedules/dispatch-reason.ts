import type { ThermalUnit } from "../../model/case.ts";
import { fuelCostPerHour } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import type { DispatchOf } from "../../store/schedules/load-dispatch.ts";
import { defineEnum } from "../schema-parts/decorators.ts";

const reasons = {
  UNAVAILABLE: "OFF, because it is unavailable.",
  MIN_DOWN_TIME: "OFF, and too recently stopped to start.",
  NOT_COMMITTED: "OFF by choice: the schedule found no gain in running it.",
  TRAJECTORY: "It follows its start-up or shut-down trajectory.",
  MUST_RUN: "ON, because it must run.",
  IN_MERIT: "ON, and its output at the subsystem's marginal cost pays for its fuel.",
  MIN_UP_TIME: "ON at a loss, and too recently started to stop.",
  RAMP_DOWN: "ON at a loss, and its last output was too high to stop from.",
  COMMITTED: "ON at a loss in this period, for the sake of others, a reserve, a saved start or the balance.",
};
type DispatchReason = keyof typeof reasons;

export const DispatchReasonEnum = defineEnum(
  "DispatchReason",
  "Why a thermal unit is in its state: the first of these that holds, read from the schedule and its prices.",
  reasons,
);

export function dispatchReasons(
  unit: ThermalUnit,
  { state, mw }: DispatchOf<"thermalUnits">,
  marginalCost: number[],
  periodHours: number,
): DispatchReason[] {
  const { initial, minMw, shutdownLimitMw = minMw, rampDownMwPerHour = Infinity } = unit;
  const stopsFromMw = Math.min(shutdownLimitMw, minMw + rampDownMwPerHour * periodHours);
  let previous = initial.trajectory?.state ?? (initial.on ? "ON" : "OFF");
  let hours = initial.hours;

  function reasonAt(t: number): DispatchReason {
    const stays = state[t] === previous;
    if (state[t] === "OFF") {
      if (at(unit.available, t, 1) === 0) return "UNAVAILABLE";
      return hours < (unit.minDownHours ?? 0) - 1e-9 ? "MIN_DOWN_TIME" : "NOT_COMMITTED";
    }
    if (state[t] !== "ON") return "TRAJECTORY";
    if (unit.mustRun) return "MUST_RUN";
    if (marginalCost[t] * mw[t] >= fuelCostPerHour(unit, mw[t]) * (1 - 1e-6)) return "IN_MERIT";
    if (stays && hours < (unit.minUpHours ?? 0) - 1e-9) return "MIN_UP_TIME";
    return stays && (mw[t - 1] ?? initial.mw) > stopsFromMw + 1e-3 ? "RAMP_DOWN" : "COMMITTED";
  }

  return state.map((current, t) => {
    if (current !== previous) hours = 0;
    const reason = reasonAt(t);
    previous = current;
    hours += periodHours;
    return reason;
  });
}
