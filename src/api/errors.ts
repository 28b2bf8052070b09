import { GraphQLError } from "graphql";
import { InputError, QueueFullError } from "../jobs/errors.ts";
import { CaseError } from "../model/validation/index.ts";
import { PlanningError } from "../planning/refusal.ts";
import { StoreError, type StoreErrorCode } from "../store/errors.ts";

export type ErrorCode =
  | StoreErrorCode
  | "BAD_USER_INPUT"
  | "INVALID_CASE"
  | "FORBIDDEN"
  | "QUEUE_FULL"
  | "SERVER_BUSY"
  | "RESULT_TOO_LARGE"
  | "UNAVAILABLE";

/** An error whose message and details are meant for the caller. Clients branch on `extensions.code`. */
export class ApiError extends GraphQLError {
  constructor(code: ErrorCode, message: string, details: Record<string, unknown> = {}) {
    super(message, { extensions: { code, ...details } });
  }
}

export function badInput(message: string): never {
  throw new ApiError("BAD_USER_INPUT", message);
}

/** Gives the lower layers' refusals their codes. Anything else is left for the server to mask. */
export function withCode(error: unknown): unknown {
  if (error instanceof StoreError) return new ApiError(error.code, error.message, error.details);
  if (error instanceof PlanningError || error instanceof InputError)
    return new ApiError("BAD_USER_INPUT", error.message);
  if (error instanceof QueueFullError) return new ApiError("QUEUE_FULL", error.message);
  if (error instanceof CaseError)
    return new ApiError("INVALID_CASE", error.message, { problems: error.problems });
  return error;
}
