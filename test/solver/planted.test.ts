import { expect, test } from "vitest";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { plantedCase } from "./support/planted-case.ts";
import { solved } from "./support/solved.ts";

test.each([
  ["DIVING", 80],
  ["AUGMENTED_LAGRANGIAN", 25],
])(
  "%s solves random cases that use every field, with a bound below a known schedule",
  async (recovery, count) => {
    await forSeedsInTurn(count, async (dice) => {
      const { source, planted } = plantedCase(dice);
      expect(verifySchedule(source, planted).violations).toEqual([]);
      const { schedule } = await solved(source, { recovery, gap: 0.02 });
      expect(schedule.lowerBound).toBeLessThanOrEqual(planted.cost.total + 1e-3);
    });
  },
);
