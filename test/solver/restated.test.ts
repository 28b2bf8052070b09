import { expect, test } from "vitest";
import { scheduleCost } from "../../src/model/verifier/index.ts";
import { everyFieldCase, referenceCase } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { plantedCase } from "./support/planted-case.ts";
import { RESTATEMENTS } from "./support/restatements.ts";
import { solved } from "./support/solved.ts";

/** The two solves must agree within their gaps, and the restated one must reach a gap that the first reaches. */
async function expectSameCost(source, restatements, gap) {
  const restated = structuredClone(source);
  for (const restate of restatements) restate(restated);
  const { schedule: first } = await solved(source, { gap });
  const { schedule: second } = await solved(restated, { gap });
  expect(second.lowerBound).toBeLessThanOrEqual(first.cost.total + 1e-3);
  expect(first.lowerBound).toBeLessThanOrEqual(second.cost.total + 1e-3);
  const { operatingCost } = scheduleCost(source, first);
  expect(second.cost.total - first.cost.total).toBeLessThanOrEqual(
    Math.max(gap, first.gap) * operatingCost * 1.1 + 1e-3,
  );
}

test.each(Object.entries(RESTATEMENTS))("the cost is the same with %s", async (_, restate) => {
  await expectSameCost(everyFieldCase(), [restate], 0.02);
});

test("random cases cost the same however they are stated", async () => {
  await forSeedsInTurn(15, async (dice) => {
    const { source } = plantedCase(dice, 0);
    await expectSameCost(
      source,
      Object.values(RESTATEMENTS).filter(() => dice.chance(0.6)),
      0.002,
    );
  });
});

test("the reference case costs the same when all of it is restated", async () => {
  await expectSameCost(referenceCase(), Object.values(RESTATEMENTS), 0.001);
});
