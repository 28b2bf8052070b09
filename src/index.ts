import { parseCase } from "./formats/read-case.ts";
import type { Case } from "./model/case.ts";
import type { Iteration, SolveResult } from "./model/solve-result.ts";
import { type SolveOptions, solve as solveValidCase } from "./solver/index.ts";

export {
  parseCase,
  type ReadCase,
  readCaseFile,
  readCaseFolder,
  type ReadCaseOptions,
} from "./formats/read-case.ts";
export { parseSchedule } from "./formats/read-schedule.ts";
export type {
  Bus,
  Case,
  Channel,
  Contract,
  Cut,
  Grid,
  Horizon,
  Interchange,
  Limit,
  LimitTerm,
  Line,
  Link,
  Plant,
  Renewable,
  Reservoir,
  SpinningReserve,
  Storage,
  Subsystem,
  ThermalUnit,
  UnitGroup,
} from "./model/case.ts";
export { LIMITS } from "./model/limits.ts";
export type { CostBreakdown, GridSchedule, Schedule, ThermalState } from "./model/schedule.ts";
export type { Series } from "./model/series.ts";
export type {
  Conflict,
  Iteration,
  MultiplierSeries,
  SolveResult,
  Stage,
  StopReason,
} from "./model/solve-result.ts";
export {
  CaseError,
  formatProblem,
  groupProblems,
  type Problem,
  validateCase,
  type Validation,
} from "./model/validation/index.ts";
export { type Rule, type Verification, verifySchedule, type Violation } from "./model/verifier/index.ts";
export * from "./planning/index.ts";
export { SOLVER_VERSION, type SolveOptions, SolverError } from "./solver/index.ts";

/**
 * Schedules a case, and rejects with `CaseError` if it is not valid. The work is done on the calling thread,
 * which gets back to its event loop a few times a second. When `options.signal` aborts or the time limit passes,
 * the result holds the best schedule so far.
 */
export async function solve(
  source: Case,
  options?: SolveOptions,
  listener?: (iteration: Iteration) => void,
): Promise<SolveResult> {
  return solveValidCase(parseCase(source), options, listener);
}
