import { setImmediate as nextTurn } from "node:timers/promises";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import WebSocket from "ws";
import { CappedProcess } from "../../../src/jobs/capped-process/index.ts";
import { outcomeWriter } from "../../../src/jobs/outcome-writer.ts";
import { verifySchedule } from "../../../src/model/verifier/index.ts";
import { ConnectionWatch } from "../../../src/store/database/watched-client.ts";
import { collect, storedCase, useServer } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import { IMPORT, importCase } from "../../support/runs.ts";
import { finishedRun, result, runningRun, thermalSchedule } from "../../support/stored-runs.ts";
import { pidTask } from "../../support/tasks.js";

const api = useServer({ workers: 0, taskProcesses: 1 });

/** Shows that work needs the pool's one process: it waits while that is frozen, and the server goes on answering. */
async function throughPool(work) {
  const pid = await api.tasks.run(pidTask);
  process.kill(pid, "SIGSTOP");
  let ended = false;
  const outcome = work().finally(() => (ended = true));
  try {
    await expect.poll(async () => ended || (await api.metric("cascata_tasks_running")) === 1).toBe(true);
    expect((await fetch(`${api.url}/healthz`)).status).toBe(200);
    expect(ended).toBe(false);
  } finally {
    process.kill(pid, "SIGCONT");
  }
  return outcome;
}

let runId;
beforeAll(async () => void ({ id: runId } = await finishedRun(api.database)));

const CASE = JSON.stringify(JSON.stringify(thermalCase()));
const TYPED_CASE = `{ name: "Typed", horizon: { periods: 1, periodMinutes: 60 }, subsystems: [{ name: "South" }] }`;
const CSV = JSON.stringify("period,South\n1,70\n2,120\n3,80\n");
const FORECASTS = JSON.stringify("period,Low,High\n1,65,70\n2,110,120\n3,75,80\n");
const NEXT = 'scenarioId: "SCENARIO", baseRevision: 1';

test.each(
  Object.entries({
    validateCase: `{ validateCase(file: { text: ${CASE} }) { valid } }`,
    importScenario: `mutation { importScenario(document: ${CASE}) { id } }`,
    importScenarioFile: `mutation { importScenarioFile(file: { text: ${CASE} }) { scenario { id } } }`,
    importRevision: `mutation { importRevision(${NEXT}, file: { text: ${CASE} }) { scenario { id } } }`,
    importSeries: `mutation { importSeries(${NEXT}, kind: DEMAND, file: { text: ${CSV} }) { scenario { id } } }`,
    createScenario: `mutation { createScenario(case: ${TYPED_CASE}) { scenario { id } } }`,
    cloneScenario: 'mutation { cloneScenario(id: "SCENARIO") { id } }',
    editScenario: `mutation { editScenario(${NEXT}, edits: [{ setSeries: { kind: DEMAND, name: "South", values: [70] } }]) { scenario { id } } }`,
    "Scenario.document": '{ scenario(id: "SCENARIO") { document } }',
    "Revision.document": '{ scenario(id: "SCENARIO") { head { document } } }',
    "Revision.file": '{ scenario(id: "SCENARIO") { head { file(format: WORKBOOK) { name } } } }',
    "Schedule.document": '{ run(id: "RUN") { schedule { document } } }',
    "Schedule.file": '{ run(id: "RUN") { schedule { file(format: CSV) { name } } } }',
    "Schedule.verification": '{ run(id: "RUN") { schedule { verification { intact } } } }',
    startForecastStudy: `mutation { startForecastStudy(scenarioId: "SCENARIO", name: "x", kind: DEMAND, file: { text: ${FORECASTS} }) { study { id } } }`,
    startStudy: `mutation { startStudy(scenarioId: "SCENARIO", name: "x", variations: [{ name: "High", demand: [{ factor: 1.1 }] }]) { id } }`,
    revertScenario: `mutation { revertScenario(${NEXT}, toRevision: 1) { scenario { id } } }`,
    rollScenario: 'mutation { rollScenario(runId: "RUN", fromPeriod: 2) { scenario { id } } }',
    "Schedule.explainPrices": '{ run(id: "RUN") { schedule { explainPrices(period: 1) { message } } } }',
    verifyRun: '{ verifyRun(id: "RUN") { intact } }',
  }),
)("%s runs in another process", async (_name, operation) => {
  const query = operation
    .replace("SCENARIO", await importCase(api, thermalCase()))
    .replace('"RUN"', `"${runId}"`);
  api.statements.length = 0;
  await throughPool(() => api.query(query));
  expect(api.statements.filter((sql) => sql.includes('"Subsystem"'))).toEqual([]);
});

/** The length of the longest text or bytes that a method is given while `work` runs. */
async function longestGivenTo(owner, method, work) {
  const spy = vi.spyOn(owner, method);
  onTestFinished(() => spy.mockRestore());
  const output = await work();
  return { output, length: Math.max(...spy.mock.calls.map(([given]) => given.length)) };
}

test.each(["request", "requestOverSocket"])(
  "a long upload by %s is parsed in slices, and arrives whole",
  async (send) => {
    const source = { ...thermalCase(), description: '"Água"\n\\💧' };
    const document = JSON.stringify(source).replace("{", `{${"\n\t".repeat(2 ** 19)}`);
    const toChild = vi.spyOn(CappedProcess.prototype, "send");
    const { output, length } = await longestGivenTo(JSON, "parse", () => api[send](IMPORT, { document }));
    expect(length).toBeLessThan(document.length / 3);
    // The process gets those very slices: 2 ** 18 bytes of escapes, of two bytes each.
    expect(toChild.mock.calls[1][0].text).toHaveLength(2 ** 17);
    expect(await storedCase(api, output.data.importScenario.id)).toEqual(source);
    expect((await api[send](IMPORT, { document: `${document}\0` })).errors[0].message).toContain(
      "null character",
    );
  },
);

test("the end of an operation does not overtake its long start on a socket", async () => {
  const socket = api.connect({ lazy: false });
  await socket.iterate({ query: "{ __typename }" }).next();
  const query = "subscription ($id: ID) { runStatusChanges(scenarioId: $id) { status } }";
  const ignore = () => {};
  const sink = { next: ignore, error: ignore, complete: ignore };
  const end = socket.subscribe({ query, variables: { unused: "x".repeat(2 ** 22) } }, sink);
  await nextTurn();
  end();
  socket.subscribe({ query, variables: { unused: "x".repeat(2 ** 23) } }, sink);
  await socket.iterate({ query: "{ __typename }", variables: { unused: "x".repeat(2 ** 23) } }).next();
  await expect.poll(() => api.metric("cascata_subscribers")).toBe(1);
  await socket.dispose();
});

test("a large schedule is stored by another process, arrives whole in answers and events, and lists violations as asked", async () => {
  const periods = 2000;
  const series = (value) => Array.from({ length: periods }, (_, period) => value(period));
  const mw = series((period) => 70 + 1 / (period + 3));
  const [coal] = thermalCase().thermalUnits;
  const names = Array.from({ length: 10 }, (_, i) => `"Carvão" ${i}`);
  const source = {
    ...thermalCase(),
    horizon: { periods, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw: mw.map((each) => each * names.length) }],
    thermalUnits: names.map((name) => ({ ...coal, name })),
  };
  const units = Object.fromEntries(names.map((name) => [name, [series(() => "ON").join(" "), mw]]));
  const schedule = thermalSchedule(source, units, mw);
  const { id } = await runningRun(api.database, source);
  const writeOutcome = outcomeWriter(api.database, api.tasks, new ConnectionWatch());
  expect(await throughPool(() => writeOutcome(id, 1, { result: result({ schedule }) }))).toBe(true);

  for (const send of [api.request, api.requestOverSocket]) {
    const { data } = await send(`{ run(id: "${id}") { schedule { document file { base64 } gap } } }`);
    const { document, file } = data.run.schedule;
    expect(document.length).toBeGreaterThan(2 ** 18);
    expect(JSON.parse(document)).toEqual(schedule);
    expect(Buffer.from(file.base64, "base64").toString()).toBe(document);
  }

  const follow = () =>
    collect(
      api.subscribe(
        `subscription { runEvents(runId: "${id}") { ... on FinishedEvent { run { schedule { document } } } } }`,
      ),
    );
  const { output, length } = await longestGivenTo(WebSocket.prototype, "send", () =>
    Promise.all([follow(), follow()]),
  );
  for (const events of output) {
    const { document } = events.at(-1).run.schedule;
    expect(JSON.parse(document)).toEqual(schedule);
    expect(length).toBeLessThan(document.length);
  }

  const changed = { ...source, subsystems: [{ name: "South", demandMw: 5 }] };
  const { violations } = verifySchedule(changed, schedule);
  const { scenario } = await api.query(
    `{ scenario(id: "${await importCase(api, changed)}") { head { id } } }`,
  );
  const { verifyRun } = await api.query(`{ verifyRun(id: "${id}", revisionId: "${scenario.head.id}") {
    violationCount few: violations(limit: 3) { message } many: violations(limit: 900) { message }
  } }`);
  const first = (count) => violations.slice(0, count).map(({ message }) => ({ message }));
  expect(verifyRun).toEqual({ violationCount: violations.length, few: first(3), many: first(900) });
  expect(verifyRun.many).toHaveLength(900);
});
