import { Logger, runMigrations } from "graphile-worker";
import type pg from "pg";
import {
  appliedMigrations,
  applyMigration,
  assertKnown,
  type Migration,
  readMigrations,
} from "./migrations.ts";
import { createPool, withConnection } from "./pool.ts";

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
    const applied = await appliedMigrations(client);
    assertKnown("The database", applied, migrations);
    const pending = migrations.filter(({ name }) => !applied.some((done) => done.name === name));
    for (const migration of pending) {
      await client.query("BEGIN");
      await applyMigration(client, migration);
      await client.query("COMMIT");
    }
    await migrateQueue(url);
    return pending.map(({ name }) => name);
  });
}

async function migrateQueue(url: string): Promise<void> {
  const pgPool = createPool(url);
  try {
    await runMigrations({ pgPool, logger: new Logger(() => () => {}) });
  } finally {
    await pgPool.end();
  }
}
