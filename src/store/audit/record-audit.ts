import type { Transaction } from "../database/index.ts";

export const auditActions = [
  "CREATE_SCENARIO",
  "IMPORT_SCENARIO",
  "CLONE_SCENARIO",
  "ROLL_SCENARIO",
  "EDIT_SCENARIO",
  "UPDATE_SCENARIO",
  "TAG_SCENARIO",
  "ARCHIVE_SCENARIO",
  "RESTORE_SCENARIO",
  "START_RUN",
  "CANCEL_RUN",
  "REPLAY_RUN",
  "TAG_RUN",
  "PRUNE_RUN",
  "START_STUDY",
  "CREATE_KEY",
  "REVOKE_KEY",
] as const;
export type AuditAction = (typeof auditActions)[number];

export interface AuditRecord {
  actor: string;
  action: AuditAction;
  summary: string;
  scenarioId?: string;
  revisionId?: string;
  runId?: string;
  studyId?: string;
}

/** Call it in the transaction of the change, so that neither is stored without the other. */
export async function recordAudit(tx: Transaction, ...records: AuditRecord[]): Promise<void> {
  await tx.auditEntry.createMany({ data: records });
}
