import pg from "pg";

/** What the code relies on, whatever the server, the database or the role has for its default. */
const PINNED = {
  // Prisma's adapter reads and writes times as ISO text without their zone.
  TimeZone: "UTC",
  DateStyle: "ISO, MDY",
  IntervalStyle: "postgres",
  // Below 1, numbers come back rounded, and no hash matches.
  extra_float_digits: "3",
  client_encoding: "UTF8",
  bytea_output: "hex",
  standard_conforming_strings: "on",
  array_nulls: "on",
  // A statement that has waited for a lock must see what its holder wrote.
  default_transaction_isolation: "read committed",
  // Cascata sets its own deadlines.
  lock_timeout: "0",
  idle_session_timeout: "0",
  transaction_timeout: "0",
  // So that PostgreSQL frees the locks of a process that the network has cut off.
  tcp_keepalives_idle: "30",
  tcp_keepalives_interval: "10",
  tcp_keepalives_count: "3",
};

/** Frees the locks of a frozen process. */
const IDLE_IN_TRANSACTION_SECONDS = 60;

/**
 * By a statement, since poolers refuse or drop settings sent with the connection. Those that an older
 * PostgreSQL lacks are skipped. A session with no deadline may also pause for as long as it likes.
 */
export async function pinSession(
  client: pg.ClientBase,
  schemas: string[],
  deadlineSeconds = 0,
): Promise<void> {
  const settings = {
    ...PINNED,
    search_path: schemas.map(pg.escapeIdentifier).join(", "),
    statement_timeout: String(Math.round(deadlineSeconds * 1000)),
    idle_in_transaction_session_timeout: `${deadlineSeconds && IDLE_IN_TRANSACTION_SECONDS}s`,
  };
  await client.query(
    "SELECT set_config(key, value, false) FROM json_each_text($1) WHERE current_setting(key, true) IS NOT NULL",
    [JSON.stringify(settings)],
  );
}
