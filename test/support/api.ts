import { afterAll, beforeAll } from "vitest";
import { follow, importCase, startRun } from "./runs.ts";
import { startTestServer } from "./server.ts";

/** A server for the tests of one file. */
export function useServer(settings) {
  const api = {};
  beforeAll(async () => void Object.assign(api, await startTestServer(settings)));
  afterAll(() => api.close());
  return api;
}

/** Imports a case and solves it to the end. */
export async function solveCase(api, source, options?) {
  const scenarioId = await importCase(api, source);
  const runId = await startRun(api, scenarioId, options);
  const { status, schedule } = await follow(api, runId).toEnd();
  return { scenarioId, runId, status, schedule: schedule && JSON.parse(schedule.document) };
}

export async function storedCase(api, id) {
  const { scenario } = await api.query("query ($id: ID!) { scenario(id: $id) { document } }", { id });
  return JSON.parse(scenario.document);
}

/** The code and message of the error that an operation must give. */
export async function refusal(api, query, variables?, caller?) {
  const { errors } = await api.request(query, variables, caller);
  return { ...errors[0].extensions, message: errors[0].message };
}

export const CHANGE_FIELDS =
  "scenario { id name } revision { id number message } problems { code path place item message }";

export const EDIT = `mutation ($id: ID!, $base: Int! = 1, $message: String, $edits: [ScenarioEdit!]!) {
  editScenario(scenarioId: $id, baseRevision: $base, message: $message, edits: $edits) { ${CHANGE_FIELDS} }
}`;

export async function collect(subscription) {
  const items = [];
  for await (const data of subscription) items.push(Object.values(data)[0]);
  return items;
}
