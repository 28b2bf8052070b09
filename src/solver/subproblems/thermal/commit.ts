import { startCost } from "../../../model/physics.ts";
import { dispatchInterval } from "./on-interval.ts";
import { Outlook } from "./outlook.ts";
import { completePlan, statePrice, type ThermalPlan, type ThermalPrices } from "./plan.ts";
import {
  BEFORE_HORIZON,
  initialState,
  OFF,
  ON,
  STARTING,
  STOPPING,
  type ThermalRules,
  trajectoryIn,
} from "./rules.ts";
import { RunningIntervals } from "./running-intervals.ts";

const running = new RunningIntervals();

export interface Commitment {
  plan: ThermalPlan;
  /** No allowed plan has a lower net cost. */
  value: number;
}

/** By period: the cheapest way found to enter a state, and the state before it with its first period. */
class Arrivals {
  readonly cost: Float64Array;
  readonly fromState: Uint8Array;
  readonly fromPeriod: Int32Array;
  /** No period before this has been reached. */
  earliest = 0;

  constructor(size: number) {
    this.cost = new Float64Array(size);
    this.fromState = new Uint8Array(size);
    this.fromPeriod = new Int32Array(size);
  }

  clear(): void {
    this.cost.fill(Infinity, this.earliest);
    this.earliest = this.cost.length;
  }

  offer(t: number, cost: number, fromState: number, fromPeriod: number): void {
    if (cost >= this.cost[t]) return;
    if (t < this.earliest) this.earliest = t;
    this.cost[t] = cost;
    this.fromState[t] = fromState;
    this.fromPeriod[t] = fromPeriod;
  }
}

/**
 * The exact thermal subproblem: a shortest path over the periods in which states begin. A trajectory that occupies no
 * period is passed through all the same. Costs are counted from those of being OFF, so that resting is free.
 */
class CommitmentPath {
  private readonly starting: Arrivals;
  private readonly on: Arrivals;
  private readonly stopping: Arrivals;
  private readonly off: Arrivals;
  /** The end of the horizon, as its only entry. */
  private readonly end = new Arrivals(1);
  private readonly outlook: Outlook;
  private rules!: ThermalRules;
  private prices!: ThermalPrices;
  private allowed!: Uint8Array;

  constructor(readonly periods: number) {
    this.starting = new Arrivals(periods);
    this.on = new Arrivals(periods);
    this.stopping = new Arrivals(periods);
    this.off = new Arrivals(periods);
    this.outlook = new Outlook(periods);
  }

  solve(
    rules: ThermalRules,
    prices: ThermalPrices,
    allowed: Uint8Array,
    toBeat: number,
  ): Commitment | undefined {
    this.rules = rules;
    this.prices = prices;
    this.allowed = allowed;
    const { periods, on, off, end, outlook } = this;
    const { byPeriod } = rules;
    const beginsOff = initialState(rules) === OFF;
    this.begin();
    outlook.fill(rules, prices);
    const most = toBeat - prices.costWeight * rules.offPenalty;
    const stopCost = prices.costWeight * (rules.unit.stopCost ?? 0);
    const restFrom = allowed.findLastIndex((mask) => !(mask & OFF)) + 1;
    // The cheapest plan so far that stays OFF to the end. A start must promise to beat it.
    let resting = Math.min(most, restFrom === 0 && beginsOff ? 0 : Infinity);
    let offFrom = 0; // OFF is allowed in every period from here to the present one
    for (let t = 0; t < periods; t++) {
      if (allowed[t] & (byPeriod[t].startup.mw.length > 0 ? STARTING : ON))
        this.leaveOff(t, offFrom, beginsOff);
      if (!(allowed[t] & OFF)) offFrom = t + 1;
      if (t >= restFrom) resting = Math.min(resting, off.cost[t]);
      if (!(allowed[t] & ON)) {
        running.clear();
        continue;
      }
      if (on.cost[t] + outlook.from(t) < resting) running.open(t, rules.onUntil[t] - 1, 0, on.cost[t]);
      if (running.isEmpty) continue;
      if (t + 1 < periods && allowed[t + 1] & (byPeriod[t + 1].shutdown.mw.length > 0 ? STOPPING : OFF)) {
        const cost = running.cheapestStop(rules, prices, t, most - stopCost - outlook.endingAt(t, rules));
        this.leaveOn(t + 1, cost, running.chosenStart);
      }
      running.advanceAll(rules, prices, t, most - outlook.running[t + 1]);
    }
    end.offer(0, running.cheapestEnd(), ON, running.chosenStart);
    if (offFrom === 0 && beginsOff) end.offer(0, 0, OFF, BEFORE_HORIZON);
    for (let t = offFrom; t < periods; t++) end.offer(0, off.cost[t], OFF, t);
    if (!(end.cost[0] < most)) return undefined;
    return { plan: this.trace(), value: end.cost[0] + prices.costWeight * rules.offPenalty };
  }

  private begin(): void {
    const { rules } = this;
    for (const arrivals of [this.starting, this.on, this.stopping, this.off, this.end]) arrivals.clear();
    running.clear();
    const state = initialState(rules);
    if (state === ON) {
      running.open(BEFORE_HORIZON, rules.freeFrom - 1, rules.unit.initial.mw, 0);
      if (rules.freeFrom === 0 && rules.mayStopAtOnce) this.leaveOn(0, 0, BEFORE_HORIZON);
    } else if (state !== OFF) {
      this.follow(state, BEFORE_HORIZON, 0);
    }
  }

  private leaveOff(t: number, offFrom: number, beginsOff: boolean): void {
    const { unit, startHours, startCosts, offUntil, freeFrom } = this.rules;
    const { costWeight } = this.prices;
    const offAt = this.off.cost;
    let best = Infinity;
    let from = BEFORE_HORIZON;
    if (offFrom === 0 && t >= freeFrom && beginsOff)
      best = costWeight * startCost(unit, unit.initial.hours + startHours[t]);
    for (let since = Math.max(offFrom, this.off.earliest); since < t && offUntil[since] <= t; since++) {
      if (offAt[since] >= best) continue;
      const fee = startCosts ? startCosts[t - since] : startCost(unit, startHours[t] - startHours[since]);
      const cost = offAt[since] + costWeight * fee;
      if (cost < best) [best, from] = [cost, since];
    }
    this.starting.offer(t, best, OFF, from);
    this.follow(STARTING, t, best);
  }

  private leaveOn(t: number, costSoFar: number, start: number): void {
    const cost = costSoFar + this.prices.costWeight * (this.rules.unit.stopCost ?? 0);
    if (cost === Infinity) return;
    this.stopping.offer(t, cost, ON, start);
    this.follow(STOPPING, t, cost);
  }

  /** Runs the trajectory that begins at `first`, until it ends or the unit trips. */
  private follow(state: number, first: number, costSoFar: number): void {
    if (costSoFar === Infinity) return;
    const { rules, prices, periods } = this;
    const { mw, fuelPerHour } = trajectoryIn(rules, state, first);
    const { costWeight, energy, pull } = prices;
    let total = costSoFar;
    let t = Math.max(0, first);
    for (let k = 0; k < mw.length && t < periods && !rules.byPeriod[t].trips; k++, t++) {
      const { weight, own } = rules.byPeriod[t];
      const output = mw[k];
      if (!(this.allowed[t] & state) || (own && !own.permit(output))) return;
      total += costWeight * weight * fuelPerHour[k] - energy[t] * output - statePrice(prices, state, t);
      if (own) total += costWeight * (own.penalty(output, false) - own.offPenalty);
      if (pull) total += pull.weight * output * (output / 2 - pull.centreMw[t]);
    }
    if (t === periods) this.end.offer(0, total, state, first);
    else (state === STARTING && !rules.byPeriod[t].trips ? this.on : this.off).offer(t, total, state, first);
  }

  private trace(): ThermalPlan {
    const { rules, periods } = this;
    const states = new Uint8Array(periods);
    const mw = new Float64Array(periods);
    let [state, first, until] = [this.end.fromState[0], this.end.fromPeriod[0], periods];
    for (;;) {
      const from = Math.max(0, first);
      states.fill(state, from, until);
      if (state === ON) {
        dispatchInterval(rules, this.prices, first, until - 1, mw);
      } else if (state !== OFF) {
        const valuesMw = trajectoryIn(rules, state, first).mw;
        for (let t = from; t < until; t++) mw[t] = valuesMw[t - from];
      }
      if (first === BEFORE_HORIZON) return completePlan(rules, states, mw);
      const { fromState, fromPeriod } = this.arrivalsIn(state);
      [state, first, until] = [fromState[first], fromPeriod[first], first];
    }
  }

  private arrivalsIn(state: number): Arrivals {
    if (state === ON) return this.on;
    if (state === OFF) return this.off;
    return state === STARTING ? this.starting : this.stopping;
  }
}

let path: CommitmentPath | undefined;

/** The plan of least net cost among those whose states are allowed; undefined if none is under `toBeat`. */
export function commitThermalUnit(
  rules: ThermalRules,
  prices: ThermalPrices,
  allowed: Uint8Array = rules.allowed,
  toBeat = Infinity,
): Commitment | undefined {
  if (path?.periods !== rules.periods) path = new CommitmentPath(rules.periods);
  return path.solve(rules, prices, allowed, toBeat);
}
