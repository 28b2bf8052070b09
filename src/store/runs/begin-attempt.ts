import type { Database } from "../database/index.ts";
import { appendEvents } from "../events/append-events.ts";
import { heartbeat } from "./heartbeat.ts";
import { lockRun } from "./lock-run.ts";

/** Takes a queued run. The worker's solver version replaces that of the server that queued it. */
export function beginAttempt(
  database: Database,
  runId: string,
  workerId: string,
  solverVersion?: string,
): Promise<{ attempt: number } | undefined> {
  return database.$transaction(async (tx) => {
    const run = await lockRun(tx, runId);
    if (run?.status !== "QUEUED") return undefined;
    const attempt = run.attempt + 1;
    await appendEvents(tx, { ...run, attempt }, [{ kind: "STARTED" }], {
      status: "RUNNING",
      attempt,
      workerId,
      solverVersion,
      startedAt: run.startedAt ?? new Date(),
    });
    await heartbeat(tx, runId, attempt);
    return { attempt };
  });
}
