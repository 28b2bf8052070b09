import { afterAll, expect, test } from "vitest";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { migrate } from "../../src/store/database/migrate.ts";
import { readMigrations } from "../../src/store/database/migrations.ts";
import { referenceCase } from "../support/cases.ts";
import { createDatabaseUrl } from "../support/database.ts";
import { privateFolder } from "../support/folders.ts";
import { isAlive, killSpawned, spawnCascata, spawnServer } from "../support/processes.ts";
import { CANCEL, follow, importCase, RUN, startRun } from "../support/runs.ts";

// The life of one server on its embedded database: each test goes on from the one before.

const folder = privateFolder();
const dataDir = folder.dataDir("data");
afterAll(() => killSpawned().then(folder.remove));

const serve = () => spawnServer(["--data-dir", dataDir, "--example"]);
let server;

test("the reference case is imported, solved and followed, and a restart keeps its schedule", async () => {
  server = await serve();
  const runId = await startRun(server, await importCase(server, referenceCase()));
  const { status, schedule, events } = await follow(server, runId).toEnd();
  expect(status).toBe("SUCCEEDED");
  expect(events.map(({ stage }) => stage)).toContain("DUAL");
  expect(schedule.gap).toBeLessThanOrEqual(0.001);
  expect(verifySchedule(referenceCase(), JSON.parse(schedule.document)).violations).toEqual([]);

  expect(await server.stop()).toMatchObject({ code: 0, stderr: "" });
  expect(await new Cluster(dataDir).postmaster()).toBeUndefined();
  server = await serve();
  expect((await server.query(RUN, { id: runId })).run.schedule).toEqual(schedule);
});

test("the example was stored at the first start alone", async () => {
  const { scenarios } = await server.query("{ scenarios { nodes { name } } }");
  expect(scenarios.nodes).toEqual(Array(2).fill({ name: referenceCase().name }));
});

test("a second server on the data folder is refused, and the first goes on", async () => {
  const second = await spawnCascata(["serve", "--port=0", "--data-dir", dataDir]).ended;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining(`${dataDir} is in use`) });
  expect((await fetch(`${server.url}/readyz`)).status).toBe(200);
});

test("after kill -9 of the server in mid-run, the next one takes the run up", async () => {
  const endless = { gap: 0, timeLimitSeconds: 86_400 };
  const runId = await startRun(server, await importCase(server, referenceCase()), endless);
  const before = await follow(server, runId).until(({ stage }) => stage);
  await server.stop("SIGKILL");
  const { solverPid } = await server.logged("solve started");
  await expect.poll(() => isAlive(solverPid)).toBe(false);

  server = await serve();
  const subscriber = follow(server, runId);
  expect(await subscriber.until(({ stage }) => stage)).toEqual(before);
  await subscriber.until(({ attempt }) => attempt === 2);
  expect(await subscriber.until(({ stage }) => stage)).toMatchObject({ stage: "DUAL", iteration: 1 });
  await server.query(CANCEL, { id: runId });
  expect(await subscriber.toEnd()).toMatchObject({ status: "CANCELLED", attempts: [1, 2] });
});

test("a database newer than the program is refused", async () => {
  const url = await createDatabaseUrl();
  await migrate(url, [...readMigrations(), { name: "9999_later", sql: "", checksum: "1" }]);
  for (const command of ["serve", "worker"]) {
    const ended = await spawnCascata([command, "--port=0"], { DATABASE_URL: url }).ended;
    expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining("newer than this program") });
  }
});

test("servers that start together on a new database migrate it and store the example once", async () => {
  const env = { DATABASE_URL: await createDatabaseUrl({ migrated: false }) };
  const servers = await Promise.all([1, 2].map(() => spawnServer(["--workers=0", "--example"], env)));
  const count = (message) => servers.flatMap(({ logs }) => logs).filter(({ msg }) => msg === message).length;
  expect([count("migration applied"), count("example loaded")]).toEqual([readMigrations().length, 1]);
});

test("a port in use is refused, and leaves no database running", async () => {
  const other = folder.dataDir("other");
  const ended = await spawnCascata(["serve", "--port", new URL(server.url).port, "--data-dir", other]).ended;
  expect(ended).toMatchObject({ code: 1, stderr: expect.stringContaining("The port is in use") });
  expect(await new Cluster(other).postmaster()).toBeUndefined();
});

test.each([
  [["serve", "--workers=many"], "--workers must be a whole number"],
  [["worker"], "needs DATABASE_URL"],
])("cascata %j is wrong usage", async (args, message) => {
  expect(await spawnCascata(args).ended).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
