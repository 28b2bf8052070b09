import { SOLVER_VERSION } from "../solver/version.ts";
import type { Transaction } from "../store/database/index.ts";
import type { Run } from "../store/generated/client.ts";
import { insertRun, type NewRun } from "../store/runs/insert-run.ts";
import { QueueFullError } from "./errors.ts";

export const SOLVE_TASK = "solve-run";
const QUEUE_ROOM_LOCK = 72707371;

/**
 * Adds the job that makes a worker look at a queued run. The run's row, not the job, says whether there is
 * work to do, so a second job is harmless and a lost one is replaced (see recover-runs.ts).
 * The queue's schema is on the session's search path.
 * Jobs go by the run's age: one that comes back after a crash is first in line.
 */
export async function enqueueRun(tx: Transaction, runId: string): Promise<void> {
  await tx.$executeRaw`
    SELECT add_job(
      ${SOLVE_TASK}, json_build_object('runId', id), job_key => id, run_at => least("createdAt", now()))
    FROM "Run" WHERE id = ${runId}`;
}

/** A run, its audit entry and its job, in the caller's transaction. The caller has checked the queue's room. */
export async function queueRun(
  tx: Transaction,
  run: Omit<NewRun, "solverVersion">,
  audit: Parameters<typeof insertRun>[2],
): Promise<Run> {
  const queued = await insertRun(tx, { ...run, solverVersion: SOLVER_VERSION }, audit);
  await enqueueRun(tx, queued.id);
  return queued;
}

/** Throws unless `newRuns` more fit in the queue. Racing callers take turns until their transactions end. */
export async function assertQueueRoom(
  tx: Transaction,
  newRuns: number,
  maxQueuedRuns: number,
): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(${QUEUE_ROOM_LOCK})`;
  const queued = await tx.run.count({ where: { status: "QUEUED" } });
  if (queued + newRuns <= maxQueuedRuns) return;
  throw new QueueFullError(
    `The queue holds ${queued} of at most ${maxQueuedRuns} runs, so ${newRuns} more cannot join it. ` +
      "Wait for runs to end, or cancel some.",
  );
}
