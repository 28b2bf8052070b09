import { CaseError, type Problem } from "../../model/validation/problem.ts";
import { PlanningError } from "../../planning/refusal.ts";
import { type Outage, outageOf, UnavailableError } from "../../store/database/unavailable.ts";
import { StoreError, type StoreErrorCode } from "../../store/errors.ts";
import { InputError, QueueFullError } from "../errors.ts";
import type { InputPiece } from "./long-inputs.ts";
import type { TextPiece } from "./long-texts.ts";

export interface TaskRequest {
  module: string;
  doing: string;
  input: unknown;
  /** Whether to send long texts in pieces, ahead of the answer. */
  inPieces: boolean;
  databaseUrl: string;
  statementSeconds: number;
  applicationName?: string;
}

/** The refusals that are only a message. */
const PLAIN_ERRORS = [PlanningError, InputError, QueueFullError];

/** An error in plain data, since its class does not cross between processes. */
export type Fault =
  | { kind: "case"; problems: Problem[] }
  | { kind: "plain"; index: number; message: string }
  | { kind: "store"; code: StoreErrorCode; message: string; details: Record<string, unknown> }
  | { kind: "other"; message: string; stack?: string; outage?: Outage };

export type TaskAnswer = ({ output: unknown } | { fault: Fault }) & { residentMb: number };

export type ToTask = TaskRequest | InputPiece;

export type FromTask = TaskAnswer | { piece: TextPiece };

export function toFault(error: unknown): Fault {
  if (error instanceof CaseError) return { kind: "case", problems: error.problems };
  const index = PLAIN_ERRORS.findIndex((kind) => error instanceof kind);
  if (index >= 0) return { kind: "plain", index, message: (error as Error).message };
  if (error instanceof StoreError)
    return { kind: "store", code: error.code, message: error.message, details: error.details };
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { kind: "other", message, stack, outage: outageOf(error) };
}

export function toError(fault: Fault): Error {
  if (fault.kind === "case") return new CaseError(fault.problems);
  if (fault.kind === "plain") return new PLAIN_ERRORS[fault.index](fault.message);
  if (fault.kind === "store") return new StoreError(fault.code, fault.message, fault.details);
  const error = fault.outage ? new UnavailableError(fault.message, fault.outage) : new Error(fault.message);
  return Object.assign(error, { stack: fault.stack });
}
