import { expect } from "vitest";
import { validateCase } from "../../../src/model/validation/index.ts";
import { verifySchedule } from "../../../src/model/verifier/index.ts";
import { solve } from "../../../src/solver/index.ts";

/** Solves a valid case, and has the verifier judge the schedule. */
export async function solved(source, options = {}) {
  expect(validateCase(source).problems).toEqual([]);
  const iterations = [];
  const result = await solve(source, { threads: 1, ...options }, (iteration) => iterations.push(iteration));
  expect(result.outcome, result.message).toBe("SOLVED");
  const { schedule } = result;
  const verdict = verifySchedule(source, schedule);
  expect(verdict.violations).toEqual([]);
  expect(schedule.gap).toBeCloseTo(verdict.gap, 9);
  // The schedule's own bound is capped at its cost, so only the raw dual values can show a false one.
  const dualValue = Math.max(...iterations.map((iteration) => iteration.dualValue ?? -Infinity));
  expect(dualValue).toBeLessThanOrEqual(schedule.cost.total + 1e-6 * Math.abs(verdict.operatingCost) + 1e-3);
  return { result, schedule, iterations };
}

/** A case with one subsystem, named as the shared builders expect. */
export function caseOf(demandMw, parts, deficitCost = undefined) {
  return {
    formatVersion: 1,
    name: "Test",
    horizon: { periods: demandMw.length, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw, deficitCost }],
    ...parts,
  };
}

export const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));
