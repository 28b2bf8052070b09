import { expect, test } from "vitest";
import { quantities } from "../../src/model/quantities.ts";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { dice, forSeedsInTurn } from "./subproblems/seeds.ts";
import { plantedCase } from "./support/planted-case.ts";
import { solved } from "./support/solved.ts";

const SEEDS = 80;

test("the planted cases put limits on every quantity", () => {
  const limits = Array.from(
    { length: SEEDS },
    (_, seed) => plantedCase(dice(seed)).source.limits ?? [],
  ).flat();
  const drawn = new Set(limits.flatMap(({ terms }) => terms.map(({ quantity }) => quantity)));
  expect(drawn).toEqual(new Set(quantities));
});

test.each([
  ["DIVING", SEEDS],
  ["AUGMENTED_LAGRANGIAN", 25],
])(
  "%s solves random cases that use every field, with a bound below a known schedule",
  async (recovery, count) => {
    await forSeedsInTurn(count, async (random) => {
      const { source, planted } = plantedCase(random);
      expect(verifySchedule(source, planted).violations).toEqual([]);
      const { schedule } = await solved(source, { recovery, gap: 0.02 });
      expect(schedule.lowerBound).toBeLessThanOrEqual(planted.cost.total + 1e-3);
    });
  },
);
