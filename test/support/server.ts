import { pino } from "pino";
import { startProcess } from "../../src/api/server/index.ts";
import { readSettings } from "../../src/api/server/settings.ts";
import { createKey } from "../../src/store/keys/index.ts";
import { createApiClient } from "./client.ts";
import { createDatabaseUrl } from "./database.ts";

/**
 * The real server, in this process, on a free port and a new database. It takes any setting.
 * `statements` collects the SQL of the API alone, and `logs` what the server logs.
 */
export async function startTestServer({ example, consoleFolder, ...flags } = {}) {
  const databaseUrl = flags.databaseUrl ?? (await createDatabaseUrl());
  const settings = readSettings({ port: 0, drainSeconds: 0, solverThreads: 1, ...flags, databaseUrl }, {});
  const statements: string[] = [];
  const logs = [];
  function write(line) {
    logs.push(JSON.parse(line));
    if (logs.at(-1).level >= pino.levels.values.error && !flags.logLevel) console.error(logs.at(-1));
  }
  const { url, services, stop } = await startProcess(settings, {
    role: "server",
    example,
    consoleFolder,
    log: pino({}, { write }),
    onStatement: (sql) => statements.push(sql),
  });
  const client = createApiClient(url);
  return {
    ...client,
    databaseUrl,
    database: services.database,
    notifications: services.notifications,
    tasks: services.tasks,
    statements,
    logs,
    stop,
    createKey: (name, role) => createKey(services.database, name, role.toUpperCase()),
    async close() {
      await client.closeSockets();
      await stop();
    },
  };
}
