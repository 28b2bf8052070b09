import { expect, test } from "vitest";
import { rollCase } from "../../src/index.ts";
import { forSeeds } from "../solver/subproblems/seeds.ts";
import { plantedCase } from "../solver/support/planted-case.ts";
import { thermalCase, thermalUnit } from "../support/cases.ts";
import { operatedDay } from "../support/schedules.ts";
import { thermalSchedule } from "../support/stored-runs.ts";
import { expectTailFits } from "./tail.ts";

test("the rest of a day with limits, storage and unequal periods costs what it did", () => {
  const { source, schedule } = operatedDay();
  source.horizon.labels = ["peak", "night"];
  const rolled = rollCase(source, schedule, { fromPeriod: 2 });
  expect(rolled.horizon).toMatchObject({
    periods: 1,
    durationsMinutes: [90],
    labels: ["night"],
    start: "2025-03-04T00:00:00-03:00",
  });
  expect(rolled.storages[0].initialMwh).toBe(14);
  expect(rolled.reservoirs[0].downstream.pastOutflowM3s).toEqual([60, 50]);
  expect(rolled.limits.slice(1)).toMatchObject([{ initial: 50 }, { min: -2.5 }]);
  const { penalty, startup, future } = expectTailFits(rolled, schedule, 2);
  expect([penalty, startup, future]).toEqual([30, 18, 9725].map((cost) => expect.closeTo(cost, 6)));
});

test("the rest of a random schedule fits its rolled case, and leaves the same water", () => {
  forSeeds(100, (dice) => {
    const { source, planted } = plantedCase(dice);
    const { periods, periodMinutes, durationsMinutes = [] } = source.horizon;
    // Past flows and trajectories are written in whole steps, which a period that splits one only approximates.
    if (durationsMinutes.some((minutes) => minutes % periodMinutes !== 0)) return;
    for (let fromPeriod = 2; fromPeriod <= periods; fromPeriod++) {
      const { future } = expectTailFits(rollCase(source, planted, { fromPeriod }), planted, fromPeriod);
      expect(future).toBeCloseTo(planted.cost.future, 3);
    }
  });
});

test("a long period is carried in steps of past flow, with its units on and its hours", () => {
  const { source, schedule } = operatedDay();
  source.reservoirs[0].downstream.travelHours = 2.25;
  const rolled = rollCase(source, schedule, { fromPeriod: 3, extension: "HOLD_LAST" });
  expect(rolled.horizon.durationsMinutes).toEqual([90, 90]);
  expect(rolled.reservoirs[0].downstream.pastOutflowM3s).toEqual([60, 50, 100, 100, 100]);
  expect(rolled.reservoirs[0].plant.unitGroups[0].initialOnCount).toBe(2);
  expect(rolled.thermalUnits.map(({ initial }) => initial.hours)).toEqual([1.5, 1.5]);
});

/** Coal alone over a day of four periods. */
function coalDay(unit, states, mw, limits?) {
  const source = {
    ...thermalCase(),
    horizon: { periods: mw.length, periodMinutes: 360 },
    subsystems: [{ name: "South", demandMw: mw }],
    thermalUnits: [thermalUnit(unit)],
    ...(limits && {
      limits: limits.map((limit) => ({ terms: [{ quantity: "THERMAL_MW", name: "Coal" }], ...limit })),
    }),
  };
  return [source, thermalSchedule(source, { Coal: [states, mw] }, mw)];
}

function limitsAfter(limit, roll) {
  const day = coalDay({}, "ON ON ON ON", [50, 60, 70, 80], [{ name: "L", ...limit }]);
  return rollCase(...day, roll).limits.map((rolled) => ({ ...rolled, terms: undefined }));
}

const repeat = { extension: "REPEAT_LAST_DAY" };

test.each([
  ["that has ended goes", { max: 90, lastPeriod: 2 }, { fromPeriod: 3 }, []],
  [
    "moves with its periods",
    { max: [90, 91, 92, 93], firstPeriod: 3, lastPeriod: 3 },
    { fromPeriod: 2 },
    [{ name: "L", max: [91, 92, 93], firstPeriod: 2, lastPeriod: 2 }],
  ],
  [
    "comes again on a repeated day",
    { max: 90, firstPeriod: 2, lastPeriod: 3 },
    { fromPeriod: 3, ...repeat },
    [
      { name: "L", max: 90, lastPeriod: 1 },
      { name: "L (2)", max: 90, firstPeriod: 4, lastPeriod: 4 },
    ],
  ],
  [
    "on change starts from the last value",
    { on: "CHANGE", max: 5 },
    { fromPeriod: 5, ...repeat },
    [{ name: "L", on: "CHANGE", max: 5, initial: 80 }],
  ],
  [
    "on a total keeps what is left",
    { on: "TOTAL", min: 1000, max: 2000 },
    { fromPeriod: 3 },
    [{ name: "L", on: "TOTAL", min: 340, max: 1340 }],
  ],
  [
    "on a total gets its share of a shorter horizon",
    { on: "TOTAL", max: 2000 },
    { fromPeriod: 3, periods: 1 },
    [{ name: "L", on: "TOTAL", max: 670 }],
  ],
  [
    "on a total does not spread over the extension, and is whole again on a whole day",
    { on: "TOTAL", max: 2000 },
    { fromPeriod: 4, periods: 6, ...repeat },
    [
      { name: "L", on: "TOTAL", max: 920, lastPeriod: 1 },
      { name: "L (2)", on: "TOTAL", max: 2000, firstPeriod: 2, lastPeriod: 5 },
    ],
  ],
])("a limit %s", (_, limit, roll, expected) => {
  expect(limitsAfter(limit, roll)).toEqual(expected);
});

test("a must-run unit on its way back from a trip stays feasible and held, and the trip does not repeat", () => {
  const unit = {
    mustRun: true,
    forcedOutage: [1, 0, 0, 0, 0],
    minDownHours: 12,
    startupTrajectoryMw: [5, 10],
  };
  const [source, schedule] = coalDay(unit, "OFF OFF STARTING STARTING ON", [0, 0, 5, 10, 20]);
  for (const fromPeriod of [2, 3, 4, 5]) {
    const rolled = rollCase(source, schedule, { fromPeriod });
    expectTailFits(rolled, schedule, fromPeriod);
    const heldFrom = rolled.thermalUnits[0].mustRun ? 1 : rolled.limits[0].firstPeriod;
    expect(heldFrom).toBe(6 - fromPeriod);
  }
  const day = coalDay({ forcedOutage: [0, 1, 0, 0] }, "ON OFF ON ON", [50, 0, 20, 20]);
  expect(rollCase(...day, { fromPeriod: 5, ...repeat }).thermalUnits[0].forcedOutage).toEqual([0, 0, 0, 0]);
});
