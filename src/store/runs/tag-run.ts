import { isDeepStrictEqual } from "node:util";
import { recordAudit } from "../audit/record-audit.ts";
import type { Database } from "../database/index.ts";
import { notFound, StoreError } from "../errors.ts";
import type { Run } from "../generated/client.ts";
import { isFinished } from "./close-run.ts";
import { lockRun } from "./lock-run.ts";

/** Changes how a finished run is filed, which is no part of its result. */
export function tagRun(
  database: Database,
  runId: string,
  actor: string,
  change: (current: string[]) => string[],
): Promise<Run> {
  return database.$transaction(async (tx) => {
    const run = (await lockRun(tx, runId)) ?? notFound("run", runId);
    if (!isFinished(run))
      throw new StoreError("INVALID_STATE", `Run ${run.number} is ${run.status}. Tag it once it has ended.`);
    const tags = change(run.tags);
    const summary = `Tags of run ${run.number}: ${JSON.stringify(run.tags)} to ${JSON.stringify(tags)}`;
    const { scenarioId, revisionId } = run;
    await recordAudit(tx, { actor, action: "TAG_RUN", summary, runId, scenarioId, revisionId });
    return isDeepStrictEqual(tags, run.tags) ? run : tx.run.update({ where: { id: runId }, data: { tags } });
  });
}
