import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { solved } from "./support/solved.ts";

const valley = JSON.parse(readFileSync("examples/valley.json", "utf8"));

test("the valley example keeps its limits, prices those that bind, and starts few units", async () => {
  const { schedule } = await solved(valley, { gap: 0.005 });
  const limit = (name) => schedule.limits.find((each) => each.name === name);
  expect(schedule.gap).toBeLessThanOrEqual(0.005);
  expect(schedule.cost.penalty).toBeCloseTo(0, 2);
  expect(Math.max(...limit("Valley line").value)).toBeCloseTo(590, 3);
  for (const name of ["Valley line", "River below Lower", "Gas contract"])
    expect(Math.max(...limit(name).price), name).toBeGreaterThan(1);
  // One start of the gas unit, and each hydro unit at most once.
  expect(schedule.cost.startup).toBeLessThanOrEqual(3000 + 4 * 600 + 3 * 350);
});
