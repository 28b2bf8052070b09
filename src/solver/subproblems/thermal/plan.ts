import { fuelCostPerHour, startCost } from "../../../model/physics.ts";
import { OFF, ON, type ThermalRules } from "./rules.ts";

/** What one thermal unit does over the horizon. */
export interface ThermalPlan {
  state: Uint8Array;
  mw: Float64Array;
  reserveMw: Float64Array;
  /** Fuel and starts. */
  cost: number;
}

/** What a unit is paid for a MW in each period. */
export interface ThermalPrices {
  energy: Float64Array;
  /** Never negative. */
  reserve: Float64Array;
  /** 0 leaves the unit's own costs out, as a proof of infeasibility needs. */
  costWeight: number;
  /** The augmented Lagrangian's term: weight / 2 · (mw − centre)². */
  pull?: { weight: number; centreMw: Float64Array };
}

/** Works out the reserve and the cost of the given states and outputs. */
export function completePlan(rules: ThermalRules, state: Uint8Array, mw: Float64Array): ThermalPlan {
  const { unit, periods, hours } = rules;
  const { initial } = unit;
  const reserveMw = new Float64Array(periods);
  let cost = 0;
  let hoursOff = initial.on || initial.trajectory ? -1 : initial.hours;
  for (let t = 0; t < periods; t++) {
    if (state[t] === OFF) {
      hoursOff = Math.max(0, hoursOff) + hours;
      continue;
    }
    if (hoursOff >= 0) cost += startCost(unit, hoursOff);
    hoursOff = -1;
    cost += fuelCostPerHour(unit, mw[t]) * hours;
    if (state[t] !== ON) continue;
    const wasOn = t === 0 ? initial.on : state[t - 1] === ON;
    const reachMw = wasOn ? (t === 0 ? initial.mw : mw[t - 1]) + rules.riseMw : rules.firstMw;
    const stopsNext = t + 1 < periods && state[t + 1] !== ON;
    reserveMw[t] = Math.max(0, Math.min(reachMw, stopsNext ? rules.lastCeilingMw : rules.maxMw) - mw[t]);
  }
  return { state, mw, reserveMw, cost };
}

/** A plan's cost less what it earns. */
export function netCost(plan: ThermalPlan, prices: ThermalPrices): number {
  let net = prices.costWeight * plan.cost;
  for (let t = 0; t < plan.mw.length; t++)
    net -= prices.energy[t] * plan.mw[t] + prices.reserve[t] * plan.reserveMw[t];
  return net;
}

export function obeys(state: Uint8Array, allowed: Uint8Array): boolean {
  for (let t = 0; t < state.length; t++) if (!(state[t] & allowed[t])) return false;
  return true;
}
