import { createServer } from "node:http";
import { type Logger, pino } from "pino";
import { recoverRuns } from "../../jobs/recover-runs.ts";
import { repeat } from "../../jobs/repeat.ts";
import { TaskPool } from "../../jobs/task-pool/index.ts";
import { startWorker } from "../../jobs/worker.ts";
import type { DatabaseOptions } from "../../store/database/client.ts";
import { startEmbeddedDatabase } from "../../store/database/embedded/index.ts";
import {
  createDatabase,
  type Database,
  isUnavailable,
  PostgresNotifications,
} from "../../store/database/index.ts";
import { migrate } from "../../store/database/migrate.ts";
import { SHORT_DEADLINE_SECONDS } from "../../store/database/pool.ts";
import { settleUrl } from "../../store/database/settle-url.ts";
import { ConnectionWatch } from "../../store/database/watched-client.ts";
import { Gate } from "./gate.ts";
import { Health } from "./health.ts";
import { drain, listen } from "./listen.ts";
import { Metrics } from "./metrics.ts";
import type { Services } from "./services.ts";
import { type Settings, unknownVariables } from "./settings.ts";

export const DEFAULT_PORT = 4000;
const RECOVERY_INTERVAL_MS = 1000;
/** Less than the shortest lease, so that no outage that could end one goes unseen. */
const HEALTH_INTERVAL_MS = 1500;

export interface ProcessOptions extends Pick<DatabaseOptions, "onStatement"> {
  /** A worker has no API, and listens (for probes and metrics) only if it is given a port. */
  role: "server" | "worker";
  example?: boolean;
  consoleFolder?: string;
  log?: Logger;
}

export interface RunningProcess {
  url?: string;
  services: Services;
  /** Drains requests, hands unfinished runs back, and closes everything. */
  stop(): Promise<void>;
}

type OnStop = (step: () => Promise<unknown>) => void;

export function createLogger({ logLevel }: Settings): Logger {
  return pino({
    level: logLevel,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
  });
}

/** Starts all that `cascata serve` or `cascata worker` runs. If a part fails, those before it are stopped. */
export async function startProcess(settings: Settings, options: ProcessOptions): Promise<RunningProcess> {
  const log = options.log ?? createLogger(settings);
  const stopping = new AbortController();
  const stopSteps: (() => Promise<unknown>)[] = [];
  const onStop: OnStop = (step) => stopSteps.unshift(step);
  async function stop(): Promise<void> {
    stopping.abort();
    for (const step of stopSteps.splice(0))
      await step().catch((err: unknown) => log.error({ err }, "stopping failed"));
  }

  try {
    for (const variable of unknownVariables()) log.warn({ variable }, "unknown setting ignored");
    const databaseUrl = await prepareDatabase(settings, log, onStop);
    const { housekeeping, watch, ...parts } = connectParts(databaseUrl, settings, log, options, onStop);
    const services = { ...parts, settings, log, stopping: stopping.signal };

    if (options.example) await (await import("./example.ts")).loadExample(services, databaseUrl);
    const url = await startListening(services, options, onStop);
    startSolving({ ...services, database: housekeeping }, databaseUrl, watch, onStop);
    onStop(watchHealth(services));
    onStop(async () => setTimeout(() => watch.hurry(), settings.drainSeconds * 1000).unref());
    if (url) log.info({ url, keysRequired: await services.gate.requiresKeys() }, "listening");
    return { url, services, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function prepareDatabase(settings: Settings, log: Logger, onStop: OnStop): Promise<string> {
  let url = settings.databaseUrl && (await settleUrl(settings.databaseUrl));
  if (!url) {
    const embedded = await startEmbeddedDatabase(settings.dataDir, (err) =>
      log.warn({ err }, err ? "the embedded database did not restart" : "embedded database restarted"),
    );
    onStop(embedded.stop);
    url = embedded.url;
  }
  for (const migration of await migrate(url)) log.info({ migration }, "migration applied");
  return url;
}

type Parts = Omit<Services, "settings" | "log" | "stopping"> & {
  housekeeping: Database;
  watch: ConnectionWatch;
};

function connectParts(
  url: string,
  settings: Settings,
  log: Logger,
  { onStatement }: ProcessOptions,
  onStop: OnStop,
): Parts {
  const watch = new ConnectionWatch();
  const database = createDatabase(url, { deadlineSeconds: settings.statementSeconds, watch, onStatement });
  // A pool of their own, so that key checks, probes and recovery do not wait behind slow queries.
  const housekeeping = createDatabase(url, {
    maxConnections: 3,
    deadlineSeconds: SHORT_DEADLINE_SECONDS,
    watch,
  });
  const notifications = new PostgresNotifications(url, watch);
  const tasks = new TaskPool(url, settings);
  onStop(() =>
    Promise.all([tasks.close(), database.$disconnect(), housekeeping.$disconnect(), notifications.close()]),
  );

  const health = new Health(housekeeping, log);
  health.add(() => (notifications.connected ? undefined : "The connection for notifications is down."));
  watch.onOutage = (outage) => health.noteOutage(outage);
  watch.onSilence = () => {
    health.noteSilence();
    log.warn("silent connection dropped");
  };
  const [gate, metrics] = [new Gate(housekeeping, settings), new Metrics(database, tasks)];
  return { database, housekeeping, notifications, tasks, watch, health, gate, metrics };
}

async function startListening(
  services: Services,
  options: ProcessOptions,
  onStop: OnStop,
): Promise<string | undefined> {
  const { host, port } = services.settings;
  if (options.role === "worker" && port === undefined) return undefined;
  await services.gate.assertMayListen();
  // Loaded on demand, so that a worker starts without the schema.
  const { server, closeSockets } =
    options.role === "server"
      ? await (await import("./api.ts")).createApiServer(services, options.consoleFolder)
      : {
          server: createServer((await import("./http-app.ts")).createHttpApp(services, [])),
          closeSockets: undefined,
        };
  onStop(() => Promise.all([drain(server), closeSockets?.()]));
  return listen(server, host, port ?? DEFAULT_PORT);
}

function startSolving(
  { settings, database, health, metrics, log }: Services,
  databaseUrl: string,
  watch: ConnectionWatch,
  onStop: OnStop,
): void {
  async function recover(): Promise<void> {
    for (const run of await recoverRuns(database, settings.leaseSeconds, health.secondsSinceOutage)) {
      metrics.recoveredRuns.inc();
      log.warn(run, "run taken from a silent worker");
    }
  }
  onStop(
    repeat(RECOVERY_INTERVAL_MS, recover, (err) =>
      log[isUnavailable(err) ? "debug" : "error"]({ err }, "recovering runs failed"),
    ),
  );
  if (settings.workers === 0) return;
  const worker = startWorker(databaseUrl, {
    ...settings,
    watch,
    log,
    onAttemptEnded: (report) => metrics.recordAttempt(report),
  });
  health.add(worker.obstacle);
  onStop(worker.stop);
}

/** So that an outage is logged even where nobody asks /readyz. */
function watchHealth({ health }: Services): () => Promise<void> {
  const timer = setInterval(() => void health.obstacle(), HEALTH_INTERVAL_MS);
  return async () => clearInterval(timer);
}
