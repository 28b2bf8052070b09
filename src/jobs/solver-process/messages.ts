import type { Case } from "../../model/case.ts";
import type { SolveSettings } from "../../model/solve-options.ts";
import type { Iteration, MultiplierSeries, SolveResult } from "../../model/solve-result.ts";

export interface SolveRequest {
  case: Case;
  options: SolveSettings & { threads: number; initialMultipliers?: MultiplierSeries[] };
}

export type ToSolver = ({ type: "solve" } & SolveRequest) | { type: "cancel" };

export type FromSolver =
  | { type: "iteration"; iteration: Iteration }
  | { type: "result"; result: SolveResult; residentMb: number }
  | { type: "error"; message: string; stack?: string };
