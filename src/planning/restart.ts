import type { Horizon, ThermalUnit } from "../model/case.ts";
import { minutesIn, SAME_TIME_HOURS, trajectoryFrom } from "../model/periods.ts";
import { at } from "../model/series.ts";

/**
 * The first period, from 0, in which a unit can be ON if it has been OFF for `hoursOff` when period `from` begins.
 * It may lie past the horizon.
 */
export function firstOnPeriod(unit: ThermalUnit, horizon: Horizon, from: number, hoursOff: number): number {
  const isHeld = (t: number, hours: number): boolean =>
    hours < (unit.minDownHours ?? 0) - SAME_TIME_HOURS ||
    at(unit.available, t, 1) === 0 ||
    at(unit.forcedOutage, t) === 1;
  let t = from;
  for (let hours = hoursOff; t < horizon.periods && isHeld(t, hours); t++)
    hours += minutesIn(horizon, t) / 60;
  return t + trajectoryFrom(horizon, unit.startupTrajectoryMw ?? [], t).length;
}
