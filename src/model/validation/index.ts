import { type Case, caseSchema } from "../case.ts";
import { parseClockTime } from "../clock.ts";
import { LIMITS } from "../limits.ts";
import { quote } from "../wording.ts";
import { warnOfReservoirs } from "./hydro-warnings.ts";
import { checkNames } from "./names.ts";
import { Findings, isRecord, type Problem } from "./problem.ts";
import { checkRanges } from "./ranges.ts";
import { readShape } from "./shape.ts";
import { checkSize } from "./size.ts";
import { checkThermalUnits } from "./thermal.ts";
import { warnOfThermalUnits } from "./thermal-warnings.ts";

export { CaseError, formatProblem, placeOf, type Problem } from "./problem.ts";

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
  if (draft) {
    const start = draft.horizon?.start;
    if (start !== undefined && !parseClockTime(start))
      problems.add(
        "INVALID_DATE",
        ["horizon", "start"],
        `${quote(start)} is not a date in ISO 8601, such as 2009-03-02T00:00:00-03:00.`,
      );
    for (const check of [checkSize, checkNames, checkRanges, checkThermalUnits]) check(draft, problems);
  }
  if (problems.list.length > 0) return { problems: problems.list, warnings: [] };

  const valid = draft as Case;
  const warnings = new Findings(valid);
  warnOfReservoirs(valid, warnings);
  warnOfThermalUnits(valid, warnings);
  return { case: valid, problems: [], warnings: warnings.list };
}

function periodsOf(value: unknown): number | undefined {
  const periods = isRecord(value) && isRecord(value.horizon) ? value.horizon.periods : undefined;
  return caseSchema.shape.horizon.shape.periods.safeParse(periods).data;
}
