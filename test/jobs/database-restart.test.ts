import { expect, onTestFinished, test } from "vitest";
import { Cluster } from "../../src/store/database/embedded/cluster.ts";
import { thermalCase } from "../support/cases.ts";
import { privateFolder } from "../support/folders.ts";
import { killSpawned, spawnServer, spawnWorker } from "../support/processes.ts";
import { follow, importCase, RUN, startRun } from "../support/runs.ts";

test("a run and its subscribers outlast a PostgreSQL restart, and /readyz tells the truth meanwhile", async () => {
  const folder = privateFolder();
  onTestFinished(() => killSpawned().then(folder.remove));
  const postgres = new Cluster(folder.dataDir("data"), false);
  const url = await postgres.start();
  const [api, worker] = await Promise.all([
    spawnServer(["--workers=0"], { DATABASE_URL: url }),
    spawnWorker(url),
  ]);
  const status = async (path) => (await fetch(api.url + path)).status;

  process.kill(worker.solverPid, "SIGSTOP");
  const scenarioId = await importCase(api, thermalCase());
  const runId = await startRun(api, scenarioId);
  const subscriber = follow(api, runId);
  await subscriber.until(({ type }) => type === "StartedEvent");
  await worker.logged("solve started");
  expect(await status("/readyz")).toBe(200);

  await postgres.stop();
  process.kill(worker.solverPid, "SIGCONT");
  expect([await status("/healthz"), await status("/readyz")]).toEqual([200, 503]);
  expect((await api.request(RUN, { id: runId })).errors).toMatchObject([
    { extensions: { code: "UNAVAILABLE" } },
  ]);
  await expect(worker.logged("not ready")).resolves.toMatchObject({
    reason: "The database cannot be reached.",
  });

  await postgres.start(Number(new URL(url).port));
  const interrupted = await subscriber.toEnd();
  await expect.poll(() => status("/readyz")).toBe(200);
  const undisturbed = await follow(api, await startRun(api, scenarioId)).toEnd();
  expect(interrupted).toMatchObject({ status: "SUCCEEDED", attempts: [1], schedule: undisturbed.schedule });
  expect(interrupted.events.slice(0, -1)).toEqual(undisturbed.events.slice(0, -1));
  expect([...api.logs, ...worker.logs].filter(({ level }) => level === "error")).toEqual([]);
});
