import { expect, test, vi } from "vitest";
import { Certificate } from "../../src/solver/dual/certificate.ts";
import { FullMaster } from "../../src/solver/dual/full-master.ts";
import { NO_RESTRICTIONS } from "../../src/solver/dual/relaxation.ts";
import { solve } from "../../src/solver/index.ts";
import { InteriorFailure, InteriorProgram } from "../../src/solver/lp/interior-program.ts";
import { commitThermalUnit } from "../../src/solver/subproblems/thermal/commit.ts";
import { ON } from "../../src/solver/subproblems/thermal/rules.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { solvedDual } from "./support/dual-stage.ts";
import { plantedCase } from "./support/planted-case.ts";
import { caseOf, solved } from "./support/solved.ts";

test("on planted cases a full master's bound is true, and comes near that of the simplex method", async () => {
  // The last seeds have prices beyond the first ceiling.
  await forSeedsInTurn(
    12,
    async (dice) => {
      const { source } = plantedCase(dice, undefined, dice.chance(0.3));
      const { cost } = (await solved(source, { gap: 0.005 })).schedule;
      const { dual, start, progress } = await solvedDual(source, 1e-4);
      const { relaxation, prices } = start;
      const distance = 1e-3 * relaxation.master.operatingCost() + 1;
      const heads = new Set(relaxation.bench.formulation.setsOf("HEAD").map(({ item }) => item));
      const full = new FullMaster(relaxation, { heads, prices, combinations: [] });
      let bound = -Infinity;
      for (let step = 0; step < 6; step++) {
        const proof = await full.step(distance, true);
        bound = Math.max(
          bound,
          proof.evaluation.value,
          (await Certificate.of(full.relaxation, proof, 1e-4)).bound,
        );
      }
      dual.dispose();
      bound += relaxation.bench.formulation.initialFutureCost;
      expect(bound).toBeLessThanOrEqual(cost.total + 1e-3);
      expect(bound).toBeGreaterThan(progress.lowerBound - distance);
    },
    [34, 82, 92],
  );
});

test("however rough its solution, a unit whose first plan is ruled out still has one", async () => {
  const unit = thermalUnit({ minMw: 0.1, maxMw: 1, cost: { polynomial: [0, 30] } });
  const { dual, start } = await solvedDual(caseOf([0.5, 0.5, 0.5], { thermalUnits: [unit] }, 20), 1e-4);
  const full = new FullMaster(start.relaxation, { heads: new Set(), prices: start.prices, combinations: [] });
  const on = new Uint8Array(3).fill(ON);
  full.relaxation.restrict({ ...NO_RESTRICTIONS, units: new Map([[0, on]]) }, start.prices);
  const [block] = full.relaxation.master.units;
  const plan = commitThermalUnit(
    block.rules,
    { energy: [0, 0, 0], reserve: [0, 0, 0], costWeight: 1 },
    on,
  ).plan;
  for (const mw of [0.2, 0.3, 0.4]) block.add({ ...plan, mw: plan.mw.map(() => mw) });
  await full.step(1e9, false);
  dual.dispose();
  expect(block.mix()[0].plan.state).toEqual(on);
});

/** Just large enough for a light master, with starts that its prices do not see. */
function restlessCase() {
  const reservoirs = Array.from({ length: 64 }, (_, k) => {
    const lake = reservoir({ name: `Lake ${k}` });
    Object.assign(lake.plant.unitGroups[0], {
      startCost: 200 + 5 * k,
      efficiency: [0.6, 0.015, 0, 0, -0.0002],
    });
    return lake;
  });
  const waterValues = Object.fromEntries(reservoirs.map(({ name }, k) => [name, 9000 + 40 * k]));
  return caseOf(
    Array.from({ length: 48 }, (_, t) => 3000 + 1500 * Math.sin(t / 2)),
    {
      reservoirs,
      thermalUnits: [
        thermalUnit({ minMw: 0, maxMw: 3000, mustRun: true, cost: { polynomial: [0, 30, 0.02] } }),
      ],
      futureCost: [{ constant: 1e8, waterValues }],
    },
  );
}

/** The last iteration of each stretch of a stage, until there are so many of the dual stage. */
async function stretchesOf(dualStages, isEnough = () => false) {
  const stop = new AbortController();
  const stretches = [];
  const options = { threads: 1, gap: 1e-6, signal: stop.signal };
  const result = await solve(restlessCase(), options, (iteration) => {
    if (stretches.at(-1)?.stage === iteration.stage) stretches.pop();
    stretches.push(iteration);
    if (stretches.filter(({ stage }) => stage === "DUAL").length === dualStages || isEnough(stretches))
      stop.abort();
  });
  return { result, stretches };
}

test("a large case that misses its gap closes nine tenths of it with full masters, from both sides", async () => {
  const { result, stretches } = await stretchesOf(3);
  const first = stretches.find(({ bestCost }) => bestCost !== undefined);
  const { cost, lowerBound, gap } = result.schedule;
  expect(lowerBound).toBeGreaterThan(first.lowerBound);
  expect(cost.total).toBeLessThan(first.bestCost);
  expect(lowerBound).toBeLessThan(cost.total);
  expect(gap).toBeLessThan(first.gap / 10);
});

test("if the interior-point method fails, the search goes on from the first schedule", async () => {
  const failing = vi.spyOn(InteriorProgram.prototype, "solve").mockRejectedValue(new InteriorFailure());
  const { result } = await stretchesOf(Infinity, () => failing.mock.calls.length > 0);
  expect(failing).toHaveBeenCalledOnce();
  expect(result).toMatchObject({ outcome: "SOLVED", stopReason: "CANCELLED" });
});
