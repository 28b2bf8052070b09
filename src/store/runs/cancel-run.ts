import { recordAudit } from "../audit/record-audit.ts";
import type { Database } from "../database/index.ts";
import { notFound } from "../errors.ts";
import type { Run } from "../generated/client.ts";
import { cancelledEnding, closeRun, isFinished } from "./close-run.ts";
import { lockRun } from "./lock-run.ts";

/** Ends a queued run at once. A running one is flagged, and its worker ends it with the best schedule so far. */
export function cancelRun(database: Database, runId: string, actor: string): Promise<Run> {
  return database.$transaction(async (tx) => {
    const run = (await lockRun(tx, runId)) ?? notFound("run", runId);
    const summary = `Asked to cancel run ${run.number}, which was ${run.status}`;
    await recordAudit(tx, { actor, action: "CANCEL_RUN", summary, runId, scenarioId: run.scenarioId });
    if (isFinished(run)) return run;
    const flagged = await tx.run.update({ where: { id: runId }, data: { cancelRequested: true } });
    return run.status === "QUEUED" ? closeRun(tx, flagged, cancelledEnding) : flagged;
  });
}
