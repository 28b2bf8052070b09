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
    (_, seed) => plantedCase(dice(seed), 1, seed % 2 === 0).source.limits ?? [],
  ).flat();
  const drawn = new Set(limits.flatMap(({ terms }) => terms.map(({ quantity }) => quantity)));
  expect(drawn).toEqual(new Set(quantities));
});

test("a flood at which the units cannot run, between two at which they can, leaves the bound tight", async () => {
  // Far past its fitted range this seed's tailrace falls, and the head leaves the hill curve and comes back.
  const { schedule } = await solved(plantedCase(dice(2275)).source, { gap: 0.02 });
  expect(schedule.gap).toBeLessThanOrEqual(0.02);
});

test.each([
  ["DIVING", "subsystems", 60],
  ["DIVING", "a grid", 40],
  ["AUGMENTED_LAGRANGIAN", "subsystems", 18],
  ["AUGMENTED_LAGRANGIAN", "a grid", 10],
])(
  "%s solves random cases on %s that use every field, with a bound below a known schedule",
  async (recovery, places, count) => {
    await forSeedsInTurn(count, async (random) => {
      const { source, planted } = plantedCase(random, undefined, places === "a grid");
      expect(verifySchedule(source, planted).violations).toEqual([]);
      const { schedule } = await solved(source, { recovery, gap: 0.02 });
      expect(schedule.lowerBound).toBeLessThanOrEqual(planted.cost.total + 1e-3);
    });
  },
);
