import type { Horizon, ThermalUnit } from "../../../../src/model/case.ts";
import { fuelCostPerHour, startCost } from "../../../../src/model/physics.ts";
import type { ThermalState } from "../../../../src/model/schedule.ts";
import { at } from "../../../../src/model/series.ts";
import type { ThermalPrices } from "../../../../src/solver/subproblems/thermal/plan.ts";

// The thermal rules as a state machine over a grid of outputs. It shares only the cost curves with the solver.

const SLACK = 1e-9;

export interface Problem {
  unit: ThermalUnit;
  horizon: Horizon;
  prices: ThermalPrices;
  /** The states that the caller permits, by period. */
  permitted: ThermalState[][];
  gridMw: number;
}

interface Position {
  state: ThermalState;
  /** Hours in ON or OFF; periods in a trajectory. */
  age: number;
  mw: number;
  /** An ON period settles whether it is the last, since its reserve depends on that. Open before the horizon. */
  stopsNext?: boolean;
}

type Move = { to: Position; reserveMw: number; startCost: number };

function movesFrom({ unit, horizon, gridMw }: Problem, from: Position, period: number): Move[] {
  const hours = horizon.periodMinutes / 60;
  const { minMw, maxMw, startupLimitMw = minMw, shutdownLimitMw = minMw } = unit;
  const { startupTrajectoryMw: starting = [], shutdownTrajectoryMw: stopping = [] } = unit;
  const riseMw = (unit.rampUpMwPerHour ?? Infinity) * hours;
  const fallMw = (unit.rampDownMwPerHour ?? Infinity) * hours;
  const mayStop = (age: number, mw: number) =>
    age >= (unit.minUpHours ?? 0) - SLACK && mw <= Math.min(shutdownLimitMw, minMw + fallMw) + SLACK;

  const plain = (state: ThermalState, age: number, mw: number): Move[] => [
    { to: { state, age, mw }, reserveMw: 0, startCost: 0 },
  ];
  const run = (age: number, floorMw: number, reachMw: number): Move[] => {
    const moves: Move[] = [];
    const highestMw = Math.min(reachMw, maxMw - at(unit.reserveMw, period));
    for (let step = 0, mw = minMw; mw <= highestMw + SLACK; mw = minMw + ++step * gridMw) {
      if (mw < floorMw - SLACK) continue;
      for (const stopsNext of mayStop(age, mw) && period + 1 < horizon.periods ? [false, true] : [false]) {
        const reserveMw = Math.min(maxMw, reachMw, stopsNext ? shutdownLimitMw : Infinity) - mw;
        const to = { state: "ON" as const, age: Math.min(age, unit.minUpHours ?? 0), mw, stopsNext };
        moves.push({ to, reserveMw, startCost: 0 });
      }
    }
    return moves;
  };
  const start = (done: number) =>
    done < starting.length
      ? plain("STARTING", done + 1, starting[done])
      : run(hours, minMw, Math.min(startupLimitMw, minMw + riseMw));
  const stop = (done: number) =>
    done < stopping.length ? plain("STOPPING", done + 1, stopping[done]) : plain("OFF", hours, 0);

  switch (from.state) {
    case "STARTING":
      return start(from.age);
    case "STOPPING":
      return stop(from.age);
    case "OFF": {
      const starts = from.age >= (unit.minDownHours ?? 0) - SLACK ? start(0) : [];
      const paid = starts.map((move) => ({ ...move, startCost: startCost(unit, from.age) }));
      return [...plain("OFF", from.age + hours, 0), ...paid];
    }
    case "ON":
      return [
        ...(from.stopsNext ? [] : run(from.age + hours, from.mw - fallMw, from.mw + riseMw)),
        ...((from.stopsNext ?? mayStop(from.age, from.mw)) ? stop(0) : []),
      ];
  }
}

/** The augmented Lagrangian's term, less its value at zero output. */
export function pullCost({ pull }: ThermalPrices, period: number, mw: number): number {
  return pull ? (pull.weight / 2) * ((mw - pull.centreMw[period]) ** 2 - pull.centreMw[period] ** 2) : 0;
}

function netCostOf({ unit, horizon, prices, permitted }: Problem, move: Move, period: number): number {
  const { state, mw } = move.to;
  if (!permitted[period].includes(state)) return Infinity;
  if (unit.mustRun && state !== "ON") return Infinity;
  if (at(unit.available, period, 1) === 0 && state !== "OFF") return Infinity;
  const fuel = state === "OFF" ? 0 : (fuelCostPerHour(unit, mw) * horizon.periodMinutes) / 60;
  const income = prices.energy[period] * mw + prices.reserve[period] * move.reserveMw;
  return prices.costWeight * (fuel + move.startCost) - income + pullCost(prices, period, mw);
}

function firstPosition({ initial: { on, hours, mw, trajectory } }: ThermalUnit): Position {
  return { state: trajectory?.state ?? (on ? "ON" : "OFF"), age: trajectory?.periodsDone ?? hours, mw };
}

/** The least net cost over every plan, visited one by one; Infinity if there is no plan. */
export function enumerate(problem: Problem, from = firstPosition(problem.unit), period = 0): number {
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
  let layer = [{ position: firstPosition(problem.unit), cost: 0 }];
  for (let period = 0; period < problem.horizon.periods; period++) {
    const next = new Map<string, (typeof layer)[number]>();
    for (const { position, cost: costSoFar } of layer) {
      for (const move of movesFrom(problem, position, period)) {
        const { state, age, mw, stopsNext } = move.to;
        const key = `${state} ${Math.round(age * 1e6)} ${Math.round(mw * 1e6)} ${stopsNext}`;
        const cost = costSoFar + netCostOf(problem, move, period);
        if (cost < (next.get(key)?.cost ?? Infinity)) next.set(key, { position: move.to, cost });
      }
    }
    layer = [...next.values()];
  }
  return Math.min(...layer.map(({ cost }) => cost));
}
