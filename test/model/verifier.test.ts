import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { scheduleCost, verifySchedule } from "../../src/model/verifier/index.ts";
import { thermalCase } from "../support/cases.ts";
import { edited } from "../support/problems.ts";
import { cascade, thermalSchedule } from "../support/schedules.ts";
import { OFF, run } from "./lone-unit.ts";

const UNIT = "reservoirs[0].unitGroups[0].units";
const PLANT = "reservoirs[0].plant";

function verifyCascade(caseEdits, scheduleEdits = {}) {
  const { source, schedule } = cascade();
  return verifySchedule(edited(source, caseEdits), edited(schedule, scheduleEdits));
}

describe("a feasible schedule", () => {
  it("of thermal units has its cost and gap recomputed", () => {
    const { cost } = thermalSchedule();
    expect(verifySchedule(thermalCase(), thermalSchedule())).toEqual({
      feasible: true,
      violations: [],
      cost,
      operatingCost: 6900,
      gap: 0.01,
    });
  });

  it("of a cascade has its gap measured on the operating cost", () => {
    const { violations, cost, operatingCost, gap } = verifyCascade({});
    expect(violations).toEqual([]);
    expect(cost.future).toBeCloseTo(9635.9, 6);
    expect(operatingCost).toBeCloseTo(2500 + 135.9, 6);
    expect(gap).toBeCloseTo(135.9 / 2635.9, 9);
  });

  it("may list its items in any order", () => {
    const schedule = thermalSchedule();
    schedule.thermalUnits.reverse();
    expect(verifySchedule(thermalCase(), schedule).feasible).toBe(true);
  });

  it("may miss a limit by the tolerance and no more", () => {
    expect(verifyCascade({ "interchanges[0].maxMw": 24.9991 }).feasible).toBe(true);
    expect(verifyCascade({ "interchanges[0].maxMw": 24.9989 }).feasible).toBe(false);
  });
});

describe("a violation", () => {
  it("gives its rule, item, period, value and limits", () => {
    expect(verifyCascade({ "interchanges[0].maxMw": 22 }).violations).toEqual([
      {
        rule: "INTERCHANGE",
        item: "South → North",
        period: 2,
        value: 25,
        min: 0,
        max: 22,
        message: "South → North, period 2: transfer is 25 MW, above 22 MW.",
      },
    ]);
  });

  it.each([
    ["BALANCE", "South", 2, { "subsystems[0].demandMw[1]": 14 }],
    ["BALANCE", "South", 2, { "channels[0].pump.mwPerM3s": 1 }],
    ["DEFICIT", "North", 2, { "subsystems[1].deficitCost": undefined }],
    ["RENEWABLE_OUTPUT", "Wind", 2, { "renewables[0].minMw": 4 }],
    ["RENEWABLE_OUTPUT", "Wind", 1, { "renewables[0].maxMw": 15 }],
    ["UNITS_AVAILABLE", "Upper / G1", 2, { [`${PLANT}.unitGroups[0].availableCount[1]`]: 0 }],
    ["UNIT_FLOW", "Upper / G1 / 1", 1, { [`${PLANT}.unitGroups[0].maxFlowM3s`]: 49 }],
    ["UNIT_FLOW", "Upper / G1 / 1", 1, { [`${PLANT}.unitGroups[0].minFlowM3s`]: 51 }],
    ["UNIT_OUTPUT", "Upper / G1 / 1", 1, { [`${PLANT}.spillRaisesTailrace`]: false }],
    ["FORBIDDEN_ZONE", "Upper / G1 / 1", 1, { [`${PLANT}.unitGroups[0].zonesMw[0]`]: [45, 50] }],
    ["PLANT_RESERVE", "Upper", 2, { [`${PLANT}.reserveMw`]: [5.855, 6] }],
    ["SPILL", "Upper", 1, { "reservoirs[0].maxSpillM3s": 49 }],
    ["OUTFLOW", "Upper", 2, { "reservoirs[0].minOutflowM3s": [100, 101] }],
    ["OUTFLOW", "Upper", 1, { "reservoirs[0].maxOutflowM3s": 99 }],
    ["CHANNEL_FLOW", "Pump", 2, { "channels[0].maxM3s": 3 }],
    ["VOLUME", "Upper", 2, { "reservoirs[0].minVolumeHm3": 9.8 }],
    ["VOLUME", "Lower", 2, { "reservoirs[1].maxVolumeHm3": 1.2 }],
    ["WATER_BALANCE", "Lower", 1, { "reservoirs[0].downstream.travelHours": 0.5 }],
    ["WATER_BALANCE", "Upper", 2, { "channels[0].travelHours": 1e6 }],
  ])("of %s is found at %s in period %i", (rule, item, period, edits) => {
    expect(verifyCascade(edits).violations[0]).toMatchObject({ rule, item, period });
  });

  it.each([
    ["UNIT_FLOW", { [`${UNIT}[1].flowM3s[0]`]: 1 }],
    ["UNIT_OUTPUT", { [`${UNIT}[1].mw[0]`]: 1 }],
    ["STATED_COST", { "cost.total": 12_000 }],
    ["LOWER_BOUND", { lowerBound: 12_136 }],
  ])("of %s is found in what a schedule states", (rule, edits) => {
    expect(verifyCascade({}, edits).violations).toContainEqual(expect.objectContaining({ rule }));
  });
});

describe("a thermal unit", () => {
  const trajectories = { startupTrajectoryMw: [5, 12], shutdownTrajectoryMw: [8] };
  const caught = (state, periodsDone) => ({
    ...trajectories,
    initial: { ...OFF, trajectory: { state, periodsDone } },
  });

  it.each([
    [
      "stays within its range, less its reserve",
      { reserveMw: 10 },
      "19 90 91",
      ["THERMAL_OUTPUT 1", "THERMAL_OUTPUT 3"],
    ],
    ["gives nothing when OFF", { initial: OFF }, "-3", ["THERMAL_OUTPUT 1"]],
    [
      "ramps from its initial output, by the period's length",
      { rampUpMwPerHour: 20, rampDownMwPerHour: 40 },
      "61 71 51 30",
      ["RAMP 1", "RAMP 4"],
    ],
    [
      "starts and stops at its minimum by default",
      { initial: OFF },
      "21 21 -",
      ["STARTUP_LIMIT 1", "SHUTDOWN_LIMIT 3"],
    ],
    [
      "starts no higher than one ramp above its minimum",
      { initial: OFF, startupLimitMw: 90, rampUpMwPerHour: 20 },
      "31",
      ["STARTUP_LIMIT 1"],
    ],
    [
      "cannot stop at once from a high initial output",
      { shutdownLimitMw: 90, rampDownMwPerHour: 20 },
      "-",
      ["SHUTDOWN_LIMIT 1"],
    ],
    ["counts its initial hours toward its minimum time on", { minUpHours: 11 }, "20 20 -", []],
    ["stays on for its minimum time", { minUpHours: 11 }, "20 -", ["MIN_UP_TIME 2"]],
    ["stays off for its minimum time", { minDownHours: 1 }, "20 - 20", ["MIN_DOWN_TIME 3"]],
    ["may end the horizon short of a minimum time", { initial: OFF, minUpHours: 100 }, "- 20", []],
    ["may leave a state of no initial hours at once", { initial: { ...OFF, hours: 0 } }, "20", []],
    ["follows its trajectories", { ...trajectories, initial: OFF }, "/5 /12 20 \\8 - /5", []],
    [
      "cannot skip a trajectory",
      { ...trajectories, initial: OFF },
      "20 -",
      ["THERMAL_STATE 1", "THERMAL_STATE 2"],
    ],
    [
      "cannot cut short or stretch a trajectory",
      { ...trajectories, initial: OFF },
      "/5 20 \\8 \\8",
      ["THERMAL_STATE 2", "THERMAL_STATE 4"],
    ],
    ["cannot leave a trajectory's values", { ...trajectories, initial: OFF }, "/6", ["TRAJECTORY 1"]],
    ["goes on with a start in which it was caught", caught("STARTING", 1), "/12 20", []],
    ["cannot give up a start in which it was caught", caught("STARTING", 1), "-", ["THERMAL_STATE 1"]],
    [
      "enters ON under its start-up limit after a caught start",
      caught("STARTING", 2),
      "21",
      ["STARTUP_LIMIT 1"],
    ],
    [
      "counts its hours off from the end of a caught stop",
      { ...caught("STOPPING", 1), minDownHours: 1 },
      "- /5",
      ["MIN_DOWN_TIME 2"],
    ],
    ["is ON throughout if it must run", { mustRun: true }, "20 -", ["MUST_RUN 2"]],
    ["is OFF where it is unavailable", { ...trajectories, available: [1, 0] }, "20 \\8", ["UNAVAILABLE 2"]],
  ])("%s", (_, overrides, script, broken) => {
    expect(run(overrides, script).broken).toEqual(broken);
  });

  it("pays for a start by its hours off", () => {
    const steps = [
      { afterHours: 1, cost: 7 },
      { afterHours: 10.5, cost: 9 },
    ];
    expect(run({ initial: OFF, startCost: { steps } }, "- 20 - 20").startCosts).toEqual([0, 9, 0, 7]);
    const { cost } = run({ initial: OFF, startCost: { fixed: 3, cold: 100, coolingHours: 5 } }, "20");
    expect(cost.startup).toBeCloseTo(3 + 100 * (1 - Math.exp(-2)), 9);
  });

  it("pays no start, and fuel pro rata, for the rest of a caught start", () => {
    const points = [
      { mw: 20, cost: 1000 },
      { mw: 100, cost: 2600 },
    ];
    const { cost } = run(
      { ...caught("STARTING", 1), cost: { points }, startCost: { fixed: 99 } },
      "/12 20 60",
    );
    expect(cost).toMatchObject({ startup: 0, fuel: (600 + 1000 + 1800) / 2 });
  });

  it("offers as reserve what its start-up, ramp, maximum and shut-down limits leave", () => {
    const unit = { initial: OFF, maxMw: 70, rampUpMwPerHour: 60, startupLimitMw: 35, shutdownLimitMw: 44 };
    expect(run(unit, "30 50 60 40 -").reserveMw).toEqual([5, 10, 10, 4, 0]);
    const reserve = (subsystems) => ({
      spinningReserves: [{ name: "R", requirementMw: [5, 10, 10, 5, 0], subsystems }],
    });
    expect(run(unit, "30 50 60 40 -", reserve(["South", "South"])).broken).toEqual(["SPINNING_RESERVE 4"]);
    expect(run(unit, "30 50 60 40 -", reserve([])).broken).toHaveLength(4);
  });
});

describe("a malformed schedule", () => {
  it.each([
    [{ renewables: undefined }, "Wind: it is missing from the schedule's renewables."],
    [{ "channels[1]": { name: "Tunnel", flowM3s: [0, 0] } }, "Tunnel: it is not among the case's channels."],
    [{ "channels[1]": { name: "Pump", flowM3s: [0, 0] } }, "Pump: it is listed twice in channels."],
    [{ "reservoirs[1].spillM3s": [0] }, "Lower: spillM3s must have one value for each of the 2 periods."],
    [{ [`${UNIT}[0].flowM3s[1]`]: NaN }, "Upper / G1 / 1, period 2: flowM3s must be a finite number."],
    [{ [UNIT]: [] }, "Upper / G1: units must list its 2 units."],
  ])("is told what does not fit (%#)", (edits, message) => {
    expect(verifyCascade({}, edits)).toMatchObject({
      feasible: false,
      violations: [{ rule: "SHAPE", message }],
    });
  });

  it("has no cost", () => {
    expect(() => scheduleCost(thermalCase(), cascade().schedule)).toThrow("does not fit the case");
  });

  it("never makes the verifier throw, or pass it", () => {
    const placesOf = (node, place) =>
      typeof node === "object"
        ? Object.keys(node).flatMap((key) => [`${place}.${key}`, ...placesOf(node[key], `${place}.${key}`)])
        : [];
    const judged = placesOf(cascade().schedule, "").filter(
      (place) =>
        !/formatVersion|gap|marginalCost|waterValue|cost\.[fsd]|thermalUnits|1\.unitGroups/.test(place),
    );
    const junk = fc.constantFrom(null, undefined, "text", NaN, {}, [null], [[], []], { toString: 1 });
    fc.assert(
      fc.property(
        fc.constantFrom(...judged),
        junk,
        (place, value) => !verifyCascade({}, { [place]: value }).feasible,
      ),
      { seed: 1, numRuns: 1500 },
    );
    for (const value of [null, undefined, 3, []])
      expect(verifySchedule(thermalCase(), value).feasible).toBe(false);
  });
});
