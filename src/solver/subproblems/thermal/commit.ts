import { startCost } from "../../../model/physics.ts";
import { BEFORE_HORIZON, dispatchInterval } from "./on-interval.ts";
import { fillOutlook } from "./outlook.ts";
import { completePlan, type ThermalPlan, type ThermalPrices } from "./plan.ts";
import { OFF, ON, STARTING, STOPPING, type ThermalRules, type Trajectory } from "./rules.ts";
import { RunningIntervals } from "./running-intervals.ts";

const NONE = -2;
const running = new RunningIntervals();

export interface Commitment {
  plan: ThermalPlan;
  /** No allowed plan has a lower net cost. */
  value: number;
}

/** The cheapest way found to an event, and the earlier event that it follows. */
class Arrivals {
  readonly cost: Float64Array;
  readonly from: Int32Array;

  constructor(size: number) {
    this.cost = new Float64Array(size);
    this.from = new Int32Array(size);
  }

  set(t: number, cost: number, from: number): void {
    this.cost[t] = cost;
    this.from[t] = from;
  }
}

/**
 * The exact thermal subproblem: a shortest path over two kinds of event, leaving OFF and leaving ON. Both are
 * indexed by the first period of the new state.
 */
class CommitmentPath {
  private readonly starts: Arrivals;
  private readonly stops: Arrivals;
  /** By first period: the cost of reaching ON, and OFF, through the trajectory. */
  private readonly onAt: Float64Array;
  private readonly offAt: Float64Array;
  private readonly outlook: Float64Array;
  private end = { cost: Infinity, state: OFF, event: NONE };
  private rules!: ThermalRules;
  private prices!: ThermalPrices;
  private allowed!: Uint8Array;

  constructor(readonly periods: number) {
    this.starts = new Arrivals(periods);
    this.stops = new Arrivals(periods);
    this.onAt = new Float64Array(periods);
    this.offAt = new Float64Array(periods);
    this.outlook = new Float64Array(periods);
  }

  solve(rules: ThermalRules, prices: ThermalPrices, allowed: Uint8Array): Commitment | undefined {
    this.rules = rules;
    this.prices = prices;
    this.allowed = allowed;
    const { periods } = this;
    this.begin();
    fillOutlook(rules, prices, this.outlook);
    const restFrom = allowed.findLastIndex((mask) => !(mask & OFF)) + 1;
    // The cheapest plan so far that stays OFF to the end. A start must promise to beat it.
    let resting = restFrom === 0 && this.beginsOff() ? 0 : Infinity;
    let offFrom = 0; // OFF is allowed in every period from here to the present one
    for (let t = 0; t < periods; t++) {
      if (allowed[t] & (rules.startup.mw.length > 0 ? STARTING : ON)) this.leaveOff(t, offFrom);
      if (!(allowed[t] & OFF)) offFrom = t + 1;
      if (t >= restFrom) resting = Math.min(resting, this.offAt[t]);
      if (!(allowed[t] & ON)) {
        running.clear();
        continue;
      }
      if (this.onAt[t] + this.outlook[t] < resting)
        running.open(t, t + rules.minUpPeriods - 1, 0, this.onAt[t]);
      if (t + 1 < periods && allowed[t + 1] & (rules.shutdown.mw.length > 0 ? STOPPING : OFF)) {
        this.leaveOn(t + 1, running.cheapestStop(rules, prices, t), running.chosenStart);
      }
      running.advanceAll(rules, prices, t);
    }
    this.offerEnd(running.cheapestEnd(), ON, running.chosenStart);
    if (offFrom === 0 && this.beginsOff()) this.offerEnd(0, OFF, NONE);
    for (let t = offFrom; t < periods; t++)
      this.offerEnd(this.offAt[t], STOPPING, t - rules.shutdown.mw.length);
    return this.end.cost < Infinity ? { plan: this.trace(), value: this.end.cost } : undefined;
  }

  private beginsOff(): boolean {
    const { initial } = this.rules.unit;
    return !initial.on && !initial.trajectory;
  }

  private begin(): void {
    const { rules } = this;
    const { initial } = rules.unit;
    this.onAt.fill(Infinity);
    this.offAt.fill(Infinity);
    this.end = { cost: Infinity, state: OFF, event: NONE };
    running.clear();
    if (initial.trajectory) {
      this.follow(
        initial.trajectory.state === "STARTING" ? STARTING : STOPPING,
        -initial.trajectory.periodsDone,
        0,
      );
    } else if (initial.on) {
      running.open(BEFORE_HORIZON, rules.freeFrom - 1, initial.mw, 0);
      if (rules.freeFrom === 0 && initial.mw <= rules.lastMw + 1e-6) this.leaveOn(0, 0, BEFORE_HORIZON);
    }
  }

  private leaveOff(t: number, offFrom: number): void {
    const { rules, offAt } = this;
    const { costWeight } = this.prices;
    let best = Infinity;
    let from = NONE;
    if (offFrom === 0 && t >= rules.freeFrom && this.beginsOff()) {
      best = costWeight * startCost(rules.unit, rules.unit.initial.hours + t * rules.hours);
    }
    for (let since = offFrom; since <= t - rules.minDownPeriods; since++) {
      const cost = offAt[since] + costWeight * rules.startCosts[t - since];
      if (cost < best) [best, from] = [cost, since];
    }
    this.starts.set(t, best, from);
    this.follow(STARTING, t, best);
  }

  private leaveOn(t: number, cost: number, start: number): void {
    this.stops.set(t, cost, start);
    this.follow(STOPPING, t, cost);
  }

  private trajectory(state: number): Trajectory {
    return state === STARTING ? this.rules.startup : this.rules.shutdown;
  }

  /** Runs the trajectory that begins at `first`, which may lie before the horizon. */
  private follow(state: number, first: number, costSoFar: number): void {
    if (costSoFar === Infinity) return;
    const { mw, cost } = this.trajectory(state);
    const { costWeight, energy, pull } = this.prices;
    const after = first + mw.length;
    let total = costSoFar;
    for (let t = Math.max(0, first); t < Math.min(after, this.periods); t++) {
      if (!(this.allowed[t] & state)) return;
      const output = mw[t - first];
      total += costWeight * cost[t - first] - energy[t] * output;
      if (pull) total += pull.weight * output * (output / 2 - pull.centreMw[t]);
    }
    if (after >= this.periods) this.offerEnd(total, state, first);
    else (state === STARTING ? this.onAt : this.offAt)[after] = total;
  }

  private offerEnd(cost: number, state: number, event: number): void {
    if (cost < this.end.cost) this.end = { cost, state, event };
  }

  private trace(): ThermalPlan {
    const { rules, periods } = this;
    const state = new Uint8Array(periods).fill(OFF);
    const mw = new Float64Array(periods);
    let { state: now, event } = this.end;
    let last = periods - 1;
    while (now !== OFF) {
      if (now === ON) {
        state.fill(ON, Math.max(0, event), last + 1);
        dispatchInterval(rules, this.prices, event, last, mw);
        if (event === BEFORE_HORIZON) break;
        [now, event] = [STARTING, event - rules.startup.mw.length];
        continue;
      }
      const values = this.trajectory(now).mw;
      for (let t = Math.max(0, event); t < Math.min(periods, event + values.length); t++) {
        state[t] = now;
        mw[t] = values[t - event];
      }
      if (event < 0) break;
      if (now === STOPPING) {
        [now, last, event] = [ON, event - 1, this.stops.from[event]];
      } else {
        const offSince = this.starts.from[event];
        [now, event] = offSince === NONE ? [OFF, NONE] : [STOPPING, offSince - rules.shutdown.mw.length];
      }
    }
    return completePlan(rules, state, mw);
  }
}

let path: CommitmentPath | undefined;

/** The plan of least net cost among those whose states are allowed; undefined if there is none. */
export function commitThermalUnit(
  rules: ThermalRules,
  prices: ThermalPrices,
  allowed: Uint8Array = rules.allowed,
): Commitment | undefined {
  if (path?.periods !== rules.periods) path = new CommitmentPath(rules.periods);
  return path.solve(rules, prices, allowed);
}
