import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import type { AttemptReport } from "../../jobs/attempt.ts";
import type { TaskPool } from "../../jobs/task-pool/index.ts";
import type { Database } from "../../store/database/index.ts";

/** One process's metrics. Those of the queue come from the database, and are the same in every process. */
export class Metrics {
  readonly registry = new Registry();
  private readonly registers = [this.registry];

  readonly sockets = this.gauge("websocket_connections", "Open WebSocket connections.");
  readonly subscribers = this.gauge("subscribers", "Open GraphQL subscriptions.");
  readonly errors = this.counter("errors_total", "Errors sent to clients.", "code");
  readonly recoveredRuns = this.counter("runs_recovered_total", "Runs taken from a silent worker.");
  readonly requestSeconds = this.histogram(
    "http_request_seconds",
    "Time to answer a GraphQL request over HTTP.",
    [0.005, 0.025, 0.1, 0.25, 1, 5],
  );
  private readonly queuedRuns = this.gauge("runs_queued", "Runs that wait for a worker.");
  private readonly runningRuns = this.gauge("runs_running", "Runs that a worker holds.");
  private readonly queueWait = this.gauge("queue_oldest_seconds", "Age of the oldest queued run.");
  private readonly runningTasks = this.gauge("tasks_running", "Files being read, written or verified.");
  private readonly queuedTasks = this.gauge("tasks_queued", "Files that wait for a process.");
  private readonly attempts = this.counter("attempts_total", "Attempts at runs by this process.", "ending");
  private readonly runSeconds = this.histogram(
    "run_seconds",
    "Solve time of this process's runs.",
    [0.5, 2.5, 10, 30, 60, 180, 600, 3600],
  );
  private readonly runGap = this.histogram(
    "run_gap",
    "Gap of this process's schedules, as a share.",
    [1e-5, 1e-4, 1e-3, 3e-3, 0.01, 0.1],
  );

  constructor(
    private readonly database: Database,
    private readonly tasks: TaskPool,
  ) {
    collectDefaultMetrics({ register: this.registry });
  }

  recordAttempt({ ending, result }: AttemptReport): void {
    this.attempts.inc({ ending });
    if (result) this.runSeconds.observe(result.elapsedSeconds);
    if (result?.schedule && Number.isFinite(result.schedule.gap)) this.runGap.observe(result.schedule.gap);
  }

  async text(): Promise<string> {
    const groups = await this.database.run.groupBy({
      by: ["status"],
      where: { status: { in: ["QUEUED", "RUNNING"] } },
      _count: true,
      _min: { createdAt: true },
    });
    const queued = groups.find(({ status }) => status === "QUEUED");
    this.queuedRuns.set(queued?._count ?? 0);
    this.runningRuns.set(groups.find(({ status }) => status === "RUNNING")?._count ?? 0);
    this.queueWait.set(queued?._min.createdAt ? (Date.now() - queued._min.createdAt.getTime()) / 1000 : 0);
    this.runningTasks.set(this.tasks.load.running);
    this.queuedTasks.set(this.tasks.load.waiting);
    return this.registry.metrics();
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name: `cascata_${name}`, help, registers: this.registers });
  }

  private counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `cascata_${name}`, help, labelNames, registers: this.registers });
  }

  private histogram(name: string, help: string, buckets: number[]): Histogram {
    return new Histogram({ name: `cascata_${name}`, help, buckets, registers: this.registers });
  }
}
