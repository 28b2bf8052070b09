import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { demandMwOf } from "../../src/model/demand.ts";
import { injectionsMw } from "../../src/model/grid/injections.ts";
import { scheduleCost, verifySchedule } from "../../src/model/verifier/index.ts";
import { edited } from "../support/problems.ts";
import { cascade, operatedDay, triangle } from "../support/schedules.ts";

function day(caseEdits, scheduleEdits = {}) {
  const { source, schedule } = triangle();
  return [edited(source, caseEdits), edited(schedule, scheduleEdits)];
}
const broken = (source, schedule) =>
  verifySchedule(source, schedule).violations.map(({ rule, item, period }) => `${rule} ${item} ${period}`);
const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 6)));
const plain = (rows) => rows.map((row) => [...row]);
const corridor = (bounds) => [
  {
    name: "Corridor",
    terms: [
      { quantity: "LINE_MW", name: "BC" },
      { quantity: "LINK_MW", name: "Cable", coefficient: -1 },
    ],
    ...bounds,
  },
];

describe("a schedule on a grid", () => {
  it("has the flows and the cost that were worked out on paper", () => {
    const { source, schedule } = triangle();
    expect(verifySchedule(source, schedule)).toMatchObject({ violations: [], cost: schedule.cost, gap: 0 });
    expect(plain(scheduleCost(source, schedule).lineMw)).toEqual(
      near([
        [30, 30, 60],
        [10, 70, 80],
        [0, 20, 80],
      ]),
    );
    expect(demandMwOf(source)).toEqual([
      [0, 0, 0],
      [100, 175, 110],
    ]);
  });

  it.each([
    [["LINE_RATING AC 2", "LINE_RATING AC 3"], { "grid.lines[2].maxMw": 79.99 }],
    [
      ["LINE_RATING BC 2"],
      { "grid.lines[1]": { name: "BC", from: "C", to: "B", reactance: 0.1, maxMw: 69 } },
    ],
    [[], { "grid.lines[2].maxMw": 79.9995 }],
    [["LINK_FLOW Cable 2"], { "grid.links[0].maxMw": 19 }],
    [["LINK_FLOW Cable 1"], { "grid.links[0].minMw": [11, 0, 0] }],
    [["BALANCE Isle 1"], { "grid.buses[3].demandMw[0]": 11 }],
    [["BALANCE A 3"], { "grid.buses[0].demandMw": [0, 0, 1] }],
    [["BALANCE A 1", "BALANCE Isle 1"], {}, { "grid.links[0].mw[0]": 9 }],
    [["STATED_FLOW AC 1"], {}, { "grid.lines[0].mw[0]": 61 }],
    [["STATED_DEFICIT North 2"], {}, { "subsystems[0].deficitMw[1]": 5 }],
    [["LIMIT Corridor 2"], { limits: corridor({ max: 49 }) }],
    [[], {}, { "grid.lines": undefined, "grid.prices": undefined }],
  ])("breaks %j with %j", (expected, caseEdits, scheduleEdits = {}) => {
    expect(broken(...day(caseEdits, scheduleEdits))).toEqual(expected);
  });

  it("sheds load only where there is some, and a cost for it", () => {
    expect(broken(...day({ "grid.buses[3].subsystem": "North" }))).toContain("DEFICIT Isle 2");
    expect(broken(...day({}, { "grid.deficits[0].bus": "B" }))).toContain("DEFICIT B 2");
  });

  it("pays for overloads and soft limits on flows by the hour", () => {
    const soft = { "grid.lines[2].maxMw": 70, "grid.overloadCost": 300 };
    expect(broken(...day(soft, { "cost.total": 10_500 }))).toEqual([]);
    const { cost, limitValues } = scheduleCost(
      ...day({ ...soft, limits: corridor({ max: 40, penalty: 8 }) }),
    );
    expect(cost.penalty).toBeCloseTo(3000 + 40, 6);
    expect(limitValues).toEqual(near([[20, 50, 10]]));
  });

  it("sees a grid that was changed in place", () => {
    const { source, schedule } = triangle();
    const firstFlow = () => scheduleCost(source, schedule).lineMw[0][0];
    expect(firstFlow()).toBeCloseTo(30, 9);
    source.grid.lines[2].reactance = 0.2;
    expect(firstFlow()).toBeCloseTo(45, 9);
    source.grid.lines[0].inService[0] = 0;
    expect(firstFlow()).toBe(0);
  });

  it.each([
    ["grid.links", [], "Cable: it is missing"],
    ["grid.deficits[0].bus", "Mars", "Mars: it is not among the case's buses"],
    ["grid.deficits[1]", { bus: "Isle", mw: [0, 0, 0] }, "Isle: it is listed twice in deficits"],
    ["grid.deficits[0].mw", [5], "Isle: mw must have one value for each"],
    ["grid.lines[0].name", "CA", "CA: it is not among the case's lines"],
    ["grid.prices.references[0].price", [20], "A: price must have one value for each"],
  ])("does not fit with %s = %j", (place, value, words) => {
    expect(verifySchedule(...day({}, { [place]: value })).violations).toMatchObject([
      { rule: "SHAPE", message: expect.stringContaining(words) },
    ]);
  });

  it("gives a verdict on any value of its grid", () => {
    const places = [
      "grid",
      "grid.deficits",
      "grid.deficits[0]",
      "grid.links[0]",
      "grid.prices",
      "grid.prices.lines",
    ];
    fc.assert(
      fc.property(fc.constantFrom(...places), fc.jsonValue({ maxDepth: 2 }), (place, value) => {
        const { feasible } = verifySchedule(...day({}, { [place]: value }));
        if (!place.startsWith("grid.prices")) expect(feasible).toBe(false);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe("the injections", () => {
  const buses = (...names) => names.map((name) => ({ name, subsystem: "South" }));

  it("share a plant's output by its weights, and take a pump's power", () => {
    const { source, schedule } = cascade();
    source.grid = { buses: buses("Left", "Right", "Wind", "Pump") };
    source.reservoirs[0].plant.buses = [
      { bus: "Left", weight: 2 },
      { bus: "Right", weight: 8 },
    ];
    source.renewables[0].bus = "Wind";
    source.channels[0].pump.bus = "Pump";
    expect(plain(injectionsMw(source, schedule))).toEqual(
      near([
        [8.829, 35.316, 15.855, 0],
        [8.829, 35.316, 3.855, -8],
      ]),
    );
  });

  it("count storages and contracts, in the verifier too", () => {
    const { source, schedule } = operatedDay();
    source.grid = {
      buses: [{ ...source.subsystems[0], subsystem: "South" }, ...buses("Store", "Border")],
      lines: ["Store", "Border"].map((from) => ({ name: from, from, to: "South", reactance: 1 })),
    };
    source.subsystems = [{ name: "South" }];
    source.reservoirs[0].plant.buses = [{ bus: "South", weight: 1 }];
    for (const item of [...source.thermalUnits, source.channels[0].pump]) item.bus = "South";
    [source.storages[0].bus, source.contracts[0].bus] = ["Store", "Border"];
    expect(broken(source, schedule)).toEqual([]);
    expect(plain(scheduleCost(source, schedule).lineMw)).toEqual(
      near([
        [-10, 5],
        [4, -10],
      ]),
    );
    expect(plain(injectionsMw(source, schedule))).toEqual(
      near([
        [5, -10, 5],
        [6, 4, -10],
      ]),
    );
  });
});
