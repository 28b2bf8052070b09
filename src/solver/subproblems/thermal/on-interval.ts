import { ConvexCurve } from "./convex-curve.ts";
import type { CostCurve } from "./fuel.ts";
import { statePrice, type ThermalPrices } from "./plan.ts";
import { ON, type ThermalRules } from "./rules.ts";

// The dispatch of one unbroken ON interval, as a forward recursion on convex functions of the last output
// (Frangioni and Gentile, 2006). With a pull, values leave out weight / 2 · centre², which no choice changes.

function addHinges(curve: ConvexCurve, { hinges }: CostCurve, weight: number): void {
  if (weight > 0)
    for (let k = 0; k < hinges.length; k++) curve.addHinge(hinges[k].mw, weight * hinges[k].slope);
}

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
  const period = rules.byPeriod[t];
  const reservePrice = prices.reserve[t];
  const ceilingMw = stopsNext ? period.lastCeilingMw : period.ceilingMw;
  if (t === start) {
    curve.addQuadratic(-reservePrice * Math.min(ceilingMw, period.firstMw), 0, 0);
    curve.x[0] = 0;
    curve.spread(0, period.firstMw);
  } else {
    if (reservePrice > 0) {
      // Reserve is min(ceiling, previous + rise) − output: the first part is a function of the previous output.
      curve.addQuadratic(-reservePrice * period.riseMw, -reservePrice, 0);
      curve.addHinge(ceilingMw - period.riseMw, reservePrice);
    }
    curve.spread(period.fallMw, period.riseMw);
  }
  if (!curve.clip(rules.minMw, stopsNext ? Math.min(period.lastMw, period.highestMw) : period.highestMw))
    return false;

  const { fuel } = rules;
  const { costWeight, pull } = prices;
  const { own } = period;
  if (own) {
    if (!curve.clip(own.lowMw, own.highMw)) return false;
    curve.addQuadratic(costWeight * own.onPenalty.constant, costWeight * own.onPenalty.linear, 0);
    addHinges(curve, own.onPenalty, costWeight);
  }
  const fuelWeight = costWeight * period.weight;
  curve.addQuadratic(
    fuelWeight * fuel.constant - statePrice(prices, ON, t),
    fuelWeight * fuel.linear - prices.energy[t] + reservePrice - (pull ? pull.weight * pull.centreMw[t] : 0),
    fuelWeight * fuel.square + (pull ? pull.weight / 2 : 0),
  );
  addHinges(curve, fuel, fuelWeight);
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
    const { riseMw, fallMw } = rules.byPeriod[t + 1];
    mw[t] = Math.min(mw[t + 1] + fallMw, Math.max(mw[t + 1] - riseMw, mw[t]));
  }
}
