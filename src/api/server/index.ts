import { createServer } from "node:http";
import { type Logger, pino } from "pino";
import { recoverRuns } from "../../jobs/recover-runs.ts";
import { repeat } from "../../jobs/repeat.ts";
import { TaskPool } from "../../jobs/task-pool/index.ts";
import { startWorker } from "../../jobs/worker.ts";
import type { DatabaseOptions } from "../../store/database/client.ts";
import { startEmbeddedDatabase } from "../../store/database/embedded/index.ts";
import { createDatabase, isUnavailable, PostgresNotifications } from "../../store/database/index.ts";
import { migrate } from "../../store/database/migrate.ts";
import { Gate } from "./gate.ts";
import { drain, listen } from "./listen.ts";
import { Metrics } from "./metrics.ts";
import type { Services } from "./services.ts";
import { type Settings, unknownVariables } from "./settings.ts";

export const DEFAULT_PORT = 4000;
const RECOVERY_INTERVAL_MS = 1000;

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
    const database = createDatabase(databaseUrl, { onStatement: options.onStatement });
    // A pool of their own, so that key checks and recovery do not wait behind slow queries.
    const housekeeping = createDatabase(databaseUrl, { maxConnections: 3 });
    const notifications = new PostgresNotifications(databaseUrl);
    onStop(() => Promise.all([database.$disconnect(), housekeeping.$disconnect(), notifications.close()]));
    const tasks = new TaskPool(databaseUrl, settings);
    onStop(() => tasks.close());
    const [gate, metrics] = [new Gate(housekeeping, settings), new Metrics(database)];
    const services = {
      settings,
      log,
      database,
      notifications,
      tasks,
      gate,
      metrics,
      stopping: stopping.signal,
    };

    if (options.example) await (await import("./example.ts")).loadExample(services, databaseUrl);
    const url = await startListening(services, options, onStop);
    startSolving({ ...services, database: housekeeping }, databaseUrl, onStop);
    if (url) log.info({ url, keysRequired: await gate.requiresKeys() }, "listening");
    return { url, services, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function prepareDatabase(settings: Settings, log: Logger, onStop: OnStop): Promise<string> {
  let url = settings.databaseUrl;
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
  { settings, database, metrics, log }: Services,
  databaseUrl: string,
  onStop: OnStop,
): void {
  async function recover(): Promise<void> {
    for (const run of await recoverRuns(database, settings.leaseSeconds)) {
      metrics.recoveredRuns.inc();
      log.warn(run, "run taken from a silent worker");
    }
  }
  onStop(
    repeat(RECOVERY_INTERVAL_MS, recover, (err) =>
      isUnavailable(err)
        ? log.warn("the database cannot be reached")
        : log.error({ err }, "recovering runs failed"),
    ),
  );
  if (settings.workers === 0) return;
  onStop(
    startWorker(databaseUrl, { ...settings, log, onAttemptEnded: (report) => metrics.recordAttempt(report) })
      .stop,
  );
}
