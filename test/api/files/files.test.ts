import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { readCaseFile } from "../../../src/formats/index.ts";
import { CHANGE_FIELDS, refusal, storedCase, useServer } from "../../support/api.ts";
import { everyFieldCase, pglibInstance, thermalCase, tinyCase } from "../../support/cases.ts";
import { exampleDeckZip } from "../../support/deck.ts";
import { importCase } from "../../support/runs.ts";
import { finishedRun, thermalSchedule } from "../../support/stored-runs.ts";

const api = useServer({ workers: 0 });

const IMPORT_FILE = `mutation ($file: FileInput!) { importScenarioFile(file: $file) { ${CHANGE_FIELDS} } }`;
const importFile = async (file) => (await api.query(IMPORT_FILE, { file })).importScenarioFile;

async function importDemand(id, file) {
  const mutation = `mutation ($id: ID!, $file: FileInput!) {
    importSeries(scenarioId: $id, baseRevision: 1, kind: DEMAND, file: $file) { ${CHANGE_FIELDS} }
  }`;
  return (await api.query(mutation, { id, file })).importSeries;
}

test.each([
  ["WORKBOOK", "every-field.xlsx"],
  ["JSON", "every-field.json"],
])(
  "a case that is downloaded as %s is imported with nothing lost, as a scenario or as a revision",
  async (format, name) => {
    const id = await importCase(api, everyFieldCase());
    const { scenario } = await api.query(
      `{ scenario(id: "${id}") { head { file(format: ${format}) { name base64 } } } }`,
    );
    const { file } = scenario.head;
    expect(file.name).toBe(name);
    expect(await storedCase(api, (await importFile(file)).scenario.id)).toEqual(everyFieldCase());

    const other = await importCase(api, tinyCase());
    const { importRevision } = await api.query(
      `mutation ($file: FileInput!) { importRevision(scenarioId: "${other}", baseRevision: 1, file: $file) { revision { number message } } }`,
      { file },
    );
    expect(importRevision.revision).toEqual({ number: 2, message: `Imported ${name}` });
    expect(await storedCase(api, other)).toEqual(everyFieldCase());
  },
);

test("a pglib-uc instance takes its file's name", async () => {
  const { scenario } = await importFile({ name: "rts_2020.json", text: JSON.stringify(pglibInstance()) });
  expect(scenario.name).toBe("rts_2020");
});

test("a deck's zip file of some megabytes is uploaded with its options, and its import notes are passed on", async () => {
  const zip = exampleDeckZip({ "results.bin": randomBytes(4 * 2 ** 20) });
  const options = { dayOneCorridors: true, movingHead: true };
  const file = { name: "deck.zip", base64: Buffer.from(zip).toString("base64"), ...options };
  const NOTES = "importNotes { code place count message }";
  const { validateCase } = await api.query(
    `query ($file: FileInput!) { validateCase(file: $file) { valid ${NOTES} } }`,
    { file },
  );
  expect(validateCase).toMatchObject({
    valid: true,
    importNotes: expect.arrayContaining([expect.objectContaining({ code: "SKIPPED" })]),
  });

  const { scenario } = await importFile(file);
  const stored = await storedCase(api, scenario.id);
  const read = async (given) => (await readCaseFile(zip, { name: "deck", ...given })).case;
  expect(stored).toEqual(await read(options));
  for (const name of Object.keys(options))
    expect(stored).not.toEqual(await read({ ...options, [name]: false }));
  const notesOfHead = async () =>
    (await api.query(`{ scenario(id: "${scenario.id}") { head { ${NOTES} } } }`)).scenario.head.importNotes;
  expect(await notesOfHead()).toEqual(validateCase.importNotes);

  await api.query(
    `mutation ($file: FileInput!) { importRevision(scenarioId: "${scenario.id}", baseRevision: 1, file: $file) { problems { code } } }`,
    { file: { text: JSON.stringify(tinyCase()) } },
  );
  expect(await notesOfHead()).toEqual([]);
});

test("a file is validated without being stored, and a broken one gives typed problems", async () => {
  const before = await api.database.scenario.count();
  const validate = async (text) =>
    (
      await api.query(
        "query ($file: FileInput!) { validateCase(file: $file) { valid problems { place } warnings { item } } }",
        { file: { text } },
      )
    ).validateCase;
  const odd = thermalCase();
  odd.thermalUnits[1].startupLimitMw = 5;
  expect(await validate(JSON.stringify(odd))).toEqual({
    valid: true,
    problems: [],
    warnings: [{ item: "Gas" }],
  });
  expect(await validate('{\n  "name": ,')).toEqual({
    valid: false,
    problems: [{ place: "line 2, column 11" }],
    warnings: [],
  });
  expect(await importFile({ text: "{" })).toMatchObject({
    scenario: null,
    problems: [{ code: "INVALID_JSON" }],
  });
  expect(await api.database.scenario.count()).toBe(before);
});

test.each([{}, { text: "{}", base64: "e30=" }, { base64: "data:application/json;base64,e30=" }])(
  "the upload %j is refused as bad input",
  async (file) => expect(await refusal(api, IMPORT_FILE, { file })).toMatchObject({ code: "BAD_USER_INPUT" }),
);

test("demand is loaded from a CSV file saved in a Brazilian locale", async () => {
  const id = await importCase(api, tinyCase());
  const csv = "\ufeffPeríodo;south\r\n1;80,5\r\n2;1.120,25\r\n3;170\r\n4;100\r\n";
  const { revision } = await importDemand(id, {
    name: "carga.csv",
    base64: Buffer.from(csv, "utf16le").toString("base64"),
  });
  expect(revision).toMatchObject({ number: 2, message: "Loaded demand series of 1 item from carga.csv" });
  expect((await storedCase(api, id)).subsystems[0].demandMw).toEqual([80.5, 1120.25, 170, 100]);
});

test("an ambiguous number is a problem that names its cell, and a setting resolves it", async () => {
  const id = await importCase(api, tinyCase());
  const text = "period\tSouth\n1\t1.234\n2\t120\n3\t170\n4\t100\n";
  expect((await importDemand(id, { text })).problems).toMatchObject([
    { place: expect.stringContaining("2"), message: expect.stringContaining("1.234") },
  ]);
  await importDemand(id, { text, decimalSeparator: "COMMA" });
  expect((await storedCase(api, id)).subsystems[0].demandMw[0]).toBe(1234);
});

test("a schedule is downloaded as JSON, CSV in either locale, and a workbook", async () => {
  const source = { ...thermalCase(), subsystems: [{ name: "South", demandMw: [60.5, 130, 80] }] };
  const schedule = thermalSchedule(source, {
    Coal: ["ON ON ON", [60.5, 100, 80]],
    Gas: ["OFF ON OFF", [0, 30, 0]],
  });
  const { id } = await finishedRun(api.database, source, schedule);
  const { run } = await api.query(`{ run(id: "${id}") { schedule {
    json: file { base64 } csv: file(format: CSV) { base64 } brazilian: file(format: CSV, decimalSeparator: COMMA) { base64 }
    workbook: file(format: WORKBOOK) { name base64 }
  } } }`);
  const text = (key) => Buffer.from(run.schedule[key].base64, "base64").toString();
  expect(JSON.parse(text("json"))).toEqual(schedule);
  expect(text("csv")).toMatch(/Coal.*,60\.5/);
  expect(text("brazilian")).toMatch(/Coal.*;60,5/);
  expect(text("workbook")).toMatch(/^PK[^]*xl\/workbook\.xml/);
  expect(run.schedule.workbook.name).toMatch(
    /^two-thermal-units-schedule-run-\d+-rev-1-planning-\d{8}-\d{4}z-[0-9a-f]{8}\.xlsx$/,
  );
});
