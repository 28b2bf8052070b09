import type { SolveSettings } from "../../model/solve-options.ts";
import { type AuditRecord, recordAudit } from "../audit/record-audit.ts";
import type { Transaction } from "../database/index.ts";
import type { Revision, Run } from "../generated/client.ts";

export interface NewRun {
  revision: Pick<Revision, "id" | "scenarioId">;
  actor: string;
  settings: SolveSettings;
  solverVersion: string;
  tags?: string[];
  startFromRunId?: string | null;
  replayOfId?: string;
  idempotencyKey?: string;
  requestHash?: string;
}

/** Writes a queued run and its audit entry. The caller adds the job in the same transaction. */
export async function insertRun(
  tx: Transaction,
  { revision, tags = [], ...fields }: NewRun,
  { action, summary, studyId }: Pick<AuditRecord, "action" | "summary" | "studyId">,
): Promise<Run> {
  const owner = { scenarioId: revision.scenarioId, revisionId: revision.id };
  const run = await tx.run.create({ data: { ...fields, ...owner, tags } });
  await recordAudit(tx, {
    ...owner,
    actor: run.actor,
    action,
    summary: `Run ${run.number}: ${summary}`,
    runId: run.id,
    studyId,
  });
  return run;
}
