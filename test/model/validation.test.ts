import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { CaseError, validateCase } from "../../src/model/validation/index.ts";
import {
  everyFieldCase,
  infeasibleCase,
  referenceCase,
  reservoir,
  thermalUnit,
  tinyCase,
} from "../support/cases.ts";
import { edited } from "../support/problems.ts";

const GROUP = "reservoirs[0].plant.unitGroups[0]";
const validate = (edits) => validateCase(edited(everyFieldCase(), edits));
const summary = (problems) => problems.map(({ code, place }) => `${code} ${place}`);

describe("a valid case", () => {
  it("comes back as it was written, with no default filled in", () => {
    expect(validateCase(everyFieldCase())).toStrictEqual({
      case: everyFieldCase(),
      problems: [],
      warnings: [],
    });
  });

  it("may be infeasible", () => {
    expect(validateCase(infeasibleCase()).problems).toEqual([]);
  });

  it.each([
    [
      "zones that touch, in any order",
      {
        [`${GROUP}.zonesMw`]: [
          [25, 55],
          [15, 25],
        ],
      },
    ],
    [
      "travel and minimum times longer than the horizon",
      { "channels[1].travelHours": 900, "thermalUnits[1].minUpHours": 900 },
    ],
    [
      "negative demand and water values",
      { "subsystems[1].demandMw": -5, "futureCost[0].waterValues.Lake": -1 },
    ],
    [
      "points that leave their line by rounding",
      {
        "thermalUnits[1].cost.points": [
          { mw: 20, cost: 700 },
          { mw: 45, cost: 1200.0000001 },
          { mw: 70, cost: 1700 },
        ],
      },
    ],
    ["a start with no time or no offset", { "horizon.start": "2024-02-29" }],
    ["a name with an emoji", { name: "Río 🌊" }],
  ])("may have %s", (_, edits) => {
    expect(validate(edits).problems).toEqual([]);
  });

  it("may be the reference case with ten times the plants over 168 hours", () => {
    const { reservoirs, ...rest } = referenceCase();
    const copies = Array.from({ length: 9 }, (_, copy) =>
      reservoirs!.map((each) => ({ ...each, name: `${each.name} ${copy}` })),
    );
    const large = {
      ...rest,
      horizon: { periods: 168, periodMinutes: 60 },
      subsystems: rest.subsystems.map(({ name }) => ({ name })),
      reservoirs: [reservoirs, ...copies].flat(),
    };
    expect(validateCase(large).problems).toEqual([]);
  });
});

describe("a problem", () => {
  it.each([
    ["UNKNOWN_FIELD", "thermalUnits[0].maxMW", 1, 'Did you mean "maxMw"?'],
    ["UNKNOWN_FIELD", "subsystems[2].demand", 1, 'Did you mean "demandMw"?'],
    ["UNKNOWN_FIELD", "constructor", 1, "Unknown field"],
    ["MISSING_FIELD", "thermalUnits[0].initial.hours", undefined, "is required"],
    ["WRONG_TYPE", "thermalUnits[0].maxMw", "100", 'found the text "100"'],
    ["WRONG_TYPE", "subsystems[0].demandMw[2]", null, "found null"],
    ["WRONG_TYPE", "reservoirs[0].inflowM3s[1]", Infinity, "finite"],
    ["WRONG_TYPE", `${GROUP}.count`, 1.5, "whole number"],
    ["WRONG_TYPE", `${GROUP}.zonesMw[0]`, [1, 2, 3], "a pair"],
    ["WRONG_TYPE", "reservoirs", {}, "a list"],
    ["INVALID_VALUE", "formatVersion", 2, "Expected 1"],
    ["WRONG_LENGTH", "subsystems[0].demandMw", [1, 2], "2 values but the horizon has 6 periods"],
    ["WRONG_LENGTH", `${GROUP}.zonesMw`, [], "empty"],
    ["OUT_OF_RANGE", "channels[0].maxM3s", -1, "at least 0"],
    ["OUT_OF_RANGE", "reservoirs[0].plant.forebayM", 1e300, "at most 1,000,000,000"],
    ["OUT_OF_RANGE", "thermalUnits[2].available[0]", 2, "at most 1"],
    ["OUT_OF_RANGE", "thermalUnits[3].initial.trajectory.periodsDone", 3, "which has 2 values"],
    ["INVALID_TEXT", "description", "a\0b", "\\u0000"],
    ["INVALID_TEXT", "thermalUnits[0].name", "a\ud800", "\\ud800"],
    ["INVALID_TEXT", "name", "", "empty"],
    ["INVALID_DATE", "horizon.start", "2025-02-30T00:00:00Z", "ISO 8601"],
    ["INVALID_DATE", "horizon.start", "03/03/2025", "ISO 8601"],
    ["UNKNOWN_NAME", "thermalUnits[0].subsystem", "sao paulo", 'Did you mean "São Paulo"?'],
    ["UNKNOWN_NAME", "thermalUnits[0].subsystem", "São Paulo".normalize("NFD"), "accents differently"],
    ["UNKNOWN_NAME", "renewables[0].subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "reservoirs[0].plant.subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "channels[0].pump.subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "spinningReserves[0].subsystems[0]", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "interchanges[0].from", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "channels[0].to", "Sea", "No reservoir"],
    ["UNKNOWN_NAME", "reservoirs[0].downstream.reservoir", "Sea", "No reservoir"],
    ["UNKNOWN_NAME", "futureCost[0].waterValues.toString", 1, "No reservoir"],
    ["DUPLICATE_NAME", "thermalUnits[1].name", "Coal", "thermalUnits[0]"],
    ["DUPLICATE_NAME", "reservoirs[0].plant.unitGroups[1].name", "Large", "unitGroups[0]"],
    ["DUPLICATE_NAME", "interchanges[2]", { from: "South", to: "São Paulo", maxMw: 1 }, "interchanges[0]"],
    ["SAME_ENDS", "interchanges[0].to", "South", "itself"],
    ["CROSSED_LIMITS", "thermalUnits[0].minMw", 101, "minMw (101) is above maxMw (100)."],
    ["CROSSED_LIMITS", "renewables[0].minMw", 26, "in periods 3-5"],
    ["CROSSED_LIMITS", "reservoirs[0].minVolumeHm3", 101, "maxVolumeHm3"],
    ["CROSSED_LIMITS", "reservoirs[0].minOutflowM3s", 401, "maxOutflowM3s"],
    ["CROSSED_LIMITS", `${GROUP}.minFlowM3s`, 66, "maxFlowM3s"],
    ["CROSSED_LIMITS", `${GROUP}.availableCount`, 3, "count (2)"],
    ["CROSSED_LIMITS", `${GROUP}.zonesMw[0]`, [25, 15], "above its end"],
    ["OVERLAPPING_ZONES", `${GROUP}.zonesMw[1]`, [20, 55], "overlaps [15, 25]"],
    ["NOT_CONVEX", "thermalUnits[0].cost.polynomial[2]", -0.1, "square term"],
    ["NOT_CONVEX", "thermalUnits[1].cost.points[1]", { mw: 50, cost: 2200 }, "from 50 to 10"],
    ["NOT_ASCENDING", "thermalUnits[1].cost.points[1].mw", 20, "must rise"],
    ["NOT_ASCENDING", "thermalUnits[1].startCost.steps[1].afterHours", 0, "must rise"],
    ["CONFLICTING_FIELDS", "thermalUnits[0].cost", {}, "exactly one"],
    [
      "CONFLICTING_FIELDS",
      "thermalUnits[0].startCost",
      { fixed: 1, steps: [{ afterHours: 0, cost: 1 }] },
      "either",
    ],
    ["CONFLICTING_FIELDS", "thermalUnits[3].initial.on", true, "STARTING"],
    ["LIMIT_EXCEEDED", "horizon.periods", 1e9, "2,016"],
    ["LIMIT_EXCEEDED", "name", "x".repeat(201), "200 characters"],
    ["LIMIT_EXCEEDED", "channels[1].pastFlowM3s", Array(10_001).fill(0), "10,000"],
  ])("%s is reported once, at %s", (code, place, value, words) => {
    const { problems, case: valid } = validate({ [place]: value });
    expect(valid).toBeUndefined();
    expect(problems).toMatchObject([{ code, place, message: expect.stringContaining(words) }]);
  });

  it("has its path and the name of its item", () => {
    expect(validate({ [`${GROUP}.maxFlowM3s`]: -1, "interchanges[0].maxMw": -1 }).problems).toMatchObject([
      { path: ["interchanges", 0, "maxMw"], item: "South → São Paulo" },
      { path: ["reservoirs", 0, "plant", "unitGroups", 0, "maxFlowM3s"], item: "Água Alta / Large" },
    ]);
  });

  it("hides no other, even in the same item", () => {
    const { problems } = validate({
      "thermalUnits[0].colour": 1,
      "thermalUnits[0].mustRun": "yes",
      "thermalUnits[0].subsystem": "Mars",
      "thermalUnits[0].minMw": 500,
    });
    expect(problems.map(({ code }) => code).sort()).toEqual([
      "CROSSED_LIMITS",
      "UNKNOWN_FIELD",
      "UNKNOWN_NAME",
      "WRONG_TYPE",
    ]);
    expect(new CaseError(problems).message).toMatch(
      /^4 problems:\n {2}thermalUnits\[0\]\.mustRun \(Coal\): Expected true or false/,
    );
  });

  it("names the circle of a cascade, once", () => {
    expect(validate({ "reservoirs[2].downstream": { reservoir: "Lake" } }).problems).toMatchObject([
      { code: "CASCADE_CYCLE", message: expect.stringContaining("Lake → Pond → Lake") },
    ]);
  });

  it("is found in a key __proto__, which changes no prototype", () => {
    const text = JSON.stringify(tinyCase());
    expect(summary(validateCase(JSON.parse(text.replace('"Lake":', '"__proto__":'))).problems)).toEqual([
      "UNKNOWN_NAME futureCost[0].waterValues.__proto__",
    ]);
    expect(summary(validateCase(JSON.parse(text.replaceAll("Lake", "__proto__"))).problems)).toEqual([
      "INVALID_TEXT reservoirs[0].name",
    ]);
  });

  it("can itself be stored and printed, whatever the case's text holds", () => {
    const { problems } = validate({ "thermalUnits[0].name": "\x1b\0", "thermalUnits[0].a\0\ud800": 1 });
    expect(problems).toHaveLength(2);
    expect(problems.flatMap((problem) => Object.values(problem).flat()).join()).not.toMatch(
      /[\p{Cc}\p{Cs}]/u,
    );
  });

  it("is all that comes of any value at any place", () => {
    const placesOf = (node, place) =>
      typeof node === "object"
        ? Object.keys(node).flatMap((key) => [`${place}.${key}`, ...placesOf(node[key], `${place}.${key}`)])
        : [];
    const property = fc.property(
      fc.constantFrom(...placesOf(everyFieldCase(), "")),
      fc.jsonValue({ maxDepth: 2 }),
      (place, value) => {
        const { case: valid, problems } = validate({ [place]: value });
        expect(valid === undefined).toBe(problems.length > 0);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 1500 });
    for (const value of [null, 3, "case", []])
      expect(summary(validateCase(value).problems)).toEqual(["WRONG_TYPE top level"]);
  });
});

describe("the size limits", () => {
  const many = (length, make) => Array.from({ length }, (_, index) => make({ name: `Item ${index}` }));
  const tinyWith = (edits) =>
    validateCase(edited(tinyCase(), { futureCost: [], "subsystems[0].demandMw": 1, ...edits })).problems;

  it("refuse a plant with too many unit combinations", () => {
    const [group] = reservoir().plant!.unitGroups!;
    const groups = (length) => ({
      "reservoirs[0].plant.unitGroups": many(length, (named) => ({ ...group, ...named, count: 1 })),
    });
    expect(tinyWith(groups(14))).toEqual([]);
    expect(summary(tinyWith(groups(15)))).toEqual(["LIMIT_EXCEEDED reservoirs[0].plant.unitGroups"]);
  });

  it("refuse too many hydro units", () => {
    const edits = { reservoirs: many(2, reservoir), [`${GROUP}.count`]: 19_999 };
    expect(summary(tinyWith(edits))).toEqual(["LIMIT_EXCEEDED reservoirs"]);
  });

  it("refuse a short file that stands for a huge schedule", () => {
    expect(summary(tinyWith({ "horizon.periods": 2000, thermalUnits: many(1001, thermalUnit) }))).toEqual([
      "LIMIT_EXCEEDED horizon.periods",
    ]);
  });

  it("refuse too many values", () => {
    const startupTrajectoryMw = Array(10_000).fill(1);
    const problems = tinyWith({
      thermalUnits: many(201, (named) => thermalUnit({ ...named, startupTrajectoryMw })),
    });
    expect(problems).toMatchObject([
      { code: "LIMIT_EXCEEDED", message: expect.stringContaining("2,000,000 values") },
    ]);
  });

  it("cut a flood of problems short, and say so", () => {
    const problems = tinyWith({ thermalUnits: Array(5000).fill({}) });
    expect(problems).toHaveLength(LIMITS.problems + 1);
    expect(problems.at(-1)!.code).toBe("TOO_MANY");
  });
});

describe("a warning", () => {
  it.each([
    ["CANNOT_START", "thermalUnits[1].startupLimitMw", 19],
    ["CANNOT_STOP", "thermalUnits[1].shutdownLimitMw", 19],
    ["INITIAL_OUTSIDE_LIMITS", "thermalUnits[0].initial.mw", 0],
    ["INITIAL_OUTSIDE_LIMITS", "thermalUnits[1].initial.mw", 30],
    ["INITIAL_OUTSIDE_LIMITS", "reservoirs[0].initialVolumeHm3", 100.5],
    ["TRAJECTORY_ABOVE_MAXIMUM", "thermalUnits[1].startupTrajectoryMw", [80]],
    ["RESERVE_ABOVE_RANGE", "thermalUnits[1].reserveMw", 51],
    ["MUST_RUN_UNAVAILABLE", "thermalUnits[0].available", [1, 1, 0, 1, 1, 1]],
    ["COST_STARTS_ABOVE_MINIMUM", "thermalUnits[1].cost.points[0]", { mw: 30, cost: 1200 }],
    ["EMPTY_RESERVE", "spinningReserves[0].subsystems", []],
    ["ZONE_UNREACHABLE", `${GROUP}.zonesMw`, [[70, 90]]],
    ["ZONE_UNREACHABLE", `${GROUP}.zonesMw`, [[1, 2]]],
    ["TAILRACE_FALLS", "reservoirs[0].plant.tailraceM", [200, 0.02, -2e-4]],
    ["EFFICIENCY_ABOVE_ONE", "reservoirs[0].plant.unitGroups[1].efficiency", [88]],
  ])("%s at %s leaves the case valid", (code, place, value) => {
    const result = validate({ [place]: value });
    expect(result.case).toBeDefined();
    expect(summary(result.warnings)).toEqual([`${code} ${place}`]);
  });
});
