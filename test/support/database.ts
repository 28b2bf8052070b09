import { randomUUID } from "node:crypto";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { createDatabase, PostgresNotifications } from "../../src/store/database/index.ts";
import { migrate, withMigrationLock } from "../../src/store/database/migrate.ts";

/** A new database in the PostgreSQL that the whole test run shares. */
export async function createDatabaseUrl({ migrated = true } = {}) {
  const clusterUrl = await new Cluster(process.env.TEST_RUN_FOLDER, false).start();
  const urlOf = (name) => new URL(name, clusterUrl).href;
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await withMigrationLock(clusterUrl, async (client) => {
    const { rowCount } = await client.query("SELECT FROM pg_database WHERE datname = 'migrated'");
    if (migrated && !rowCount) {
      await client.query("CREATE DATABASE migrated");
      await migrate(urlOf("migrated"));
    }
    await client.query(`CREATE DATABASE ${name} TEMPLATE ${migrated ? "migrated" : "template1"}`);
  });
  return urlOf(name);
}

/** `statements` collects the SQL that `database` runs. */
export async function createTestDatabase() {
  const url = await createDatabaseUrl();
  const statements: string[] = [];
  const database = createDatabase(url, { onStatement: (sql) => statements.push(sql) });
  const notifications = new PostgresNotifications(url);
  async function close() {
    await Promise.all([notifications.close(), database.$disconnect()]);
  }
  return { url, database, notifications, statements, close };
}
