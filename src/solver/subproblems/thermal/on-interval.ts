import { ConvexCurve } from "./convex-curve.ts";
import type { ThermalPrices } from "./plan.ts";
import type { ThermalRules } from "./rules.ts";

// The dispatch of one unbroken ON interval, as a forward recursion on convex functions of the last output
// (Frangioni and Gentile, 2006). With a pull, values leave out weight / 2 · centre², which no choice changes.

/** The start of an interval that began before the horizon. */
export const BEFORE_HORIZON = -1;

/**
 * Takes the curve of an interval that began at `start` through period `t`; false if the unit cannot be ON then.
 * For a new interval the curve must hold one point, whose value is the cost so far.
 */
export function advance(
  curve: ConvexCurve,
  rules: ThermalRules,
  prices: ThermalPrices,
  start: number,
  t: number,
  stopsNext: boolean,
): boolean {
  const reservePrice = prices.reserve[t];
  const ceilingMw = stopsNext ? rules.lastCeilingMw : rules.maxMw;
  if (t === start) {
    curve.addQuadratic(-reservePrice * Math.min(ceilingMw, rules.firstMw), 0, 0);
    curve.x[0] = 0;
    curve.spread(0, rules.firstMw);
  } else {
    if (reservePrice > 0) {
      // Reserve is min(ceiling, previous + rise) − output: the first part is a function of the previous output.
      curve.addQuadratic(-reservePrice * rules.riseMw, -reservePrice, 0);
      curve.addHinge(ceilingMw - rules.riseMw, reservePrice);
    }
    curve.spread(rules.fallMw, rules.riseMw);
  }
  const highestMw = stopsNext ? Math.min(rules.lastMw, rules.highestMw[t]) : rules.highestMw[t];
  if (!curve.clip(rules.minMw, highestMw)) return false;

  const { fuel } = rules;
  const { costWeight, pull } = prices;
  curve.addQuadratic(
    costWeight * fuel.constant,
    costWeight * fuel.linear - prices.energy[t] + reservePrice - (pull ? pull.weight * pull.centreMw[t] : 0),
    costWeight * fuel.square + (pull ? pull.weight / 2 : 0),
  );
  if (costWeight > 0) for (const hinge of fuel.hinges) curve.addHinge(hinge.mw, costWeight * hinge.slope);
  return true;
}

const scratch = new ConvexCurve();

/** Writes the best outputs of the interval from `start` to `last` into `mw`. */
export function dispatchInterval(
  rules: ThermalRules,
  prices: ThermalPrices,
  start: number,
  last: number,
  mw: Float64Array,
): void {
  const first = Math.max(0, start);
  if (last < first) return;
  scratch.setPoint(rules.unit.initial.mw, 0);
  for (let t = first; t <= last; t++) {
    advance(scratch, rules, prices, start, t, t === last && last + 1 < rules.periods);
    if (t > first) mw[t - 1] = scratch.argmin;
  }
  scratch.minimum();
  mw[last] = scratch.argmin;
  for (let t = last - 1; t >= first; t--) {
    mw[t] = Math.min(mw[t + 1] + rules.fallMw, Math.max(mw[t + 1] - rules.riseMw, mw[t]));
  }
}
