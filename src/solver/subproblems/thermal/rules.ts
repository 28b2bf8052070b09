import type { Case, ThermalUnit } from "../../../model/case.ts";
import { fuelCostPerHour, periodHours, startCost } from "../../../model/physics.ts";
import { at } from "../../../model/series.ts";

/** States are bits, so that a set of allowed states is a mask. */
export const OFF = 1;
export const STARTING = 2;
export const ON = 4;
export const STOPPING = 8;
export const ANY_STATE = OFF | STARTING | ON | STOPPING;

/** One stretch of a start or stop trajectory. */
export interface Trajectory {
  mw: number[];
  /** Fuel for a period at each value. */
  cost: number[];
}

/** A thermal unit's rules in periods, with costs per period. */
export interface ThermalRules {
  unit: ThermalUnit;
  periods: number;
  hours: number;
  minMw: number;
  maxMw: number;
  /** The maximum less the unit's own reserve. */
  highestMw: Float64Array;
  riseMw: number;
  fallMw: number;
  firstMw: number;
  lastMw: number;
  /** The ceiling of spinning reserve just before a stop. */
  lastCeilingMw: number;
  minUpPeriods: number;
  minDownPeriods: number;
  /** The first period in which the unit may leave its initial state. */
  freeFrom: number;
  /** Fuel when ON is the quadratic plus the hinges. */
  fuel: { constant: number; linear: number; square: number; hinges: { mw: number; slope: number }[] };
  /** By periods spent OFF. */
  startCosts: Float64Array;
  /** After any time OFF. */
  cheapestStart: number;
  startup: Trajectory;
  shutdown: Trajectory;
  allowed: Uint8Array;
}

function fuelOf(unit: ThermalUnit, hours: number): ThermalRules["fuel"] {
  const { points, polynomial = [] } = unit.cost;
  if (!points) {
    const [constant = 0, linear = 0, square = 0] = polynomial.map((coefficient) => coefficient * hours);
    return { constant, linear, square, hinges: [] };
  }
  const inner = points.map(({ mw }) => mw).filter((mw) => mw > unit.minMw + 1e-6 && mw < unit.maxMw - 1e-6);
  const knots = [unit.minMw, ...inner, unit.maxMw];
  const costs = knots.map((mw) => fuelCostPerHour(unit, mw) * hours);
  const slopes = knots
    .slice(1)
    .map((mw, i) => (mw > knots[i] ? (costs[i + 1] - costs[i]) / (mw - knots[i]) : 0));
  // Rounding in a file can leave a slope just below the one before. Lowering the earlier one keeps the bound true.
  for (let i = slopes.length - 2; i >= 0; i--) slopes[i] = Math.min(slopes[i], slopes[i + 1]);
  const hinges = inner
    .map((mw, i) => ({ mw, slope: slopes[i + 1] - slopes[i] }))
    .filter(({ slope }) => slope > 0);
  return { constant: costs[0] - slopes[0] * unit.minMw, linear: slopes[0], square: 0, hinges };
}

export function thermalRules(unit: ThermalUnit, source: Pick<Case, "horizon">): ThermalRules {
  const { periods } = source.horizon;
  const hours = periodHours(source);
  const { minMw, maxMw, initial } = unit;
  const periodsFor = (duration = 0): number => Math.ceil((duration - 1e-6) / hours);
  const trajectory = (mw: number[] = []): Trajectory => ({
    mw,
    cost: mw.map((value) => fuelCostPerHour(unit, value) * hours),
  });
  const widestMw = Math.max(maxMw, initial.mw);
  const riseMw = Math.min(widestMw, (unit.rampUpMwPerHour ?? Infinity) * hours);
  const fallMw = Math.min(widestMw, (unit.rampDownMwPerHour ?? Infinity) * hours);
  const allowedIn = (period: number): number =>
    (unit.mustRun ? ON : ANY_STATE) & (at(unit.available, period, 1) ? ANY_STATE : OFF);
  return {
    unit,
    periods,
    hours,
    minMw,
    maxMw,
    highestMw: Float64Array.from({ length: periods }, (_, period) => maxMw - at(unit.reserveMw, period)),
    riseMw,
    fallMw,
    firstMw: Math.min(maxMw, unit.startupLimitMw ?? minMw, minMw + riseMw),
    lastMw: Math.min(unit.shutdownLimitMw ?? minMw, minMw + fallMw),
    lastCeilingMw: Math.min(maxMw, unit.shutdownLimitMw ?? minMw),
    minUpPeriods: Math.max(1, periodsFor(unit.minUpHours)),
    minDownPeriods: Math.max(1, periodsFor(unit.minDownHours)),
    freeFrom: Math.max(
      0,
      periodsFor(((initial.on ? unit.minUpHours : unit.minDownHours) ?? 0) - initial.hours),
    ),
    fuel: fuelOf(unit, hours),
    startCosts: Float64Array.from({ length: periods + 1 }, (_, off) => startCost(unit, off * hours)),
    cheapestStart: Math.min(startCost(unit, 0), ...(unit.startCost?.steps ?? []).map(({ cost }) => cost)),
    startup: trajectory(unit.startupTrajectoryMw),
    shutdown: trajectory(unit.shutdownTrajectoryMw),
    allowed: Uint8Array.from({ length: periods }, (_, period) => allowedIn(period)),
  };
}
