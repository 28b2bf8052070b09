import { expect, test } from "vitest";
import { Control } from "../../src/solver/control.ts";
import { Certificate } from "../../src/solver/dual/certificate.ts";
import { priceFirstHeads } from "../../src/solver/dual/heads.ts";
import { meritOrderPrices } from "../../src/solver/dual/merit-order.ts";
import { typicalPrice } from "../../src/solver/dual/price-scales.ts";
import { Relaxation } from "../../src/solver/dual/relaxation.ts";
import { COLD_RADIUS, solveRoot } from "../../src/solver/dual/root.ts";
import { workbench } from "../../src/solver/dual/workbench.ts";
import { highsRuntime } from "../../src/solver/lp/runtime.ts";
import { relaxedFormulation } from "../../src/solver/rules/index.ts";
import { compileSystem } from "../../src/solver/system/index.ts";
import { reservoir } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { plantedCase } from "./support/planted-case.ts";
import { caseOf, near, solved } from "./support/solved.ts";

/** The bounds of a master that holds no head or start rows, as that of a large case does, given the cost of a schedule. */
async function lightBounds(source, cost) {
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
  const { initialFutureCost } = formulation;
  const certificate = await Certificate.of(relaxation, proof, 1e-4);
  const [plain, withStarts] = [proof.evaluation.value, certificate.bound];
  await certificate.narrow(cost - initialFutureCost);
  relaxation.dispose();
  const levels = relaxation.slots.map((slot) => slot.levels);
  return { bounds: [plain, withStarts, certificate.bound].map((bound) => bound + initialFutureCost), levels };
}

test("with heads and starts left out of the master, the bound stays below the best schedule", async () => {
  const raised = new Set();
  await forSeedsInTurn(25, async (dice) => {
    const { source } = plantedCase(dice);
    const { cost, reservoirs } = (await solved(source, { gap: 0.005 })).schedule;
    const { bounds, levels } = await lightBounds(source, cost.total);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(cost.total + 1e-3);
    for (const step of [1, 2]) if (bounds[step] > bounds[step - 1] + 0.01) raised.add(step);

    const { periods, periodMinutes } = source.horizon;
    levels.forEach(({ anchor, least, most, slope }, slot) => {
      const [lake, t] = [Math.floor(slot / periods), slot % periods];
      const volumes = [source.reservoirs[lake].initialVolumeHm3, ...reservoirs[lake].volumeHm3];
      const mean = ((volumes[t] + volumes[t + 1]) / 2 - volumes[0]) / (6e-5 * periodMinutes);
      const outside = Math.max(anchor + least - mean, mean - anchor - most);
      if (slope !== 0) expect(outside, "the narrowed levels hold the schedule").toBeLessThan(1e-3);
    });
  });
  if (!process.env.SEED) expect(raised).toEqual(new Set([1, 2]));
});

test("starts that a plant cannot avoid are counted in full", async () => {
  const lake = reservoir();
  lake.plant.unitGroups = [{ ...lake.plant.unitGroups[0], count: 1, startCost: 70, initialOnCount: 0 }];
  const limits = [
    { name: "Duty", terms: [{ quantity: "HYDRO_MW", name: lake.name }], min: [40, 0, 40], max: [40, 0, 40] },
  ];
  const source = caseOf([40, 0, 40], { reservoirs: [lake], limits });
  expect((await lightBounds(source, 140)).bounds).toEqual(near([0, 140, 140], 2));
});
