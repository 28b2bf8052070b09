import type { Horizon, Limit, ThermalUnit } from "../../../model/case.ts";
import { minutesIn, trajectoryFrom } from "../../../model/periods.ts";
import { fuelCostPerHour } from "../../../model/physics.ts";
import { at } from "../../../model/series.ts";
import { OwnLimits } from "./own-limits.ts";

/** A start or a stop, in each period that it occupies. */
export interface Trajectory {
  mw: number[];
  fuelPerHour: number[];
}

/** What a thermal unit may do in one period. */
export interface PeriodRules {
  /** Turns the fuel cost of an hour into that of the period. */
  weight: number;
  /** The most output when ON. */
  highestMw: number;
  /** The most output plus spinning reserve. */
  ceilingMw: number;
  /** The ramp limits from the period before; finite. */
  riseMw: number;
  fallMw: number;
  /** The ceiling if this is the first ON period. */
  firstMw: number;
  /** The most output, and the ceiling, if this is the last ON period. */
  lastMw: number;
  lastCeilingMw: number;
  /** Whether a forced outage holds it OFF. */
  trips: boolean;
  /** The trajectories that would begin with this period. */
  startup: Trajectory;
  shutdown: Trajectory;
  own: OwnLimits | undefined;
}

export const NO_TRAJECTORY: Trajectory = { mw: [], fuelPerHour: [] };

export function trajectoryOf(
  unit: ThermalUnit,
  horizon: Horizon,
  valuesMw: number[],
  first: number,
): Trajectory {
  const mw = trajectoryFrom(horizon, valuesMw, first);
  return mw.length > 0 ? { mw, fuelPerHour: mw.map((each) => fuelCostPerHour(unit, each)) } : NO_TRAJECTORY;
}

function tripsIn(unit: ThermalUnit, t: number): boolean {
  return at(unit.forcedOutage, t) === 1;
}

/** The most output from which the unit can leave ON with period `t`. */
export function stopLimitMw(unit: ThermalUnit, horizon: Horizon, t: number): number {
  if (tripsIn(unit, t)) return Infinity;
  const fallMw = ((unit.rampDownMwPerHour ?? Infinity) * minutesIn(horizon, t)) / 60;
  return Math.min(unit.shutdownLimitMw ?? unit.minMw, unit.minMw + fallMw);
}

/** Periods share one object where nothing varies, which keeps a large fleet small and quick. */
export function periodRules(unit: ThermalUnit, horizon: Horizon, ownLimits: readonly Limit[]): PeriodRules[] {
  const { minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw } = unit;
  const widestMw = Math.max(maxMw, unit.initial.mw);
  const byFirstPeriod = (valuesMw: number[] = []): ((t: number) => Trajectory) => {
    const always = trajectoryOf(unit, horizon, valuesMw, 0);
    return (t) => (horizon.durationsMinutes ? trajectoryOf(unit, horizon, valuesMw, t) : always);
  };
  const startupFrom = byFirstPeriod(unit.startupTrajectoryMw);
  const shutdownFrom = byFirstPeriod(unit.shutdownTrajectoryMw);

  function rulesIn(t: number): PeriodRules {
    const hours = minutesIn(horizon, t) / 60;
    const ceilingMw = Math.min(maxMw, at(unit.availableMw, t, maxMw));
    const riseMw = Math.min(widestMw, (unit.rampUpMwPerHour ?? Infinity) * hours);
    const next = Math.min(t + 1, horizon.periods - 1);
    return {
      weight: at(unit.costFactor, t, 1) * hours,
      highestMw: Math.min(ceilingMw, maxMw - at(unit.reserveMw, t)),
      ceilingMw,
      riseMw,
      fallMw: Math.min(widestMw, (unit.rampDownMwPerHour ?? Infinity) * hours),
      firstMw: Math.min(ceilingMw, startupLimitMw, minMw + riseMw),
      lastMw: stopLimitMw(unit, horizon, next),
      lastCeilingMw: tripsIn(unit, next) ? ceilingMw : Math.min(ceilingMw, shutdownLimitMw),
      trips: tripsIn(unit, t),
      startup: startupFrom(t),
      shutdown: tripsIn(unit, t) ? NO_TRAJECTORY : shutdownFrom(t),
      own: OwnLimits.in(ownLimits, horizon, t),
    };
  }

  const series = [
    unit.availableMw,
    unit.costFactor,
    unit.reserveMw,
    unit.forcedOutage,
    horizon.durationsMinutes,
  ];
  const byPeriod = Array<PeriodRules>(horizon.periods).fill(rulesIn(0));
  return ownLimits.length > 0 || series.some(Array.isArray) ? byPeriod.map((_, t) => rulesIn(t)) : byPeriod;
}
