import { describe, expect, it } from "vitest";
import type { Case } from "../../../../src/model/case.ts";
import { type Schedule, thermalStates } from "../../../../src/model/schedule.ts";
import { verifySchedule } from "../../../../src/model/verifier/index.ts";
import { commitThermalUnit } from "../../../../src/solver/subproblems/thermal/commit.ts";
import type { ThermalPlan } from "../../../../src/solver/subproblems/thermal/plan.ts";
import {
  OFF,
  ON,
  STARTING,
  STOPPING,
  thermalRules,
} from "../../../../src/solver/subproblems/thermal/rules.ts";
import { type Dice, forSeeds } from "../seeds.ts";
import { enumerate, gridProgram, type Problem, pullCost } from "./oracle.ts";
import { randomUnit } from "./random-unit.ts";

const BITS = { OFF, STARTING, ON, STOPPING };

function randomProblem(random: Dice, periods: number, widestSteps: number, curved = false): Problem {
  const horizon = { periods, periodMinutes: random.pick(60, 60, 30, 20) };
  const hours = horizon.periodMinutes / 60;
  const stepMw = random.pick(1, 10, 0.1, 7.3);
  const series = (make: () => number) => Float64Array.from({ length: periods }, make);
  const pulled = curved && random.chance(0.5);
  const unit = randomUnit(random, horizon, {
    stepMw,
    widestSteps,
    quadratic: curved && (!pulled || random.chance(0.5)),
  });
  // Prices that drift keep many intervals alive, and prices that jump force stops and starts.
  const jump = random.pick(0.15, 0.5, 1);
  let price = 20;
  const energy = series(() => {
    price = random.chance(jump)
      ? random.pick(0, 10, random.real(-40, 60), random.real(0, 80))
      : price + random.real(-3, 3);
    return price * hours;
  });
  const reserveLevel = random.pick(0, 5, 40);
  const reserve = series(() => random.pick(0, random.real(0, reserveLevel)));
  const pull = {
    weight: random.real(0.1, 20) / stepMw,
    centreMw: series(() => random.real(-0.2, 1.2) * unit.maxMw),
  };
  const masked = random.chance(0.3);
  const permitted = Array.from({ length: periods }, () =>
    masked && random.chance(1.5 / periods)
      ? thermalStates.filter(() => random.chance(0.6))
      : [...thermalStates],
  );
  const prices = { energy, reserve, costWeight: random.chance(0.1) ? 0 : 1, pull: pulled ? pull : undefined };
  return { unit, horizon, prices, permitted, gridMw: curved ? stepMw / 3 : stepMw };
}

/** Verifies the plan in a case that demands exactly its output and its reserve, and returns its cost. */
function verifiedCost({ unit, horizon, permitted }: Problem, plan: ThermalPlan): number {
  const mw = [...plan.mw];
  const state = [...plan.state].map((bit) => thermalStates.find((name) => BITS[name] === bit)!);
  const source: Case = {
    formatVersion: 1,
    name: "One unit",
    horizon,
    subsystems: [{ name: "South", demandMw: mw }],
    spinningReserves: [{ name: "Reserve", requirementMw: [...plan.reserveMw] }],
    thermalUnits: [unit],
  };
  const zeros = mw.map(() => 0);
  const schedule: Schedule = {
    formatVersion: 1,
    cost: { total: plan.cost, fuel: plan.cost, startup: 0, deficit: 0, future: 0 },
    lowerBound: 0,
    gap: 1,
    subsystems: [{ name: "South", deficitMw: zeros, marginalCost: zeros }],
    thermalUnits: [{ name: unit.name, state, mw }],
    interchanges: [],
    renewables: [],
    channels: [],
    reservoirs: [],
  };
  const { cost } = verifySchedule(source, schedule);
  const gap = cost.total > 0 ? 1 : 0;
  expect(verifySchedule(source, { ...schedule, cost, gap }).violations).toEqual([]);
  expect(state.filter((name, period) => !permitted[period].includes(name))).toEqual([]);
  expect(plan.cost).toBeCloseTo(cost.total, 6);
  return cost.total;
}

/** The solver's value, once it is shown to be the net cost of a feasible plan; Infinity if it has no plan. */
function attainedValue(problem: Problem): number {
  const { unit, horizon, prices, permitted } = problem;
  const rules = thermalRules(unit, { horizon });
  const allowed = rules.allowed.map(
    (mask, period) => mask & permitted[period].reduce((bits, state) => bits | BITS[state], 0),
  );
  const commitment = commitThermalUnit(rules, prices, allowed);
  if (!commitment) return Infinity;
  const { plan, value } = commitment;
  let net = prices.costWeight * verifiedCost(problem, plan);
  plan.mw.forEach((mw, t) => {
    net += pullCost(prices, t, mw) - prices.energy[t] * mw - prices.reserve[t] * plan.reserveMw[t];
  });
  expect(value, "the value against the plan's net cost").toBeCloseTo(net, 5);
  return value;
}

function expectNoWorseThanGrid(problem: Problem, gridValue: number): void {
  const value = attainedValue(problem);
  expect(value).toBeLessThanOrEqual(gridValue + 1e-6);
  expect(value === Infinity).toBe(gridValue === Infinity);
}

describe("the thermal subproblem", () => {
  it("finds the best of all plans on short horizons, and none exactly when there is none", () => {
    const outcomes = new Set<boolean>();
    forSeeds(1500, (random) => {
      const problem = randomProblem(random, random.int(1, 6), 3);
      const best = enumerate(problem);
      outcomes.add(best < Infinity);
      expect(attainedValue(problem)).toBeCloseTo(best, 5);
      expect(gridProgram(problem)).toBeCloseTo(best, 5);
    });
    if (!process.env.SEED) expect(outcomes.size).toBe(2);
  });

  it("agrees with a dynamic program over every output level on long horizons", () => {
    forSeeds(300, (random) => {
      const problem = randomProblem(random, random.int(8, 48), random.pick(4, 12));
      expect(attainedValue(problem)).toBeCloseTo(gridProgram(problem), 5);
    });
  });

  it("is beaten by no plan on a grid when costs are quadratic or a pull acts", () => {
    forSeeds(600, (random) => {
      const problem = randomProblem(random, random.int(1, 4), 3, true);
      expectNoWorseThanGrid(problem, enumerate(problem));
    });
    forSeeds(150, (random) => {
      const problem = randomProblem(random, random.int(6, 30), 6, true);
      expectNoWorseThanGrid(problem, gridProgram(problem));
    });
  });
});
