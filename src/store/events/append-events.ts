import type { MultiplierSeries } from "../../model/solve-result.ts";
import type { Transaction } from "../database/index.ts";
import type { Prisma, Run } from "../generated/client.ts";
import { packMultipliers } from "./multiplier-rows.ts";

export type NewEvent = Omit<
  Prisma.RunEventCreateManyInput,
  "runId" | "sequence" | "attempt" | "multiplierKinds"
> & {
  multipliers?: MultiplierSeries[];
};

/**
 * Appends events and changes the run with them. The caller holds the run's row lock: numbering under that lock,
 * and not from a database sequence, is what leaves no hole after a rollback.
 */
export async function appendEvents(
  tx: Transaction,
  { id: runId, attempt, lastSequence }: Pick<Run, "id" | "attempt" | "lastSequence">,
  events: NewEvent[],
  changes: Prisma.RunUpdateInput = {},
): Promise<Run> {
  const rows = events.map(({ multipliers = [], ...event }, i) => {
    const key = { runId, sequence: lastSequence + i + 1 };
    const sets = packMultipliers(multipliers).map((set) => ({ ...key, ...set }));
    return { event: { ...key, attempt, ...event, multiplierKinds: sets.map(({ kind }) => kind) }, sets };
  });
  await tx.runEvent.createMany({ data: rows.map(({ event }) => event) });
  const sets = rows.flatMap((row) => row.sets);
  if (sets.length > 0) await tx.multiplierSet.createMany({ data: sets });
  return tx.run.update({
    where: { id: runId },
    data: { ...changes, lastSequence: lastSequence + events.length },
  });
}
