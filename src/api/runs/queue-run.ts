import { enqueueRun } from "../../jobs/queue.ts";
import { SOLVER_VERSION } from "../../solver/version.ts";
import type { Transaction } from "../../store/database/index.ts";
import { notFound, StoreError } from "../../store/errors.ts";
import type { Run } from "../../store/generated/client.ts";
import { insertRun, type NewRun } from "../../store/runs/insert-run.ts";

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

export async function assertHasMultipliers(tx: Transaction, runId: string): Promise<void> {
  const run = (await tx.run.findUnique({ where: { id: runId } })) ?? notFound("run", runId);
  if ((await tx.multiplierSet.count({ where: { runId, event: { kind: "FINISHED" } } })) === 0)
    throw new StoreError(
      "INVALID_STATE",
      `Run ${run.number} is ${run.prunedAt ? "pruned" : run.status} and has no multipliers to start from.`,
    );
}
