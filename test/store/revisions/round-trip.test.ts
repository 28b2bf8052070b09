import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { contentHash } from "../../../src/store/content-hash.ts";
import { findRevision } from "../../../src/store/revisions/find-revision.ts";
import { loadCase } from "../../../src/store/revisions/load-cases.ts";
import { pruneRuns } from "../../../src/store/runs/prune-runs.ts";
import { createScenario } from "../../../src/store/scenarios/create-scenario.ts";
import { loadSchedules } from "../../../src/store/schedules/load-schedules.ts";
import {
  everyFieldCase,
  gridCase,
  operatorCase,
  referenceCase,
  reservoir,
  thermalUnit,
  tinyCase,
} from "../../support/cases.ts";
import { createTestDatabase } from "../../support/database.ts";
import { operatedDay, triangle } from "../../support/schedules.ts";
import { finishedRun, thermalSchedule } from "../../support/stored-runs.ts";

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

test("a case with every field comes back as it was stored", async () => {
  await expectRoundTrip(everyFieldCase());
  await expectRoundTrip(operatorCase());
  await expectRoundTrip(gridCase());
});

test("a grid keeps an empty list apart from an absent one, and revisions share the lists that they leave alone", async () => {
  const { source } = triangle();
  await expectRoundTrip(source);
  const before = await database.gridList.count();
  await expectRoundTrip({ ...source, name: "The same grid" });
  await expectRoundTrip({ ...source, grid: { buses: source.grid.buses, links: [], overloadCost: 0 } });
  expect(await database.gridList.count()).toBe(before + 1);
});

test("a schedule comes back with exactly the optional parts that it had", async () => {
  const { source, schedule } = operatedDay();
  const withEmptyList = { ...thermalSchedule(), storages: [] };
  const runs = [
    await finishedRun(database, source, schedule),
    await finishedRun(database),
    await finishedRun(database, undefined, withEmptyList),
    await finishedRun(database, triangle().source, triangle().schedule),
  ];
  expect(
    await loadSchedules(
      database,
      runs.map(({ id }) => id),
    ),
  ).toStrictEqual([schedule, thermalSchedule(), withEmptyList, triangle().schedule]);
});

test("the reference case comes back as it was stored, with its cuts' reservoirs in order", async () => {
  const { futureCost } = await expectRoundTrip(referenceCase());
  expect(JSON.stringify(futureCost)).toBe(JSON.stringify(referenceCase().futureCost));
});

test("a list of one value stays a list, and an empty list or object stays apart from an absent one", () =>
  expectRoundTrip({
    formatVersion: 1,
    name: "One period",
    description: "",
    horizon: { periods: 1, periodMinutes: 7.5, durationsMinutes: [15] },
    valueTravellingWater: false,
    storages: [],
    contracts: [{ name: "One", subsystem: "Hub", maxMw: [0] }],
    limits: [
      {
        name: "One",
        terms: [{ quantity: "SPILL_M3S", name: "Bare", coefficient: [1] }],
        min: [0],
        max: 0,
        penalty: 0,
      },
    ],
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
      reservoir({
        name: "Bare",
        inflowM3s: [0],
        plant: { subsystem: "South", forebayCurveM: [1], tailraceM: [0], tailracePieces: [] },
      }),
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
        source.horizon.durationsMinutes = series;
        source.reservoirs[0].plant.tailracePieces = [{ fromM3s: value, tailraceM: series }];
        source.limits = [
          { name, terms: [{ quantity: "SPILL_M3S", name, coefficient: series }], max: series },
        ];
        source.reservoirs[0].plant.buses = [{ bus: name, weight: value }];
        source.grid = {
          buses: [{ name, subsystem: name, demandMw: series }],
          overloadCost: (value % 1e15) + 0,
        };
        await expectRoundTrip(source);
      },
    ),
    { seed: 4, numRuns: 60 },
  );
});

test("pruning takes a schedule's grid, and leaves the case's", async () => {
  const { source, schedule } = triangle();
  const { id, revisionId } = await finishedRun(database, source, schedule);
  const rows = () => database.gridDispatch.count({ where: { runId: id } });
  expect(await rows()).toBe(1);
  await pruneRuns(database, {
    finishedBefore: new Date("2999"),
    keepTags: [],
    dryRun: false,
    actor: "admin",
  });
  expect(await rows()).toBe(0);
  expect(await loadCase(database, revisionId)).toStrictEqual(source);
});
