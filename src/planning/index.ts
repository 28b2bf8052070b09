import type { Case } from "../model/case.ts";
import type { Schedule } from "../model/schedule.ts";
import { CaseError, validateCase } from "../model/validation/index.ts";
import { applyEdits, type Edit } from "./edits/apply-edits.ts";
import { applyRoll, type Roll } from "./rolling/roll.ts";
import { applyVariation, summaryOf, type Variation } from "./variations/variation.ts";

// What a planner does to cases and schedules. No function changes its arguments. A request that does not fit the case
// throws `PlanningError`, and a result that is not a valid case throws `CaseError`.

export { compareCases, type Difference } from "./comparing/cases.ts";
export {
  compareCosts,
  compareSchedules,
  type ComparisonOptions,
  type DispatchDifference,
  type DispatchQuantity,
} from "./comparing/schedules.ts";
export type { Edit } from "./edits/apply-edits.ts";
export { explainPrices, type PriceExplanation } from "./explaining/price.ts";
export { explainSpill, type SpillExplanation } from "./explaining/spill.ts";
export { explainUnit, type UnitExplanation } from "./explaining/unit.ts";
export type { BusFilter, BusResult, BusSummary, CongestionCause } from "./grid/buses.ts";
export { type GridResults, readGrid } from "./grid/index.ts";
export type { LineFilter, LineResult, LineStatus, LineSummary } from "./grid/lines.ts";
export type { LinkResult } from "./grid/links.ts";
export type { Exchange, PriceSpread } from "./grid/subsystems.ts";
export { PlanningError } from "./refusal.ts";
export type { Roll } from "./rolling/roll.ts";
export type { Variation } from "./variations/variation.ts";
export type { PeriodWindow } from "./windows.ts";

function valid(draft: Case): Case {
  const { case: checked, problems } = validateCase(draft);
  if (!checked) throw new CaseError(problems);
  return checked;
}

/** Applies edits in order. Only the last result has to be valid. */
export function editCase(source: Case, edits: Edit[]): Case {
  const draft = structuredClone(source);
  applyEdits(draft, edits);
  return valid(draft);
}

/** The varied case, and the variation in words. */
export function varyCase(source: Case, variation: Variation): { case: Case; summary: string } {
  const { draft, changes } = applyVariation(source, variation);
  return { case: valid(draft), summary: summaryOf(changes) };
}

/** The case that goes on from a point of one of this case's schedules. */
export function rollCase(source: Case, schedule: Schedule, roll: Roll): Case {
  return valid(applyRoll(source, schedule, roll).draft);
}
