import { afterEach, expect, onTestFinished, test } from "vitest";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { infeasibleCase, referenceCase, thermalCase } from "../support/cases.ts";
import { killSpawned, spawnWorker } from "../support/processes.ts";
import { CANCEL, follow, importCase, startRun } from "../support/runs.ts";
import { startTestServer } from "../support/server.ts";

afterEach(killSpawned);

async function serverWith(settings?) {
  const server = await startTestServer(settings);
  onTestFinished(server.close);
  const solve = async (source) =>
    follow(server, await startRun(server, await importCase(server, source))).toEnd();
  return { server, solve };
}

/** The reference case over 16 days, which needs far more than the memory of a small one. */
function longCase() {
  const source = referenceCase();
  source.horizon.periods *= 8;
  for (const subsystem of source.subsystems) {
    if (Array.isArray(subsystem.demandMw)) subsystem.demandMw = Array(8).fill(subsystem.demandMw).flat();
  }
  return source;
}

test("a cancelled run keeps its best schedule", async () => {
  const { server } = await serverWith();
  const runId = await startRun(server, await importCase(server, referenceCase()), {
    gap: 0,
    timeLimitSeconds: 86_400,
  });
  const subscriber = follow(server, runId);
  const { bestCost } = await subscriber.until((event) => event.bestCost);
  await server.query(CANCEL, { id: runId });
  const { status, schedule } = await subscriber.toEnd();
  expect(status).toBe("CANCELLED");
  expect(schedule.totalCost).toBeLessThanOrEqual(bestCost);
  expect(verifySchedule(referenceCase(), JSON.parse(schedule.document)).violations).toEqual([]);
});

test("runs are solved side by side, and show in the metrics", async () => {
  const { server, solve } = await serverWith({ workers: 2 });
  const { solverPids } = server.logs.find(({ msg }) => msg === "worker started");
  for (const pid of solverPids) process.kill(pid, "SIGSTOP");
  const endings = [solve(infeasibleCase()), solve(thermalCase())];
  await expect.poll(() => server.metric("cascata_runs_running")).toBe(2);
  for (const pid of solverPids) process.kill(pid, "SIGCONT");
  expect(await Promise.all(endings)).toMatchObject([{ status: "INFEASIBLE" }, { status: "SUCCEEDED" }]);
  await expect.poll(() => server.metric('cascata_attempts_total{ending="finished"}')).toBe(2);
  expect([
    await server.metric("cascata_run_seconds_count"),
    await server.metric("cascata_run_gap_count"),
  ]).toEqual([2, 1]);
});

test("a run that passes its memory cap ends FAILED after three attempts, and the next run goes on", async () => {
  const { solve } = await serverWith({ solverMemoryMb: 190, logLevel: "error" });
  expect(await solve(longCase())).toMatchObject({
    status: "FAILED",
    stopReason: "OUT_OF_MEMORY",
    message: expect.stringContaining("memory cap of 190 MB"),
    attempts: [1, 2, 3],
  });
  expect((await solve(thermalCase())).status).toBe("SUCCEEDED");
});

test("an abort inside HiGHS fails that run alone, at once, and says so", async () => {
  const { server, solve } = await serverWith({ workers: 0 });
  // HiGHS aborts when its memory cannot grow. Only the solver's process has `send`.
  const limit =
    'import v8 from "node:v8"; if (process.send) v8.setFlagsFromString("--wasm-max-mem-pages=400");';
  await spawnWorker(server.databaseUrl, {
    NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(limit)}`,
  });
  expect(await solve(longCase())).toMatchObject({
    status: "FAILED",
    stopReason: "SOLVER_ERROR",
    message: expect.stringContaining("HiGHS"),
    attempts: [1],
  });
  expect((await solve(thermalCase())).status).toBe("SUCCEEDED");
});
