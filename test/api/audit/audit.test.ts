import { expect, test } from "vitest";
import { createSchema } from "../../../src/api/schema.ts";
import { EDIT, useServer } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";
import { finishedRun } from "../../support/stored-runs.ts";

const api = useServer({ workers: 0 });

async function entries(filter, caller) {
  const query =
    "query ($filter: AuditFilter) { auditLog(filter: $filter) { nodes { actor action summary scenario { id } revision { number } run { id } } } }";
  return (await api.query(query, { filter }, caller)).auditLog.nodes;
}

test("every mutation of the schema is logged with its actor", async () => {
  const run = await finishedRun(api.database);
  const caller = { key: await api.createKey("control-room", "admin") };
  const [id, runId, text] = [run.scenarioId, run.id, JSON.stringify(thermalCase())].map((value) =>
    JSON.stringify(value),
  );
  const mutations = [
    ["IMPORT_SCENARIO", `importScenario(document: ${text})`],
    ["IMPORT_SCENARIO", `importScenarioFile(file: { text: ${text} })`],
    [
      "CREATE_SCENARIO",
      'createScenario(case: { name: "x", horizon: { periods: 1, periodMinutes: 60 }, subsystems: { name: "x" } })',
    ],
    ["CLONE_SCENARIO", `cloneScenario(id: ${id})`],
    [
      "EDIT_SCENARIO",
      `editScenario(scenarioId: ${id}, baseRevision: 1, edits: { removeThermalUnit: { name: "Gas" } })`,
    ],
    ["EDIT_SCENARIO", `importRevision(scenarioId: ${id}, baseRevision: 2, file: { text: ${text} })`],
    [
      "EDIT_SCENARIO",
      `importSeries(scenarioId: ${id}, baseRevision: 3, kind: DEMAND, file: { text: "period,South\\n1,5\\n2,6\\n3,7" })`,
    ],
    ["EDIT_SCENARIO", `revertScenario(scenarioId: ${id}, baseRevision: 4, toRevision: 1)`],
    ["UPDATE_SCENARIO", `updateScenario(id: ${id}, name: "y")`],
    ["TAG_SCENARIO", `tagScenario(id: ${id}, add: "y")`],
    ["ARCHIVE_SCENARIO", `archiveScenario(id: ${id})`],
    ["RESTORE_SCENARIO", `restoreScenario(id: ${id})`],
    ["START_RUN", `startRun(scenarioId: ${id})`],
    ["CANCEL_RUN", `cancelRun(id: ${runId})`],
    ["REPLAY_RUN", `replayRun(id: ${runId})`],
    ["ROLL_SCENARIO", `rollScenario(runId: ${runId}, fromPeriod: 2)`],
    ["START_STUDY START_RUN", `startStudy(scenarioId: ${id}, name: "z", variations: { name: "Base" })`],
    [
      "START_STUDY START_RUN START_RUN",
      `startForecastStudy(scenarioId: ${id}, name: "z", kind: DEMAND, file: { text: "period,Base,High\\n1,5,6\\n2,6,7\\n3,7,8" })`,
    ],
    ["TAG_RUN", `tagRun(id: ${runId}, add: "y")`],
    ["PRUNE_RUN", 'pruneRuns(finishedBefore: "2999-01-01T00:00:00Z", keepTags: [], dryRun: false)'],
  ];
  expect(mutations.map(([, call]) => call.split("(")[0]).sort()).toEqual(
    Object.keys(createSchema().getMutationType().getFields()).sort(),
  );
  for (const [, call] of mutations) await api.query(`mutation { ${call} { __typename } }`, {}, caller);

  const logged = await entries({ actor: "control-room" }, caller);
  expect(logged.map(({ action }) => action).reverse()).toEqual(
    mutations.flatMap(([actions]) => actions.split(" ")),
  );
  expect(await entries({ runId: run.id, actions: ["START_RUN", "CANCEL_RUN"] }, caller)).toMatchObject([
    { actor: "control-room", action: "CANCEL_RUN", run: { id: run.id } },
    { actor: "planning", action: "START_RUN", scenario: { id: run.scenarioId }, revision: { number: 1 } },
  ]);
});

test("a change that is refused leaves no entry", async () => {
  const caller = { key: await api.createKey("trading", "operator") };
  const id = await importCase(api, thermalCase(), caller);
  await api.request(EDIT, { id, edits: [{ removeSubsystem: { name: "South" } }] }, caller);
  await api.request(EDIT, { id, base: 7, edits: [{ removeThermalUnit: { name: "Gas" } }] }, caller);
  expect(await entries({ scenarioId: id }, caller)).toMatchObject([{ action: "IMPORT_SCENARIO" }]);
});
