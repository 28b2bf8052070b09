import { afterAll, expect, test } from "vitest";
import { insertRevision } from "../../../src/store/revisions/insert-revision.ts";
import { appendIterations } from "../../../src/store/runs/append-iterations.ts";
import { beginAttempt } from "../../../src/store/runs/begin-attempt.ts";
import { cancelRun } from "../../../src/store/runs/cancel-run.ts";
import { finishRun } from "../../../src/store/runs/finish-run.ts";
import { heartbeat } from "../../../src/store/runs/heartbeat.ts";
import { loadRunInputs } from "../../../src/store/runs/load-run-inputs.ts";
import { releaseRun } from "../../../src/store/runs/release-run.ts";
import { loadOrigin } from "../../../src/store/schedules/load-origin.ts";
import { loadSchedules } from "../../../src/store/schedules/load-schedules.ts";
import { thermalCase } from "../../support/cases.ts";
import { createTestDatabase } from "../../support/database.ts";
import {
  finishedRun,
  iterations,
  queuedRun,
  result,
  runningRun,
  thermalSchedule,
} from "../../support/stored-runs.ts";

const { database, close } = await createTestDatabase();
afterAll(close);

const read = (id) => database.run.findUniqueOrThrow({ where: { id } });
const release = (id, attempt, lost = true) =>
  database.$transaction((tx) =>
    releaseRun(tx, id, attempt, { lost, reason: "It went silent.", maxLostAttempts: 2 }),
  );

async function history(runId) {
  const events = await database.runEvent.findMany({ where: { runId }, orderBy: { sequence: "asc" } });
  return events.map(({ sequence, kind, attempt }) => `${sequence} ${kind} ${attempt}`);
}

test("of workers that race for a run, one gets it", async () => {
  const { id } = await queuedRun(database);
  const attempts = await Promise.all(
    ["a", "b", "c", "d"].map((worker) => beginAttempt(database, id, worker)),
  );
  expect(attempts.filter(Boolean)).toEqual([{ attempt: 1 }]);
});

test("an attempt that was taken over can write nothing, and the new one shows with no hole", async () => {
  const { id } = await runningRun(database);
  await appendIterations(database, id, 1, iterations(2), 0);
  expect(await release(id, 1)).toBe("QUEUED");
  await beginAttempt(database, id, "second");

  expect(await appendIterations(database, id, 1, iterations(1, 2), 2)).toBe(false);
  expect(await heartbeat(database, id, 1)).toBeUndefined();
  expect(await release(id, 1)).toBeUndefined();
  expect(await finishRun(database, id, 1, { result: result({ schedule: thermalSchedule() }) })).toBe(false);
  expect(await loadSchedules(database, [id])).toEqual([undefined]);

  await appendIterations(database, id, 2, iterations(1), 0);
  await finishRun(database, id, 2, { result: result({ schedule: thermalSchedule() }) });
  expect(await history(id)).toEqual([
    "1 STARTED 1",
    "2 ITERATION 1",
    "3 ITERATION 1",
    "4 STARTED 2",
    "5 ITERATION 2",
    "6 FINISHED 2",
  ]);
  expect(await loadSchedules(database, [id])).toStrictEqual([thermalSchedule()]);
});

test("a repeated write stores no iteration twice", async () => {
  const { id } = await runningRun(database);
  await appendIterations(database, id, 1, iterations(2), 0);
  await appendIterations(database, id, 1, iterations(3), 0);
  const stored = await database.runEvent.findMany({
    where: { runId: id, kind: "ITERATION" },
    orderBy: { sequence: "asc" },
  });
  expect(stored.map(({ iteration }) => iteration)).toEqual([1, 2, 3]);
});

test("a bound that is still infinite is stored as unknown", async () => {
  const { id } = await runningRun(database);
  await appendIterations(
    database,
    id,
    1,
    [{ ...iterations(1)[0], lowerBound: -Infinity, bestCost: Infinity }],
    0,
  );
  const stored = await database.runEvent.findFirst({ where: { runId: id, kind: "ITERATION" } });
  expect(stored).toMatchObject({ lowerBound: null, bestCost: null, dualValue: 0 });
});

test("lost attempts fail a run at the limit, and a hand-back does not count", async () => {
  const { id } = await runningRun(database);
  for (const [attempt, lost] of [
    [1, true],
    [2, false],
  ]) {
    expect(await release(id, attempt, lost)).toBe("QUEUED");
    await beginAttempt(database, id, "next");
  }
  expect(await release(id, 3)).toBe("FAILED");
  expect(await read(id)).toMatchObject({
    stopReason: "WORKER_LOST",
    message: expect.stringContaining("It went silent."),
  });
});

test.each([
  ["none found in time", { result: result({ stopReason: "TIME_LIMIT" }) }, "FAILED", "TIME_LIMIT"],
  ["none found before a cancel", { result: result({ stopReason: "CANCELLED" }) }, "CANCELLED", "CANCELLED"],
  [
    "a proof",
    { result: result({ outcome: "INFEASIBLE", stopReason: "PROVEN_INFEASIBLE" }) },
    "INFEASIBLE",
    "PROVEN_INFEASIBLE",
  ],
  [
    "a schedule at the time limit",
    { result: result({ schedule: thermalSchedule(), stopReason: "TIME_LIMIT" }) },
    "SUCCEEDED",
    "TIME_LIMIT",
  ],
  ["a solver failure", { failure: { code: "SOLVER_ERROR", message: "Aborted\0" } }, "FAILED", "SOLVER_ERROR"],
])("%s gives its own status and stop reason", async (_, outcome, status, stopReason) => {
  const { id } = await runningRun(database);
  await finishRun(database, id, 1, outcome);
  expect(await read(id)).toMatchObject({ status, stopReason });
});

test("a cancel reaches the worker by its heartbeat, and the run keeps its best schedule", async () => {
  const { id } = await runningRun(database);
  expect(await heartbeat(database, id, 1)).toEqual({ cancelRequested: false });
  expect(await cancelRun(database, id, "control-room")).toMatchObject({ status: "RUNNING" });
  expect(await heartbeat(database, id, 1)).toEqual({ cancelRequested: true });
  await finishRun(database, id, 1, {
    result: result({ schedule: thermalSchedule(), stopReason: "CANCELLED" }),
  });
  expect(await read(id)).toMatchObject({ status: "CANCELLED" });
  expect(await loadSchedules(database, [id])).toEqual([thermalSchedule()]);
});

test("a cancel ends a queued run at once, and leaves a finished one as it is", async () => {
  const { id } = await queuedRun(database);
  await cancelRun(database, id, "control-room");
  expect(await beginAttempt(database, id, "late")).toBeUndefined();
  expect(await history(id)).toEqual(["1 FINISHED 0"]);
  const finished = await finishedRun(database);
  expect(await cancelRun(database, finished.id, "control-room")).toMatchObject({
    status: "SUCCEEDED",
    cancelRequested: false,
  });
});

test("a run that starts from another gets that run's final multipliers, exactly", async () => {
  const earlier = await runningRun(database);
  await appendIterations(database, earlier.id, 1, iterations(2, 5), 0);
  await finishRun(database, earlier.id, 1, { result: result() });
  const { id } = await queuedRun(database, thermalCase(), { startFromRunId: earlier.id });
  const inputs = await loadRunInputs(database, id);
  expect(inputs.initialMultipliers).toEqual(result().multipliers);
  expect(inputs.case).toEqual(thermalCase());
});

test("a variation's schedule names the variation and the revision that it varies, also when run again", async () => {
  const base = await read((await finishedRun(database)).id);
  const { scenarioId, revisionId } = base;
  const origin = { scenarioId, parentId: revisionId, number: null, author: "planning", message: "Peak" };
  const revision = await database.$transaction((tx) =>
    insertRevision(tx, { case: { ...thermalCase(), description: "Peak" }, warnings: [] }, origin),
  );
  const fields = { scenarioId, revision, actor: "night shift" };
  const first = await runningRun(database, undefined, fields);
  const variations = { create: { position: 0, name: "Peak", summary: "", runId: first.id } };
  await database.study.create({ data: { name: "What if", revisionId, actor: "planning", variations } });
  await finishRun(database, first.id, 1, { result: result({ schedule: thermalSchedule() }) });
  const again = await finishedRun(database, undefined, undefined, fields);

  const { contentHash } = await database.schedule.findUniqueOrThrow({ where: { runId: first.id } });
  expect(await loadOrigin(database, base.id)).toMatchObject({
    runNumber: base.number,
    revisionNumber: 1,
    variation: undefined,
  });
  for (const { id } of [first, again])
    expect(await loadOrigin(database, id)).toMatchObject({
      revisionNumber: 1,
      variation: "Peak",
      author: "night shift",
      caseHash: revision.contentHash,
      scheduleHash: contentHash,
    });
});
