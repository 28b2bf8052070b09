import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { contentHash } from "../../../src/store/content-hash.ts";
import { findRevision } from "../../../src/store/revisions/find-revision.ts";
import { loadCase } from "../../../src/store/revisions/load-cases.ts";
import { createScenario } from "../../../src/store/scenarios/create-scenario.ts";
import { everyFieldCase, referenceCase, reservoir, thermalUnit, tinyCase } from "../../support/cases.ts";
import { createTestDatabase } from "../../support/database.ts";

const { database, close } = await createTestDatabase();
afterAll(close);

async function expectRoundTrip(source) {
  const { id } = await createScenario(database, { case: source, warnings: [], actor: "planning" });
  const { revision } = await findRevision(database, id);
  const loaded = await loadCase(database, revision.id);
  expect(loaded).toStrictEqual(source);
  expect(contentHash(loaded)).toBe(revision.contentHash);
  return loaded;
}

test("a case with every field comes back as it was stored", () => expectRoundTrip(everyFieldCase()));

test("the reference case comes back as it was stored, with its cuts' reservoirs in order", async () => {
  const { futureCost } = await expectRoundTrip(referenceCase());
  expect(JSON.stringify(futureCost)).toBe(JSON.stringify(referenceCase().futureCost));
});

test("a list of one value stays a list, and an empty list or object stays apart from an absent one", () =>
  expectRoundTrip({
    formatVersion: 1,
    name: "One period",
    description: "",
    horizon: { periods: 1, periodMinutes: 7.5 },
    subsystems: [
      { name: "South", demandMw: [5] },
      { name: "North", demandMw: 0, deficitCost: 0 },
      { name: "Hub" },
    ],
    interchanges: [],
    spinningReserves: [
      { name: "None", requirementMw: [0], subsystems: [] },
      { name: "One", requirementMw: 0, subsystems: ["South"] },
    ],
    reservoirs: [
      reservoir({
        plant: { subsystem: "South", forebayM: 0, tailraceM: [], unitGroups: [], spillRaisesTailrace: true },
        downstream: { reservoir: "Bare", travelHours: 0, pastOutflowM3s: [] },
      }),
      reservoir({ name: "Bare", inflowM3s: [0], plant: { subsystem: "South", forebayM: 1, tailraceM: [0] } }),
    ],
    thermalUnits: [
      thermalUnit({
        cost: { polynomial: [] },
        startCost: {},
        startupTrajectoryMw: [],
        mustRun: false,
        available: [1],
      }),
      thermalUnit({
        name: "Gas",
        cost: { points: [{ mw: 1, cost: 2 }] },
        startCost: { steps: [{ afterHours: 0, cost: 0 }] },
      }),
    ],
    futureCost: [{ constant: 0, waterValues: {} }],
  }));

test("any double and any storable text comes back exactly", () => {
  // JSON has no negative zero.
  const double = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const text = fc.oneof(
    fc.string({ unit: "binary" }).filter((value) => !value.includes("\0")),
    fc.constantFrom("NULL", '{"a",\\}', "'; DROP TABLE x; --", " padded ", "2025-03-03T00:00:00.000Z"),
  );
  return fc.assert(
    fc.asyncProperty(
      fc.array(double, { minLength: 4, maxLength: 4 }),
      double,
      text,
      async (series, value, name) => {
        const source = tinyCase();
        source.subsystems = [{ name, demandMw: series, deficitCost: value }];
        source.futureCost = [{ constant: value, waterValues: { [name]: series[0] } }];
        await expectRoundTrip(source);
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});
