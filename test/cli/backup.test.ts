import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { listTables } from "../../src/store/database/backup/archive.ts";
import { restoreBackup } from "../../src/store/database/backup/restore-backup.ts";
import { writeBackup } from "../../src/store/database/backup/write-backup.ts";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { withConnection } from "../../src/store/database/pool.ts";
import { everyFieldCase } from "../support/cases.ts";
import { createDatabaseUrl, createOwnedDatabase, runSql } from "../support/database.ts";
import { privateFolder } from "../support/folders.ts";
import { killSpawned, spawnCascata, spawnServer } from "../support/processes.ts";
import { follow, importCase, RUN, startRun } from "../support/runs.ts";
import { startTestServer } from "../support/server.ts";

const folder = privateFolder();
afterAll(() => killSpawned().then(folder.remove));

const ANY_SCHEDULE = { gap: 0.5 };
const file = join(folder.path, "monday.backup");
const [original, restored] = [folder.dataDir("original"), folder.dataDir("restored")];
const cascata = (dataDir, ...args) => spawnCascata([...args, "--data-dir", dataDir]).ended;
const contents = (bytes) =>
  gunzipSync(bytes)
    .toString()
    .replace(/"createdAt":"[^"]*"/, "");

test("a backup of a running server restores its schedules, keys and numbering into a new folder", async () => {
  const caller = {
    key: (await cascata(original, "keys", "create", "control-room", "--role=operator")).stdout.trim(),
  };
  let server = await spawnServer(["--data-dir", original]);
  const awkward = { ...everyFieldCase(), description: "tab\t, line\n\\.\n, \\N and ç" };
  const scenarioId = await importCase(server, awkward, caller);
  const runId = await startRun(server, scenarioId, ANY_SCHEDULE, caller);
  const { schedule } = await follow(server, runId, caller).toEnd();

  expect((await cascata(original, "backup", file)).stdout).toContain("1 scenario and 1 run");
  expect(statSync(file).mode & 0o077).toBe(0);
  await server.stop();
  expect((await cascata(restored, "restore", file)).code).toBe(0);

  server = await spawnServer(["--data-dir", restored]);
  const again = join(folder.path, "again.backup");
  await writeBackup(await new Cluster(restored).runningUrl(), again);
  expect(contents(readFileSync(again))).toBe(contents(readFileSync(file)));
  expect((await server.query(RUN, { id: runId }, caller)).run.schedule).toEqual(schedule);
  expect(
    (await follow(server, await startRun(server, scenarioId, ANY_SCHEDULE, caller), caller).toEnd()).schedule,
  ).toEqual(schedule);

  expect((await cascata(restored, "keys", "revoke", "control-room")).code).toBe(0);
  expect((await server.request(RUN, { id: runId }, caller)).errors[0].extensions.code).toBe(
    "UNAUTHENTICATED",
  );
  expect((await cascata(restored, "keys", "list")).stdout).toMatch(
    /^control-room {2}operator {2}made \S+ {2}revoked \S+\n$/,
  );
});

test("a backup takes every table of the migrations", async () => {
  await withConnection(await createDatabaseUrl(), async (client) => {
    const { rows } = await client.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    expect([...(await listTables(client)).map(({ name }) => name), "_prisma_migrations"].sort()).toEqual(
      rows.map(({ tablename }) => tablename).sort(),
    );
  });
});

const GUARDS = `
  SELECT conname || pg_get_constraintdef(oid) || convalidated AS guard FROM pg_constraint WHERE contype = 'f'
  UNION ALL SELECT tgrelid::regclass || tgname::text || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1`;

test("among other programs' tables, a plain role restores into its schema, and the queued run is solved", async () => {
  const source = await startTestServer({ workers: 0 });
  onTestFinished(source.close);
  const runId = await startRun(source, await importCase(source, everyFieldCase()), ANY_SCHEDULE);
  const queued = join(folder.path, "queued.backup");
  const meters =
    "CREATE TABLE meters (id serial, name text); INSERT INTO meters (name) VALUES ('of billing')";
  await runSql(source.databaseUrl, meters);
  await writeBackup(source.databaseUrl, queued);
  expect(contents(readFileSync(queued))).not.toContain("meters");

  const databaseUrl = `${(await createOwnedDatabase()).url}?schema=Grid`;
  await runSql(databaseUrl, `CREATE SCHEMA "Grid"; ${meters}`);
  await restoreBackup(databaseUrl, queued);
  expect(await runSql(databaseUrl, GUARDS)).toEqual(await runSql(source.databaseUrl, GUARDS));
  const target = await startTestServer({ databaseUrl });
  onTestFinished(target.close);
  expect((await follow(target, runId).toEnd()).status).toBe("SUCCEEDED");
});

const edited = (edit) => (bytes) => gzipSync(edit(gunzipSync(bytes).toString()));

test("other programs' tables in an older backup are skipped, and named", async () => {
  const mixed = join(folder.path, "mixed.backup");
  const withMeters = (text) =>
    text
      .replace('"tables":[', '"tables":[{"name":"meters","columns":["id"],"rows":2},')
      .replace('"sequences":[', '"sequences":[{"name":"meters_id_seq","value":"2"},')
      .replace("\n", "\n1\n2\n");
  writeFileSync(mixed, edited(withMeters)(readFileSync(file)));
  const { url } = await createOwnedDatabase();
  expect((await restoreBackup(url, mixed)).skippedTables).toEqual(["meters"]);
  expect(await runSql(url, 'SELECT status FROM "Run"')).toEqual([{ status: "SUCCEEDED" }]);
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length - 200), /damaged/],
  ["with a wrong checksum", (bytes) => Buffer.concat([bytes.subarray(0, -8), Buffer.alloc(8)]), /damaged/],
  ["that lacks rows", edited((text) => text.replace(/[^\n]*\n$/, "")), /cut short/],
  ["of plain text", () => "hello", /not a Cascata backup/],
  ["of other gzipped text", () => gzipSync("hello\n"), /not a Cascata backup/],
  [
    "from a newer program",
    edited((text) => text.replace('"name":"0001', '"name":"9999')),
    /newer than this program/,
  ],
])("a file %s restores nothing", async (_what, spoil, message) => {
  const spoilt = join(folder.path, "spoilt.backup");
  writeFileSync(spoilt, spoil(readFileSync(file)));
  const url = await createDatabaseUrl({ migrated: false });
  await expect(restoreBackup(url, spoilt)).rejects.toThrow(message);
  expect(await withConnection(url, listTables)).toEqual([]);
});

test("neither command overwrites anything", async () => {
  const url = await createDatabaseUrl();
  await expect(restoreBackup(url, file)).rejects.toThrow(/not empty/);
  await expect(writeBackup(url, file)).rejects.toThrow(/exists already/);
});

test("a mistyped data folder is an error, not an empty backup", async () => {
  const mistyped = join(folder.path, "orignal");
  expect(await cascata(mistyped, "backup", `${file}.2`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("no database in"),
  });
  expect(existsSync(mistyped)).toBe(false);
});
