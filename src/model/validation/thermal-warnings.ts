import type { Case, ThermalUnit } from "../case.ts";
import { fuelCostPerHour, TOLERANCE } from "../physics.ts";
import { expand } from "../series.ts";
import { periodRanges } from "../wording.ts";
import { firstConcavePoint } from "./convexity.ts";
import type { Findings, Path } from "./problem.ts";

type Warn = (code: string, keys: Path, message: string) => void;

/** What the rules allow of thermal units but a planner seldom means. */
export function warnOfThermalUnits(source: Case, warnings: Findings): void {
  source.thermalUnits?.forEach((unit, index) => {
    const warn: Warn = (code, keys, message) => warnings.add(code, ["thermalUnits", index, ...keys], message);
    warnOfLimits(unit, warn);
    warnOfPeriods(unit, source.horizon.periods, warn);
    warnOfCostRange(unit, warn);
  });
  source.spinningReserves?.forEach(({ subsystems }, index) => {
    if (subsystems?.length === 0)
      warnings.add(
        "EMPTY_RESERVE",
        ["spinningReserves", index, "subsystems"],
        "The list is empty, so no unit counts toward this reserve. Leave it out to count all.",
      );
  });
}

function warnOfLimits(unit: ThermalUnit, warn: Warn): void {
  const { minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw, initial } = unit;
  if (startupLimitMw < minMw - TOLERANCE)
    warn(
      "CANNOT_START",
      ["startupLimitMw"],
      `The start-up limit (${startupLimitMw} MW) is below the minimum output (${minMw} MW), so the unit can never start.`,
    );
  if (shutdownLimitMw < minMw - TOLERANCE)
    warn(
      "CANNOT_STOP",
      ["shutdownLimitMw"],
      `The shut-down limit (${shutdownLimitMw} MW) is below the minimum output (${minMw} MW), so the unit cannot stop once it runs.`,
    );
  if (initial.on && (initial.mw < minMw - TOLERANCE || initial.mw > maxMw + TOLERANCE))
    warn(
      "INITIAL_OUTSIDE_LIMITS",
      ["initial", "mw"],
      `The unit is on at ${initial.mw} MW, outside its range of ${minMw} to ${maxMw} MW. Its ramps count from there.`,
    );
  if (!initial.on && !initial.trajectory && initial.mw > 0)
    warn(
      "INITIAL_OUTSIDE_LIMITS",
      ["initial", "mw"],
      `The unit is off, so its initial output of ${initial.mw} MW is taken as 0.`,
    );
  for (const key of ["startupTrajectoryMw", "shutdownTrajectoryMw"] as const) {
    if (unit[key]?.some((mw) => mw > maxMw))
      warn(
        "TRAJECTORY_ABOVE_MAXIMUM",
        [key],
        `The trajectory passes the unit's maximum output of ${maxMw} MW.`,
      );
  }
}

function warnOfPeriods(unit: ThermalUnit, periods: number, warn: Warn): void {
  const where = (values: number[], holds: (value: number) => boolean): number[] =>
    values.flatMap((value, period) => (holds(value) ? period + 1 : []));
  if (unit.reserveMw) {
    const tooHigh = where(expand(unit.reserveMw, periods), (mw) => mw > unit.maxMw - unit.minMw + TOLERANCE);
    if (tooHigh.length > 0)
      warn(
        "RESERVE_ABOVE_RANGE",
        ["reserveMw"],
        `The reserve is more than maxMw − minMw, so the unit cannot be ON in ${periodRanges(tooHigh)}.`,
      );
  }
  if (unit.mustRun) {
    const out = where(expand(unit.available, periods, 1), (available) => available === 0);
    if (out.length > 0)
      warn(
        "MUST_RUN_UNAVAILABLE",
        ["available"],
        `The unit must run but is unavailable in ${periodRanges(out)}, so the case has no schedule.`,
      );
  }
}

/** Below its first point a cost is pro rata, which can bend a convex curve the wrong way. */
function warnOfCostRange(unit: ThermalUnit, warn: Warn): void {
  const { points } = unit.cost;
  if (!points || points[0].mw <= unit.minMw + TOLERANCE || points[0].mw >= unit.maxMw) return;
  const outputsMw = [unit.minMw, points[0].mw, points[1]?.mw ?? unit.maxMw];
  if (firstConcavePoint(outputsMw.map((mw) => ({ mw, cost: fuelCostPerHour(unit, mw) }))) < 0) return;
  warn(
    "COST_STARTS_ABOVE_MINIMUM",
    ["cost", "points", 0],
    `The first point is above the minimum output (${unit.minMw} MW). Below it the cost is pro rata, which is not convex and may widen the gap.`,
  );
}
