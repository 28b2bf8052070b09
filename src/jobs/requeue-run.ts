import type { Transaction } from "../store/database/index.ts";
import type { RunStatus } from "../store/generated/client.ts";
import { type Release, releaseRun } from "../store/runs/release-run.ts";
import { enqueueRun } from "./queue.ts";

/** A run that has lost this many attempts is probably what kills its workers. */
export const MAX_LOST_ATTEMPTS = 3;

/** Ends an attempt that has no outcome, and queues the run again unless that was its last chance. */
export async function requeueRun(
  tx: Transaction,
  runId: string,
  attempt: number,
  release: Omit<Release, "maxLostAttempts">,
): Promise<RunStatus | undefined> {
  const status = await releaseRun(tx, runId, attempt, { ...release, maxLostAttempts: MAX_LOST_ATTEMPTS });
  if (status === "QUEUED") await enqueueRun(tx, runId);
  return status;
}
