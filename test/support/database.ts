import { randomUUID } from "node:crypto";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { createDatabase, PostgresNotifications } from "../../src/store/database/index.ts";
import { migrate, withMigrationLock } from "../../src/store/database/migrate.ts";
import { withConnection } from "../../src/store/database/pool.ts";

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

/** The rows of the last statement. */
export async function runSql(url, sql) {
  return [await withConnection(url, (client) => client.query(sql))].flat().at(-1).rows;
}

/** An empty database as a managed service gives one: its owner, `name`, is no superuser. */
export async function createOwnedDatabase() {
  const adminUrl = await createDatabaseUrl({ migrated: false });
  const url = new URL(adminUrl);
  const name = url.pathname.slice(1);
  await runSql(
    adminUrl,
    `CREATE ROLE ${name} LOGIN PASSWORD 'plain'; ALTER DATABASE ${name} OWNER TO ${name}`,
  );
  return { name, adminUrl, url: Object.assign(url, { username: name, password: "plain" }).href };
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
