import { expect, test } from "vitest";
import {
  CaseError,
  compareCases,
  compareCosts,
  compareSchedules,
  editCase,
  PlanningError,
  varyCase,
} from "../../src/index.ts";
import { everyFieldCase, operatorCase, tinyCase } from "../support/cases.ts";
import { operatedDay } from "../support/schedules.ts";

const replaced = (source, before, after) =>
  JSON.parse(JSON.stringify(source).replaceAll(new RegExp(`(?<=[">])${before}(?=[">])`, "g"), after));

test.each([
  ["Subsystem", "South", operatorCase],
  ["Subsystem", "São Paulo", operatorCase],
  ["Reservoir", "Água Alta", operatorCase],
  ["Reservoir", "Pond", operatorCase],
  ["ThermalUnit", "Coal", operatorCase],
  ["Storage", "Battery", () => operatedDay().source],
  ["Contract", "Border", () => operatedDay().source],
])("every reference follows the renamed %s %s", (kind, name, make) => {
  const source = make();
  const renamed = editCase(source, [{ [`change${kind}`]: { name, set: { name: "Novo" } } }]);
  expect(renamed).toEqual(replaced(make(), name, "Novo"));
  expect(source).toEqual(make());
});

test("a term follows an interchange's new end, and not an item of another kind with the same name", () => {
  const source = operatorCase();
  source.renewables[0].name = "Coal";
  const { limits } = editCase(source, [
    { changeInterchange: { from: "South", to: "São Paulo", set: { to: "Junction" } } },
    { changeRenewable: { name: "Coal", set: { name: "Wind" } } },
  ]);
  expect([limits[0].terms[0].name, limits[2].terms[0].name]).toEqual(["South>Junction", "Coal"]);
});

test("an item that limits measure is removed only together with its terms", () => {
  expect(() => editCase(operatorCase(), [{ removeThermalUnit: { name: "Coal" } }])).toThrow(
    "limits[2].terms[0]",
  );
  const { limits } = editCase(operatorCase(), [
    { removeThermalUnit: { name: "Coal", withTerms: true } },
    { removeInterchange: { from: "South", to: "São Paulo", withTerms: true } },
  ]);
  expect(limits.map(({ name, terms }) => [name, terms.length])).toEqual([
    ["Corridor", 1],
    ["River swing", 1],
  ]);
});

test("a script's mistyped edit or field is refused by name", () => {
  const edit = (one) => () => editCase(tinyCase(), [one]);
  expect(edit({ changeThermalUnits: {} })).toThrow('Did you mean "changeThermalUnit"?');
  expect(edit({ setSeries: { kind: "LOAD", name: "South", values: 1 } })).toThrow(PlanningError);
  expect(edit({ changeThermalUnit: { name: "Coal", set: { maxMW: 5 } } })).toThrow(CaseError);
});

test("one form of forebay replaces the other", () => {
  const set = { plant: { forebayCurveM: [190, 0.2] } };
  const { plant } = editCase(tinyCase(), [{ changeReservoir: { name: "Lake", set } }]).reservoirs[0];
  expect([plant.forebayM, plant.forebayCurveM]).toEqual([undefined, [190, 0.2]]);
});

test("a trip keeps mustRun, and waives the unit's own minimum until it can be back", () => {
  const source = everyFieldCase();
  Object.assign(source.thermalUnits[0], { minDownHours: 1, startupTrajectoryMw: [10] });
  const coal = { quantity: "THERMAL_MW", name: "Coal" };
  source.limits = [
    { name: "Take or pay", terms: [coal], min: 40 },
    { name: "Plant", terms: [coal, { quantity: "THERMAL_MW", name: "Oil" }], min: 5 },
  ];
  const window = { fromTime: "2025-03-03T22:30", toPeriod: 2 };
  const varied = varyCase(source, { outages: [{ thermalUnit: "Coal", forced: true, window }] });
  expect(varied.summary).toBe("Coal tripped in period 2, which waives the minimum of Take or pay");
  expect(
    compareCases(source, varied.case).map(({ path, afterValues }) => [path.join("/"), afterValues]),
  ).toEqual([
    ["thermalUnits/Coal/forcedOutage", [0, 1, 0, 0, 0, 0]],
    ["limits/Take or pay/min", [40, 0, 0, 0, 40, 40]],
  ]);
});

test("a plant trips with all its configurations", () => {
  const { thermalUnits } = varyCase(operatorCase(), {
    outages: [{ thermalUnit: "Twin", forced: true, window: { fromPeriod: 6 } }],
  }).case;
  expect(thermalUnits.map(({ forcedOutage }) => forcedOutage?.join(""))).toEqual([
    undefined,
    "000001",
    "000101",
    undefined,
  ]);
});

test("a summary tells of each duty that an outage ends", () => {
  const summaryOf = (outage) => varyCase(everyFieldCase(), { outages: [outage] }).summary;
  expect(summaryOf({ reservoir: "Água Alta", window: { fromPeriod: 5 } })).toBe(
    "all units of Água Alta / each group out in periods 5-6, which waives its reserve of 2 MW",
  );
  expect(summaryOf({ reservoir: "Água Alta", unitGroup: "Small" })).toBe(
    "all units of Água Alta / Small out",
  );
  expect(summaryOf({ thermalUnit: "Coal" })).toBe("Coal out, which waives its duty to run");
});

test("a variation lifts limits and scales links and wind, with no rounding noise", () => {
  const { case: varied, summary } = varyCase(operatorCase(), {
    demand: [{ factor: 1.1, names: ["São Paulo"] }],
    renewables: [{ factor: 0.2 }],
    interchanges: [{ factor: 0.5, names: ["South → São Paulo"], window: { fromPeriod: 6 } }],
    liftLimits: ["River swing"],
  });
  expect(varied.subsystems[1].demandMw).toBe(99);
  expect(varied.renewables[0]).toMatchObject({ maxMw: [6, 7.1, 4, 2, 5, 8], minMw: [5, 5, 4, 2, 5, 5] });
  expect(varied.interchanges[0].maxMw).toEqual([60, 60, 60, 60, 60, 30]);
  expect(varied.limits.map(({ name }) => name)).toEqual(["Corridor", "Coal quota"]);
  expect(summary).toContain("River swing lifted");
  const dry = { inflows: [{ factor: 0.5, names: ["Pond"] }] };
  expect(varyCase(operatorCase(), dry).summary).toBe("inflow of Pond × 0.5, which is 0 there");
  expect(() => varyCase(operatorCase(), { liftLimits: ["Coridor"] })).toThrow('Did you mean "Corridor"?');
});

test("terms that share a name are compared apart", () => {
  const [before, after] = [operatorCase(), operatorCase()];
  for (const source of [before, after])
    source.limits[1].terms.push({ quantity: "SPILL_M3S", name: "Água Alta" });
  after.limits[1].terms[0].coefficient = 2;
  expect(compareCases(before, after).map(({ path }) => path.join("/"))).toEqual([
    "limits/River swing/terms/OUTFLOW_M3S Água Alta/coefficient",
  ]);
});

test("schedules are compared by storage, contracts and limits, also where only one has them", () => {
  const [before, after] = [operatedDay().schedule, operatedDay().schedule];
  after.storages[0].storedMwh[1] = 3;
  after.contracts[0].mw[0] = 1;
  after.limits.shift();
  expect(
    compareSchedules(before, after).map(({ quantity, name, periods }) => [quantity, name, periods]),
  ).toEqual([
    ["STORED_ENERGY", "Battery", [2]],
    ["CONTRACT", "Border", [1]],
    ["LIMIT_VALUE", "Reserve", [1, 2]],
  ]);
  delete after.cost.penalty;
  expect(compareCosts(before.cost, after.cost)).toMatchObject({ penalty: -30, contracts: 0 });
});
