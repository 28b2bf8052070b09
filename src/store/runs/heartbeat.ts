import type { Transaction } from "../database/index.ts";

/** Marks the attempt as alive, by the database's clock. Undefined once it is fenced out. */
export async function heartbeat(
  tx: Transaction,
  runId: string,
  attempt: number,
): Promise<{ cancelRequested: boolean } | undefined> {
  const [run] = await tx.$queryRaw<{ cancelRequested: boolean }[]>`
    UPDATE "Run" SET "heartbeatAt" = clock_timestamp()
    WHERE id = ${runId} AND status = 'RUNNING' AND attempt = ${attempt}
    RETURNING "cancelRequested"`;
  return run;
}
