import { expect, test } from "vitest";
import { scheduleCost } from "../../src/model/verifier/index.ts";
import { burstWarnings } from "../../src/solver/bursts.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { caseOf, near, solved } from "./support/solved.ts";

// Where a case puts no price on it, the schedule is the one that an operator would choose.

const repeat = (count, value) => Array(count).fill(value);
const group = (fields = {}) => ({ ...reservoir().plant.unitGroups[0], ...fields });
const plantWith = (...unitGroups) => ({ ...reservoir().plant, unitGroups });
const steady = () => thermalUnit({ minMw: 0, maxMw: 300, mustRun: true, cost: { polynomial: [0, 20, 0.1] } });

function switchesOf({ reservoirs }) {
  const units = reservoirs.flatMap(({ unitGroups }) => unitGroups.flatMap((each) => each.units));
  return units.reduce((sum, { on }) => sum + on.filter((now, t) => t > 0 && now !== on[t - 1]).length, 0);
}

test("twin groups are not swapped", async () => {
  const plant = plantWith(group({ count: 1 }), group({ name: "G2", count: 1 }));
  const { schedule } = await solved(
    caseOf([30, 36, 25, 33, 38, 22, 31, 35], { reservoirs: [reservoir({ plant })] }),
  );
  expect(switchesOf(schedule)).toBe(0);
});

test("a burst of spill that pays is kept and named, and a limit on its change ends it", async () => {
  // Only what leaves in the first hour reaches the pond, where it is worth more.
  const lake = reservoir({ minVolumeHm3: 48, downstream: { reservoir: "Pond", travelHours: 5 } });
  const pond = { name: "Pond", minVolumeHm3: 0, maxVolumeHm3: 20, initialVolumeHm3: 10 };
  const futureCost = [{ constant: 1e6, waterValues: { Lake: 9000, Pond: 20_000 } }];
  const source = caseOf(repeat(6, 100), { reservoirs: [lake, pond], thermalUnits: [steady()], futureCost });
  expect((await solved(source)).result.warnings).toEqual([
    expect.stringMatching(/bursts: "Lake" up to 4\d\d m³\/s in period 1\./),
  ]);
  const terms = [{ quantity: "SPILL_M3S", name: "Lake" }];
  const limits = [{ name: "Gates", terms, on: "CHANGE", min: -40, max: 40, initial: 0 }];
  expect((await solved({ ...source, limits })).result.warnings).toEqual([]);
});

test("a spike of spill is named though the river is larger, and a lake that fills and spills is not", () => {
  const source = caseOf(repeat(8, 100), { reservoirs: [reservoir({ inflowM3s: 500 })] });
  const warningsFor = (spillM3s) => burstWarnings(source, { reservoirs: [{ name: "Lake", spillM3s }] });
  expect(warningsFor([20, 20, 400, 20, 20, 20, 20, 20])).toEqual([
    expect.stringContaining("400 m³/s in period 3."),
  ]);
  expect(warningsFor([0, 0, 0, 0, 0, 0, 400, 400])).toEqual([]);
});

test("twin plants are not swapped", async () => {
  const reservoirs = ["East", "West"].map((name) =>
    reservoir({ name, plant: plantWith(group({ count: 1 })) }),
  );
  const futureCost = [{ constant: 1e6, waterValues: { East: 4000, West: 4000 } }];
  const { schedule } = await solved(caseOf([30, 36, 25, 33, 38, 22, 31, 35], { reservoirs, futureCost }));
  expect(switchesOf(schedule)).toBe(0);
});

test("a second unit stays on through a dip that two can carry", async () => {
  const { schedule } = await solved(caseOf([80, 45, 80, 45, 80], { reservoirs: [reservoir()] }));
  expect(switchesOf(schedule)).toBe(0);
});

test("scarce water is turbined in one run", async () => {
  const plant = plantWith(group({ count: 1, zonesMw: [[35, 50]] }));
  const lake = reservoir({ plant, minVolumeHm3: [...repeat(9, 10), 50] });
  const { schedule } = await solved(
    caseOf(repeat(10, 100), { reservoirs: [lake], thermalUnits: [steady()] }),
  );
  expect(switchesOf(schedule)).toBeLessThanOrEqual(2);
});

test("calm gives way where it would cost more than its allowance", async () => {
  const plant = plantWith(group({ count: 1, zonesMw: [[35, 50]] }));
  const parts = {
    reservoirs: [reservoir({ plant })],
    thermalUnits: [steady()],
    futureCost: [{ constant: 1e6, waterValues: { Lake: 9000 } }],
  };
  const source = caseOf([200, 90, 200, 90, 200, 90], parts);
  const { schedule } = await solved(source, { gap: 0.05 });
  const { schedule: best } = await solved(source, { gap: 1e-7 });
  expect(switchesOf(best)).toBe(5);
  expect(schedule.cost.total - best.cost.total).toBeLessThanOrEqual(
    2e-4 * scheduleCost(source, best).operatingCost,
  );
});

test("a start cost keeps a unit on, and is charged once", async () => {
  const plant = plantWith(group({ count: 1, zonesMw: [[35, 50]], startCost: 400, initialOnCount: 0 }));
  const parts = {
    reservoirs: [reservoir({ plant })],
    thermalUnits: [steady()],
    futureCost: [{ constant: 1e6, waterValues: { Lake: 9000 } }],
  };
  const { schedule } = await solved(caseOf([200, 90, 200, 90, 200], parts), { gap: 1e-5 });
  expect([switchesOf(schedule), schedule.cost.startup]).toEqual([0, 400]);
});

test("a flood fills the reservoir first, and then passes at the rate at which it comes", async () => {
  const pond = { name: "Pond", minVolumeHm3: 0, maxVolumeHm3: 7.2, initialVolumeHm3: 3.6, inflowM3s: 500 };
  const { schedule } = await solved(caseOf(repeat(8, 50), { reservoirs: [pond], thermalUnits: [steady()] }));
  const [{ spillM3s, volumeHm3 }] = schedule.reservoirs;
  expect(volumeHm3.at(-1)).toBeCloseTo(7.2, 3);
  expect(Math.max(...spillM3s)).toBeLessThanOrEqual(500.001);
  expect(spillM3s.filter((flow, t) => flow < spillM3s[t - 1] - 0.001)).toEqual([]);
});

test("a plant in flood spills steadily, and ends full", async () => {
  const plant = { ...reservoir().plant, tailraceM: [100 - 0.002 * 400, 0.002] };
  const lake = reservoir({ plant, maxVolumeHm3: 50, inflowM3s: 400 });
  const { schedule } = await solved(caseOf(repeat(12, 88.29), { reservoirs: [lake] }));
  expect(schedule.reservoirs[0].spillM3s).toEqual(near(repeat(12, 300), 2));
});

test("water that is worth more downstream goes in no burst", async () => {
  const lake = {
    name: "Lake",
    minVolumeHm3: 0,
    maxVolumeHm3: 100,
    initialVolumeHm3: 86.4,
    downstream: { reservoir: "Below" },
  };
  const below = { name: "Below", minVolumeHm3: 0, maxVolumeHm3: 100, initialVolumeHm3: 0 };
  const futureCost = [{ constant: 1e7, waterValues: { Lake: 19_000, Below: 20_000 } }];
  const { schedule } = await solved(
    caseOf(repeat(24, 50), { reservoirs: [lake, below], thermalUnits: [steady()], futureCost }),
  );
  const [{ spillM3s, volumeHm3 }] = schedule.reservoirs;
  expect(volumeHm3.at(-1)).toBeCloseTo(0, 3);
  // In one hour it would be 24,000 m³/s, and over the whole day 1,000.
  expect(Math.max(...spillM3s)).toBeLessThan(2000);
});

test("with its worth counted, water is sent down a long river to the end", async () => {
  const lake = reservoir({ downstream: { reservoir: "Below", travelHours: 3 } });
  const below = { name: "Below", minVolumeHm3: 0, maxVolumeHm3: 100, initialVolumeHm3: 50 };
  const parts = {
    reservoirs: [lake, below],
    thermalUnits: [steady()],
    futureCost: [{ constant: 1e7, waterValues: { Lake: 22_000, Below: 20_000 } }],
  };
  const lastFlowM3s = async (valueTravellingWater) => {
    const { schedule } = await solved(caseOf(repeat(6, 150), { ...parts, valueTravellingWater }));
    return schedule.reservoirs[0].unitGroups[0].units[0].flowM3s.at(-1);
  };
  expect(await lastFlowM3s(false)).toBe(0);
  expect(await lastFlowM3s(true)).toBeCloseTo(50 / 0.8829, 2);
});

test.each(["DIVING", "AUGMENTED_LAGRANGIAN"])(
  "power takes the short way and never circulates, by %s",
  async (recovery) => {
    const names = ["South", "East", "North"];
    const interchanges = names.flatMap((from) =>
      names.filter((to) => to !== from).map((to) => ({ from, to, maxMw: 40 })),
    );
    const source = caseOf([10, 10], { thermalUnits: [steady()], interchanges });
    source.subsystems.push({ name: "East" }, { name: "North", demandMw: [30, 55] });
    const { schedule } = await solved(source, { recovery });
    expect(schedule.interchanges.filter(({ mw }) => mw.some((each) => each > 1e-6))).toEqual([
      { from: "South", to: "East", mw: near([0, 15]) },
      { from: "South", to: "North", mw: near([30, 40]) },
      { from: "East", to: "North", mw: near([0, 15]) },
    ]);
  },
);

test("a battery that gains nothing stays idle", async () => {
  const battery = {
    name: "Battery",
    subsystem: "South",
    maxChargeMw: 20,
    maxDischargeMw: 20,
    initialMwh: 30,
    minMwh: [0, 0, 0, 30],
    maxMwh: 60,
  };
  const { schedule } = await solved(
    caseOf([50, 60, 55, 70], { storages: [battery], thermalUnits: [thermalUnit()] }),
  );
  expect(schedule.storages[0].mw).toEqual(near([0, 0, 0, 0]));
});
