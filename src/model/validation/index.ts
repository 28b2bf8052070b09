import { type Case, caseSchema } from "../case.ts";
import { parseClockTime } from "../clock.ts";
import { LIMITS } from "../limits.ts";
import { counted, quote } from "../wording.ts";
import { checkGrid } from "./grid.ts";
import { warnOfPumps, warnOfReservoirs } from "./hydro-warnings.ts";
import { checkIslands } from "./islands.ts";
import { checkLimits, warnOfLimits } from "./limits.ts";
import { checkNames } from "./names.ts";
import { checkNetwork } from "./network.ts";
import { checkPlants } from "./plants.ts";
import { Findings, isRecord, type Problem } from "./problem.ts";
import { checkRanges, warnOfStorages } from "./ranges.ts";
import { type Draft, readShape } from "./shape.ts";
import { checkSize } from "./size.ts";
import { checkThermalUnits } from "./thermal.ts";
import { warnOfThermalUnits } from "./thermal-warnings.ts";

export { CaseError, formatProblem, groupProblems, isImportNote, placeOf, type Problem } from "./problem.ts";

export interface Validation {
  /** A copy of the value; present exactly when there are no problems. */
  case?: Case;
  problems: Problem[];
  /** Sought only in a case with no problems. */
  warnings: Problem[];
}

/** Finds all that keeps a value from being a case. A case that is merely infeasible is the solver's to report. */
export function validateCase(value: unknown): Validation {
  const problems = new Findings(value);
  const draft = readShape(caseSchema, value, problems, {
    periods: periodsOf(value),
    maxValues: LIMITS.values,
  });
  const checks = [
    checkHorizon,
    checkSize,
    checkNames,
    checkRanges,
    checkPlants,
    checkThermalUnits,
    checkLimits,
    checkGrid,
  ];
  if (draft) for (const check of checks) check(draft, problems);

  // Each of these needs a case that has passed all before it.
  const valid = draft as Case;
  const warnings = new Findings(valid);
  for (const check of [checkNetwork, checkIslands])
    if (problems.list.length === 0) check(valid, problems, warnings);
  if (problems.list.length > 0) return { problems: problems.list, warnings: [] };

  for (const warn of [warnOfReservoirs, warnOfPumps, warnOfThermalUnits, warnOfStorages, warnOfLimits])
    warn(valid, warnings);
  return { case: valid, problems: [], warnings: warnings.list };
}

function checkHorizon({ horizon }: Draft<Case>, findings: Findings): void {
  const { start, periods } = horizon ?? {};
  if (start !== undefined && !parseClockTime(start))
    findings.add(
      "INVALID_DATE",
      ["horizon", "start"],
      `${quote(start)} is not a date in ISO 8601, such as 2009-03-02T00:00:00-03:00.`,
    );
  for (const key of ["durationsMinutes", "labels"] as const) {
    const length = horizon?.[key]?.length;
    if (periods !== undefined && length !== undefined && length !== periods)
      findings.add(
        "WRONG_LENGTH",
        ["horizon", key],
        `The list has ${counted(length, "value")} but the horizon has ${counted(periods, "period")}. Give one value a period.`,
      );
  }
}

function periodsOf(value: unknown): number | undefined {
  const periods = isRecord(value) && isRecord(value.horizon) ? value.horizon.periods : undefined;
  return caseSchema.shape.horizon.shape.periods.safeParse(periods).data;
}
