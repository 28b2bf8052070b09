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
 * Lower limits on a unit's net cost, by period, that ignore its ramps and minimum times. Most idle units need no more than
 * these to show that no start can pay, and most running ones that no stop can.
 */
export class Outlook {
  /** Of that period alone, if the unit runs in it. */
  readonly during: Float64Array;
  /** Of that period and the rest of the horizon, for a unit that ran in the one before, and for one that was OFF. */
  readonly running: Float64Array;
  readonly idle: Float64Array;

  constructor(periods: number) {
    [this.during, this.running, this.idle] = [0, 1, 2].map(() => new Float64Array(periods + 1));
  }

  fill(rules: ThermalRules, prices: ThermalPrices): void {
    const { during, running, idle } = this;
    const cheapestStart = prices.costWeight * rules.cheapestStart;
    for (let t = rules.periods - 1; t >= 0; t--) {
      during[t] = prices.pull ? -Infinity : bestPeriod(rules, prices, t);
      running[t] = Math.min(during[t] + running[t + 1], idle[t + 1]);
      idle[t] = Math.min(idle[t + 1], cheapestStart + during[t] + running[t + 1]);
    }
  }

  /** From a period in which the unit runs. */
  from(t: number): number {
    return this.during[t] + this.running[t + 1];
  }

  /** From the last period of a run. */
  endingAt(t: number, { byPeriod, offUntil, periods }: ThermalRules): number {
    if (byPeriod[t + 1].shutdown.mw.length > 0) return this.from(t);
    return this.during[t] + this.idle[Math.min(periods, offUntil[t + 1])];
  }
}
