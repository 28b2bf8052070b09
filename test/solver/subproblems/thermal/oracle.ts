import type { Horizon, Limit, ThermalUnit } from "../../../../src/model/case.ts";
import { minutesIn, trajectoryFrom } from "../../../../src/model/periods.ts";
import { fuelCostPerHour, startCost } from "../../../../src/model/physics.ts";
import type { ThermalState } from "../../../../src/model/schedule.ts";
import { at } from "../../../../src/model/series.ts";
import type { ThermalPrices } from "../../../../src/solver/subproblems/thermal/plan.ts";

// The thermal rules as a state machine over a grid of outputs. It shares only the model's physics with the solver.

const SLACK = 1e-9;

export interface Problem {
  unit: ThermalUnit;
  horizon: Horizon;
  /** The unit's own. */
  limits?: Limit[];
  prices: ThermalPrices;
  /** The states that the caller permits, by period. */
  permitted: ThermalState[][];
  gridMw: number;
}

interface Position {
  state: ThermalState;
  /** Hours in ON or OFF. */
  age: number;
  mw: number;
  /** What is left of a trajectory. */
  dueMw?: number[];
  /** From a forced outage until it is ON again. */
  returning?: boolean;
  /** An ON period settles whether it is the last, since its reserve depends on that. Open before the horizon. */
  stopsNext?: boolean;
}

type Move = { to: Position; reserveMw: number; fee: number };

function movesFrom({ unit, horizon, gridMw }: Problem, from: Position, period: number): Move[] {
  const hoursIn = (t: number) => minutesIn(horizon, t) / 60;
  const trips = (t: number) => at(unit.forcedOutage, t) === 1;
  const hours = hoursIn(period);
  const { minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw, stopCost = 0 } = unit;
  const availableMw = at(unit.availableMw, period, maxMw);
  const riseMw = (unit.rampUpMwPerHour ?? Infinity) * hours;
  const fallMw = (t: number) => (unit.rampDownMwPerHour ?? Infinity) * hoursIn(t);
  const mayStop = (age: number, mw: number, t: number) =>
    t < horizon.periods &&
    !trips(t) &&
    age >= (unit.minUpHours ?? 0) - SLACK &&
    mw <= Math.min(shutdownLimitMw, minMw + fallMw(t)) + SLACK;

  const returning = from.returning || trips(period);
  const plain = (state: ThermalState, age: number, [mw, ...dueMw] = [0]): Move[] => [
    { to: { state, age, mw, dueMw, returning }, reserveMw: 0, fee: 0 },
  ];
  const run = (age: number, floorMw: number, reachMw: number): Move[] => {
    const moves: Move[] = [];
    const highestMw = Math.min(reachMw, availableMw, maxMw - at(unit.reserveMw, period));
    for (let step = 0, mw = minMw; mw <= highestMw + SLACK; mw = minMw + ++step * gridMw) {
      if (mw < floorMw - SLACK) continue;
      for (const stopsNext of mayStop(age, mw, period + 1) ? [false, true] : [false]) {
        const reserveMw = Math.min(maxMw, availableMw, reachMw, stopsNext ? shutdownLimitMw : Infinity) - mw;
        const to = { state: "ON" as const, age: Math.min(age, unit.minUpHours ?? 0), mw, stopsNext };
        moves.push({ to, reserveMw, fee: 0 });
      }
    }
    return moves;
  };
  const start = (dueMw: number[]) =>
    dueMw.length > 0
      ? plain("STARTING", 0, dueMw)
      : run(hours, minMw, Math.min(startupLimitMw, minMw + riseMw));
  const stop = (dueMw: number[]) => (dueMw.length > 0 ? plain("STOPPING", 0, dueMw) : plain("OFF", hours));
  const paying = (fee: number, moves: Move[]) => moves.map((move) => ({ ...move, fee }));
  const fromNow = (valuesMw: number[] = []) => trajectoryFrom(horizon, valuesMw, period);

  if (trips(period))
    return paying(
      from.state === "ON" ? stopCost : 0,
      plain("OFF", (from.state === "OFF" ? from.age : 0) + hours),
    );
  const kept = (moves: Move[]) =>
    moves.filter(({ to }) => !unit.mustRun || to.state === "ON" || (returning && to.state === "STARTING"));
  switch (from.state) {
    case "STARTING":
      return kept(start(from.dueMw!));
    case "STOPPING":
      return kept(stop(from.dueMw!));
    case "OFF": {
      const rested = from.age >= (unit.minDownHours ?? 0) - SLACK;
      const starts = paying(
        startCost(unit, from.age),
        rested ? start(fromNow(unit.startupTrajectoryMw)) : [],
      );
      const rests = plain("OFF", from.age + hours);
      return returning && !(rested && at(unit.available, period, 1)) ? rests : kept([...rests, ...starts]);
    }
    case "ON": {
      const stops = from.stopsNext ?? mayStop(from.age, from.mw, period);
      return kept([
        ...(from.stopsNext ? [] : run(from.age + hours, from.mw - fallMw(period), from.mw + riseMw)),
        ...paying(stopCost, stops ? stop(fromNow(unit.shutdownTrajectoryMw)) : []),
      ]);
    }
  }
}

/** For an hour; Infinity if a hard limit is broken. */
function penaltyOf(limits: Limit[], { state, mw }: Position, period: number): number {
  let total = 0;
  for (const { terms, min, max, firstPeriod = 1, lastPeriod = Infinity, penalty } of limits) {
    if (period + 1 < firstPeriod || period + 1 > lastPeriod) continue;
    let value = 0;
    for (const { quantity, coefficient } of terms)
      value += at(coefficient, period, 1) * (quantity === "THERMAL_MW" ? mw : Number(state === "ON"));
    const excess = Math.max(at(min, period, -Infinity) - value, value - at(max, period, Infinity));
    if (excess > SLACK) total += (penalty ?? Infinity) * excess;
  }
  return total;
}

/** What a unit is paid for its state. */
export function stateIncome({ on, busy }: ThermalPrices, period: number, state: ThermalState): number {
  return (state === "ON" ? (on?.[period] ?? 0) : 0) + (state === "OFF" ? 0 : (busy?.[period] ?? 0));
}

/** The augmented Lagrangian's term, less its value at zero output. */
export function pullCost({ pull }: ThermalPrices, period: number, mw: number): number {
  return pull ? (pull.weight / 2) * ((mw - pull.centreMw[period]) ** 2 - pull.centreMw[period] ** 2) : 0;
}

function netCostOf(
  { unit, horizon, limits = [], prices, permitted }: Problem,
  move: Move,
  period: number,
): number {
  const { state, mw } = move.to;
  const penalty = penaltyOf(limits, move.to, period);
  if (!permitted[period].includes(state) || penalty === Infinity) return Infinity;
  if (at(unit.available, period, 1) === 0 && state !== "OFF") return Infinity;
  const fuel = state === "OFF" ? 0 : at(unit.costFactor, period, 1) * fuelCostPerHour(unit, mw);
  const cost = ((fuel + penalty) * minutesIn(horizon, period)) / 60 + move.fee;
  const income =
    prices.energy[period] * mw + prices.reserve[period] * move.reserveMw + stateIncome(prices, period, state);
  return prices.costWeight * cost - income + pullCost(prices, period, mw);
}

function firstPosition({ unit, horizon }: Problem): Position {
  const { on, hours, mw, trajectory } = unit.initial;
  if (!trajectory) return { state: on ? "ON" : "OFF", age: hours, mw };
  const { state, periodsDone } = trajectory;
  const valuesMw = state === "STARTING" ? unit.startupTrajectoryMw : unit.shutdownTrajectoryMw;
  return { state, age: 0, mw, dueMw: trajectoryFrom(horizon, valuesMw!.slice(periodsDone), 0) };
}

/** The least net cost over every plan, visited one by one; Infinity if there is no plan. */
export function enumerate(problem: Problem, from = firstPosition(problem), period = 0): number {
  if (period === problem.horizon.periods) return 0;
  let best = Infinity;
  for (const move of movesFrom(problem, from, period)) {
    const cost = netCostOf(problem, move, period);
    if (cost < Infinity) best = Math.min(best, cost + enumerate(problem, move.to, period + 1));
  }
  return best;
}

/** The same least net cost, keeping only the cheapest way to each position. */
export function gridProgram(problem: Problem): number {
  let layer = [{ position: firstPosition(problem), cost: 0 }];
  for (let period = 0; period < problem.horizon.periods; period++) {
    const next = new Map<string, (typeof layer)[number]>();
    for (const { position, cost: costSoFar } of layer) {
      for (const move of movesFrom(problem, position, period)) {
        const { state, age, mw, stopsNext, dueMw, returning } = move.to;
        const key = `${state} ${Math.round(age * 1e6)} ${Math.round(mw * 1e6)} ${stopsNext} ${dueMw} ${returning}`;
        const cost = costSoFar + netCostOf(problem, move, period);
        if (cost < (next.get(key)?.cost ?? Infinity)) next.set(key, { position: move.to, cost });
      }
    }
    layer = [...next.values()];
  }
  return Math.min(...layer.map(({ cost }) => cost));
}
