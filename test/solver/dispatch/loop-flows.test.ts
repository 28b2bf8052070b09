import { expect, test } from "vitest";
import { withoutLoopFlows } from "../../../src/solver/dispatch/loop-flows.ts";

const lines = (...pairs) => pairs.map(([from, to]) => ({ from, to, maxMw: 100 }));

test("power that goes out and comes back, directly or round a ring, is removed", () => {
  expect(withoutLoopFlows(lines("AB", "BA"), [30, 10])).toEqual([20, 0]);
  expect(withoutLoopFlows(lines("AB", "BC", "CA", "CD"), [30, 25, 10, 15])).toEqual([20, 15, 0, 15]);
});

test("parallel routes are not a loop", () => {
  expect(withoutLoopFlows(lines("AB", "BC", "AC"), [30, 30, 10])).toEqual([30, 30, 10]);
});
