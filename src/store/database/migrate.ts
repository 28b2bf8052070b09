import { Logger, runMigrations } from "graphile-worker";
import type pg from "pg";
import {
  appliedMigrations,
  applyMigration,
  ensureSchema,
  matchKnown,
  type Migration,
  readMigrations,
} from "./migrations.ts";
import { createPool, withConnection } from "./pool.ts";
import { queueSchemaOf, schemaOf } from "./url.ts";

/** The advisory lock of Prisma Migrate, so that it and this runner exclude each other too. */
const MIGRATION_LOCK = 72707369;

/** Closing the connection frees the lock and rolls back what `use` has not committed. */
export function withMigrationLock<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  return withConnection(url, async (client) => {
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
    return use(client);
  });
}

/** Brings the tables and the queue up to date. Returns the names of the migrations that this call applied. */
export function migrate(url: string, migrations: Migration[] = readMigrations()): Promise<string[]> {
  return withMigrationLock(url, async (client) => {
    await ensureSchema(client, schemaOf(url));
    const applied = matchKnown("The database", await appliedMigrations(client), migrations);
    const pending = migrations.filter((migration) => !applied.includes(migration));
    for (const migration of pending) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    await migrateQueue(client, url);
    return pending.map(({ name }) => name);
  });
}

async function migrateQueue(client: pg.Client, url: string): Promise<void> {
  const schema = queueSchemaOf(url);
  await ensureSchema(client, schema);
  // Without this table, graphile-worker would ask for the right to create schemas.
  const history = `${client.escapeIdentifier(schema)}.migrations`;
  const { rowCount } = await client.query("SELECT WHERE to_regclass($1) IS NULL", [history]);
  if (rowCount) {
    await client.query(`CREATE TABLE ${history} (
      id int PRIMARY KEY, ts timestamptz NOT NULL DEFAULT now(), breaking boolean NOT NULL DEFAULT false)`);
  }
  const pgPool = createPool(url);
  try {
    await runMigrations({ pgPool, schema, logger: new Logger(() => () => {}) });
  } finally {
    await pgPool.end();
  }
}
