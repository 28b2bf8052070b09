import { readFileSync } from "node:fs";
import { Ajv } from "ajv";
import { expect, it } from "vitest";
import { caseJsonSchema } from "../../src/model/json-schema.ts";
import { everyFieldCase, referenceCase } from "../support/cases.ts";
import { edited } from "../support/problems.ts";

const shipped = JSON.parse(readFileSync(new URL("../../case.schema.json", import.meta.url), "utf8"));

it("ships the schema of today's format (npm run case-schema writes it)", () => {
  expect(shipped).toEqual(caseJsonSchema());
});

it("lets another validator pass valid cases and refuse faulty ones", () => {
  const isValid = new Ajv({ keywords: ["x-unit"], strictTuples: false }).compile(shipped);
  expect([everyFieldCase(), referenceCase()].map((each) => isValid(each))).toEqual([true, true]);
  const faults = [
    { "thermalUnits[0].maxMW": 1 },
    { "thermalUnits[0].minMw": -1 },
    { horizon: undefined },
    { "reservoirs[0].plant.unitGroups[0].zonesMw[0]": [1] },
  ];
  for (const fault of faults) expect(isValid(edited(everyFieldCase(), fault))).toBe(false);
});

it("describes each field, with a unit wherever its name carries one", () => {
  const fieldsOf = (schema) =>
    Object.entries(schema.properties ?? {}).flatMap(([key, field]) => [
      [key, field],
      ...fieldsOf(field.items ?? field),
    ]);
  const fields = fieldsOf(shipped);
  expect(fields.length).toBeGreaterThan(90);
  expect(fields.filter(([, field]) => !field.description)).toEqual([]);
  expect(
    fields.filter(([key, field]) => /(Mw|M3s|Hm3|Hours?|Minutes|M)$/.test(key) && !field["x-unit"]),
  ).toEqual([]);
});
