import { expect, test } from "vitest";
import { coverCuts } from "../../src/solver/dual/cover-cuts.ts";
import { thermalUnit } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { solvedDual } from "./support/dual-stage.ts";
import { plantedCase } from "./support/planted-case.ts";
import { caseOf, solved } from "./support/solved.ts";

/** The bound before and after the rounds of cuts, and how many the first round finds. */
async function cutBounds(source) {
  const { dual, start, progress } = await solvedDual(source, 1e-6);
  const [before, count] = [progress.lowerBound, coverCuts(start.relaxation).length];
  await dual.cut(start, 0);
  dual.dispose();
  return { before, after: progress.lowerBound, count };
}

const block = (name, minMw, maxMw, noLoad, slope) =>
  thermalUnit({
    name,
    minMw,
    maxMw,
    startupLimitMw: maxMw,
    cost: { polynomial: [noLoad, slope] },
    initial: { on: false, hours: 9, mw: 0 },
  });

test("a peak cannot be met by a fraction of a large unit", async () => {
  const units = ["A", "B", "C"].map((name) => block(name, 0, 100, 1000, 10));
  const { before, after } = await cutBounds(caseOf([130], { thermalUnits: units }));
  expect([before, after]).toEqual([expect.closeTo(2600, 2), expect.closeTo(3300, 2)]);
});

test("a trough cannot hold a fraction of a large unit's minimum", async () => {
  const cheap = ["A", "B"].map((name) => block(name, 100, 100, 0, 10));
  const { before, after } = await cutBounds(
    caseOf([130], { thermalUnits: [...cheap, block("C", 0, 500, 0, 50)] }),
  );
  expect([before, after]).toEqual([expect.closeTo(1300, 2), expect.closeTo(2500, 2)]);
});

test("cuts never lift the bound above the best schedule, with or without a grid", async () => {
  let raised = 0;
  await forSeedsInTurn(40, async (dice) => {
    const { source, planted } = plantedCase(dice, dice.pick(0, 1), dice.chance(0.3));
    const { before, after, count } = await cutBounds(source);
    if (count === 0) return;
    if (after > before + 0.01) raised++;
    const { schedule } = await solved(source, { gap: 0.002 });
    expect(after).toBeLessThanOrEqual(Math.min(planted.cost.total, schedule.cost.total) + 1e-3);
  });
  if (!process.env.SEED) expect(raised).toBeGreaterThan(0);
});
