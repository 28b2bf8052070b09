import { expect, test } from "vitest";
import { createScenario } from "../../../src/store/scenarios/create-scenario.ts";
import { EDIT, storedCase, useServer } from "../../support/api.ts";
import { everyFieldCase, gridCase, operatorCase, tinyCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";
import { triangle } from "../../support/schedules.ts";

const api = useServer({ workers: 0 });

async function readCase(selection, source = everyFieldCase()) {
  const id = await importCase(api, source);
  return (await api.query(`query ($id: ID!) { scenario(id: $id) { case { ${selection} } } }`, { id }))
    .scenario.case;
}

test("a case reads typed, with series expanded and defaults filled in", async () => {
  const typed = await readCase(`
    horizon { periods } periods { period startsAt }
    subsystems(names: ["Junction", "São Paulo"]) { demandMw deficitCost }
    spinningReserves { subsystems }
    reservoirs(names: "Lake") {
      maxOutflowM3s downstream { travelHours pastOutflowM3s } plant { spillRaisesTailrace unitGroups { availableCount } }
    }
    thermalUnits(names: "Biomass") { startupLimitMw rampUpMwPerHour startCost { fixed } initial { trajectory { state } } }
    futureCost { waterValues { reservoir value } }`);
  expect(typed.periods[4]).toEqual({ period: 5, startsAt: "2025-03-04T00:00:00-03:00" });
  expect(typed.futureCost[1].waterValues[0]).toEqual({ reservoir: "Água Alta", value: 9000 });
  expect(typed).toMatchObject({
    horizon: { periods: 6 },
    subsystems: [
      { demandMw: Array(6).fill(90), deficitCost: 2500 },
      { demandMw: Array(6).fill(0), deficitCost: null },
    ],
    spinningReserves: [{ subsystems: ["South"] }, { subsystems: null }],
    reservoirs: [
      {
        maxOutflowM3s: null,
        downstream: { travelHours: 0, pastOutflowM3s: [] },
        plant: { spillRaisesTailrace: true, unitGroups: [{ availableCount: Array(6).fill(2) }] },
      },
    ],
    thermalUnits: [
      {
        startupLimitMw: 10,
        rampUpMwPerHour: null,
        startCost: null,
        initial: { trajectory: { state: "STARTING" } },
      },
    ],
  });
});

test("a unit group gives its hill curve and its forbidden zones", async () => {
  const { reservoirs } = await readCase(`reservoirs { plant { idleHeadM fullFlowHeadM unitGroups {
    forbiddenZonesMw { minMw maxMw }
    hillCurve(points: 3) { flowM3s mw allowed }
    lowHead: hillCurve(points: 3, plantHeadM: 50) { mw }
  } } }`);
  const [upper, lake] = reservoirs.map(({ plant }) => plant);
  expect(upper.unitGroups.map((group) => group.forbiddenZonesMw)).toEqual([
    [
      { minMw: 0, maxMw: 15 },
      { minMw: 25, maxMw: 35 },
    ],
    [],
  ]);
  expect(upper.idleHeadM).toBe(100);
  expect(upper.fullFlowHeadM).toBeCloseTo(100 - 0.004 * 145 + (1e-6 - 1e-5) * 145 ** 2);
  expect(lake.unitGroups[0].hillCurve).toEqual([
    { flowM3s: 0, mw: 0, allowed: false },
    { flowM3s: 30, mw: expect.closeTo(26.487), allowed: true },
    { flowM3s: 60, mw: expect.closeTo(52.974), allowed: false },
  ]);
  expect(lake.unitGroups[0].lowHead[2].mw).toBeCloseTo(26.487);
});

test("limits, unequal periods and a moving forebay read typed", async () => {
  const typed = await readCase(
    `valueTravellingWater periods { startsAt hours label } storages { minMwh } contracts { minMw }
    limits(names: "Corridor") { on firstPeriod lastPeriod min penalty terms { quantity name coefficient } }
    reservoirs(names: "Água Alta") { plant { forebayM forebayCurveM idleHeadM unitGroups { hillCurve(points: 2) { headM } } } }
    thermalUnits(names: "Gas") { availableMw costFactor stopCost }`,
    operatorCase(),
  );
  const each = (value) => Array(6).fill(value);
  expect(typed.periods[5]).toEqual({ startsAt: "2025-03-04T01:00:00-03:00", hours: 1.5, label: "off-peak" });
  expect(typed).toMatchObject({
    valueTravellingWater: true,
    storages: [{ minMwh: [0, 0, 0, 0, 0, 5] }],
    contracts: [{ minMw: each(-10) }],
    limits: [
      {
        on: "PERIOD",
        firstPeriod: 1,
        lastPeriod: null,
        min: null,
        penalty: null,
        terms: [
          { quantity: "INTERCHANGE_MW", name: "South>São Paulo", coefficient: each(1) },
          { name: "Lake" },
        ],
      },
    ],
    // 290 + 0.25 · 50 − 0.001 · 50² at the initial volume.
    reservoirs: [{ plant: { forebayM: 300, forebayCurveM: [290, 0.25, -0.001], idleHeadM: 100 } }],
    thermalUnits: [{ availableMw: each(70), costFactor: each(1), stopCost: 25 }],
  });
  expect(typed.reservoirs[0].plant.unitGroups[1].hillCurve[0].headM).toBe(100);
});

test("a window of clock times follows unequal periods, and one form of a forebay replaces the other", async () => {
  const id = await importCase(api, operatorCase());
  const window = { fromTime: "2025-03-04T00:40", toTime: "2025-03-04T01:00" };
  const edits = [
    { setSeries: { kind: "DEMAND", name: "São Paulo", values: 1, window } },
    { changeReservoir: { name: "Água Alta", set: { plant: { forebayM: 301 } } } },
  ];
  expect((await api.query(EDIT, { id, edits })).editScenario.problems).toEqual([]);
  const { subsystems, reservoirs } = await storedCase(api, id);
  expect(subsystems[1].demandMw).toEqual([90, 90, 90, 90, 1, 90]);
  expect(reservoirs[0].plant.forebayM).toBe(301);
});

test("a grid reads in filtered pages, and its subsystems' demand is that of their buses", async () => {
  const names = (list, filter) => `${list}(filter: { ${filter} }) { nodes { name } }`;
  const { grid, ...typed } = await readCase(
    `subsystems { demandMw } reservoirs(names: "Lake") { plant { buses { bus weight } } } storages { bus }
    grid {
      overloadCost busCount lineCount links(names: "Cable") { from minMw }
      buses(first: 2) { totalCount nodes { name demandMw } pageInfo { hasNextPage } }
      lines(last: 2) { nodes { name reactance maxMw inService } }
      loaded: ${names("buses", 'subsystem: "South", hasDemand: true')}
      found: ${names("buses", 'search: "SE"')}
      out: ${names("lines", "hasOutage: true")}
      at: ${names("lines", 'bus: "Capacitor", names: ["Dam-Capacitor", "Sé-Port"]')}
    }`,
    gridCase(),
  );
  expect(typed).toMatchObject({
    subsystems: [[150, 170, 210, 240, 200, 160], [90, 90, 92, 92, 90, 78], Array(6).fill(0)].map(
      (demandMw) => ({ demandMw }),
    ),
    reservoirs: [{ plant: { buses: gridCase().reservoirs[1].plant.buses } }],
    storages: [{ bus: "Port" }],
  });
  expect(grid).toMatchObject({
    overloadCost: 900,
    busCount: 5,
    lineCount: 5,
    links: [{ from: "Sé", minMw: Array(6).fill(-5) }],
    buses: {
      totalCount: 5,
      nodes: [{ demandMw: Array(6).fill(0) }, { name: "Port" }],
      pageInfo: { hasNextPage: true },
    },
    lines: { nodes: [{ reactance: -0.05, maxMw: null, inService: Array(6).fill(1) }, { name: "Sé-Port" }] },
  });
  expect([grid.loaded, grid.found, grid.out, grid.at].map(({ nodes }) => nodes)).toEqual(
    ["Port", "Sé", "Dam-Port 2", "Dam-Capacitor"].map((name) => [{ name }]),
  );
  expect(await readCase("grid { busCount }")).toEqual({ grid: null });
});

test("a case with a grid can be given as typed input", async () => {
  const { source } = triangle();
  const { createScenario: created } = await api.query(
    "mutation ($case: CaseInput!) { createScenario(case: $case) { scenario { id } problems { message } } }",
    { case: { ...source, formatVersion: undefined } },
  );
  expect(created.problems).toEqual([]);
  expect(await storedCase(api, created.scenario.id)).toEqual(source);
});

test("a case has the id of its revision", async () => {
  const id = await importCase(api, tinyCase());
  const { scenario } = await api.query(`{ scenario(id: "${id}") { case { id } head { id } } }`);
  expect(scenario.case.id).toBe(scenario.head.id);
});

test("a name that a filter does not find gets a suggestion beside the data", async () => {
  const id = await importCase(api, everyFieldCase());
  const ask = (names) =>
    api.request(
      `query ($names: [String!]) { scenario(id: "${id}") { case { lakes: reservoirs(names: $names) { name } } } }`,
      { names },
    );
  const data = { scenario: { case: { lakes: [{ name: "Lake" }] } } };
  expect(await ask(["Lake"])).toEqual({ data });
  expect(await ask(["agua alta", "Lake"])).toEqual({
    data,
    extensions: {
      warnings: [
        {
          code: "UNKNOWN_NAME",
          path: ["scenario", "case", "lakes"],
          name: "agua alta",
          message: expect.stringContaining('Did you mean "Água Alta"?'),
        },
      ],
    },
  });
});

test("what an import left out stays through edits and clones, until another file replaces the case", async () => {
  const note = { code: "SKIPPED", place: "entdados.dat", item: "R11", count: 3, message: "Not read." };
  const odd = (item) => ({ code: "ODD", path: [], place: "top level", item, message: "Odd." });
  const warnings = [{ ...note, path: [] }, odd("A"), odd("B")];
  const { id } = await createScenario(api.database, { case: tinyCase(), warnings, actor: "planning" });
  const NOTES = "importNotes { code place item count message }";
  const head = async (selection) =>
    (await api.query(`{ scenario(id: "${id}") { head { ${selection} } } }`)).scenario.head;
  expect(await head(`${NOTES} warnings { item } warningsByKind { item count }`)).toEqual({
    importNotes: [note],
    warnings: [{ item: "A" }, { item: "B" }],
    warningsByKind: [{ item: "A", count: 2 }],
  });
  await api.query(EDIT, { id, edits: [{ setSeries: { kind: "DEMAND", name: "South", values: 1 } }] });
  expect(await head(`number ${NOTES}`)).toEqual({ number: 2, importNotes: [note] });
  const { cloneScenario } = await api.query(`mutation { cloneScenario(id: "${id}") { head { ${NOTES} } } }`);
  expect(cloneScenario.head.importNotes).toEqual([note]);
  await api.query(
    `mutation ($text: String) { importRevision(scenarioId: "${id}", baseRevision: 2, file: { text: $text }) { __typename } }`,
    { text: JSON.stringify(tinyCase()) },
  );
  expect(await head(`number ${NOTES}`)).toEqual({ number: 3, importNotes: [] });
});
