import type { GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import type { TaskPool } from "../../jobs/task-pool/index.ts";
import type { Database, PostgresNotifications } from "../../store/database/index.ts";
import type { Gate } from "./gate.ts";
import type { Health } from "./health.ts";
import type { Metrics } from "./metrics.ts";
import { publicError } from "./refusal.ts";
import type { Settings } from "./settings.ts";

/** What the parts of one running process share. */
export interface Services {
  settings: Settings;
  log: Logger;
  database: Database;
  notifications: PostgresNotifications;
  tasks: TaskPool;
  gate: Gate;
  health: Health;
  metrics: Metrics;
  /** Aborted when the process begins to shut down. */
  stopping: AbortSignal;
}

/** Every error on its way to a client passes here. */
export function reportError(
  { log, metrics }: Services,
  error: unknown,
  fallbackCode?: string,
): GraphQLFormattedError {
  const formatted = publicError(error, log, fallbackCode);
  metrics.errors.inc({ code: String(formatted.extensions?.code) });
  return formatted;
}
