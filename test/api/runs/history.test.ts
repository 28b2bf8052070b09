import { beforeAll, expect, test } from "vitest";
import { solveSettingsSchema } from "../../../src/model/solve-options.ts";
import { solve, SOLVER_VERSION } from "../../../src/solver/index.ts";
import { EDIT, refusal, solveCase, useServer } from "../../support/api.ts";
import { everyFieldCase, infeasibleCase, thermalCase } from "../../support/cases.ts";
import { follow } from "../../support/runs.ts";
import { finishedRun, runningRun, thermalSchedule } from "../../support/stored-runs.ts";

const api = useServer({ workers: 1, leaseSeconds: 300 });
let solved;
beforeAll(async () => {
  solved = await solveCase(api, everyFieldCase(), { gap: 0.02 });
  await api.query(EDIT, {
    id: solved.scenarioId,
    edits: [{ setSeries: { kind: "DEMAND", name: "South", values: 155 } }],
  });
});

const read = async (selection, id = solved.runId) =>
  (await api.query(`{ run(id: "${id}") { ${selection} } }`)).run;
const verify = async (id) =>
  (
    await api.query(
      `{ verifyRun(id: "${id}") { feasible intact cost { total } violations { rule period } } }`,
    )
  ).verifyRun;

async function replay(id) {
  const { replayRun } = await api.query(`mutation { replayRun(id: "${id}") { id } }`);
  await follow(api, replayRun.id).toEnd();
  return (await read("replay { original { id } same costDifference message }", replayRun.id)).replay;
}

test("a run pins its revision, its resolved options and the solver's version", async () => {
  const options = solveSettingsSchema.parse({ gap: 0.02 });
  expect(
    await read(
      `solverVersion actor options { ${Object.keys(options)} } revision { number } scenario { head { number } }`,
    ),
  ).toEqual({
    solverVersion: SOLVER_VERSION,
    actor: "local",
    options,
    revision: { number: 1 },
    scenario: { head: { number: 2 } },
  });
});

test("the schedule, iterations, multipliers and convexified solution are the solver's own, to the last digit", async () => {
  const iterations = [];
  const direct = await solve(everyFieldCase(), { gap: 0.02 }, (iteration) =>
    iterations.push(structuredClone(iteration)),
  );
  const byName = (multipliers, wanted) =>
    multipliers
      .filter(({ kind }) => kind === wanted)
      .flatMap(({ names, values }) => names.map((name) => ({ name, values })));
  const run = await read(`stages { stage iterations stopReason } multipliers(kinds: WATER) { name values }
    iterations { totalCount }
    dual: iterations(stage: DUAL, first: 500) { nodes { iteration step dualValue multipliers(kinds: ENERGY) { name values } } }
    convexified { thermalUnits { name onShare mw } reservoirs { name mw turbinedM3s spillM3s volumeHm3 } }`);
  const dual = iterations
    .filter(({ stage }) => stage === "DUAL")
    .map(({ iteration, step, dualValue = null, multipliers }) => ({
      iteration,
      step,
      dualValue,
      multipliers: byName(multipliers, "ENERGY"),
    }));
  expect(dual.at(-1).multipliers).toHaveLength(3);
  // Through JSON, which has no negative zero.
  const asJson = (value) => JSON.parse(JSON.stringify(value));
  expect(solved.schedule).toEqual(asJson(direct.schedule));
  expect(run).toEqual(
    asJson({
      stages: direct.stages.map((stage) => ({ ...stage, seconds: undefined })),
      multipliers: byName(direct.multipliers, "WATER"),
      iterations: { totalCount: iterations.length },
      dual: { nodes: dual },
      convexified: direct.convexified,
    }),
  );
});

test("a run is verified against its own revision, not the newest", async () => {
  expect(await verify(solved.runId)).toEqual({
    feasible: true,
    intact: true,
    cost: { total: expect.closeTo(solved.schedule.cost.total) },
    violations: [],
  });
});

test("verification finds a schedule that the database's owner has altered", async () => {
  const { id } = await finishedRun(api.database);
  await api.database.$transaction([
    api.database.$executeRaw`SET LOCAL session_replication_role = replica`,
    api.database.$executeRaw`UPDATE "ThermalDispatch" SET mw[3] = 70 WHERE "runId" = ${id} AND name = 'Coal'`,
  ]);
  const { violations, ...verdict } = await verify(id);
  expect(verdict).toMatchObject({ feasible: false, intact: false });
  expect(violations).toContainEqual({ rule: "BALANCE", period: 3 });
});

test("a replay solves the pinned revision again and finds the same result", async () => {
  expect(await replay(solved.runId)).toMatchObject({
    original: { id: solved.runId },
    same: true,
    costDifference: 0,
  });
});

test("a replay that differs says so, and names the change of solver", async () => {
  const dearer = thermalSchedule(thermalCase(), {
    Coal: ["ON ON ON", [60, 90, 80]],
    Gas: ["OFF ON OFF", [0, 40, 0]],
  });
  const { id } = await finishedRun(api.database, thermalCase(), dearer);
  expect(await replay(id)).toMatchObject({
    same: false,
    costDifference: expect.closeTo(-300),
    message: expect.stringContaining("from version 0"),
  });
});

test("a run starts from an earlier run's multipliers, and its replay does too", async () => {
  const { startRun } = await api.query(
    `mutation { startRun(scenarioId: "${solved.scenarioId}", revision: 1, startFromRunId: "${solved.runId}") { id startedFrom { id } } }`,
  );
  expect(startRun.startedFrom.id).toBe(solved.runId);
  expect((await follow(api, startRun.id).toEnd()).status).toBe("SUCCEEDED");
  const firstDual = async (id) =>
    (await read("iterations(first: 1) { nodes { dualValue } }", id)).iterations.nodes[0].dualValue;
  expect(await firstDual(startRun.id)).toBeGreaterThan(await firstDual(solved.runId));
  expect((await replay(startRun.id)).same).toBe(true);
});

test("an infeasible run tells its conflicts", async () => {
  const { runId } = await solveCase(api, infeasibleCase());
  expect(await read("status schedule { gap } conflicts { kind name periods amount }", runId)).toEqual({
    status: "INFEASIBLE",
    schedule: null,
    conflicts: [{ kind: "SUPPLY_SHORT", name: "South", periods: [2], amount: expect.closeTo(350) }],
  });
});

test("a run that has not ended cannot be verified, replayed, rolled or started from", async () => {
  const { id, scenarioId } = await runningRun(api.database);
  for (const operation of [
    `{ verifyRun(id: "${id}") { feasible } }`,
    `mutation { replayRun(id: "${id}") { id } }`,
    `mutation { rollScenario(runId: "${id}", fromPeriod: 2) { scenario { id } } }`,
    `mutation { startRun(scenarioId: "${scenarioId}", startFromRunId: "${id}") { id } }`,
  ])
    expect(await refusal(api, operation)).toEqual({
      code: "INVALID_STATE",
      message: expect.stringContaining("is RUNNING"),
    });
});
