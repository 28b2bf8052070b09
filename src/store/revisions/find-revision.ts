import type { Transaction } from "../database/index.ts";
import { notFound, StoreError } from "../errors.ts";
import type { Revision, Scenario } from "../generated/client.ts";

/** A scenario with one of its revisions: by default the newest. */
export async function findRevision(
  tx: Transaction,
  scenarioId: string,
  number?: number | null,
): Promise<{ scenario: Scenario; revision: Revision }> {
  const scenario =
    (await tx.scenario.findUnique({ where: { id: scenarioId } })) ?? notFound("scenario", scenarioId);
  const revision = await tx.revision.findUnique({
    where: { scenarioId_number: { scenarioId, number: number ?? scenario.headNumber } },
  });
  if (revision) return { scenario, revision };
  throw new StoreError(
    "NOT_FOUND",
    `Scenario "${scenario.name}" has no revision ${number}; its newest is ${scenario.headNumber}.`,
  );
}
