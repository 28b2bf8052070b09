import { recordAudit } from "../audit/record-audit.ts";
import type { Database } from "../database/index.ts";
import { StoreError } from "../errors.ts";
import type { Revision, Scenario } from "../generated/client.ts";
import { type CheckedCase, insertRevision } from "../revisions/insert-revision.ts";
import { assertActive, lockScenario } from "./lock-scenario.ts";

export function assertNewest(scenario: Scenario, baseNumber: number): void {
  if (scenario.headNumber === baseNumber) return;
  throw new StoreError(
    "CONFLICT",
    `The change starts from revision ${baseNumber}, but scenario "${scenario.name}" is at revision ` +
      `${scenario.headNumber}. Read it again and repeat the change.`,
    { currentRevision: scenario.headNumber },
  );
}

export interface Change extends CheckedCase {
  base: Revision;
  actor: string;
  message: string;
}

/** Appends a revision, unless another change has come since the base. */
export function reviseScenario(database: Database, change: Change): Promise<Revision> {
  const { base, actor, message } = change;
  const { scenarioId } = base;
  return database.$transaction(async (tx) => {
    const scenario = await lockScenario(tx, scenarioId);
    assertActive(scenario);
    assertNewest(scenario, base.number ?? 0);
    const number = scenario.headNumber + 1;
    const origin = { scenarioId, number, author: actor, message, parentId: base.id };
    const revision = await insertRevision(tx, change, origin);
    await tx.scenario.update({
      where: { id: scenarioId },
      data: { headNumber: number, updatedAt: revision.createdAt },
    });
    await recordAudit(tx, {
      actor,
      action: "EDIT_SCENARIO",
      summary: `Revision ${number} of "${scenario.name}": ${message}`,
      scenarioId,
      revisionId: revision.id,
    });
    return revision;
  });
}
