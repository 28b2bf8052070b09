import { describe, expect, test } from "vitest";
import { validateCase } from "../../src/model/validation/index.ts";
import { everyFieldCase, reservoir, thermalCase, thermalUnit, tinyCase } from "../support/cases.ts";
import { caseOf, near, solved } from "./support/solved.ts";

const off = { on: false, hours: 10, mw: 0 };
const peaker = (overrides = {}) =>
  thermalUnit({
    name: "Gas",
    minMw: 10,
    maxMw: 50,
    cost: { polynomial: [0, 50] },
    startupLimitMw: 50,
    shutdownLimitMw: 50,
    initial: off,
    ...overrides,
  });
const gasStates = async (demandMw, gas, deficitCost = undefined) =>
  (await solved(caseOf(demandMw, { thermalUnits: [thermalUnit(), gas] }, deficitCost))).schedule
    .thermalUnits[1].state;
const warningsOf = (source) =>
  validateCase(source)
    .warnings.map(({ message }) => message)
    .join("\n");

describe("minimum times", () => {
  test("a late start stays on to the end of the horizon", async () => {
    expect(await gasStates([60, 60, 130, 60], peaker({ minUpHours: 3 }))).toEqual(["OFF", "OFF", "ON", "ON"]);
  });

  test("a unit does not stop if it could not be back for the last period", async () => {
    expect(await gasStates([130, 60, 60, 130], peaker({ minDownHours: 3 }))).toEqual([
      "ON",
      "ON",
      "ON",
      "ON",
    ]);
  });

  test("times longer than the horizon hold throughout", async () => {
    const initial = { on: true, hours: 1, mw: 10 };
    expect(await gasStates([60, 60], peaker({ minUpHours: 500, initial }))).toEqual(["ON", "ON"]);
    expect(await gasStates([130, 130], peaker({ minDownHours: 500 }), 1000)).toEqual(["OFF", "OFF"]);
  });
});

describe("thermal units", () => {
  test("a start-up limit below the minimum keeps the unit off, and validation says so", async () => {
    const gas = peaker({ startupLimitMw: 5 });
    expect(await gasStates([130], gas, 1000)).toEqual(["OFF"]);
    expect(warningsOf(caseOf([130], { thermalUnits: [gas] }))).toMatch(/start/i);
  });

  test("a unit that is on at zero output pays its no-load cost and gives reserve", async () => {
    const standby = peaker({ minMw: 0, cost: { polynomial: [7, 50] } });
    const spinningReserves = [{ name: "Spin", requirementMw: 70 }];
    const { schedule } = await solved(
      caseOf([60], { thermalUnits: [thermalUnit(), standby], spinningReserves }),
    );
    expect(schedule.thermalUnits[1]).toMatchObject({ state: ["ON"], mw: near([0]) });
    expect(schedule.cost.total).toBeCloseTo(100 + 20 * 60 + 7, 3);
  });

  test("zero minimum output with no no-load cost still pays one start", async () => {
    const free = peaker({ minMw: 0, startCost: { fixed: 30 } });
    const { schedule } = await solved(caseOf([110, 60, 110], { thermalUnits: [thermalUnit(), free] }));
    expect(schedule.thermalUnits[1]).toMatchObject({ state: ["ON", "ON", "ON"], mw: near([10, 0, 10]) });
    expect(schedule.cost.startup).toBe(30);
  });

  test("a unit caught in its start-up trajectory finishes it at no start cost", async () => {
    const initial = { ...off, trajectory: { state: "STARTING", periodsDone: 1 } };
    const gas = peaker({ startupTrajectoryMw: [2, 6], startCost: { fixed: 900 }, initial });
    const { schedule } = await solved(caseOf([60, 60, 60], { thermalUnits: [thermalUnit(), gas] }));
    expect(schedule.thermalUnits[1]).toMatchObject({
      state: ["STARTING", "ON", "OFF"],
      mw: near([6, 10, 0]),
    });
    expect(schedule.cost.startup).toBe(0);
  });
});

describe("water", () => {
  test("water that travels beyond the horizon never arrives, and water already on its way does", async () => {
    const downstream = { reservoir: "Below", travelHours: 5, pastOutflowM3s: [100, 0, 0, 0, 0] };
    const below = { name: "Below", minVolumeHm3: 0, maxVolumeHm3: 9, initialVolumeHm3: 1, maxSpillM3s: 0 };
    const { schedule } = await solved(caseOf([60, 60], { reservoirs: [reservoir({ downstream }), below] }));
    expect(schedule.reservoirs[1].volumeHm3).toEqual(near([1.36, 1.36], 6));
  });

  test("free water displaces all fuel", async () => {
    const { schedule } = await solved(
      caseOf([60, 90], { reservoirs: [reservoir()], thermalUnits: [peaker()] }),
    );
    expect(schedule).toMatchObject({ cost: { total: 0 }, gap: 0 });
    expect(schedule.subsystems[0].marginalCost).toEqual(near([0, 0]));
  });

  test("a full reservoir spills what demand cannot take", async () => {
    const lake = reservoir({ maxVolumeHm3: 50, minVolumeHm3: 50, inflowM3s: 300 });
    const { schedule } = await solved(caseOf([44.145, 0], { reservoirs: [lake] }));
    expect(schedule.reservoirs[0].spillM3s).toEqual(near([250, 300]));
  });

  test("units that cannot reach their zone stay off, with a warning", async () => {
    const source = tinyCase();
    source.reservoirs[0].plant.unitGroups[0].zonesMw = [[70, 90]];
    const { schedule } = await solved(source);
    expect(schedule.reservoirs[0].unitGroups[0].units.flatMap(({ on }) => on)).not.toContain(true);
    expect(warningsOf(source)).toMatch(/zone/);
  });

  test("a tailrace curve that falls at high flow is solved as written, with a warning", async () => {
    const source = tinyCase();
    source.reservoirs[0].plant.tailraceM = [100, 0.02, -1e-4];
    expect((await solved(source)).schedule.gap).toBeLessThanOrEqual(0.001);
    expect(warningsOf(source)).toMatch(/tailrace/);
  });
});

describe("the shape of a case", () => {
  test("a single period", async () => {
    const { schedule } = await solved(caseOf([130], { thermalUnits: thermalCase().thermalUnits }));
    expect(schedule.cost.total).toBeCloseTo(2100 + 1600 + 200, 3);
  });

  test("no hydro", async () => {
    expect((await solved(thermalCase())).schedule.cost.total).toBeCloseTo(6900, 3);
  });

  test("no thermal units", async () => {
    const { schedule } = await solved({ ...tinyCase(), thermalUnits: [] });
    expect(schedule.subsystems[0].deficitMw).toEqual(near([0, 20, 70, 0]));
  });

  test("nothing but demand", async () => {
    expect((await solved(caseOf([5, 0], {}, 100))).schedule.cost).toMatchObject({ total: 500, deficit: 500 });
  });

  test.each(["DIVING", "AUGMENTED_LAGRANGIAN"])("every field at once, by %s", async (recovery) => {
    expect((await solved(everyFieldCase(), { recovery })).schedule.gap).toBeLessThan(0.05);
  });

  test.each([1e-4, 1e5])("costs scaled by %f give the same schedule", async (factor) => {
    const source = thermalCase();
    for (const unit of source.thermalUnits)
      unit.cost.polynomial = unit.cost.polynomial.map((value) => value * factor);
    source.thermalUnits[1].startCost.fixed *= factor;
    expect((await solved(source)).schedule.cost.total / factor).toBeCloseTo(6900, 3);
  });
});

describe("prices and bounds", () => {
  test("marginal costs are those of the marginal unit, per MWh whatever the period's length", async () => {
    const source = thermalCase();
    source.horizon.periodMinutes = 30;
    source.thermalUnits[0].cost.polynomial = [100, 20, 0.05];
    expect((await solved(source)).schedule.subsystems[0].marginalCost).toEqual(near([26, 50, 28], 1));
  });

  test("a full line splits prices, and deficit sets its own", async () => {
    const source = caseOf([50], {
      thermalUnits: [thermalUnit()],
      interchanges: [{ from: "South", to: "North", maxMw: 10 }],
    });
    source.subsystems.push({ name: "North", demandMw: 30, deficitCost: 700 });
    expect((await solved(source)).schedule.subsystems.flatMap(({ marginalCost }) => marginalCost)).toEqual(
      near([20, 700]),
    );
  });

  test("water is worth the cut's value while there is enough, and the fuel that it saves once it runs out", async () => {
    const parts = {
      thermalUnits: [thermalUnit({ mustRun: true })],
      futureCost: [{ constant: 1e6, waterValues: { Lake: 1000 } }],
    };
    const waterValue = async (minVolumeHm3) =>
      (await solved(caseOf([100], { ...parts, reservoirs: [reservoir({ minVolumeHm3 })] }))).schedule
        .reservoirs[0].waterValue;
    expect(await waterValue(10)).toEqual(near([1000]));
    expect(await waterValue(49.9)).toEqual(near([(20 * 0.8829) / 0.0036]));
  });

  test("a loose target reports the bound and the cost apart", async () => {
    const { schedule } = await solved(thermalCase(), { gap: 0.5 });
    // The relaxation pays only 30/50 of the gas unit's start and no-load costs.
    expect(schedule.lowerBound).toBeCloseTo(6900 - 0.4 * 300, 0);
    expect(schedule.cost.total).toBeCloseTo(6900, 3);
    expect(schedule.gap).toBeCloseTo(120 / 6900, 3);
  });
});
