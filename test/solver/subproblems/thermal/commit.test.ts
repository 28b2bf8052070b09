import { describe, expect, it } from "vitest";
import type { Case, Horizon } from "../../../../src/model/case.ts";
import { fuelCostPerHour } from "../../../../src/model/physics.ts";
import { type Schedule, thermalStates } from "../../../../src/model/schedule.ts";
import { spinningReserveMw, verifySchedule } from "../../../../src/model/verifier/index.ts";
import { commitThermalUnit } from "../../../../src/solver/subproblems/thermal/commit.ts";
import { committedPeriods, transitionCost } from "../../../../src/solver/subproblems/thermal/committed.ts";
import { isOwnLimit } from "../../../../src/solver/subproblems/thermal/own-limits.ts";
import { netCost, type ThermalPlan } from "../../../../src/solver/subproblems/thermal/plan.ts";
import {
  OFF,
  ON,
  STARTING,
  STOPPING,
  thermalRules,
} from "../../../../src/solver/subproblems/thermal/rules.ts";
import { type Dice, forSeeds } from "../seeds.ts";
import { enumerate, gridProgram, type Problem, pullCost, stateIncome } from "./oracle.ts";
import { randomDurations, randomOwnLimit, randomUnit, withEvents } from "./random-unit.ts";

const BITS = { OFF, STARTING, ON, STOPPING };

function randomProblem(random: Dice, periods: number, widestSteps: number, curved = false): Problem {
  const horizon: Horizon = { periods, periodMinutes: random.pick(60, 60, 30, 20) };
  const eventful = random.chance(0.75);
  if (eventful && random.chance(0.4)) horizon.durationsMinutes = randomDurations(random, horizon);
  const hours = horizon.periodMinutes / 60;
  const stepMw = random.pick(1, 10, 0.1, 7.3);
  const series = (make: () => number) => Float64Array.from({ length: periods }, make);
  const pulled = curved && random.chance(0.5);
  const options = { stepMw, widestSteps, quadratic: curved && (!pulled || random.chance(0.5)) };
  let unit = randomUnit(random, horizon, options);
  if (eventful) unit = withEvents(random, unit, horizon, options);
  const limits = Array.from({ length: eventful ? random.pick(0, 0, 1, 2, 3) : 0 }, (_, index) =>
    randomOwnLimit(random, `Limit ${index + 1}`, unit, horizon, options),
  );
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
  const [on, busy] = [0, 1].map(() =>
    eventful && random.chance(0.3) ? series(() => random.pick(0, random.real(-60, 90) * stepMw)) : undefined,
  );
  const prices = {
    energy,
    reserve,
    on,
    busy,
    costWeight: random.chance(0.1) ? 0 : 1,
    pull: pulled ? pull : undefined,
  };
  return { unit, horizon, limits, prices, permitted, gridMw: curved ? stepMw / 3 : stepMw };
}

const namesOf = (state: Uint8Array) =>
  [...state].map((bit) => thermalStates.find((name) => BITS[name] === bit)!);

/** Verifies the plan in a case that demands exactly its output and its reserve, and returns the verdict. */
function verdictOn({ unit, horizon, limits }: Problem, plan: Omit<ThermalPlan, "cost">) {
  const mw = [...plan.mw];
  const state = namesOf(plan.state);
  const source: Case = {
    formatVersion: 1,
    name: "One unit",
    horizon,
    subsystems: [{ name: "South", demandMw: mw }],
    spinningReserves: [{ name: "Reserve", requirementMw: [...plan.reserveMw] }],
    thermalUnits: [unit],
    limits,
  };
  const zeros = mw.map(() => 0);
  const schedule: Schedule = {
    formatVersion: 1,
    cost: { total: 0, fuel: 0, startup: 0, deficit: 0, future: 0 },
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
  return verifySchedule(source, { ...schedule, cost });
}

function verifiedCost(problem: Problem, plan: ThermalPlan): number {
  const { violations, cost } = verdictOn(problem, plan);
  expect(violations).toEqual([]);
  expect(namesOf(plan.state).filter((name, period) => !problem.permitted[period].includes(name))).toEqual([]);
  expect(plan.cost).toBeCloseTo(cost.total, 6);
  return cost.total;
}

/** The solver's value, once it is shown to be the net cost of a feasible plan; Infinity if it has no plan. */
function attainedValue(problem: Problem): number {
  const { unit, horizon, limits, prices, permitted } = problem;
  const rules = thermalRules(unit, { horizon }, limits);
  const allowed = rules.allowed.map(
    (mask, period) => mask & permitted[period].reduce((bits, state) => bits | BITS[state], 0),
  );
  const commitment = commitThermalUnit(rules, prices, allowed);
  if (!commitment) return Infinity;
  const { plan, value } = commitment;
  // A known plan only spares work: the best is found if it is cheaper, however little, and none is otherwise.
  const margin = 1e-6 * (1 + Math.abs(value));
  expect(commitThermalUnit(rules, prices, allowed, value + margin)?.value).toBeCloseTo(value, 6);
  expect(commitThermalUnit(rules, prices, allowed, value - margin)).toBeUndefined();
  let net = prices.costWeight * verifiedCost(problem, plan);
  let pulled = 0;
  namesOf(plan.state).forEach((state, t) => {
    net -=
      prices.energy[t] * plan.mw[t] + prices.reserve[t] * plan.reserveMw[t] + stateIncome(prices, t, state);
    pulled += pullCost(prices, t, plan.mw[t]);
  });
  expect(netCost(plan, prices)).toBeCloseTo(net, 5);
  expect(value, "the value against the plan's net cost").toBeCloseTo(net + pulled, 5);
  expect(Math.max(...plan.mw)).toBeLessThanOrEqual(rules.peakMw + 1e-9);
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

  it("rests its value on the lower hull of points that rounding has left concave", () => {
    const points = [10, 20, 30, 40].map((mw, i) => ({ mw, cost: [100, 201, 300, 500][i] }));
    const unit = { name: "Unit", subsystem: "South", minMw: 10, maxMw: 40, cost: { points }, mustRun: true };
    const rules = thermalRules(
      { ...unit, initial: { on: true, hours: 1, mw: 10 } },
      { horizon: { periods: 1, periodMinutes: 60 } },
    );
    const { plan, value } = commitThermalUnit(rules, {
      energy: Float64Array.of(15),
      reserve: Float64Array.of(0),
      costWeight: 1,
    })!;
    expect([plan.mw[0], value]).toEqual([30, 300 - 15 * 30]);
  });

  it("owns only the limits on its output and its being ON, period by period", () => {
    const term = (quantity, name = "Unit") => ({ quantity, name });
    const owns = (terms, on = undefined) =>
      isOwnLimit({ name: "Limit", terms, on, max: 1 }, { name: "Unit" });
    expect(owns([term("THERMAL_MW"), term("THERMAL_ON")])).toBe(true);
    expect(owns([term("THERMAL_MW")], "CHANGE")).toBe(false);
    expect(owns([term("THERMAL_MW"), term("THERMAL_MW", "Other")])).toBe(false);
    expect(owns([term("THERMAL_RESERVE_MW")])).toBe(false);
    expect(owns([term("HYDRO_MW")])).toBe(false);
  });
});

describe("a committed unit's periods", () => {
  it("allow just the outputs that the verifier does, at its reserve and its cost", () => {
    const outcomes = new Set<boolean>();
    forSeeds(400, (random) => {
      const problem = { ...randomProblem(random, random.int(1, 12), 6), limits: [] };
      const { unit, horizon, prices, gridMw } = problem;
      const rules = thermalRules(unit, { horizon });
      const plan = commitThermalUnit(rules, prices)?.plan;
      if (!plan) return;
      const periods = committedPeriods(rules, plan.state);
      for (let draw = 0; draw < 6; draw++) {
        const mw = plan.mw.slice();
        if (draw > 0) mw[random.int(0, mw.length - 1)] += gridMw * random.pick(-2, -0.5, 0.5, 2);
        const reachMw = (t: number) => (mw[t - 1] ?? 0) + periods[t].riseMw;
        const fits = periods.every(
          ({ lowMw, highMw, fallMw }, t) =>
            mw[t] >= Math.max(lowMw, (mw[t - 1] ?? 0) - fallMw) - 1e-6 &&
            mw[t] <= Math.min(highMw, reachMw(t)) + 1e-6,
        );
        const reserveMw = mw.map((own, t) => Math.max(0, Math.min(periods[t].ceilingMw, reachMw(t)) - own));
        const { feasible, cost } = verdictOn(problem, { state: plan.state, mw, reserveMw });
        outcomes.add(draw > 0 && fits);
        expect(fits).toBe(feasible);
        if (!fits) continue;
        spinningReserveMw(unit, { state: namesOf(plan.state), mw: [...mw] }, horizon).forEach((due, t) =>
          expect(reserveMw[t]).toBeCloseTo(due, 6),
        );
        const fuel = periods.reduce((sum, { weight }, t) => sum + weight * fuelCostPerHour(unit, mw[t]), 0);
        expect(fuel).toBeCloseTo(cost.fuel, 6);
        expect(transitionCost(rules, plan.state)).toBeCloseTo(cost.startup, 6);
      }
    });
    if (!process.env.SEED) expect(outcomes.size).toBe(2);
  });
});
