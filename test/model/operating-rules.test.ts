import { describe, expect, it } from "vitest";
import { scheduleCost, verifySchedule } from "../../src/model/verifier/index.ts";
import { edited } from "../support/problems.ts";
import { operatedDay } from "../support/schedules.ts";
import { OFF, run } from "./lone-unit.ts";

const GROUP = "reservoirs[0].plant.unitGroups[0]";

function day(caseEdits, scheduleEdits = {}) {
  const { source, schedule } = operatedDay();
  return [edited(source, caseEdits), edited(schedule, scheduleEdits)];
}

describe("a day with moving head, storage, a contract and limits", () => {
  it("has the cost, gap and limit values that were worked out on paper", () => {
    const { source, schedule } = operatedDay();
    const { violations, cost, operatingCost, gap } = verifySchedule(source, schedule);
    expect(violations).toEqual([]);
    for (const [kind, value] of Object.entries(schedule.cost)) expect(cost[kind]).toBeCloseTo(value, 6);
    // The future cost starts at 9,410, with 0.18 hm³ on its way.
    expect(operatingCost).toBeCloseTo(1850 + 18 + 30 + 525 + 315, 6);
    expect(gap).toBeCloseTo(0.01, 9);
    expect(scheduleCost(source, { ...schedule, limits: [] }).limitValues).toEqual(
      schedule.limits.map(({ value }) => value.map((each) => expect.closeTo(each, 6))),
    );
  });

  it("need not state its limits' values", () => {
    expect(verifySchedule(...day({}, { limits: undefined })).violations).toEqual([]);
  });

  it.each([
    ["future", 9905, { valueTravellingWater: false }],
    ["startup", 25, { [`${GROUP}.initialOnCount`]: 0 }],
    ["startup", 18, { [`${GROUP}.initialOnCount`]: undefined }],
    ["penalty", 5, { "limits[1].lastPeriod": 1 }],
    ["penalty", 55, { "limits[1].initial": 25 }],
    ["penalty", 30, { "limits[1].initial": undefined }],
    ["penalty", 25, { "limits[2].firstPeriod": 2 }],
    ["penalty", 30 + 1.5 * 4.22866, { "limits[0].min": 20, "limits[0].penalty": 1 }],
  ])("has a %s cost of %d with %j", (kind, value, edits) => {
    expect(scheduleCost(...day(edits)).cost[kind]).toBeCloseTo(value, 6);
  });

  it.each([
    ["STORAGE_OUTPUT 1", { "storages[0].maxChargeMw": 9 }],
    ["STORAGE_OUTPUT 2", { "storages[0].maxDischargeMw": 3 }],
    ["STORED_ENERGY 1", { "storages[0].maxMwh": 13 }],
    ["STORED_ENERGY 2", { "storages[0].minMwh": 3 }],
    ["STORAGE_BALANCE 2", {}, { "storages[0].storedMwh[1]": 8 }],
    ["CONTRACT 1", { "contracts[0].maxMw": 4 }],
    ["CONTRACT 2", { "contracts[0].minMw": undefined }],
    ["LIMIT 2", { "limits[0].min": 15.773 }],
    ["STATED_LIMIT 1", {}, { "limits[1].value[0]": 51 }],
    ["SHAPE undefined", {}, { limits: operatedDay().schedule.limits.slice(1) }],
    ["SHAPE undefined", {}, { storages: undefined }],
  ])("breaks %s with %j %j", (broken, caseEdits, scheduleEdits?) => {
    const { violations } = verifySchedule(...day(caseEdits, scheduleEdits));
    expect(violations.map(({ rule, period }) => `${rule} ${period}`)).toEqual([broken]);
  });

  it.each([
    [
      "Swing, period 2: change is 33.3333333333 m³/s per h, above 25 m³/s per h.",
      { "limits[1].penalty": undefined },
    ],
    ["Energy: total is -10.5 MWh, below -10 MWh.", { "limits[2].penalty": undefined }],
    [
      'Pump, period 1: flow while a unit of "Upper" is on is 2 m³/s, not 0 m³/s.',
      {},
      { "channels[0].flowM3s[0]": 2 },
    ],
    [
      'Gas, period 1: it is ON while "Coal", another configuration of "Twin", is not OFF.',
      {},
      { "thermalUnits[1].state[0]": "ON" },
    ],
    [
      "Upper / G1 / 1, period 2: stated output is 42.11433 MW, not 42.55578 MW.",
      { "reservoirs[0].plant.tailracePieces[0].fromM3s": 100.5 },
    ],
  ])("says: %s", (message, caseEdits, scheduleEdits?) => {
    expect(verifySchedule(...day(caseEdits, scheduleEdits)).violations.map((each) => each.message)).toContain(
      message,
    );
  });
});

describe("a forced outage", () => {
  const stiff = { minUpHours: 100, rampDownMwPerHour: 2, shutdownTrajectoryMw: [9], stopCost: 7 };
  const mustRun = { mustRun: true, minDownHours: 1, startupTrajectoryMw: [5], forcedOutage: [1, 0, 0, 0, 0] };

  it("takes a unit out whatever its rules, at its stop cost, and leaves it its reserve until then", () => {
    expect(run({ ...stiff, forcedOutage: [0, 1, 0] }, "50 - -")).toMatchObject({
      broken: [],
      reserveMw: [50, 0, 0],
      startCosts: [0, 7, 0],
    });
  });

  it.each([
    [["FORCED_OUTAGE 2"], { forcedOutage: [0, 1] }, "50 50"],
    [[], { initial: OFF, startupTrajectoryMw: [5, 10], forcedOutage: [0, 1, 0, 0] }, "/5 - /5 /10"],
    [["MIN_DOWN_TIME 2"], { minDownHours: 1, forcedOutage: [1, 0] }, "- 20"],
    [[], mustRun, "- - /5 20 30"],
    [["MUST_RUN 3"], mustRun, "- - - /5 20"],
    [["MUST_RUN 5"], mustRun, "- - /5 20 -"],
    [[], { ...mustRun, available: [1, 1, 0, 1, 1] }, "- - - /5 20"],
  ])("gives %j for %j run as %s", (broken, unit, script) => {
    expect(run(unit, script).broken).toEqual(broken);
  });
});

it("a derating caps output and spinning reserve", () => {
  expect(run({ availableMw: [60, 45] }, "50 50")).toMatchObject({
    broken: ["THERMAL_OUTPUT 2"],
    reserveMw: [10, 0],
  });
});

describe("over unequal periods", () => {
  const over = (...durationsMinutes) => ({
    horizon: { periods: durationsMinutes.length, periodMinutes: 30, durationsMinutes },
  });
  const slowStart = { initial: OFF, startupTrajectoryMw: [4, 8, 12] };
  const halfStarted = {
    ...slowStart,
    initial: { ...OFF, trajectory: { state: "STARTING", periodsDone: 1 } },
  };

  it.each([
    [[], { rampUpMwPerHour: 10 }, "55 75", [30, 120]],
    [["RAMP 2"], { rampUpMwPerHour: 10 }, "70 90", [120, 30]],
    [[], { rampDownMwPerHour: 15, shutdownLimitMw: 100 }, "50 -", [30, 120]],
    [[], { initial: OFF, minUpHours: 2 }, "20 -", [120, 30]],
    [["MIN_UP_TIME 2"], { initial: OFF, minUpHours: 2 }, "20 -", [30, 120]],
    [[], slowStart, "/4 /10 20", [30, 60, 60]],
    [["TRAJECTORY 2"], slowStart, "/4 /8 20", [30, 60, 60]],
    [[], slowStart, "- 20", [30, 120]],
    [["THERMAL_STATE 2"], slowStart, "- /8", [30, 120]],
    [[], halfStarted, "/10 20", [60, 60]],
  ])("the rules give %j for %j run as %s", (broken, unit, script, minutes) => {
    expect(run(unit, script, over(...minutes)).broken).toEqual(broken);
  });
});
