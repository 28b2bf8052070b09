import { statePrice, type ThermalPrices } from "./plan.ts";
import { ON, STARTING, type ThermalRules } from "./rules.ts";

/** The least net cost of a period in any state but OFF, if the unit had no ramps and no limits of its own. */
function bestPeriod(rules: ThermalRules, prices: ThermalPrices, t: number): number {
  const { fuel, minMw, maxMw } = rules;
  const { costWeight, energy, reserve } = prices;
  const { weight, own } = rules.byPeriod[t];
  const fuelWeight = costWeight * weight;
  // A tangent stands in for the square term, which it never passes.
  const middleMw = (minMw + maxMw) / 2;
  let slope = fuelWeight * (fuel.linear + 2 * fuel.square * middleMw) - energy[t] + reserve[t];
  let least = fuelWeight * (fuel.constant - fuel.square * middleMw ** 2) - reserve[t] * maxMw + slope * minMw;
  let mw = minMw;
  for (let k = 0; slope < 0 && k <= fuel.hinges.length; k++) {
    const hinge = fuel.hinges[k] as (typeof fuel.hinges)[number] | undefined;
    least += slope * ((hinge?.mw ?? maxMw) - mw);
    if (hinge) [mw, slope] = [hinge.mw, slope + fuelWeight * hinge.slope];
  }
  least -= statePrice(prices, ON, t);
  for (const point of rules.trajectoryPoints)
    least = Math.min(
      least,
      fuelWeight * point.fuelPerHour - energy[t] * point.mw - statePrice(prices, STARTING, t),
    );
  return own ? least - costWeight * own.offPenalty : least;
}

/**
 * For each period, a lower limit on the net cost of the rest of the horizon for a unit that runs in that period.
 * It ignores ramps and minimum times. Most idle units need no more than this to show that no start can pay.
 */
export function fillOutlook(rules: ThermalRules, prices: ThermalPrices, outlook: Float64Array): void {
  if (prices.pull) return void outlook.fill(-Infinity);
  const cheapestStart = prices.costWeight * rules.cheapestStart;
  let [running, idle] = [0, 0];
  for (let t = rules.periods - 1; t >= 0; t--) {
    outlook[t] = bestPeriod(rules, prices, t) + running;
    running = Math.min(outlook[t], idle);
    idle = Math.min(idle, cheapestStart + outlook[t]);
  }
}
