import { expect, test } from "vitest";
import { Control } from "../../src/solver/control.ts";
import { priceFirstHeads } from "../../src/solver/dual/heads.ts";
import { meritOrderPrices } from "../../src/solver/dual/merit-order.ts";
import { typicalPrice } from "../../src/solver/dual/price-scales.ts";
import { Relaxation } from "../../src/solver/dual/relaxation.ts";
import { COLD_RADIUS, solveRoot } from "../../src/solver/dual/root.ts";
import { startBound } from "../../src/solver/dual/start-bound.ts";
import { workbench } from "../../src/solver/dual/workbench.ts";
import { highsRuntime } from "../../src/solver/lp/runtime.ts";
import { relaxedFormulation } from "../../src/solver/rules/index.ts";
import { compileSystem } from "../../src/solver/system/index.ts";
import { reservoir } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { plantedCase } from "./support/planted-case.ts";
import { caseOf, solved } from "./support/solved.ts";

/** The bound of a master that holds no head or start rows, as that of a large case does; and what starts add to it. */
async function lightBounds(source) {
  const formulation = relaxedFormulation(compileSystem(source));
  const centre = meritOrderPrices(formulation);
  const bench = workbench(
    await highsRuntime(),
    new Control(600),
    formulation,
    typicalPrice(formulation, centre),
  );
  const relaxation = await Relaxation.open(bench, centre, COLD_RADIUS);
  priceFirstHeads(relaxation, centre);
  let proof;
  const onStep = (step) => {
    if (step.evaluation.proven && step.evaluation.value > (proof?.evaluation.value ?? -Infinity))
      proof = step;
  };
  await solveRoot(relaxation, { centre, radius: COLD_RADIUS, gap: 1e-4, onStep });
  const ofStarts = await startBound(relaxation, proof);
  relaxation.dispose();
  return { bound: proof.evaluation.value + formulation.initialFutureCost + ofStarts, ofStarts };
}

test("with heads and starts left out of the master, the bound stays below the best schedule", async () => {
  let raised = 0;
  await forSeedsInTurn(25, async (dice) => {
    const { source } = plantedCase(dice);
    const { bound, ofStarts } = await lightBounds(source);
    if (ofStarts > 1) raised++;
    const { schedule } = await solved(source, { gap: 0.005 });
    expect(bound).toBeLessThanOrEqual(schedule.cost.total + 1e-3);
  });
  if (!process.env.SEED) expect(raised).toBeGreaterThan(0);
});

test("starts that a plant cannot avoid are counted in full", async () => {
  const lake = reservoir();
  lake.plant.unitGroups = [{ ...lake.plant.unitGroups[0], count: 1, startCost: 70, initialOnCount: 0 }];
  const limits = [
    { name: "Duty", terms: [{ quantity: "HYDRO_MW", name: lake.name }], min: [40, 0, 40], max: [40, 0, 40] },
  ];
  const { bound, ofStarts } = await lightBounds(caseOf([40, 0, 40], { reservoirs: [lake], limits }));
  expect(ofStarts).toBeCloseTo(140, 2);
  expect(bound).toBeCloseTo(140, 2);
});
