import type { Horizon, ThermalUnit } from "../case.ts";
import { minutesIn, trajectoryFrom } from "../periods.ts";
import { TOLERANCE } from "../physics.ts";
import { at } from "../series.ts";
import { periodRanges } from "../wording.ts";
import type { Warn } from "./problem.ts";

const USE_FORCED_OUTAGE = 'For a unit that trips, use "forcedOutage".';

/** Where `available` takes out a unit that its other rules keep ON. */
export function warnOfOutages(unit: ThermalUnit, horizon: Horizon, warn: Warn): void {
  const unavailable = unavailableByPlan(unit, horizon.periods);
  if (unavailable.length === 0) return;
  if (unit.mustRun)
    warn(
      "MUST_RUN_UNAVAILABLE",
      ["available"],
      `The unit must run but is unavailable in ${periodRanges(unavailable.map((period) => period + 1))}, so the case has no schedule. ${USE_FORCED_OUTAGE}`,
    );
  else if (unit.initial.on && !canBeOffBy(unit, horizon, unavailable[0]))
    warn(
      "CANNOT_STOP_IN_TIME",
      ["available"],
      `The unit starts at ${unit.initial.mw} MW and cannot be OFF by period ${unavailable[0] + 1}, where it is unavailable, so the case has no schedule. ${USE_FORCED_OUTAGE}`,
    );
}

/** The periods, from 0, in which the unit is unavailable before any trip; after one, it may be OFF anyway. */
function unavailableByPlan({ available, forcedOutage }: ThermalUnit, periods: number): number[] {
  const found = [];
  for (let period = 0; period < periods && at(forcedOutage, period) === 0; period++)
    if (at(available, period, 1) === 0) found.push(period);
  return found;
}

/** For a unit that is ON at the start and ramps down as fast as it can. */
function canBeOffBy(unit: ThermalUnit, horizon: Horizon, offPeriod: number): boolean {
  const { minMw, shutdownLimitMw = minMw, minUpHours = 0, shutdownTrajectoryMw = [] } = unit;
  let { mw, hours } = unit.initial;
  for (let stop = 0; stop <= offPeriod; stop++) {
    const periodHours = minutesIn(horizon, stop) / 60;
    const fallMw = (unit.rampDownMwPerHour ?? Infinity) * periodHours;
    const mayStop =
      hours >= minUpHours - TOLERANCE && mw <= Math.min(shutdownLimitMw, minMw + fallMw) + TOLERANCE;
    if (mayStop && stop + trajectoryFrom(horizon, shutdownTrajectoryMw, stop).length <= offPeriod)
      return true;
    mw = Math.max(minMw, mw - fallMw);
    hours += periodHours;
  }
  return false;
}
