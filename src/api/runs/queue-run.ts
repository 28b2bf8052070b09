import type { Transaction } from "../../store/database/index.ts";
import { notFound, StoreError } from "../../store/errors.ts";

export async function assertHasMultipliers(tx: Transaction, runId: string): Promise<void> {
  const run = (await tx.run.findUnique({ where: { id: runId } })) ?? notFound("run", runId);
  if ((await tx.multiplierSet.count({ where: { runId, event: { kind: "FINISHED" } } })) === 0)
    throw new StoreError(
      "INVALID_STATE",
      `Run ${run.number} is ${run.prunedAt ? "pruned" : run.status} and has no multipliers to start from.`,
    );
}
