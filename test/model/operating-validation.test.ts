import { describe, expect, it } from "vitest";
import { caseJsonSchema } from "../../src/model/json-schema.ts";
import { groupProblems, validateCase } from "../../src/model/validation/index.ts";
import { fieldsOf } from "../released/surface.ts";
import { everyFieldCase, gridCase, operatorCase, thermalCase, thermalUnit } from "../support/cases.ts";
import { edited } from "../support/problems.ts";
import { cascade, operatedDay } from "../support/schedules.ts";

const PLANT = "reservoirs[0].plant";
const validate = (edits) => validateCase(edited(operatorCase(), edits));
const summary = (problems) => problems.map(({ code, place }) => `${code} ${place}`);
const reserve = (coefficient?) => [{ quantity: "HYDRO_RESERVE_MW", name: "Lake", coefficient }];

it("the full fixtures are valid with no warning, and use every field between them", () => {
  for (const source of [operatorCase(), operatedDay().source])
    expect(validateCase(source)).toMatchObject({ problems: [], case: source });
  expect(validate({}).warnings).toEqual([]);
  const uses = (value, [key, ...rest]) =>
    key === undefined ? value !== undefined : [value ?? []].flat().some((item) => uses(item[key], rest));
  const cases = [everyFieldCase(), operatorCase(), gridCase()];
  expect(fieldsOf(caseJsonSchema()).filter(({ path }) => !uses(cases, path.split(".")))).toEqual([]);
});

describe("a problem", () => {
  it.each([
    ["INVALID_VALUE", "limits[0].terms[0].quantity", "hydro_mw", 'Did you mean "HYDRO_MW"?'],
    ["UNKNOWN_NAME", "limits[0].terms[0].name", "South > Sao Paulo", 'Did you mean "South>São Paulo"?'],
    ["UNKNOWN_NAME", "limits[0].terms[0].name", "Tie line", "written from>to"],
    ["UNKNOWN_NAME", "limits[2].terms[0].name", "Lake", "No thermal unit"],
    ["UNKNOWN_NAME", "storages[0].subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "contracts[0].subsystem", "Mars", "No subsystem"],
    ["UNKNOWN_NAME", "channels[0].pump.reversibleWith", "Sea", "No reservoir"],
    ["DUPLICATE_NAME", "limits[1].name", "Corridor", "limits[0]"],
    ["WRONG_LENGTH", "limits[0].terms", [], "empty"],
    ["WRONG_LENGTH", "horizon.durationsMinutes", [30], "1 value but the horizon has 6"],
    ["WRONG_LENGTH", "horizon.labels", [], "0 values"],
    ["WRONG_TYPE", "limits[2].max", [1, 1, 1, 1, 1, 1], "one number"],
    ["OUT_OF_RANGE", "horizon.durationsMinutes[1]", 0, "at least"],
    ["OUT_OF_RANGE", "limits[2].lastPeriod", 7, "only 6 periods"],
    ["OUT_OF_RANGE", "limits[2].firstPeriod", 0, "at least 1"],
    ["OUT_OF_RANGE", "limits[2].penalty", -1, "at least 0"],
    ["OUT_OF_RANGE", "storages[0].chargeEfficiency", 90, "at most 1"],
    ["OUT_OF_RANGE", "storages[0].dischargeEfficiency", 0, "above 0"],
    ["OUT_OF_RANGE", "thermalUnits[0].costFactor", -1, "at least 0"],
    ["CROSSED_LIMITS", "limits[2].firstPeriod", 6, "after lastPeriod (5)"],
    ["CROSSED_LIMITS", "limits[0].min", 75, "in periods 3-4"],
    ["CROSSED_LIMITS", "storages[0].minMwh", 21, "maxMwh"],
    ["CROSSED_LIMITS", "contracts[0].minMw", 30, "maxMw"],
    ["CROSSED_LIMITS", `${PLANT}.unitGroups[0].initialOnCount`, 3, "count (2)"],
  ])("%s is reported once, at %s", (code, place, value, words) => {
    expect(validate({ [place]: value }).problems).toMatchObject([
      { code, place, message: expect.stringContaining(words) },
    ]);
  });

  it.each([
    ["MISSING_FIELD limits[0]", { "limits[0].max": undefined }],
    [`MISSING_FIELD ${PLANT}.forebayM`, { [`${PLANT}.forebayCurveM`]: undefined }],
    [`CONFLICTING_FIELDS ${PLANT}`, { [`${PLANT}.forebayM`]: 300 }],
    [
      `NOT_ASCENDING ${PLANT}.tailracePieces[1].fromM3s`,
      { [`${PLANT}.tailracePieces[1]`]: { fromM3s: 100, tailraceM: [1] } },
    ],
    ["CROSSED_LIMITS contracts[0].minMw", { "contracts[0].minMw": undefined, "contracts[0].maxMw": -5 }],
    ["RESERVE_MISUSED limits[0].max", { "limits[0].terms": reserve() }],
    ["RESERVE_MISUSED limits[1].on", { "limits[1].terms": reserve(), "limits[1].max": undefined }],
    [
      "RESERVE_MISUSED limits[0].terms[0].coefficient",
      { "limits[0]": { name: "R", terms: reserve([1, 1, -1, 1, 1, 1]), min: 1 } },
    ],
  ])("is %s", (problem, edits) => {
    expect(summary(validate(edits).problems)).toEqual([problem]);
  });

  it("is not found in bounds that cross outside the limit's periods", () => {
    expect(validate({ "limits[0].min": 75, "limits[0].firstPeriod": 5 }).problems).toEqual([]);
  });

  it("is found in a short file whose terms stand for a huge sum", () => {
    const terms = Array(5000).fill({ quantity: "THERMAL_MW", name: "Coal" });
    const source = {
      ...thermalCase(),
      horizon: { periods: 2016, periodMinutes: 5 },
      subsystems: [{ name: "South" }],
    };
    expect(summary(validateCase({ ...source, limits: [{ name: "All", terms, max: 1 }] }).problems)).toEqual([
      "LIMIT_EXCEEDED limits",
    ]);
  });
});

describe("a warning", () => {
  it.each([
    ["FOREBAY_FALLS", `${PLANT}.forebayCurveM`, [305, -0.1]],
    ["NO_HEAD", `${PLANT}.forebayCurveM`, [150, 3]],
    ["INITIAL_OUTSIDE_LIMITS", "storages[0].initialMwh", 21],
    ["DERATED_BELOW_MINIMUM", "thermalUnits[1].availableMw", 10],
    ["RESERVE_AS_DERATING", "thermalUnits[1].reserveMw", 30],
    ["NO_EFFECT", "limits[0].initial", 1],
    ["NO_EFFECT", "limits[0].terms[1]", { quantity: "HYDRO_MW", name: "Pond" }],
    ["NO_EFFECT", "limits[1]", { ...operatorCase().limits[1], initial: undefined, lastPeriod: 1 }],
    ["NO_EFFECT", "channels[0].pump.reversibleWith", "Pond"],
    ["NO_EFFECT", "thermalUnits[3].configurationOf", "twin"],
    ["CONFIGURATION_MUST_RUN", "thermalUnits[0].configurationOf", "Twin"],
  ])("%s at %s leaves the case valid", (code, place, value) => {
    expect(summary(validate({ [place]: value }).warnings)).toEqual([`${code} ${place}`]);
  });

  const ofUnit = (unit) => validateCase({ ...thermalCase(), thermalUnits: [thermalUnit(unit)] });

  it.each([
    ["STARTS_AT_ZERO", { minMw: 0 }, "startupLimitMw"],
    ["MUST_RUN_UNAVAILABLE", { mustRun: true, available: [1, 0, 1] }, "forcedOutage"],
    ["CANNOT_STOP_IN_TIME", { available: [0, 0, 0] }, "forcedOutage"],
    ["CANNOT_STOP_IN_TIME", { available: [1, 0, 0], rampDownMwPerHour: 20 }, "forcedOutage"],
    ["CANNOT_STOP_IN_TIME", { available: [1, 1, 0], minUpHours: 13 }, "forcedOutage"],
    ["CANNOT_STOP_IN_TIME", { available: [1, 0, 0], shutdownTrajectoryMw: [5] }, "forcedOutage"],
  ])("%s for %j names the field to use", (code, unit, field) => {
    expect(ofUnit(unit).warnings).toMatchObject([{ code, message: expect.stringContaining(`"${field}"`) }]);
  });

  it.each([
    { minMw: 0, startupLimitMw: 0 },
    { minMw: 0, cost: { polynomial: [0, 20] } },
    { available: [1, 1, 0], rampDownMwPerHour: 20 },
    { mustRun: true, available: [0, 0, 1], forcedOutage: [1, 0, 0] },
  ])("is not given for %j", (unit) => {
    expect(ofUnit(unit)).toMatchObject({ problems: [], warnings: [] });
  });

  it("points to reversibleWith where a pump lifts back what a plant turbines", () => {
    expect(summary(validateCase(cascade().source).warnings)).toContain(
      "PUMPS_WHILE_GENERATING channels[0].pump",
    );
  });

  const withCost = (outputsMw, costOf) =>
    ofUnit({ cost: { points: outputsMw.map((mw, i) => ({ mw, cost: costOf(mw, i) })) } });

  it.each([
    ["costs to cents", [20, 50, 80, 100], (mw) => Number((mw * 1.23451).toFixed(2))],
    ["costs to whole units", [20, 50, 80, 100], (mw) => Math.round(mw * 12.351)],
    ["outputs", [20, 46.7, 73.3, 100], (_, i) => 2000 + (8000 * i) / 3],
  ])("accepts a line with its %s rounded", (_, outputsMw, costOf) => {
    expect(withCost(outputsMw, costOf).warnings).toMatchObject([{ code: "COST_ROUNDED" }]);
  });

  it("does not stand in for a bend that is small at each point and large in all", () => {
    const outputsMw = Array.from({ length: 81 }, (_, i) => 20 + i);
    const { problems } = withCost(outputsMw, (mw) => Number((20 * mw - 0.004 * mw ** 2).toFixed(2)));
    expect(problems).toMatchObject([{ code: "NOT_CONVEX" }]);
  });

  it("can be grouped by kind, but for the notes of an import", () => {
    const of = (code, item) => ({ code, path: [], place: "here", item, message: "Odd." });
    const apart = [of("SKIPPED", "R11"), of("SKIPPED", "DP"), of("LONE", "A")];
    expect(groupProblems([...[..."ABCDE"].map((item) => of("MANY", item)), ...apart])).toEqual([
      { ...of("MANY", "A"), count: 5, message: "Odd. And 4 more of this kind (B; C; D; ...)." },
      ...apart,
    ]);
  });
});
