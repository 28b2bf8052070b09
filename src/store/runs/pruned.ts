import type { Transaction } from "../database/index.ts";
import { StoreError } from "../errors.ts";

/** Those of the runs that are pruned, by id, each with the refusal for whoever asks for its dispatch. */
export async function prunedAmong(tx: Transaction, runIds: string[]): Promise<Map<string, StoreError>> {
  const runs = await tx.run.findMany({
    where: { id: { in: runIds }, prunedAt: { not: null } },
    select: { id: true, number: true, prunedAt: true },
  });
  return new Map(
    runs.map(({ id, number, prunedAt }) => [
      id,
      new StoreError(
        "INVALID_STATE",
        `Run ${number} was pruned on ${prunedAt!.toISOString().slice(0, 10)}: its schedule keeps only its costs, gap and hash. Replay the run to solve it again.`,
      ),
    ]),
  );
}
