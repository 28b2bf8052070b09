import { describe, expect, it } from "vitest";
import { solveMilp } from "../../bench/solver/milp/solve-milp.ts";
import { overPeriods } from "../../bench/variations.ts";
import { parseCase } from "../../src/formats/read-case.ts";
import type { Case } from "../../src/model/case.ts";
import { thermalStates } from "../../src/model/schedule.ts";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { solve } from "../../src/solver/index.ts";
import { type Dice, forSeedsInTurn } from "../solver/subproblems/seeds.ts";
import { gridProgram } from "../solver/subproblems/thermal/oracle.ts";
import { randomUnit } from "../solver/subproblems/thermal/random-unit.ts";
import { everyFieldCase, pglibInstance, referenceCase, thermalCase, tinyCase } from "../support/cases.ts";

const EXACT = { timeLimitSeconds: 100, absoluteGap: 1e-6 };

function randomThermalCase(random: Dice): Case {
  const horizon = { periods: random.int(1, 6), periodMinutes: random.pick(60, 30) };
  const series = (high: number) => Array.from({ length: horizon.periods }, () => random.real(0, high));
  const thermalUnits = ["A", "B", "C"].map((name) => ({
    ...randomUnit(random, horizon, { stepMw: 10, widestSteps: 6 }),
    name,
  }));
  const capacityMw = thermalUnits.reduce((sum, { maxMw }) => sum + maxMw, 0);
  return {
    formatVersion: 1,
    name: "Random",
    horizon,
    subsystems: [
      {
        name: "South",
        demandMw: series(0.6 * capacityMw).map((mw) => mw + 0.5 * capacityMw),
        deficitCost: 60,
      },
    ],
    renewables: [{ name: "Wind", subsystem: "South", maxMw: series(20) }],
    spinningReserves: random.chance(0.5)
      ? [{ name: "Reserve", requirementMw: [0, ...series(6).slice(1)] }]
      : [],
    thermalUnits,
  };
}

describe("the baseline MILP", () => {
  it("finds the known optimum of two thermal units", async () => {
    const { outcome, cost, bound } = await solveMilp(thermalCase(), EXACT);
    expect(outcome).toBe("gap reached");
    expect(cost).toBeCloseTo(6900, 4);
    expect(bound).toBeCloseTo(6900, 4);
  });

  it("schedules one unit against a price as a search of every output level does", async () => {
    await forSeedsInTurn(80, async (random) => {
      const horizon = { periods: random.int(1, 12), periodMinutes: random.pick(60, 30) };
      const hours = horizon.periodMinutes / 60;
      const unit = randomUnit(random, horizon, { stepMw: 10, widestSteps: 6 });
      // The unit sells to one of three markets in each period, whose deficit cost is then its price.
      const prices = [0, 15, 60];
      const chosen = Array.from({ length: horizon.periods }, () => random.int(0, 2));
      const openMw = (market: number) => chosen.map((each) => (each === market ? unit.maxMw : 0));
      const source: Case = {
        formatVersion: 1,
        name: "One unit",
        horizon,
        subsystems: [
          { name: "South" },
          ...prices.map((deficitCost, i) => ({ name: `Market ${i}`, demandMw: openMw(i), deficitCost })),
        ],
        interchanges: prices.map((_, i) => ({ from: "South", to: `Market ${i}`, maxMw: openMw(i) })),
        thermalUnits: [unit],
      };
      const energy = Float64Array.from(chosen, (market) => prices[market] * hours);
      const best = gridProgram({
        unit,
        horizon,
        prices: { energy, reserve: energy.map(() => 0), costWeight: 1 },
        permitted: chosen.map(() => [...thermalStates]),
        gridMw: 10,
      });
      const { cost = Infinity } = await solveMilp(source, EXACT);
      expect(cost).toBeCloseTo(best + energy.reduce((sum, price) => sum + price * unit.maxMw, 0), 2);
    });
  });

  it("has its optimum between Cascata's bound and Cascata's cost on thermal cases", async () => {
    const outcomes = new Set<string>();
    await forSeedsInTurn(40, async (random) => {
      const source = randomThermalCase(random);
      const [milp, { outcome, schedule }] = [
        await solveMilp(source, EXACT),
        await solve(source, { gap: 1e-6, threads: 1 }),
      ];
      outcomes.add(outcome);
      expect(outcome).toBe(milp.outcome === "infeasible" ? "INFEASIBLE" : "SOLVED");
      if (!schedule) return;
      expect(schedule.lowerBound).toBeLessThanOrEqual(milp.cost! + 0.01);
      expect(schedule.cost.total).toBeGreaterThanOrEqual(milp.cost! - 0.01);
      expect(schedule.cost.total).toBeLessThanOrEqual(1.001 * milp.cost! + 0.01);
    });
    expect(outcomes).toContain("SOLVED");
  });

  it.each([
    ["a pglib-uc instance", parseCase(pglibInstance()), 1e-6],
    ["a plant at constant head", tinyCase(), 1e-3],
    ["a case with every field", everyFieldCase(), 3e-3],
    ["two hours of the reference case", overPeriods(referenceCase(), 2), 3e-3],
  ])("comes close to Cascata's cost on %s", async (_, source, tolerance) => {
    const schedule = (await solve(source, { gap: 1e-4, threads: 1 })).schedule!;
    const { operatingCost } = verifySchedule(source, schedule);
    const { cost } = await solveMilp(source, { ...EXACT, absoluteGap: (tolerance * operatingCost) / 10 });
    expect(Math.abs(cost! - schedule.cost.total) / operatingCost).toBeLessThan(tolerance);
  });
});
