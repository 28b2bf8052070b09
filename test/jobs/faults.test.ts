import { afterEach, beforeEach, expect, test } from "vitest";
import { enqueueRun } from "../../src/jobs/queue.ts";
import { connect } from "../../src/store/database/pool.ts";
import { createScenario } from "../../src/store/scenarios/create-scenario.ts";
import { thermalCase } from "../support/cases.ts";
import { TSX } from "../support/command.ts";
import { isAlive, killSpawned, spawnWorker } from "../support/processes.ts";
import { CANCEL, followStatus, startRun } from "../support/runs.ts";
import { startTestServer } from "../support/server.ts";

// An API with no worker of its own, and worker processes. A solver stopped with SIGSTOP holds its run
// in mid-solve for as long as a test needs, however fast the machine is.

let api, scenarioId;
beforeEach(async () => {
  api = await startTestServer({ workers: 0, leaseSeconds: 3 });
  scenarioId = (await createScenario(api.database, { case: thermalCase(), warnings: [], actor: "planning" }))
    .id;
});
afterEach(() => killSpawned().then(api.close));

async function runHeldByWorker(env?) {
  const worker = await spawnWorker(api.databaseUrl, env);
  process.kill(worker.solverPid, "SIGSTOP");
  const runId = await startRun(api, scenarioId);
  await worker.logged("solve started");
  return { worker, runId };
}

const rowOf = (id) =>
  api.database.run.findUnique({ where: { id }, include: { events: true, schedule: true } });

test("a killed worker's run is taken up by another, and its solver does not outlive it", async () => {
  const { worker, runId } = await runHeldByWorker();
  const ended = followStatus(api, runId).toEnd();
  await worker.stop("SIGKILL");
  process.kill(worker.solverPid, "SIGCONT");
  await spawnWorker(api.databaseUrl);
  expect(await ended).toMatchObject({
    status: "SUCCEEDED",
    attempts: [1, 2],
    schedule: { totalCost: expect.closeTo(6900) },
  });
  await expect.poll(() => isAlive(worker.solverPid)).toBe(false);
});

test("a frozen worker that wakes with a result after its run was taken over writes nothing, and works on", async () => {
  const { worker: frozen, runId } = await runHeldByWorker();
  frozen.signal("SIGSTOP");
  process.kill(frozen.solverPid, "SIGCONT");
  const successor = await spawnWorker(api.databaseUrl);
  process.kill(successor.solverPid, "SIGSTOP");
  await successor.logged("solve started");

  frozen.signal("SIGCONT");
  expect(await frozen.logged("attempt ended")).toMatchObject({ ending: "taken_over" });
  expect(await rowOf(runId)).toMatchObject({
    status: "RUNNING",
    attempt: 2,
    schedule: null,
    events: [{ kind: "STARTED" }, { kind: "STARTED" }],
  });

  expect((await followStatus(api, await startRun(api, scenarioId)).toEnd()).status).toBe("SUCCEEDED");
  process.kill(successor.solverPid, "SIGCONT");
  expect(await followStatus(api, runId).toEnd()).toMatchObject({ status: "SUCCEEDED", attempts: [1, 2] });
});

test("a worker frozen while it holds its run's lock is cut off", async () => {
  const runId = await startRun(api, scenarioId);
  await api.database
    .$executeRaw`UPDATE "Run" SET status = 'RUNNING', attempt = 1, "workerId" = 'frozen', "heartbeatAt" = now()`;
  const connection = await connect(api.databaseUrl);
  await connection.query(`SET application_name = 'frozen'; BEGIN; SELECT FROM "Run" FOR UPDATE`);
  await expect.poll(async () => (await rowOf(runId)).status).toBe("QUEUED");
  await expect(connection.query("COMMIT")).rejects.toThrow();
  expect(await api.metric("cascata_runs_recovered_total")).toBe(1);
});

test("a run whose job was lost, locked by a dead worker or doubled is solved once", async () => {
  const [lost, locked, doubled] = [
    await startRun(api, scenarioId),
    await startRun(api, scenarioId),
    await startRun(api, scenarioId),
  ];
  await api.database.$executeRaw`SELECT graphile_worker.remove_job(${lost})`;
  await api.database
    .$executeRaw`UPDATE graphile_worker._private_jobs SET locked_by = 'dead', locked_at = now() WHERE key = ${locked}`;
  await api.database
    .$executeRaw`UPDATE graphile_worker._private_jobs SET key = 'twin' WHERE key = ${doubled}`;
  await enqueueRun(api.database, doubled);
  // One worker starts from the source, as a developer's does, so its solver needs a loader too.
  await spawnWorker(api.databaseUrl, {}, [TSX, "src/cli/main.ts"]);
  for (const runId of [lost, locked, doubled]) {
    expect(await followStatus(api, runId).toEnd()).toMatchObject({ status: "SUCCEEDED", attempts: [1] });
  }
});

test("a run that takes its worker down each time ends FAILED, and the next run goes on", async () => {
  const runId = await startRun(api, scenarioId);
  // A locked table keeps each worker from loading the case, so that it dies holding the run.
  const blocker = await connect(api.databaseUrl);
  await blocker.query(`BEGIN; LOCK TABLE "Cut"`);
  for (const attempt of [1, 2, 3]) {
    const worker = await spawnWorker(api.databaseUrl);
    await expect.poll(async () => (await rowOf(runId)).attempt).toBe(attempt);
    await worker.stop("SIGKILL");
    await api.database
      .$executeRaw`UPDATE "Run" SET "heartbeatAt" = now() - interval '1 hour' WHERE status = 'RUNNING'`;
  }
  await blocker.end();
  expect(await followStatus(api, runId).toEnd()).toMatchObject({
    status: "FAILED",
    stopReason: "WORKER_LOST",
    attempts: [1, 2, 3],
  });
  await spawnWorker(api.databaseUrl);
  expect((await followStatus(api, await startRun(api, scenarioId)).toEnd()).status).toBe("SUCCEEDED");
});

test("SIGTERM hands a run back at no cost to its attempts", async () => {
  const { worker, runId } = await runHeldByWorker({ CASCATA_DRAIN_SECONDS: "0.1" });
  expect(await worker.stop()).toMatchObject({ code: 0, stderr: "" });
  expect(isAlive(worker.solverPid)).toBe(false);
  expect(await rowOf(runId)).toMatchObject({ status: "QUEUED", lostAttempts: 0 });
  await spawnWorker(api.databaseUrl);
  expect(await followStatus(api, runId).toEnd()).toMatchObject({ status: "SUCCEEDED", attempts: [1, 2] });
});

test("SIGTERM lets a run finish within the drain time, says so on /readyz, and takes no new one", async () => {
  const { worker, runId } = await runHeldByWorker({ CASCATA_DRAIN_SECONDS: "600", CASCATA_PORT: "0" });
  const { url } = await worker.logged("listening");
  expect((await fetch(`${url}/readyz`)).status).toBe(200);
  const stopped = worker.stop();
  await expect.poll(async () => (await fetch(`${url}/readyz`)).status).toBe(503);
  const later = await startRun(api, scenarioId);
  process.kill(worker.solverPid, "SIGCONT");
  expect((await stopped).code).toBe(0);
  expect([await rowOf(runId), await rowOf(later)]).toMatchObject([{ status: "SUCCEEDED" }, { attempt: 0 }]);
});

test("a cancel ends a run whose solver does not answer", async () => {
  const { worker, runId } = await runHeldByWorker();
  await api.query(CANCEL, { id: runId });
  expect(await followStatus(api, runId).toEnd()).toMatchObject({
    status: "CANCELLED",
    attempts: [1],
    schedule: null,
  });
  await expect.poll(() => isAlive(worker.solverPid)).toBe(false);
});
