import type { Transaction } from "../database/index.ts";
import type { Run } from "../generated/client.ts";

/** A process that freezes while it holds a run's lock is cut off after this long, so that another can take over. */
const LOCK_IDLE_LIMIT = "8s";

export async function lockRun(tx: Transaction, runId: string): Promise<Run | undefined> {
  const [run] = await tx.$queryRaw<Run[]>`
    SELECT run.* FROM "Run" run, set_config('idle_in_transaction_session_timeout', ${LOCK_IDLE_LIMIT}, true)
    WHERE run.id = ${runId} FOR NO KEY UPDATE OF run`;
  return run;
}

/** The fence: the run, locked, only while this attempt is the one that runs it. */
export async function lockAttempt(tx: Transaction, runId: string, attempt: number): Promise<Run | undefined> {
  const run = await lockRun(tx, runId);
  return run?.status === "RUNNING" && run.attempt === attempt ? run : undefined;
}
