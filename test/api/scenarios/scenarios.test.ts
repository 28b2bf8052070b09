import { expect, test } from "vitest";
import { CHANGE_FIELDS, EDIT, refusal, storedCase, useServer } from "../../support/api.ts";
import { everyFieldCase, pglibInstance, thermalCase, thermalUnit, tinyCase } from "../../support/cases.ts";
import { IMPORT, importCase, START, startRun } from "../../support/runs.ts";

const api = useServer({ workers: 0 });

const raiseDemand = { setSeries: { kind: "DEMAND", name: "South", values: 90 } };

async function namesFound(filter) {
  const { scenarios } = await api.query(
    "query ($filter: ScenarioFilter) { scenarios(filter: $filter) { nodes { name } } }",
    { filter },
  );
  return scenarios.nodes.map(({ name }) => name);
}

test("an export holds all that was imported, whatever the scenario is named", async () => {
  const { importScenario } = await api.query(
    'mutation ($document: String!) { importScenario(document: $document, name: "Monday") { name document head { number author } } }',
    { document: JSON.stringify(everyFieldCase()) },
  );
  expect(importScenario).toMatchObject({ name: "Monday", head: { number: 1, author: "local" } });
  expect(JSON.parse(importScenario.document)).toStrictEqual(everyFieldCase());
});

test("a pglib-uc instance is imported as a case", async () => {
  const { subsystems, thermalUnits } = await storedCase(api, await importCase(api, pglibInstance()));
  expect(subsystems).toEqual([{ name: "System", demandMw: [60, 130, 80] }]);
  expect(thermalUnits.map(({ name }) => name)).toEqual(["Coal", "Gas"]);
});

test("a case that is not valid is refused with each problem's path, and nothing is stored", async () => {
  const before = await api.database.scenario.count();
  const source = { ...thermalCase(), thermalUnits: [thermalUnit({ subsystem: "Suoth", minMw: 500 })] };
  const { code, problems } = await refusal(api, IMPORT, { document: JSON.stringify(source) });
  expect(code).toBe("INVALID_CASE");
  expect(problems.map(({ path, item }) => [...path, item].join())).toEqual([
    "thermalUnits,0,subsystem,Coal",
    "thermalUnits,0,minMw,Coal",
  ]);
  expect(await api.database.scenario.count()).toBe(before);
});

test("a scenario is created from typed input", async () => {
  const expected = tinyCase();
  const input = { ...tinyCase(), formatVersion: undefined };
  input.reservoirs[0].plant.unitGroups[0].zonesMw = [{ minMw: 20, maxMw: 50 }];
  input.futureCost[0].waterValues = [{ reservoir: "Lake", value: 8000 }];
  const { createScenario } = await api.query(
    `mutation ($input: CaseInput!) { createScenario(case: $input) { ${CHANGE_FIELDS} } }`,
    { input },
  );
  expect(createScenario.problems).toEqual([]);
  expect(await storedCase(api, createScenario.scenario.id)).toStrictEqual(expected);
});

test("warnings stay with their revision and with its clone, and a clone has a history of its own", async () => {
  const source = thermalCase();
  source.thermalUnits[1].startupLimitMw = 5;
  const id = await importCase(api, source);
  await api.query(EDIT, { id, edits: [{ changeThermalUnit: { name: "Gas", set: { startupLimitMw: 50 } } }] });
  const { cloneScenario: clone } = await api.query(
    `mutation ($id: ID!) { cloneScenario(id: $id, revision: 1, name: "Copy", tags: ["b", "a"]) {
      id name tags head { number contentHash warnings { item } parent { contentHash scenario { head { number warnings { item } } } } }
    } }`,
    { id },
  );
  expect(clone).toMatchObject({
    name: "Copy",
    tags: ["a", "b"],
    head: { number: 1, warnings: [{ item: "Gas" }] },
  });
  expect(clone.head.parent).toEqual({
    contentHash: clone.head.contentHash,
    scenario: { head: { number: 2, warnings: [] } },
  });
  await api.query(EDIT, { id: clone.id, edits: [raiseDemand] });
  expect(await storedCase(api, id)).toEqual(thermalCase());
});

test("scenarios are found by words in any letter case or accents, by tags and by time", async () => {
  const id = await importCase(api, { ...thermalCase(), name: "ÁGUA seca 100%" });
  await importCase(api, { ...thermalCase(), name: "Cheia", description: "Muita água" });
  const { tagScenario } = await api.query(
    `mutation ($id: ID!) {
      first: tagScenario(id: $id, add: ["dry", "draft"]) { tags }
      tagScenario(id: $id, add: ["official"], remove: ["draft"]) { tags createdAt }
    }`,
    { id },
  );
  expect(tagScenario.tags).toEqual(["dry", "official"]);
  expect(await namesFound({ search: "agua" })).toEqual(["Cheia", "ÁGUA seca 100%"]);
  expect(await namesFound({ search: " SÊCA  água " })).toEqual(["ÁGUA seca 100%"]);
  expect(await namesFound({ search: "%" })).toEqual(["ÁGUA seca 100%"]);
  expect(await namesFound({ tags: ["official", "dry"] })).toEqual(["ÁGUA seca 100%"]);
  expect(await namesFound({ tags: ["draft"] })).toEqual([]);
  expect(await namesFound({ createdFrom: tagScenario.createdAt })).toEqual(["Cheia", "ÁGUA seca 100%"]);
  expect(await namesFound({ createdBy: "nobody" })).toEqual([]);
});

test("renaming a scenario makes no revision", async () => {
  const id = await importCase(api, everyFieldCase());
  const { updateScenario } = await api.query(
    'mutation ($id: ID!) { updateScenario(id: $id, name: "Tuesday", description: null) { name description head { number } } }',
    { id },
  );
  expect(updateScenario).toEqual({ name: "Tuesday", description: null, head: { number: 1 } });
});

test("an archived scenario keeps its runs, leaves the list, and takes no edit or run until it is restored", async () => {
  const id = await importCase(api, { ...thermalCase(), name: "Shelved" });
  const runId = await startRun(api, id);
  const { archiveScenario } = await api.query(
    "mutation ($id: ID!) { archiveScenario(id: $id) { runs { nodes { id } } } }",
    { id },
  );
  expect(archiveScenario.runs.nodes).toEqual([{ id: runId }]);
  expect(await namesFound({ search: "shelved" })).toEqual([]);
  expect(await namesFound(undefined)).not.toContain("Shelved");
  expect(await namesFound({ archived: true })).toEqual(["Shelved"]);
  expect(await namesFound({ search: "shelved", archived: null })).toEqual(["Shelved"]);
  expect(await refusal(api, START, { id })).toMatchObject({ code: "INVALID_STATE" });
  expect(await refusal(api, EDIT, { id, edits: [raiseDemand] })).toMatchObject({ code: "INVALID_STATE" });
  await api.query("mutation ($id: ID!) { restoreScenario(id: $id) { id } }", { id });
  expect((await api.query(EDIT, { id, edits: [raiseDemand] })).editScenario.revision.number).toBe(2);
});

test("an unknown id is null in a query and NOT_FOUND in a mutation", async () => {
  expect(await api.query('{ scenario(id: "x") { id } run(id: "x") { id } }')).toEqual({
    scenario: null,
    run: null,
  });
  expect(await refusal(api, START, { id: "x" })).toEqual({
    code: "NOT_FOUND",
    message: 'There is no scenario with id "x".',
  });
});

test.each([
  ["a null character", "a\0b", "The argument tags.0 holds a null character"],
  ["half a surrogate pair", "a\ud800", "broken Unicode"],
  ["nothing but spaces", " ", "The tag is blank"],
  ["too many characters", "x".repeat(201), "longer than 200"],
])("a text with %s is refused clearly", async (_, tag, message) => {
  const error = await refusal(
    api,
    'mutation ($tag: String!) { startRun(scenarioId: "x", tags: [$tag]) { id } }',
    { tag },
  );
  expect(error).toEqual({ code: "BAD_USER_INPUT", message: expect.stringContaining(message) });
});
