import type { Case, ThermalUnit } from "../case.ts";
import { fuelCostPerHour, TOLERANCE } from "../physics.ts";
import { at, expand } from "../series.ts";
import { periodRanges, quote } from "../wording.ts";
import { firstConcavePoint } from "./convexity.ts";
import { warnOfOutages } from "./outage-warnings.ts";
import type { Findings, Warn } from "./problem.ts";

/** Units keep a few per cent as reserve. From this share of the maximum on, the room looks like a derating. */
const DERATING_SHARE = 0.15;

/** What the rules allow of thermal units but a planner seldom means. */
export function warnOfThermalUnits(source: Case, warnings: Findings): void {
  source.thermalUnits?.forEach((unit, index) => {
    const warn: Warn = (code, keys, message) => warnings.add(code, ["thermalUnits", index, ...keys], message);
    warnOfLimits(unit, warn);
    warnOfPeriods(unit, source, warn);
    warnOfOutages(unit, source.horizon, warn);
    warnOfCostRange(unit, warn);
    warnOfRounding(unit, warn);
  });
  warnOfConfigurations(source, warnings);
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
  if (unit.startupLimitMw === undefined && minMw <= TOLERANCE && maxMw > TOLERANCE && mayStart(unit))
    warn(
      "STARTS_AT_ZERO",
      ["startupLimitMw"],
      `The start-up limit is minMw by default, which is 0 here, so the unit gives nothing in its first ON period. Set "startupLimitMw".`,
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

/** A unit that is ON, and can idle at no cost, has no reason to stop and start again. */
function mayStart(unit: ThermalUnit): boolean {
  if (!unit.initial.on || unit.available !== undefined || unit.forcedOutage !== undefined) return true;
  return !unit.mustRun && fuelCostPerHour(unit, 0) > 0;
}

function warnOfPeriods(
  unit: ThermalUnit,
  { horizon: { periods }, spinningReserves = [] }: Case,
  warn: Warn,
): void {
  const where = (values: number[], holds: (value: number, period: number) => boolean): number[] =>
    values.flatMap((value, period) => (holds(value, period) ? period + 1 : []));
  if (unit.reserveMw) {
    const tooHigh = where(expand(unit.reserveMw, periods), (mw) => mw > unit.maxMw - unit.minMw + TOLERANCE);
    if (tooHigh.length > 0)
      warn(
        "RESERVE_ABOVE_RANGE",
        ["reserveMw"],
        `The reserve is more than maxMw − minMw, so the unit cannot be ON in ${periodRanges(tooHigh)}.`,
      );

    const roomMw = expand(unit.reserveMw, periods);
    const isDerating = Math.max(...roomMw) >= DERATING_SHARE * unit.maxMw && unit.availableMw === undefined;
    const pool = spinningReserves.find(({ subsystems }) => subsystems?.includes(unit.subsystem) ?? true);
    if (isDerating && pool && tooHigh.length === 0 && unit.maxMw > 0)
      warn(
        "RESERVE_AS_DERATING",
        ["reserveMw"],
        `This room counts toward the spinning reserve ${quote(pool.name)}. If the unit is derated and cannot rise into it, use "availableMw".`,
      );
  }
  if (unit.availableMw !== undefined) {
    const isOffered = (period: number): boolean =>
      at(unit.available, period, 1) === 1 && at(unit.forcedOutage, period) === 0;
    const tooLow = where(
      expand(unit.availableMw, periods),
      (mw, period) => mw < unit.minMw - TOLERANCE && isOffered(period),
    );
    if (tooLow.length > 0)
      warn(
        "DERATED_BELOW_MINIMUM",
        ["availableMw"],
        `It is below the minimum output (${unit.minMw} MW), so the unit cannot be ON in ${periodRanges(tooLow)}.`,
      );
  }
}

function warnOfConfigurations({ thermalUnits = [] }: Case, warnings: Findings): void {
  const counts = new Map<string | undefined, number>();
  for (const { configurationOf } of thermalUnits)
    counts.set(configurationOf, (counts.get(configurationOf) ?? 0) + 1);
  thermalUnits.forEach(({ configurationOf: plant, mustRun, forcedOutage }, index) => {
    if (plant === undefined) return;
    const path = ["thermalUnits", index, "configurationOf"];
    if (counts.get(plant) === 1)
      warnings.add("NO_EFFECT", path, `No other unit is a configuration of ${quote(plant)}.`);
    else if (mustRun && forcedOutage === undefined)
      warnings.add(
        "CONFIGURATION_MUST_RUN",
        path,
        `The unit must run, so no other configuration of ${quote(plant)} can.`,
      );
  });
}

function warnOfRounding({ cost: { points = [] } }: ThermalUnit, warn: Warn): void {
  const bend = firstConcavePoint(points);
  if (bend >= 0)
    warn(
      "COST_ROUNDED",
      ["cost", "points", bend],
      `The slope falls at ${points[bend].mw} MW, by no more than the rounding of the points explains. The cost is taken as given.`,
    );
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
