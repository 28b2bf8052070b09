import { limitChecks } from "../../../src/model/limit-checks.ts";
import { scheduleCost, verifySchedule } from "../../../src/model/verifier/index.ts";

export const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
export const column = (rows, index) => rows.map((row) => row[index]);

export const thermalEntry = (name, mw) => ({
  name,
  mw,
  state: mw.map((value) => (Math.abs(value) > 1e-9 ? "ON" : "OFF")),
});

/** A candidate as a schedule of a case with one subsystem, which sheds no load. */
export function scheduleOf(source, parts) {
  const zeros = source.subsystems[0].demandMw.map(() => 0);
  const subsystems = [{ name: "South", deficitMw: zeros, marginalCost: zeros }];
  return { subsystems, ...parts, cost: { total: 0 }, lowerBound: -1e99 };
}

/** The bound is for the limits as written, so a candidate may not lean on the verifier's tolerance. */
function keepsLimitsExactly(source, schedule) {
  return scheduleCost(source, schedule).limitValues.every((value, index) => {
    const limit = source.limits[index];
    return (
      limit.penalty !== undefined ||
      limitChecks(limit, value, source.horizon).every(({ excess }) => excess < 1e-9)
    );
  });
}

/** What a candidate costs; Infinity if it is not feasible. */
export function costOf(source, parts) {
  const schedule = scheduleOf(source, parts);
  const { violations, cost } = verifySchedule(source, schedule);
  const isFeasible =
    violations.every(({ rule }) => rule === "STATED_COST") && keepsLimitsExactly(source, schedule);
  return isFeasible ? cost.total : Infinity;
}

export const cheapest = (source, candidates) =>
  candidates.reduce((best, parts) => Math.min(best, costOf(source, parts)), Infinity);
