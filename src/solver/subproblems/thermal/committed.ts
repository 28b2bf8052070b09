import { startCost } from "../../../model/physics.ts";
import { BEFORE_HORIZON, initialState, OFF, ON, type ThermalRules, trajectoryIn } from "./rules.ts";

/** What is left to choose in one period when a unit's states are fixed. The unit's own limits are not in it. */
export interface CommittedPeriod {
  /** The range of output; its ends are equal when the unit is not ON. */
  lowMw: number;
  highMw: number;
  /** The ramp limits from the period before, where both are ON and within the horizon; otherwise Infinity. */
  riseMw: number;
  fallMw: number;
  /** The most output plus spinning reserve, but for the previous output plus `riseMw`; 0 when not ON. */
  ceilingMw: number;
  /** Turns the fuel cost of an hour into that of the period; 0 when OFF. */
  weight: number;
}

function periodOn(rules: ThermalRules, state: Uint8Array, t: number): CommittedPeriod {
  const { initial, rampUpMwPerHour, rampDownMwPerHour } = rules.unit;
  const period = rules.byPeriod[t];
  const wasOn = t === 0 ? initial.on : state[t - 1] === ON;
  const stopsNext = t + 1 < rules.periods && state[t + 1] !== ON;
  let lowMw = rules.minMw;
  let ceilingMw = stopsNext ? period.lastCeilingMw : period.ceilingMw;
  if (!wasOn) {
    ceilingMw = Math.min(ceilingMw, period.firstMw);
  } else if (t === 0) {
    lowMw = Math.max(lowMw, initial.mw - period.fallMw);
    ceilingMw = Math.min(ceilingMw, initial.mw + period.riseMw);
  }
  const highMw = Math.min(period.highestMw, ceilingMw, stopsNext ? period.lastMw : Infinity);
  const follows = wasOn && t > 0;
  return {
    // Rounding can cross the ends of a range that is one point.
    lowMw: Math.min(lowMw, highMw),
    highMw,
    riseMw: follows && rampUpMwPerHour !== undefined ? period.riseMw : Infinity,
    fallMw: follows && rampDownMwPerHour !== undefined ? period.fallMw : Infinity,
    ceilingMw,
    weight: period.weight,
  };
}

/** `state` must be that of a plan that keeps the unit's rules. */
export function committedPeriods(rules: ThermalRules, state: Uint8Array): CommittedPeriod[] {
  let first = BEFORE_HORIZON;
  return rules.byPeriod.map(({ weight }, t) => {
    if (state[t] !== (t === 0 ? initialState(rules) : state[t - 1])) first = t;
    if (state[t] === ON) return periodOn(rules, state, t);
    const isOff = state[t] === OFF;
    const mw = isOff ? 0 : trajectoryIn(rules, state[t], first).mw[t - Math.max(0, first)];
    return {
      lowMw: mw,
      highMw: mw,
      riseMw: Infinity,
      fallMw: Infinity,
      ceilingMw: 0,
      weight: isOff ? 0 : weight,
    };
  });
}

/** What the starts and stops among these states cost. */
export function transitionCost(rules: ThermalRules, state: Uint8Array): number {
  const { unit, startHours } = rules;
  let cost = 0;
  let previous = initialState(rules);
  let sinceHours = -unit.initial.hours;
  for (let t = 0; t < rules.periods; t++) {
    if (state[t] === previous) continue;
    if (previous === OFF) cost += startCost(unit, startHours[t] - sinceHours);
    if (previous === ON) cost += unit.stopCost ?? 0;
    previous = state[t];
    sinceHours = startHours[t];
  }
  return cost;
}
