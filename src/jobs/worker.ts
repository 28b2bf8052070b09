import { randomBytes } from "node:crypto";
import { hostname } from "node:os";
import { Logger as QueueLogger, runTaskList, type WorkerPool } from "graphile-worker";
import type { Logger } from "pino";
import { SOLVER_VERSION } from "../solver/version.ts";
import { createDatabase } from "../store/database/index.ts";
import { createPool } from "../store/database/pool.ts";
import { beginAttempt } from "../store/runs/begin-attempt.ts";
import { Attempt, type AttemptReport } from "./attempt.ts";
import { SOLVE_TASK } from "./queue.ts";
import { repeat } from "./repeat.ts";
import { SolverProcess } from "./solver-process/index.ts";

export interface WorkerOptions {
  /** Runs solved at once. */
  workers: number;
  solverThreads: number;
  solverMemoryMb: number;
  /** How long `stop` lets runs go on before it hands them back. */
  drainSeconds: number;
  log: Logger;
  onAttemptEnded: (report: AttemptReport) => void;
}

/** Solves queued runs from a migrated database until it is stopped. */
export function startWorker(databaseUrl: string, options: WorkerOptions): { stop(): Promise<void> } {
  // Short enough to be a PostgreSQL application name, by which recover-runs.ts finds this worker's connections.
  const workerId = `${hostname().slice(0, 40)}:${process.pid}:${randomBytes(3).toString("hex")}`;
  const log = options.log.child({ workerId });
  const database = createDatabase(databaseUrl, {
    applicationName: workerId,
    maxConnections: 2 * options.workers,
  });
  const queueConnections = createPool(databaseUrl, { maxConnections: options.workers + 2 });
  const idleSolvers = Array.from(
    { length: options.workers },
    () => new SolverProcess(options.solverMemoryMb),
  );
  const attempts = new Set<Attempt>();
  let stopping = false;

  async function solveRun(runId: string, solver: SolverProcess): Promise<void> {
    const begun = await beginAttempt(database, runId, workerId, SOLVER_VERSION);
    if (!begun) return;
    const runLog = log.child({ runId, attempt: begun.attempt });
    const attempt = new Attempt(
      { database, solver, threads: options.solverThreads, log: runLog },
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
  async function task(payload: unknown): Promise<void> {
    const { runId } = payload as { runId: string };
    const solver = idleSolvers.pop()!;
    await solveRun(runId, solver).catch((err: unknown) => log.error({ err, runId }, "job failed"));
    idleSolvers.push(solver);
  }

  let queue: WorkerPool;
  async function consumeQueue(): Promise<void> {
    queue = runTaskList(
      {
        concurrency: options.workers,
        pollInterval: 1000,
        noHandleSignals: true,
        logger: new QueueLogger(() => (level, message) => log[level === "error" ? "warn" : "debug"](message)),
        // Unbatched, a job that ends while the database is down is an unhandled rejection.
        preset: {
          worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0, gracefulShutdownAbortTimeout: 0 },
        },
      },
      { [SOLVE_TASK]: task },
      queueConnections,
    );
    await queue.promise;
  }
  // graphile-worker gives up after an outage of some minutes.
  const stopConsuming = repeat(1000, consumeQueue, (err) => log.warn({ err }, "the queue consumer stopped"));
  log.info(
    { solverPids: idleSolvers.map(({ pid }) => pid), solverThreads: options.solverThreads },
    "worker started",
  );

  return {
    async stop() {
      stopping = true;
      const handBack = setTimeout(
        () => attempts.forEach((attempt) => attempt.handBack()),
        options.drainSeconds * 1000,
      );
      await Promise.allSettled([stopConsuming(), queue.gracefulShutdown()]);
      clearTimeout(handBack);
      await Promise.all([
        ...idleSolvers.map((solver) => solver.close()),
        database.$disconnect(),
        queueConnections.end(),
      ]);
    },
  };
}
