import { expect, test } from "vitest";
import { createSchema } from "../../../src/api/schema.ts";
import { refusal, useServer } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";

const api = useServer({ workers: 0 });

const calls = {
  importScenario: '(document: "{}")',
  importScenarioFile: '(file: { text: "{}" })',
  createScenario: '(case: { name: "x", horizon: { periods: 1, periodMinutes: 1 }, subsystems: [] })',
  cloneScenario: '(id: "x")',
  editScenario: '(scenarioId: "x", baseRevision: 1, edits: [])',
  importRevision: '(scenarioId: "x", baseRevision: 1, file: { text: "" })',
  importSeries: '(scenarioId: "x", baseRevision: 1, kind: DEMAND, file: { text: "" })',
  updateScenario: '(id: "x")',
  tagScenario: '(id: "x")',
  archiveScenario: '(id: "x")',
  restoreScenario: '(id: "x")',
  startRun: '(scenarioId: "x")',
  cancelRun: '(id: "x")',
  replayRun: '(id: "x")',
  tagRun: '(id: "x")',
  pruneRuns: '(finishedBefore: "2020-01-01T00:00:00Z", keepTags: [], dryRun: true)',
  startStudy: '(scenarioId: "x", name: "x", variations: [])',
  startForecastStudy: '(scenarioId: "x", name: "x", kind: DEMAND, file: { text: "" })',
  revertScenario: '(scenarioId: "x", baseRevision: 1, toRevision: 1)',
  rollScenario: '(runId: "x", fromPeriod: 2)',
};

async function forbiddenTo(key) {
  const forbidden = [];
  for (const name of Object.keys(createSchema().getMutationType().getFields())) {
    const mutation = `mutation { ${name}${calls[name]} { __typename } }`;
    const answers = [
      await api.request(mutation, {}, { key }),
      await api.requestOverSocket(mutation, {}, { key }),
    ];
    const [overHttp, overSocket] = answers.map(({ errors }) => errors?.[0].extensions.code);
    expect(overSocket).toBe(overHttp);
    if (overHttp === "FORBIDDEN") forbidden.push(name);
  }
  return forbidden.sort();
}

test("a viewer may change nothing, and an operator all but the archive and pruning, on both transports", async () => {
  expect(await forbiddenTo(await api.createKey("auditor", "viewer"))).toEqual(Object.keys(calls).sort());
  expect(await forbiddenTo(await api.createKey("planning", "operator"))).toEqual([
    "archiveScenario",
    "pruneRuns",
    "restoreScenario",
  ]);
  expect(await forbiddenTo(await api.createKey("owner", "admin"))).toEqual([]);
});

test("a caller can ask who it is, and a refusal names the role that is needed", async () => {
  const caller = { key: await api.createKey("dashboard", "viewer") };
  expect(await api.query("{ me { name role } }", {}, caller)).toEqual({
    me: { name: "dashboard", role: "VIEWER" },
  });
  await expect(importCase(api, thermalCase(), caller)).rejects.toThrow(
    'needs the role OPERATOR; "dashboard" has VIEWER',
  );
  expect(await refusal(api, 'mutation { archiveScenario(id: "x") { id } }', {}, caller)).toMatchObject({
    code: "FORBIDDEN",
  });
});
