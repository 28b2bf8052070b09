import { EventEmitter } from "node:events";
import { Logger as QueueLogger, runTaskList, type WorkerEvents, type WorkerPool } from "graphile-worker";
import type pg from "pg";
import type { Logger } from "pino";
import { createPool, SHORT_DEADLINE_SECONDS } from "../store/database/pool.ts";
import { queueSchemaOf } from "../store/database/url.ts";
import type { ConnectionWatch, WatchedClient } from "../store/database/watched-client.ts";
import { SOLVE_TASK } from "./queue.ts";
import { repeat } from "./repeat.ts";

const POLL_MS = 1000;
/** A consumer with a free place that has not read the queue for this long is stuck. */
const STALLED_AFTER_MS = 5000;

export interface ConsumerOptions {
  concurrency: number;
  watch: ConnectionWatch;
  log: Logger;
}

/** Takes jobs from the queue, through any outage, until it is stopped. `solve` must not throw. */
export class QueueConsumer {
  private readonly connections: pg.Pool;
  private readonly stopRepeating: () => Promise<void>;
  private queue?: WorkerPool;
  private jobsInHand = 0;
  private lastReadAt = performance.now();

  constructor(
    private readonly databaseUrl: string,
    private readonly options: ConsumerOptions,
    private readonly solve: (runId: string) => Promise<void>,
  ) {
    const { concurrency, watch, log } = options;
    this.connections = createPool(databaseUrl, {
      maxConnections: concurrency + 2,
      deadlineSeconds: SHORT_DEADLINE_SECONDS,
      watch,
    });
    // graphile-worker gives up after an outage of some minutes.
    this.stopRepeating = repeat(
      POLL_MS,
      () => this.consume(),
      (err) => log.warn({ err }, "the queue consumer stopped"),
    );
  }

  get stalled(): boolean {
    return (
      this.jobsInHand < this.options.concurrency && performance.now() - this.lastReadAt > STALLED_AFTER_MS
    );
  }

  /** Waits for the jobs in hand. */
  async stop(): Promise<void> {
    await Promise.allSettled([this.stopRepeating(), this.queue?.gracefulShutdown()]);
    await this.connections.end();
  }

  private async consume(): Promise<void> {
    const { concurrency, log } = this.options;
    const events: WorkerEvents = new EventEmitter();
    events.on("worker:getJob:empty", () => (this.lastReadAt = performance.now()));
    events.on("pool:listen:success", ({ client }) => (client as unknown as WatchedClient).keepPinging());
    this.queue = runTaskList(
      {
        concurrency,
        events,
        schema: queueSchemaOf(this.databaseUrl),
        pollInterval: POLL_MS,
        noHandleSignals: true,
        logger: new QueueLogger(() => (level, message) => log[level === "error" ? "warn" : "debug"](message)),
        // Unbatched, a job that ends while the database is down is an unhandled rejection.
        preset: {
          worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0, gracefulShutdownAbortTimeout: 0 },
        },
      },
      { [SOLVE_TASK]: (payload) => this.take(payload as { runId: string }) },
      this.connections,
    );
    await this.queue.promise;
  }

  private async take({ runId }: { runId: string }): Promise<void> {
    this.jobsInHand++;
    this.lastReadAt = performance.now();
    await this.solve(runId);
    this.jobsInHand--;
    this.lastReadAt = performance.now();
  }
}
