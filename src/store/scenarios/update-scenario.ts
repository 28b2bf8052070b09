import { type AuditAction, recordAudit } from "../audit/record-audit.ts";
import type { Database } from "../database/index.ts";
import type { Scenario } from "../generated/client.ts";
import { lockScenario } from "./lock-scenario.ts";

export interface ScenarioUpdate {
  data: Partial<Pick<Scenario, "name" | "description" | "tags" | "archivedAt">>;
  summary: string;
}

/** Changes how a scenario is filed, which is no part of its case and so makes no revision. */
export function updateScenario(
  database: Database,
  { id, actor, action }: { id: string; actor: string; action: AuditAction },
  update: (current: Scenario) => ScenarioUpdate,
): Promise<Scenario> {
  return database.$transaction(async (tx) => {
    const { data, summary } = update(await lockScenario(tx, id));
    await recordAudit(tx, { actor, action, summary, scenarioId: id });
    return tx.scenario.update({ where: { id }, data: { ...data, updatedAt: new Date() } });
  });
}
