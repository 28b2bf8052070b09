import type { Database } from "../store/database/index.ts";
import type { RunStatus } from "../store/generated/client.ts";
import { enqueueRun, SOLVE_TASK } from "./queue.ts";
import { requeueRun } from "./requeue-run.ts";

export interface RecoveredRun {
  runId: string;
  workerId: string;
  status: RunStatus | undefined;
}

/**
 * Takes runs away from workers that have been silent for the lease. Any number of processes may do so at once.
 * graphile-worker alone would leave a dead worker's job locked for four hours.
 * No heartbeat is stored during an outage, so every lease starts again when one ends.
 */
export async function recoverRuns(
  database: Database,
  leaseSeconds: number,
  secondsSinceOutage = Infinity,
): Promise<RecoveredRun[]> {
  const recovered =
    secondsSinceOutage > leaseSeconds && (await cutOffSilentWorkers(database, leaseSeconds))
      ? await requeueSilentRuns(database, leaseSeconds)
      : [];
  await replaceLostJobs(database, leaseSeconds);
  return recovered;
}

/**
 * A worker frozen in the middle of a write holds its run's lock, so its stalled connections are ended.
 * Returns whether any run's worker is silent.
 */
async function cutOffSilentWorkers(database: Database, leaseSeconds: number): Promise<boolean> {
  const silentRuns = await database.$executeRaw`
    SELECT (
      SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity
      WHERE application_name = "workerId" AND datname = current_database() AND wait_event_type = 'Client'
        AND xact_start IS NOT NULL AND state_change < now() - make_interval(secs => ${leaseSeconds}))
    FROM "Run" WHERE status = 'RUNNING' AND "heartbeatAt" < now() - make_interval(secs => ${leaseSeconds})`;
  return silentRuns > 0;
}

function requeueSilentRuns(database: Database, leaseSeconds: number): Promise<RecoveredRun[]> {
  return database.$transaction(async (tx) => {
    // A restart is an outage too, even one that this process did not see.
    const runs = await tx.$queryRaw<{ id: string; attempt: number; workerId: string }[]>`
      SELECT id, attempt, "workerId" FROM "Run"
      WHERE status = 'RUNNING'
        AND greatest("heartbeatAt", pg_postmaster_start_time()) < now() - make_interval(secs => ${leaseSeconds})
      FOR NO KEY UPDATE SKIP LOCKED`;
    const reason = `Its worker was silent for ${leaseSeconds} s.`;
    const recovered: RecoveredRun[] = [];
    for (const { id, attempt, workerId } of runs) {
      recovered.push({
        runId: id,
        workerId,
        status: await requeueRun(tx, id, attempt, { lost: true, reason }),
      });
    }
    return recovered;
  });
}

/** A queued run has no live job if a worker died between taking the job and the run, or after a restore. */
async function replaceLostJobs(database: Database, leaseSeconds: number): Promise<void> {
  const runs = await database.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Run" run WHERE status = 'QUEUED' AND NOT EXISTS (
      SELECT FROM jobs job WHERE job.key = run.id AND job.attempts < job.max_attempts
        AND (locked_at IS NULL OR locked_at > now() - make_interval(secs => ${leaseSeconds})))`;
  for (const { id } of runs) await enqueueRun(database, id);
  // A replaced job loses its key. graphile-worker lets it be deleted once its own lock has run out.
  await database.$executeRaw`
    SELECT complete_jobs(array_agg(id)) FROM jobs
    WHERE task_identifier = ${SOLVE_TASK} AND key IS NULL HAVING count(*) > 0`;
}
