import pg from "pg";

export interface ConnectionOptions {
  /** Shown in `pg_stat_activity`. */
  applicationName?: string;
  maxConnections?: number;
}

function connectionConfig(url: string, applicationName = "cascata"): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: applicationName,
    connectionTimeoutMillis: 30_000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  };
}

// Prisma's adapter reads and writes times without their zone. The time-out frees the locks of a frozen process.
const SESSION_SETTINGS = "SET TIME ZONE 'UTC'; SET idle_in_transaction_session_timeout = '60s'";

// An "error" event with no listener ends the process. The query that meets the broken connection reports it.
function ignore(): void {}

export function createPool(
  url: string,
  { applicationName, maxConnections }: ConnectionOptions = {},
): pg.Pool {
  const pool = new pg.Pool({
    ...connectionConfig(url, applicationName),
    max: maxConnections ?? 10,
    onConnect: (client) => client.query(SESSION_SETTINGS),
  });
  pool.on("error", ignore);
  pool.on("connect", (client) => client.on("error", ignore));
  return pool;
}

function newClient(url: string): pg.Client {
  try {
    return new pg.Client(connectionConfig(url));
  } catch (error) {
    // The parser's error carries the URL, and with it the password, so it is not kept as the cause.
    // eslint-disable-next-line preserve-caught-error
    throw new Error(
      `DATABASE_URL cannot be used (${(error as Error).message}). Percent-encode any # / or ? in its password.`,
    );
  }
}

/** A connection of its own, for what belongs to a session: LISTEN, advisory locks, COPY. */
export async function connect(url: string): Promise<pg.Client> {
  const client = newClient(url);
  client.on("error", ignore);
  try {
    await client.connect();
  } catch (cause) {
    const { message, code } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot connect to PostgreSQL at ${client.host}:${client.port}: ${message || code}`, {
      cause,
    });
  }
  return client;
}

export async function withConnection<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = await connect(url);
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}
