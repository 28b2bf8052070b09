import type { Case, ThermalUnit } from "../case.ts";
import { counted, figure } from "../wording.ts";
import { type CostPoint, firstConcavePoint, isConvexButForRounding, slope } from "./convexity.ts";
import type { Findings, Path } from "./problem.ts";
import { type Draft, itemsOf } from "./shape.ts";

export function checkThermalUnits(draft: Draft<Case>, findings: Findings): void {
  for (const [unit, path] of itemsOf(draft.thermalUnits, "thermalUnits")) {
    if (unit.cost) checkFuelCost(unit.cost, [...path, "cost"], findings);
    if (unit.startCost) checkStartCost(unit.startCost, [...path, "startCost"], findings);
    checkTrajectory(unit, [...path, "initial"], findings);
  }
}

function checkFuelCost(cost: Draft<ThermalUnit["cost"]>, path: Path, findings: Findings): void {
  if ("polynomial" in cost === "points" in cost)
    findings.add("CONFLICTING_FIELDS", path, 'Give exactly one of "polynomial" and "points".');
  const squareTerm = cost.polynomial?.[2] ?? 0;
  if (squareTerm < 0)
    findings.add(
      "NOT_CONVEX",
      [...path, "polynomial", 2],
      `The cost must be convex, but its square term is ${squareTerm}.`,
    );

  if (!cost.points?.every((point) => point?.mw !== undefined && point.cost !== undefined)) return;
  const points = cost.points as CostPoint[];
  const unordered = points.findIndex((point, index) => index > 0 && point.mw <= points[index - 1].mw);
  if (unordered >= 0) {
    findings.add(
      "NOT_ASCENDING",
      [...path, "points", unordered, "mw"],
      `Points must rise in output, but ${points[unordered].mw} MW follows ${points[unordered - 1].mw} MW.`,
    );
    return;
  }
  const bend = firstConcavePoint(points);
  if (bend < 0 || isConvexButForRounding(points)) return;
  const [before, after] = [bend - 1, bend].map((index) => figure(slope(points[index], points[index + 1])));
  findings.add(
    "NOT_CONVEX",
    [...path, "points", bend],
    `The cost must be convex, but its slope falls from ${before} to ${after} per MWh at ${points[bend].mw} MW.`,
  );
}

function checkStartCost(
  cost: Draft<NonNullable<ThermalUnit["startCost"]>>,
  path: Path,
  findings: Findings,
): void {
  if ("steps" in cost && Object.keys(cost).length > 1)
    findings.add("CONFLICTING_FIELDS", path, 'Give either "steps", or "fixed", "cold" and "coolingHours".');
  const hours = (cost.steps ?? []).map((step) => step?.afterHours ?? NaN);
  const unordered = hours.findIndex((each, index) => each < hours[index - 1]);
  if (unordered >= 0)
    findings.add(
      "NOT_ASCENDING",
      [...path, "steps", unordered, "afterHours"],
      `Steps must rise in time, but ${hours[unordered]} h follows ${hours[unordered - 1]} h.`,
    );
}

function checkTrajectory(unit: Draft<ThermalUnit>, path: Path, findings: Findings): void {
  const { state, periodsDone } = unit.initial?.trajectory ?? {};
  if (state === undefined || periodsDone === undefined) return;
  if (unit.initial?.on)
    findings.add("CONFLICTING_FIELDS", [...path, "on"], `A unit that is ${state} has "on": false.`);
  const key = state === "STARTING" ? "startupTrajectoryMw" : "shutdownTrajectoryMw";
  const length = unit[key]?.length ?? 0;
  if (periodsDone > length)
    findings.add(
      "OUT_OF_RANGE",
      [...path, "trajectory", "periodsDone"],
      `The unit has run ${counted(periodsDone, "period")} of ${key}, which has ${counted(length, "value")}.`,
    );
}
