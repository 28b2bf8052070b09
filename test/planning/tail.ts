import { expect } from "vitest";
import { scheduleCost, verifySchedule } from "../../src/model/verifier/index.ts";

/** The rest of a schedule must be a feasible schedule of the rolled case, or something was lost. Gives its cost. */
export function expectTailFits(rolled, schedule, fromPeriod) {
  const isSeries = (value) => Array.isArray(value) && typeof value[0] !== "object";
  const tail = JSON.parse(JSON.stringify({ ...schedule, limits: undefined }), (_, value) =>
    isSeries(value) ? value.slice(fromPeriod - 1) : value,
  );
  const { cost } = scheduleCost(rolled, tail);
  expect(verifySchedule(rolled, { ...tail, cost, lowerBound: -1e9 }).violations).toEqual([]);
  return cost;
}
