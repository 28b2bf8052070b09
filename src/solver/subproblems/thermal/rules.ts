import type { Case, Horizon, Limit, ThermalUnit } from "../../../model/case.ts";
import { startHoursOf } from "../../../model/periods.ts";
import { startCost } from "../../../model/physics.ts";
import { at } from "../../../model/series.ts";
import { type CostCurve, fuelOf } from "./fuel.ts";
import {
  NO_TRAJECTORY,
  type PeriodRules,
  periodRules,
  stopLimitMw,
  type Trajectory,
  trajectoryOf,
} from "./period-rules.ts";

/** States are bits, so that a set of allowed states is a mask. */
export const OFF = 1;
export const STARTING = 2;
export const ON = 4;
export const STOPPING = 8;
export const ANY_STATE = OFF | STARTING | ON | STOPPING;

/** A minimum time that is missed by less is kept: files round such times as a third of an hour. */
const TIME_SLACK_HOURS = 1e-6;

/** A thermal unit's rules, in periods. */
export interface ThermalRules {
  unit: ThermalUnit;
  horizon: Horizon;
  ownLimits: readonly Limit[];
  periods: number;
  /** When each period begins, and then when the last one ends. */
  startHours: number[];
  minMw: number;
  maxMw: number;
  /** The most output in any state. */
  peakMw: number;
  byPeriod: PeriodRules[];
  /** The cost of an hour ON. */
  fuel: CostCurve;
  /** By the first period in ON, and in OFF: the first period in which the unit may have left that state. */
  onUntil: number[];
  offUntil: number[];
  /** The same for its initial state. */
  freeFrom: number;
  /** Whether `initial.mw` lets it leave ON with the first period. */
  mayStopAtOnce: boolean;
  /** What is left of the trajectory that it begins in. */
  underWay: Trajectory;
  /** Every output that a trajectory can give. */
  trajectoryPoints: { mw: number; fuelPerHour: number }[];
  /** By periods spent OFF, if periods are equal. */
  startCosts: Float64Array | undefined;
  /** After any time OFF. */
  cheapestStart: number;
  /** What its own limits would cost if it were OFF throughout. */
  offPenalty: number;
  allowed: Uint8Array;
}

/** For each period, the first later one that begins so many hours after it; `periods` if there is none. */
function periodsAfter(startHours: number[], hours = 0): number[] {
  const periods = startHours.length - 1;
  let later = 0;
  return startHours.slice(1).map((_, t) => {
    while (later < periods && (later <= t || startHours[later] - startHours[t] < hours - TIME_SLACK_HOURS))
      later++;
    return later;
  });
}

function initialHold({ initial, minUpHours, minDownHours }: ThermalUnit, startHours: number[]): number {
  const dueHours = ((initial.on ? minUpHours : minDownHours) ?? 0) - initial.hours;
  const free = startHours.findIndex((hours) => hours >= dueHours - TIME_SLACK_HOURS);
  return free < 0 ? startHours.length - 1 : free;
}

/** The one course of a unit that must run: ON, but for its forced outages and its quickest return from each. */
function mustRunStates({ unit, byPeriod, offUntil, freeFrom }: ThermalRules): number[] {
  const { initial } = unit;
  let [isOut, heldUntil, startingUntil] = [false, 0, 0];
  return byPeriod.map(({ trips, startup }, t) => {
    if (trips && !isOut) {
      const wasOff = t === 0 && !initial.on && !initial.trajectory;
      [isOut, heldUntil] = [true, wasOff ? freeFrom : offUntil[t]];
    }
    if (isOut && (trips || t < heldUntil || !at(unit.available, t, 1))) return OFF;
    if (isOut) [isOut, startingUntil] = [false, t + startup.mw.length];
    return t < startingUntil ? STARTING : ON;
  });
}

function allowedStates(rules: ThermalRules): number[] {
  const { unit, byPeriod } = rules;
  const course = unit.mustRun ? mustRunStates(rules) : undefined;
  return byPeriod.map(({ trips, own, highestMw }, t) => {
    let mask = course?.[t] ?? ANY_STATE;
    if (trips || !at(unit.available, t, 1)) mask &= OFF;
    if (own && !own.permit(0)) mask &= ~OFF;
    if (Math.max(unit.minMw, own?.lowMw ?? 0) > Math.min(highestMw, own?.highMw ?? Infinity) + 1e-9)
      mask &= ~ON;
    return mask;
  });
}

function pointsOf(trajectories: Trajectory[]): ThermalRules["trajectoryPoints"] {
  const fuelByMw = new Map<number, number>();
  for (const { mw, fuelPerHour } of new Set(trajectories))
    mw.forEach((each, k) => fuelByMw.set(each, fuelPerHour[k]));
  return [...fuelByMw].map(([mw, fuelPerHour]) => ({ mw, fuelPerHour }));
}

function trajectoryUnderWay(unit: ThermalUnit, horizon: Horizon): Trajectory {
  const { trajectory } = unit.initial;
  if (!trajectory) return NO_TRAJECTORY;
  const valuesMw = trajectory.state === "STARTING" ? unit.startupTrajectoryMw : unit.shutdownTrajectoryMw;
  return trajectoryOf(unit, horizon, valuesMw!.slice(trajectory.periodsDone), 0);
}

/** `ownLimits` are limits for which `isOwnLimit` holds. */
export function thermalRules(
  unit: ThermalUnit,
  { horizon }: Pick<Case, "horizon">,
  ownLimits: readonly Limit[] = [],
): ThermalRules {
  const { periods } = horizon;
  const startHours = startHoursOf(horizon);
  const byPeriod = periodRules(unit, horizon, ownLimits);
  const underWay = trajectoryUnderWay(unit, horizon);
  const trajectoryPoints = pointsOf([
    underWay,
    ...[...new Set(byPeriod)].flatMap(({ startup, shutdown }) => [startup, shutdown]),
  ]);

  // A trip ends any minimum up time.
  const onUntil = periodsAfter(startHours, unit.minUpHours);
  let nextTrip = periods;
  for (let t = periods - 1; t >= 0; t--) {
    onUntil[t] = Math.min(onUntil[t], nextTrip);
    if (byPeriod[t].trips) nextTrip = t;
  }
  const rules: ThermalRules = {
    unit,
    horizon,
    ownLimits,
    periods,
    startHours,
    minMw: unit.minMw,
    maxMw: unit.maxMw,
    peakMw: trajectoryPoints.reduce((most, { mw }) => Math.max(most, mw), unit.maxMw),
    byPeriod,
    fuel: fuelOf(unit),
    onUntil,
    offUntil: periodsAfter(startHours, unit.minDownHours),
    freeFrom: Math.min(initialHold(unit, startHours), unit.initial.on ? nextTrip : periods),
    mayStopAtOnce: unit.initial.mw <= stopLimitMw(unit, horizon, 0) + 1e-6,
    underWay,
    trajectoryPoints,
    startCosts: horizon.durationsMinutes
      ? undefined
      : new Float64Array(startHours.map((hours) => startCost(unit, hours))),
    cheapestStart: Math.min(startCost(unit, 0), ...(unit.startCost?.steps ?? []).map(({ cost }) => cost)),
    offPenalty: byPeriod.reduce((sum, { own }) => sum + (own?.offPenalty ?? 0), 0),
    allowed: new Uint8Array(periods),
  };
  rules.allowed.set(allowedStates(rules));
  return rules;
}

/** The start of a state that began before the horizon. */
export const BEFORE_HORIZON = -1;

/** The trajectory of a unit that is STARTING or STOPPING from period `first` on. */
export function trajectoryIn(rules: ThermalRules, state: number, first: number): Trajectory {
  if (first === BEFORE_HORIZON) return rules.underWay;
  return state === STARTING ? rules.byPeriod[first].startup : rules.byPeriod[first].shutdown;
}

export function initialState({ unit: { initial } }: ThermalRules): number {
  if (initial.trajectory) return initial.trajectory.state === "STARTING" ? STARTING : STOPPING;
  return initial.on ? ON : OFF;
}
