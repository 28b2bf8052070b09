import { type AuditAction, recordAudit } from "../audit/record-audit.ts";
import type { Database } from "../database/index.ts";
import type { Scenario } from "../generated/client.ts";
import { type CheckedCase, insertRevision } from "../revisions/insert-revision.ts";

export interface NewScenario extends CheckedCase {
  actor: string;
  /** By default the case's own. */
  name?: string;
  tags?: string[];
  action?: AuditAction;
  message?: string;
  parentId?: string;
  sourceRunId?: string;
}

export function createScenario(database: Database, input: NewScenario): Promise<Scenario> {
  const { actor, parentId, sourceRunId, action = "IMPORT_SCENARIO", message = "Imported" } = input;
  return database.$transaction(async (tx) => {
    const scenario = await tx.scenario.create({
      data: {
        name: input.name ?? input.case.name,
        description: input.case.description,
        tags: input.tags ?? [],
        headNumber: 1,
        createdBy: actor,
      },
    });
    const scenarioId = scenario.id;
    const origin = { scenarioId, number: 1, author: actor, message, parentId, sourceRunId };
    const revision = await insertRevision(tx, input, origin);
    await recordAudit(tx, {
      actor,
      action,
      summary: `New scenario "${scenario.name}": ${message}`,
      scenarioId,
      revisionId: revision.id,
      runId: sourceRunId,
    });
    return scenario;
  });
}
