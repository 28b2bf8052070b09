import { setTimeout as sleep } from "node:timers/promises";
import { test } from "vitest";
import { writeBackup } from "../../src/store/database/backup/write-backup.ts";
import { createDatabase, notify, PostgresNotifications } from "../../src/store/database/index.ts";
import { connect } from "../../src/store/database/pool.ts";
import { createScenario } from "../../src/store/scenarios/create-scenario.ts";
import { thermalCase } from "../support/cases.ts";
import { createDatabaseUrl, runSql } from "../support/database.ts";
import { startFirewall } from "../support/firewall.ts";
import { privateFolder } from "../support/folders.ts";
import { followStatus, RUN, START, startRun } from "../support/runs.ts";
import { startTestServer } from "../support/server.ts";

// These mostly wait, so they run side by side.

/** A server with one worker and one scenario, behind a firewall. `directUrl` goes round it. */
async function deployment(onTestFinished, settings?) {
  const directUrl = await createDatabaseUrl();
  const firewall = await startFirewall(directUrl);
  const server = await startTestServer({ databaseUrl: firewall.url, ...settings });
  onTestFinished(() => server.close().finally(firewall.close));
  const { id } = await createScenario(server.database, {
    case: thermalCase(),
    warnings: [],
    actor: "planning",
  });
  const logged = (message) => server.logs.filter(({ msg }) => msg === message);
  return {
    server,
    firewall,
    directUrl,
    scenarioId: id,
    logged,
    solverPid: logged("worker started")[0]?.solverPids[0],
    readiness: async () => {
      const response = await fetch(`${server.url}/readyz`);
      return `${response.status} ${(await response.json()).reason ?? ""}`;
    },
  };
}

const fillDisk = (table) => `
  CREATE OR REPLACE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
  CREATE TRIGGER no_room BEFORE INSERT ON "${table}" EXECUTE FUNCTION no_room()`;

test.concurrent(
  "on a full disk runs wait, and the one that is solved keeps its result",
  async ({ expect, onTestFinished }) => {
    const { server, directUrl, scenarioId, readiness } = await deployment(onTestFinished);
    await runSql(directUrl, `${fillDisk("Schedule")}; ${fillDisk("AuditEntry")}`);
    expect((await server.request(START, { id: scenarioId })).errors).toMatchObject([
      { message: expect.stringContaining("disk space"), extensions: { code: "UNAVAILABLE" } },
    ]);
    expect(await readiness()).toMatch(/^503 .*disk space/);
    await runSql(directUrl, 'DROP TRIGGER no_room ON "AuditEntry"');

    const runIds = [await startRun(server, scenarioId), await startRun(server, scenarioId)];
    await followStatus(server, runIds[0]).until(({ type }) => type === "IterationEvent");
    // Longer than the server remembers one refusal, and than the tries that other errors get.
    await sleep(6000);
    expect(await readiness()).toMatch(/^503 .*disk space/);
    expect((await server.query(RUN, { id: runIds[0] })).run.status).toBe("RUNNING");

    await runSql(directUrl, "DROP FUNCTION no_room CASCADE");
    for (const id of runIds)
      expect(await followStatus(server, id).toEnd()).toMatchObject({ status: "SUCCEEDED", attempts: [1] });
    await expect.poll(readiness).toBe("200 ");
  },
);

test.concurrent(
  "a read-only database serves reads and backups, and costs a run no attempt",
  async ({ expect, onTestFinished }) => {
    const { server, directUrl, scenarioId, solverPid, readiness, logged } = await deployment(onTestFinished, {
      leaseSeconds: 3,
    });
    const admin = await connect(directUrl);
    const folder = privateFolder();
    onTestFinished(() => admin.end().then(folder.remove));
    process.kill(solverPid, "SIGSTOP");
    const runId = await startRun(server, scenarioId);
    await expect.poll(() => logged("solve started")).toHaveLength(1);

    await admin.query(`ALTER DATABASE ${admin.database} SET default_transaction_read_only = on`);
    await admin.query(
      "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()",
    );
    process.kill(solverPid, "SIGCONT");
    await expect.poll(readiness).toBe("503 The database is read-only.");
    expect((await server.request(START, { id: scenarioId })).errors).toMatchObject([
      { message: expect.stringContaining("read-only"), extensions: { code: "UNAVAILABLE" } },
    ]);
    await writeBackup(directUrl, `${folder.path}/backup`);
    await (await startTestServer({ databaseUrl: directUrl, workers: 0 })).close();
    await sleep(3500);
    expect((await server.query(RUN, { id: runId })).run.status).toBe("RUNNING");

    // The sessions that began meanwhile stay read-only.
    await admin.query(`ALTER DATABASE ${admin.database} RESET default_transaction_read_only`);
    expect(await followStatus(server, runId).toEnd()).toMatchObject({ status: "SUCCEEDED", attempts: [1] });
    await expect.poll(readiness).toBe("200 ");
    await expect.poll(async () => (await server.request(START, { id: scenarioId })).errors).toBeUndefined();
    expect(server.logs.filter(({ level }) => level >= 50)).toEqual([]);
  },
);

test.concurrent(
  "when every connection goes silent, the server says so and goes on with new ones",
  async ({ expect, onTestFinished }) => {
    const { server, firewall, scenarioId, solverPid, readiness, logged } = await deployment(onTestFinished);
    process.kill(solverPid, "SIGSTOP");
    const runIds = [await startRun(server, scenarioId), await startRun(server, scenarioId)];
    const subscriber = followStatus(server, runIds[0]);
    await subscriber.until(({ type }) => type === "StartedEvent");
    await expect.poll(() => logged("solve started")).toHaveLength(1);

    firewall.drop();
    process.kill(solverPid, "SIGCONT");
    for (const message of ["not ready", "silent connection dropped"])
      await expect.poll(() => logged(message)).not.toEqual([]);
    expect(await subscriber.toEnd()).toMatchObject({ status: "SUCCEEDED" });
    expect(await followStatus(server, runIds[1]).toEnd()).toMatchObject({
      status: "SUCCEEDED",
      attempts: [1],
    });
    await expect.poll(readiness).toBe("200 ");
  },
);

test.concurrent(
  "a worker that cannot read the queue is not ready, though the database answers",
  async ({ expect, onTestFinished }) => {
    const { directUrl, readiness } = await deployment(onTestFinished, { logLevel: "error" });
    await runSql(directUrl, "ALTER SCHEMA graphile_worker RENAME TO away");
    await expect.poll(readiness, { interval: 500 }).toBe("503 The worker cannot read the queue.");
    await runSql(directUrl, "ALTER SCHEMA away RENAME TO graphile_worker");
    await expect.poll(readiness, { interval: 500 }).toBe("200 ");
  },
);

test.concurrent("a shutdown ends although nothing answers", async ({ expect, onTestFinished }) => {
  const { server, firewall, scenarioId, solverPid, logged } = await deployment(onTestFinished, {
    statementSeconds: 3600,
  });
  process.kill(solverPid, "SIGSTOP");
  await startRun(server, scenarioId);
  await expect.poll(() => logged("solve started")).toHaveLength(1);
  firewall.block();
  await server.stop();
  expect(logged("attempt ended")).toMatchObject([{ ending: "lost" }]);
});

test.concurrent(
  "a listener whose connection alone goes silent is told to read again",
  async ({ expect, onTestFinished }) => {
    const url = await createDatabaseUrl();
    const firewall = await startFirewall(url);
    const [notifications, database] = [new PostgresNotifications(firewall.url), createDatabase(url)];
    onTestFinished(() =>
      Promise.all([notifications.close(), database.$disconnect()]).finally(firewall.close),
    );
    const heard = [];
    notifications.subscribe("news", (payload) => heard.push(payload));
    await expect.poll(() => heard).toEqual([undefined]);
    firewall.drop();
    await expect.poll(() => heard).toEqual([undefined, undefined]);
    await notify(database, "news", "again");
    await expect.poll(() => heard.at(-1)).toBe("again");
  },
);

test.concurrent(
  "a statement that waits past its deadline is ended, as an outage",
  async ({ expect, onTestFinished }) => {
    const { server, directUrl } = await deployment(onTestFinished, { workers: 0, statementSeconds: 2 });
    const holder = await connect(directUrl);
    onTestFinished(() => holder.end());
    await holder.query('BEGIN; LOCK "Scenario"');
    expect((await server.request("{ scenarios { nodes { id } } }")).errors).toMatchObject([
      { message: expect.stringContaining("does not answer in time"), extensions: { code: "UNAVAILABLE" } },
    ]);
  },
);
