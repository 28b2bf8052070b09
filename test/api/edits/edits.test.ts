import { expect, test } from "vitest";
import { EDIT, refusal, storedCase, useServer } from "../../support/api.ts";
import { everyFieldCase, operatorCase, thermalCase, thermalUnit, tinyCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";

const api = useServer({ workers: 0 });

async function edit(id, edits, more = {}) {
  return (await api.query(EDIT, { id, edits, ...more })).editScenario;
}

async function edited(source, ...edits) {
  const id = await importCase(api, source);
  expect((await edit(id, edits)).problems).toEqual([]);
  return storedCase(api, id);
}

const setDemand = (values, window?) => ({ setSeries: { kind: "DEMAND", name: "South", values, window } });
const group = { name: "G2", count: 1, maxFlowM3s: 30, efficiency: [0.9] };

test.each([
  ["Subsystem", (c) => c.subsystems, { name: "North" }, { name: "North" }, { deficitCost: 9 }],
  [
    "Interchange",
    (c) => c.interchanges,
    { from: "Junction", to: "São Paulo", maxMw: 5 },
    { from: "Junction", to: "São Paulo" },
    { maxMw: [1, 2, 3, 4, 5, 6] },
  ],
  [
    "Renewable",
    (c) => c.renewables,
    { name: "Sun", subsystem: "South", maxMw: 5 },
    { name: "Sun" },
    { minMw: 1 },
  ],
  [
    "SpinningReserve",
    (c) => c.spinningReserves,
    { name: "Extra", requirementMw: 1 },
    { name: "Extra" },
    { subsystems: ["South"] },
  ],
  [
    "Reservoir",
    (c) => c.reservoirs,
    { name: "Weir", minVolumeHm3: 0, maxVolumeHm3: 2, initialVolumeHm3: 1 },
    { name: "Weir" },
    { downstream: { reservoir: "Lake" } },
  ],
  [
    "Channel",
    (c) => c.channels,
    { name: "Ditch", from: "Lake", to: "Pond", maxM3s: 1 },
    { name: "Ditch" },
    { travelHours: 2 },
  ],
  [
    "Storage",
    (c) => c.storages,
    { name: "Flywheel", subsystem: "South", maxChargeMw: 1, maxDischargeMw: 1, initialMwh: 0, maxMwh: 2 },
    { name: "Flywheel" },
    { chargeEfficiency: 0.9 },
  ],
  [
    "Contract",
    (c) => c.contracts,
    { name: "Spot", subsystem: "South", maxMw: 5 },
    { name: "Spot" },
    { price: [1, 2, 3, 4, 5, 6] },
  ],
  [
    "Limit",
    (c) => c.limits,
    { name: "Cap", terms: [{ quantity: "THERMAL_MW", name: "Coal", coefficient: 2 }], max: 150 },
    { name: "Cap" },
    { on: "TOTAL", penalty: 9 },
  ],
  ["ThermalUnit", (c) => c.thermalUnits, thermalUnit({ name: "Peat" }), { name: "Peat" }, { mustRun: true }],
])("a %s is added, changed and removed", async (kind, listOf, item, key, set) => {
  const id = await importCase(api, operatorCase());
  await edit(id, [{ [`add${kind}`]: item }]);
  expect(listOf(await storedCase(api, id)).at(-1)).toEqual(item);
  await edit(id, [{ [`change${kind}`]: { ...key, set } }], { base: 2 });
  expect(listOf(await storedCase(api, id)).at(-1)).toEqual({ ...item, ...set });
  await edit(id, [{ [`remove${kind}`]: key }], { base: 3 });
  expect(await storedCase(api, id)).toEqual(operatorCase());
});

test("hydro units and cuts are added, changed and removed", async () => {
  const { reservoirs, futureCost } = await edited(
    tinyCase(),
    { addUnitGroup: { reservoir: "Lake", group: { ...group, zonesMw: [{ minMw: 5, maxMw: 25 }] } } },
    { changeUnitGroup: { reservoir: "Lake", name: "G2", set: { count: 3 } } },
    { removeUnitGroup: { reservoir: "Lake", name: "G1" } },
    { addCut: { constant: 5, waterValues: [{ reservoir: "Lake", value: 2 }] } },
    { changeCut: { number: 2, set: { constant: 7 } } },
    { removeCut: { number: 1 } },
  );
  expect(reservoirs[0].plant.unitGroups).toEqual([{ ...group, count: 3, zonesMw: [[5, 25]] }]);
  expect(futureCost).toEqual([{ constant: 7, waterValues: { Lake: 2 } }]);
});

test("a change merges into nested items, replaces a cost whole, and removes a field with null", async () => {
  const expected = tinyCase();
  expected.reservoirs[0].plant.forebayM = 201;
  delete expected.reservoirs[0].inflowM3s;
  const points = [
    { mw: 20, cost: 1 },
    { mw: 100, cost: 9 },
  ];
  Object.assign(expected.thermalUnits[0], { cost: { points }, initial: { on: true, hours: 10, mw: 60 } });
  const actual = await edited(
    tinyCase(),
    { changeReservoir: { name: "Lake", set: { inflowM3s: null, plant: { forebayM: 201 } } } },
    { changeThermalUnit: { name: "Coal", set: { cost: { points }, initial: { mw: 60 } } } },
  );
  expect(actual).toStrictEqual(expected);
});

test("going back makes an earlier case the next revision, unless another change came first", async () => {
  const id = await importCase(api, thermalCase());
  await edit(id, [setDemand(70)]);
  const REVERT = `mutation ($id: ID!, $base: Int!, $to: Int!) {
    revertScenario(scenarioId: $id, baseRevision: $base, toRevision: $to) { revision { number message } }
  }`;
  expect((await refusal(api, REVERT, { id, base: 1, to: 1 })).code).toBe("CONFLICT");
  expect((await refusal(api, REVERT, { id, base: 2, to: 7 })).code).toBe("NOT_FOUND");
  const { revertScenario } = await api.query(REVERT, { id, base: 2, to: 1 });
  expect(revertScenario.revision).toEqual({ number: 3, message: "Went back to revision 1" });
  expect(await storedCase(api, id)).toEqual(thermalCase());
});

test("a series is set by period or by clock time, and the horizon changes together with it", async () => {
  const demandAfter = async (...edits) => (await edited(tinyCase(), ...edits)).subsystems[0].demandMw;
  expect(await demandAfter(setDemand([1, 2], { fromPeriod: 3 }))).toEqual([80, 120, 1, 2]);
  expect(
    await demandAfter(setDemand(7, { fromTime: "2025-03-03T04:00Z", toTime: "2025-03-03T03:00" })),
  ).toEqual([80, 7, 7, 100]);
  expect(
    await demandAfter({ changeDetails: { horizon: { periods: 5 } } }, setDemand([1, 2, 3, 4, 5])),
  ).toEqual([1, 2, 3, 4, 5]);
});

test("each change is a revision with its author, message and hash, and earlier ones stay", async () => {
  const id = await importCase(api, thermalCase());
  await edit(id, [setDemand(70)], { message: "Holiday" });
  await edit(id, [setDemand([60, 130, 80])], { base: 2 });
  const { scenario } = await api.query(
    "query ($id: ID!) { scenario(id: $id) { revisions { nodes { number author message contentHash } } revision(number: 2) { document } } }",
    { id },
  );
  const [third, second, first] = scenario.revisions.nodes;
  expect(second).toEqual({
    number: 2,
    author: "local",
    message: "Holiday",
    contentHash: expect.stringMatching(/^[0-9a-f]{64}$/),
  });
  expect(third.contentHash).toBe(first.contentHash);
  expect(second.contentHash).not.toBe(first.contentHash);
  expect(JSON.parse(scenario.revision.document).subsystems[0].demandMw).toBe(70);
});

test("edits that leave the case invalid come back as typed problems, and none is stored", async () => {
  const id = await importCase(api, tinyCase());
  const change = await edit(id, [setDemand(70), { removeReservoir: { name: "Lake" } }]);
  expect(change).toMatchObject({
    scenario: null,
    revision: null,
    problems: [{ code: "UNKNOWN_NAME", path: ["futureCost", "0", "waterValues", "Lake"] }],
  });
  expect(await storedCase(api, id)).toEqual(tinyCase());
});

test("of edits that race from one revision, one is stored and the others are conflicts", async () => {
  const id = await importCase(api, thermalCase());
  const demands = [61, 62, 63, 64, 65, 66];
  const answers = await Promise.all(demands.map((mw) => api.request(EDIT, { id, edits: [setDemand(mw)] })));
  const refusals = answers.flatMap(({ errors }) => errors?.[0].extensions ?? []);
  expect(refusals).toEqual(Array(5).fill({ code: "CONFLICT", currentRevision: 2 }));
  expect((await storedCase(api, id)).subsystems[0].demandMw).toBe(
    demands[answers.findIndex(({ errors }) => !errors)],
  );
});

test.each([
  [
    [setDemand(1), { removeThermalUnit: { name: "coal" } }],
    'edits[1].removeThermalUnit: No thermal unit is named "coal". Did you mean "Coal"?',
  ],
  [[{ removeCut: { number: 0 } }], "There is no cut 0: the case has 1 cut."],
  [[{ ...setDemand(1), removeCut: { number: 1 } }], "edits[0] must have exactly one field, not 2."],
  [[setDemand([1, 2])], "Give 1 value or 4"],
  [[setDemand(1, { fromPeriod: 9 })], "The window holds none"],
  [[{ changeDetails: { horizon: { periods: 2e9 } } }, setDemand(1)], "A horizon has 1 to"],
  [[{ changeDetails: { horizon: null } }], "A horizon has 1 to"],
  [[], "at least one edit"],
])("an edit that cannot apply says which and why (%#)", async (edits, message) => {
  const id = await importCase(api, tinyCase());
  expect(await refusal(api, EDIT, { id, edits })).toEqual({
    code: "BAD_USER_INPUT",
    message: expect.stringContaining(message),
  });
});

test("removing a required field is a problem, also when later edits touch the item", async () => {
  const id = await importCase(api, everyFieldCase());
  const { problems } = await edit(id, [
    { changeCut: { number: 1, set: { waterValues: null } } },
    { changeReservoir: { name: "Pond", set: { name: "Weir" } } },
  ]);
  expect(problems).toMatchObject([{ place: "futureCost[0].waterValues" }]);
});
