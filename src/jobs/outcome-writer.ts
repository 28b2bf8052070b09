import type { Schedule } from "../model/schedule.ts";
import type { Database } from "../store/database/index.ts";
import { UnavailableError } from "../store/database/unavailable.ts";
import type { ConnectionWatch } from "../store/database/watched-client.ts";
import { finishRun, type RunOutcome } from "../store/runs/finish-run.ts";
import type { TaskPool } from "./task-pool/index.ts";
import { finishRunTask } from "./tasks/finish-run.ts";

/** Up to this size, a schedule is costed, hashed and encoded in less time than a process takes to start. */
const SMALL_ITEM_PERIODS = 10_000;

/** False if the attempt is fenced out. */
export type OutcomeWriter = (runId: string, attempt: number, outcome: RunOutcome) => Promise<boolean>;

function itemPeriods({ subsystems, thermalUnits, reservoirs, limits = [] }: Schedule): number {
  const hydroUnits = reservoirs.flatMap(({ unitGroups }) => unitGroups.flatMap(({ units }) => units));
  const items = [subsystems, thermalUnits, reservoirs, hydroUnits, limits].flat().length;
  return items * (subsystems[0]?.deficitMw.length ?? 0);
}

/** Stores a large schedule from another process, so that it holds up no request and no other run's heartbeat. */
export function outcomeWriter(database: Database, tasks: TaskPool, watch: ConnectionWatch): OutcomeWriter {
  return async (runId, attempt, outcome) => {
    const schedule = "result" in outcome && outcome.result.schedule;
    if (!schedule || itemPeriods(schedule) <= SMALL_ITEM_PERIODS)
      return finishRun(database, runId, attempt, outcome);
    try {
      return await tasks.run(finishRunTask, { runId, attempt, outcome }, { signal: watch.givenUp });
    } catch (error) {
      if (error instanceof UnavailableError) watch.onOutage?.(error.outage);
      throw watch.givenUp.aborted
        ? new UnavailableError("The database went silent during the shutdown.")
        : error;
    }
  };
}
