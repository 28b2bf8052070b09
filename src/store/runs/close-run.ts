import type { MultiplierSeries, StopReason } from "../../model/solve-result.ts";
import type { Transaction } from "../database/index.ts";
import { appendEvents } from "../events/append-events.ts";
import type { Prisma, Run, RunStatus } from "../generated/client.ts";

/** Why a run ended without a result from the solver. */
export const failureCodes = ["SOLVER_ERROR", "OUT_OF_MEMORY", "WORKER_LOST", "INTERNAL_ERROR"] as const;
export type FailureCode = (typeof failureCodes)[number];

export interface Ending extends Pick<
  Prisma.RunUpdateInput,
  "lowerBound" | "elapsedSeconds" | "warnings" | "conflicts" | "stages" | "families"
> {
  status: Exclude<RunStatus, "QUEUED" | "RUNNING">;
  stopReason: StopReason | FailureCode;
  message: string;
  lostAttempts?: number;
  multipliers?: MultiplierSeries[];
}

export const cancelledEnding: Ending = {
  status: "CANCELLED",
  stopReason: "CANCELLED",
  message: "Cancelled before a schedule was stored.",
};

export function isFinished({ status }: Pick<Run, "status">): boolean {
  return status !== "QUEUED" && status !== "RUNNING";
}

/** The last write to a locked run: the database refuses any after it. */
export function closeRun(
  tx: Transaction,
  run: Run,
  { multipliers, message, ...ending }: Ending,
): Promise<Run> {
  return appendEvents(tx, run, [{ kind: "FINISHED", multipliers }], {
    ...ending,
    // A crash report may hold any byte, and PostgreSQL text cannot hold this one.
    message: message.replaceAll("\0", ""),
    finishedAt: new Date(),
  });
}
