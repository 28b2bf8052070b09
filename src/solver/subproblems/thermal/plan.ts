import { fuelCostPerHour } from "../../../model/physics.ts";
import { transitionCost } from "./committed.ts";
import { OFF, ON, type ThermalRules } from "./rules.ts";

/** What one thermal unit does over the horizon. */
export interface ThermalPlan {
  state: Uint8Array;
  mw: Float64Array;
  reserveMw: Float64Array;
  /** Fuel, starts, stops and the penalties of its own limits. */
  cost: number;
}

/** What a unit is paid for a MW in each period. */
export interface ThermalPrices {
  energy: Float64Array;
  /** Never negative. */
  reserve: Float64Array;
  /** What it is paid for each period in ON, and for each in which it is not OFF. Of any sign. */
  on?: Float64Array;
  busy?: Float64Array;
  /** 0 leaves the unit's own costs out, as a proof of infeasibility needs. */
  costWeight: number;
  /** The augmented Lagrangian's term: weight / 2 · (mw − centre)². */
  pull?: { weight: number; centreMw: Float64Array };
}

/** Works out the reserve and the cost of the given states and outputs. */
export function completePlan(rules: ThermalRules, state: Uint8Array, mw: Float64Array): ThermalPlan {
  const { unit, periods, byPeriod } = rules;
  const { initial } = unit;
  const reserveMw = new Float64Array(periods);
  let cost = transitionCost(rules, state);
  for (let t = 0; t < periods; t++) {
    const period = byPeriod[t];
    if (period.own) cost += period.own.penalty(mw[t], state[t] === ON);
    if (state[t] === OFF) continue;
    cost += fuelCostPerHour(unit, mw[t]) * period.weight;
    if (state[t] !== ON) continue;
    const wasOn = t === 0 ? initial.on : state[t - 1] === ON;
    const reachMw = wasOn ? (t === 0 ? initial.mw : mw[t - 1]) + period.riseMw : period.firstMw;
    const stopsNext = t + 1 < periods && state[t + 1] !== ON;
    reserveMw[t] = Math.max(
      0,
      Math.min(reachMw, stopsNext ? period.lastCeilingMw : period.ceilingMw) - mw[t],
    );
  }
  return { state, mw, reserveMw, cost };
}

/** What a unit is paid for being in a state, whatever its output. */
export function statePrice({ on, busy }: ThermalPrices, state: number, t: number): number {
  return (on && state === ON ? on[t] : 0) + (busy && state !== OFF ? busy[t] : 0);
}

/** A plan's cost less what it earns. */
export function netCost(plan: ThermalPlan, prices: ThermalPrices): number {
  let net = prices.costWeight * plan.cost;
  for (let t = 0; t < plan.mw.length; t++)
    net -=
      prices.energy[t] * plan.mw[t] +
      prices.reserve[t] * plan.reserveMw[t] +
      statePrice(prices, plan.state[t], t);
  return net;
}

export function obeys(state: Uint8Array, allowed: Uint8Array): boolean {
  for (let t = 0; t < state.length; t++) if (!(state[t] & allowed[t])) return false;
  return true;
}
