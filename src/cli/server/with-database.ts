import { resolve } from "node:path";
import type { Settings } from "../../api/server/settings.ts";
import { Cluster } from "../../store/database/embedded/cluster.ts";
import { DataFolderInUseError, startEmbeddedDatabase } from "../../store/database/embedded/index.ts";
import { createDatabase, type Database } from "../../store/database/index.ts";
import { migrate } from "../../store/database/migrate.ts";
import { settleUrl } from "../../store/database/settle-url.ts";

/**
 * Lends a short command the database: DATABASE_URL, or the data folder's, which is shared with a running
 * server or else started for the while. Without `create`, a mistyped folder is an error, not a new database.
 */
export async function withDatabaseUrl<T>(
  { databaseUrl, dataDir }: Settings,
  { create }: { create: boolean },
  use: (url: string) => Promise<T>,
): Promise<T> {
  if (databaseUrl) return use(await settleUrl(databaseUrl));
  if (!create && !new Cluster(dataDir).exists) {
    throw new Error(`There is no database in ${resolve(dataDir)}. Give --data-dir, or set DATABASE_URL.`);
  }
  const embedded = await startEmbeddedDatabase(dataDir).catch((error: unknown) => {
    if (error instanceof DataFolderInUseError) return { url: error.url, stop: async () => {} };
    throw error;
  });
  return use(embedded.url).finally(embedded.stop);
}

/** As `withDatabaseUrl`, migrated and connected. */
export function withDatabase<T>(
  settings: Settings,
  options: { create: boolean },
  use: (database: Database) => Promise<T>,
): Promise<T> {
  return withDatabaseUrl(settings, options, async (url) => {
    await migrate(url);
    const database = createDatabase(url, { deadlineSeconds: settings.statementSeconds });
    return use(database).finally(() => database.$disconnect());
  });
}
