import { execFileSync } from "node:child_process";
import { chownSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { enqueueRun } from "../../../src/jobs/queue.ts";
import { contentHash } from "../../../src/store/content-hash.ts";
import { Cluster } from "../../../src/store/database/embedded/cluster.ts";
import { createDatabase } from "../../../src/store/database/index.ts";
import { migrate } from "../../../src/store/database/migrate.ts";
import { readMigrations } from "../../../src/store/database/migrations.ts";
import { settleUrl } from "../../../src/store/database/settle-url.ts";
import { schemaOf } from "../../../src/store/database/url.ts";
import { createKey, listKeys } from "../../../src/store/keys/index.ts";
import { solveCase } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import { createDatabaseUrl, createOwnedDatabase, runSql } from "../../support/database.ts";
import { privateFolder } from "../../support/folders.ts";
import { startTestServer } from "../../support/server.ts";
import { queuedRun } from "../../support/stored-runs.ts";

const schemaFor = async (url) => schemaOf(await settleUrl(url));

test("a role with a schema of its name, no other right and odd defaults stores, solves and verifies", async () => {
  const { url, adminUrl, name } = await createOwnedDatabase();
  const defaults = {
    extra_float_digits: "0",
    DateStyle: "'SQL, DMY'",
    TimeZone: "'America/Sao_Paulo'",
    default_transaction_isolation: "serializable",
    standard_conforming_strings: "off",
    array_nulls: "off",
    idle_session_timeout: "1000",
  };
  await runSql(
    adminUrl,
    `ALTER DATABASE ${name} OWNER TO cascata; REVOKE TEMPORARY ON DATABASE ${name} FROM PUBLIC;
     CREATE SCHEMA AUTHORIZATION ${name}; CREATE TABLE ${name}.jobs ();
     ${Object.entries(defaults)
       .map(([key, value]) => `ALTER ROLE ${name} SET ${key} = ${value}`)
       .join(";")}`,
  );
  const advice = await startTestServer({ databaseUrl: url }).catch((error) => error.message);
  await runSql(adminUrl, /owner run: (.*)/.exec(advice)[1]);

  const server = await startTestServer({ databaseUrl: url });
  onTestFinished(server.close);
  const source = thermalCase();
  source.subsystems[0].demandMw = [60 + 1 / 3, 130.1 + 0.2, 80 + 1e-13];
  const { runId, schedule } = await solveCase(server, source);
  const { verifyRun, run } = await server.query(
    `{ verifyRun(id: "${runId}") { intact feasible } run(id: "${runId}") { createdAt schedule { contentHash } } }`,
  );
  expect(verifyRun).toEqual({ intact: true, feasible: true });
  expect(run.schedule.contentHash).toBe(contentHash(schedule));
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);

  await createKey(server.database, "control-room", "VIEWER");
  const [{ createdAt }] = await listKeys(server.database);
  const [{ now }] = await runSql(adminUrl, "SELECT now()");
  for (const time of [createdAt, new Date(run.createdAt)]) expect(Math.abs(now - time)).toBeLessThan(600_000);
  expect(await runSql(adminUrl, "SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
});

describe("the schema", () => {
  test("stays the one that holds the data when one of the role's name appears", async () => {
    const url = await createDatabaseUrl();
    await runSql(url, "CREATE SCHEMA cascata");
    expect(await schemaFor(url)).toBe("public");
  });

  test("named by ?schema= is a store of its own, with its own queue", async () => {
    const url = await createDatabaseUrl();
    const studies = await settleUrl(`${url}?schema=Grid studies`);
    await migrate(studies);
    const database = createDatabase(studies);
    onTestFinished(() => database.$disconnect());
    const { id } = await queuedRun(database);
    await database.$transaction((tx) => enqueueRun(tx, id));
    const counts = (runs, jobs) =>
      runSql(
        url,
        `SELECT (SELECT count(*) FROM ${runs}."Run")::int AS runs, count(*)::int AS jobs FROM ${jobs}.jobs`,
      );
    expect(await counts('"Grid studies"', '"Grid studies_queue"')).toEqual([{ runs: 1, jobs: 1 }]);
    expect(await counts("public", "graphile_worker")).toEqual([{ runs: 0, jobs: 0 }]);
  });

  test("does not hide the data of the release that ignored ?schema=", async () => {
    const url = await createDatabaseUrl({ migrated: false });
    await migrate(url, readMigrations().slice(0, 2));
    await expect(settleUrl(`${url}?schema=grid`)).rejects.toThrow(
      /holds the data of Cascata 0.1 in "public"/,
    );
    expect(await schemaFor(`${url}?schema=public`)).toBe("public");
  });

  test("of another Prisma program, or with a quote in its name, is refused with the way out", async () => {
    const url = await createDatabaseUrl({ migrated: false });
    await migrate(url, [{ name: "20240101000000_init", sql: "SELECT", checksum: "1" }]);
    await expect(migrate(url)).rejects.toThrow(/another program's Prisma migration.*\?schema=cascata/);
    await expect(settleUrl(`${url}?schema=a%22b`)).rejects.toThrow(/cannot use the schema/);
  });
});

describe("TLS with a self-signed certificate", async () => {
  const folder = privateFolder();
  afterAll(folder.remove);
  afterEach(() => void vi.unstubAllEnvs());
  const cluster = new Cluster(folder.dataDir("tls"), false);
  const data = join(cluster.dataDir, "postgres/data");
  const [own, foreign] = [join(data, "server.crt"), join(folder.path, "foreign.crt")];
  const base = (await cluster.start()).split("?")[0];
  for (const path of [own, foreign]) {
    const key = path.replace(/crt$/, "key");
    const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=db.example.com";
    execFileSync("openssl", [...options.split(" "), "-out", path, "-keyout", key], { stdio: "ignore" });
    chownSync(key, statSync(data).uid, statSync(data).gid);
  }
  await runSql(base, "ALTER SYSTEM SET ssl = on");
  await cluster.stop();
  await cluster.start(Number(new URL(base).port));

  const encrypted = async (url) =>
    (await runSql(await settleUrl(url), "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()"))[0].ssl;
  const withSettings = (settings) => `${base}?${settings.replace("OWN", own).replace("FOREIGN", foreign)}`;

  test.each([
    ["", true],
    ["sslmode=prefer", true],
    ["sslmode=require", true],
    ["sslmode=no-verify", true],
    ["sslmode=require&sslrootcert=OWN", true],
    ["sslmode=verify-ca&sslrootcert=OWN", true],
    ["sslmode=allow", false],
    ["sslmode=disable", false],
  ])("?%s connects, encrypted: %s", async (settings, expected) => {
    expect(await encrypted(withSettings(settings))).toBe(expected);
  });

  test.each([
    ["sslmode=verify-full", /self.signed.*Set sslrootcert/],
    ["sslrootcert=system", /self.signed/],
    ["ssl=true", /self.signed/],
    ["sslmode=require&sslrootcert=FOREIGN", /self.signed/],
    ["sslmode=verify-full&sslrootcert=OWN", /Connect by a name in the certificate/],
    ["sslmode=require&sslrootcert=/no/such/file", /DATABASE_URL cannot be used.*\/no\/such\/file/],
    ["sslmode=required", /sslmode is one of/],
  ])("?%s is refused, with the cause", async (settings, message) => {
    await expect(settleUrl(withSettings(settings))).rejects.toThrow(message);
  });

  test("PGSSLMODE counts unless the URL has its own", async () => {
    vi.stubEnv("PGSSLMODE", "verify-full");
    await expect(settleUrl(base)).rejects.toThrow(/self.signed/);
    expect(await encrypted(withSettings("sslmode=require"))).toBe(true);
  });

  test("a server without TLS suits prefer, and not require", async () => {
    const url = await createDatabaseUrl({ migrated: false });
    expect(await encrypted(`${url}?sslmode=prefer`)).toBe(false);
    await expect(settleUrl(`${url}?sslmode=require`)).rejects.toThrow(/does not support SSL/);
    await expect(settleUrl(url.replace(/:\w+@/, ":wrong@"))).rejects.toThrow(
      /^[^\n]*password authentication[^\n]*$/,
    );
  });
});
