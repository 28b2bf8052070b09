import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import type { Logger } from "pino";
import { SOLVER_VERSION } from "../solver/version.ts";
import { createDatabase, isUnavailable } from "../store/database/index.ts";
import type { ConnectionWatch } from "../store/database/watched-client.ts";
import { beginAttempt } from "../store/runs/begin-attempt.ts";
import { Attempt, type AttemptReport } from "./attempt.ts";
import { outcomeWriter } from "./outcome-writer.ts";
import { persist } from "./persist.ts";
import { QueueConsumer } from "./queue-consumer.ts";
import { SolverProcess } from "./solver-process/index.ts";
import { TaskPool } from "./task-pool/index.ts";

export interface WorkerOptions {
  /** Runs solved at once. */
  workers: number;
  solverThreads: number;
  solverMemoryMb: number;
  taskMemoryMb: number;
  /** How long `stop` lets runs go on before it hands them back. */
  drainSeconds: number;
  leaseSeconds: number;
  statementSeconds: number;
  watch: ConnectionWatch;
  log: Logger;
  onAttemptEnded: (report: AttemptReport) => void;
}

export interface Worker {
  /** Why it takes no runs, if it does not. */
  obstacle(): string | undefined;
  stop(): Promise<void>;
}

/** Leaves time within one lease to find a connection dead and to beat on a new one. */
const HEARTBEAT_DEADLINE_SHARE = 1 / 4;
/** Far more than the largest schedule takes. It only ends a process that is stuck. */
const STORING_SECONDS = 900;

/** Solves queued runs from a migrated database until it is stopped. */
export function startWorker(databaseUrl: string, options: WorkerOptions): Worker {
  const { workers, watch } = options;
  // Short enough to be a PostgreSQL application name, by which recover-runs.ts finds this worker's connections.
  const workerId = `${hostname().slice(0, 40)}:${process.pid}:${randomBytes(3).toString("hex")}`;
  const log = options.log.child({ workerId });
  const connections = { applicationName: workerId, maxConnections: workers, watch };
  const database = createDatabase(databaseUrl, { ...connections, deadlineSeconds: options.statementSeconds });
  const heartbeats = createDatabase(databaseUrl, {
    ...connections,
    deadlineSeconds: HEARTBEAT_DEADLINE_SHARE * options.leaseSeconds,
  });
  // A pool of its own, so that a result never waits behind users' files or meets their caps.
  const tasks = new TaskPool(databaseUrl, {
    taskProcesses: workers,
    taskMemoryMb: Math.max(options.solverMemoryMb, options.taskMemoryMb),
    taskSeconds: STORING_SECONDS,
    maxQueuedTasks: 0,
    statementSeconds: options.statementSeconds,
    applicationName: workerId,
  });
  const writeOutcome = outcomeWriter(database, tasks, watch);
  const idleSolvers = Array.from({ length: workers }, () => new SolverProcess(options.solverMemoryMb));
  const attempts = new Set<Attempt>();
  let stopping = false;

  async function solveRun(runId: string, solver: SolverProcess): Promise<void> {
    const begun = await persist(
      () => beginAttempt(database, runId, workerId, SOLVER_VERSION),
      () => !stopping,
    );
    if (!begun) return;
    const runLog = log.child({ runId, attempt: begun.attempt });
    const attempt = new Attempt(
      { database, heartbeats, writeOutcome, solver, threads: options.solverThreads, log: runLog },
      runId,
      begun.attempt,
    );
    attempts.add(attempt);
    if (stopping) attempt.handBack();
    const report = await attempt.run().finally(() => attempts.delete(attempt));
    const { stopReason, elapsedSeconds, schedule } = report.result ?? {};
    runLog.info({ ending: report.ending, stopReason, elapsedSeconds, gap: schedule?.gap }, "attempt ended");
    options.onAttemptEnded(report);
  }

  // It never throws: a run left behind is found by its row, sooner than the queue's back-off would retry it.
  const consumer = new QueueConsumer(databaseUrl, { concurrency: workers, watch, log }, async (runId) => {
    const solver = idleSolvers.pop()!;
    await solveRun(runId, solver).catch((err: unknown) =>
      log[isUnavailable(err) ? "warn" : "error"]({ err, runId }, "job failed"),
    );
    idleSolvers.push(solver);
  });
  log.info(
    { solverPids: idleSolvers.map(({ pid }) => pid), solverThreads: options.solverThreads },
    "worker started",
  );

  return {
    obstacle: () => (consumer.stalled ? "The worker cannot read the queue." : undefined),
    async stop() {
      stopping = true;
      const handBack = setTimeout(
        () => attempts.forEach((attempt) => attempt.handBack()),
        options.drainSeconds * 1000,
      );
      await consumer.stop();
      clearTimeout(handBack);
      await Promise.all([
        ...idleSolvers.map((solver) => solver.close()),
        tasks.close(),
        database.$disconnect(),
        heartbeats.$disconnect(),
      ]);
    },
  };
}
