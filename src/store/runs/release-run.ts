import type { Transaction } from "../database/index.ts";
import type { RunStatus } from "../generated/client.ts";
import { cancelledEnding, closeRun, type FailureCode } from "./close-run.ts";
import { lockAttempt } from "./lock-run.ts";

export interface Release {
  /** The worker died, and did not hand the run back. */
  lost: boolean;
  reason: string;
  maxLostAttempts: number;
  code?: FailureCode;
}

/** Ends an attempt that has no outcome. Gives the run's new status, or undefined if the attempt is fenced out. */
export async function releaseRun(
  tx: Transaction,
  runId: string,
  attempt: number,
  { lost, reason, maxLostAttempts, code = "WORKER_LOST" }: Release,
): Promise<RunStatus | undefined> {
  const run = await lockAttempt(tx, runId, attempt);
  if (!run) return undefined;
  if (run.cancelRequested) return (await closeRun(tx, run, cancelledEnding)).status;
  const lostAttempts = run.lostAttempts + (lost ? 1 : 0);
  if (lost && lostAttempts >= maxLostAttempts) {
    const message = `Given up after ${lostAttempts} lost attempts. The last one: ${reason}`;
    return (await closeRun(tx, run, { status: "FAILED", stopReason: code, message, lostAttempts })).status;
  }
  await tx.run.update({
    where: { id: runId },
    data: { status: "QUEUED", lostAttempts, workerId: null, heartbeatAt: null },
  });
  return "QUEUED";
}
