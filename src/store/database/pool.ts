import pg from "pg";
import { pinSession } from "./session.ts";
import { tlsAdvice, tlsConfig } from "./tls.ts";
import { queueSchemaOf, schemaOf } from "./url.ts";
import { type ConnectionWatch, WatchedClient, type WatchedConfig } from "./watched-client.ts";

const DEFAULT_DEADLINE_SECONDS = 60;
/** For connections whose statements are all small. It sets how soon a process notices a silent network. */
export const SHORT_DEADLINE_SECONDS = 6;
const WAIT_FOR_CONNECTION_MS = 30_000;

export interface ConnectionOptions {
  /** Shown in `pg_stat_activity`. */
  applicationName?: string;
  maxConnections?: number;
  /** For each statement. */
  deadlineSeconds?: number;
  watch?: ConnectionWatch;
}

function configOf(
  url: string,
  { applicationName = "cascata", deadlineSeconds, watch }: ConnectionOptions,
): WatchedConfig {
  return {
    ...tlsConfig(url),
    application_name: applicationName,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    deadlineSeconds,
    watch,
  };
}

export function createPool(
  url: string,
  { maxConnections = 10, deadlineSeconds = DEFAULT_DEADLINE_SECONDS, ...options }: ConnectionOptions = {},
): pg.Pool {
  // The queue's first, so that no table of another program can hide its `jobs`.
  const schemas = [queueSchemaOf(url), schemaOf(url)];
  const pool = new pg.Pool({
    ...configOf(url, { ...options, deadlineSeconds }),
    Client: WatchedClient,
    max: maxConnections,
    connectionTimeoutMillis: WAIT_FOR_CONNECTION_MS,
    onConnect: (client) => pinSession(client, schemas, deadlineSeconds),
  });
  // The pool drops an idle connection that fails, but with no listener the process would end. graphile-worker
  // looks for both listeners, although a WatchedClient has its own.
  return pool.on("error", () => {}).on("connect", () => {});
}

/** Runs what reads the URL, and words its failure. */
export function readingUrl<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    const advice = error instanceof TypeError ? " Percent-encode any # / or ? in its password." : "";
    // The parser's error carries the URL, and with it the password, so it is not kept as the cause.
    // eslint-disable-next-line preserve-caught-error
    throw new Error(`DATABASE_URL cannot be used (${(error as Error).message}).${advice}`);
  }
}

/** A connection with the settings that the server gives the role. */
export async function connectUnpinned(url: string, options: ConnectionOptions = {}): Promise<WatchedClient> {
  const client = readingUrl(() => new WatchedClient(configOf(url, options)));
  try {
    await client.connect();
  } catch (cause) {
    await client.end();
    const error = cause as NodeJS.ErrnoException;
    const reason = (error.message || error.code) + tlsAdvice(error);
    throw new Error(`Cannot connect to PostgreSQL at ${client.host}:${client.port}: ${reason}`, { cause });
  }
  return client;
}

/** A connection of its own, for what belongs to a session: LISTEN, advisory locks, COPY. By default it has no deadline. */
export async function connect(url: string, options: ConnectionOptions = {}): Promise<WatchedClient> {
  const client = await connectUnpinned(url, options);
  try {
    await pinSession(client, [schemaOf(url)], options.deadlineSeconds);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

export async function withConnection<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}
