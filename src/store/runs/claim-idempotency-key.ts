import type { Transaction } from "../database/index.ts";
import { StoreError } from "../errors.ts";
import type { Run } from "../generated/client.ts";

/** The run that the key already started, if any. Calls with one key queue here until the first has committed. */
export async function claimIdempotencyKey(
  tx: Transaction,
  idempotencyKey: string,
  requestHash: string,
): Promise<Run | null> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext('cascata idempotency'), hashtext(${idempotencyKey}))`;
  const run = await tx.run.findUnique({ where: { idempotencyKey } });
  if (run && run.requestHash !== requestHash) {
    throw new StoreError(
      "CONFLICT",
      `The idempotency key ${JSON.stringify(idempotencyKey)} already started run ${run.number} with other arguments.`,
      { runId: run.id },
    );
  }
  return run;
}
