import { CaseError, type Problem } from "../../model/validation/problem.ts";
import { isUnavailable, UnavailableError } from "../../store/database/unavailable.ts";
import { StoreError, type StoreErrorCode } from "../../store/errors.ts";

export interface TaskRequest {
  module: string;
  doing: string;
  input: unknown;
  databaseUrl: string;
}

/** An error in plain data, since its class does not cross between processes. */
export type Fault =
  | { kind: "case"; problems: Problem[] }
  | { kind: "store"; code: StoreErrorCode; message: string; details: Record<string, unknown> }
  | { kind: "unavailable" | "other"; message: string; stack?: string };

export type TaskAnswer = ({ output: unknown } | { fault: Fault }) & { residentMb: number };

export function toFault(error: unknown): Fault {
  if (error instanceof CaseError) return { kind: "case", problems: error.problems };
  if (error instanceof StoreError)
    return { kind: "store", code: error.code, message: error.message, details: error.details };
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { kind: isUnavailable(error) ? "unavailable" : "other", message, stack };
}

export function toError(fault: Fault): Error {
  if (fault.kind === "case") return new CaseError(fault.problems);
  if (fault.kind === "store") return new StoreError(fault.code, fault.message, fault.details);
  const error = fault.kind === "unavailable" ? new UnavailableError(fault.message) : new Error(fault.message);
  return Object.assign(error, { stack: fault.stack });
}
