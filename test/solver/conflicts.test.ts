import { expect, test } from "vitest";
import { solve } from "../../src/solver/index.ts";
import { infeasibleCase, referenceCase, reservoir, thermalUnit } from "../support/cases.ts";
import { caseOf } from "./support/solved.ts";

async function conflictsOf(source, options = {}) {
  const result = await solve(source, { threads: 1, ...options });
  expect(result).toMatchObject({ outcome: "INFEASIBLE", stopReason: "PROVEN_INFEASIBLE" });
  expect(result.schedule).toBeUndefined();
  expect(result.message).toContain(result.conflicts[0].message);
  return result.conflicts;
}

const conflict = (kind, name, periods, amount) => ({
  kind,
  name,
  periods,
  amount: expect.closeTo(amount, 3),
});

test.each([{}, { recovery: "AUGMENTED_LAGRANGIAN" }, { relaxZonesInDual: true }])(
  "too much demand names the subsystem, the period and the shortfall with options %o",
  async (options) => {
    const conflicts = await conflictsOf(infeasibleCase(), options);
    expect(conflicts).toMatchObject([conflict("SUPPLY_SHORT", "South", [2], 350)]);
    expect(conflicts[0].message).toBe(
      'Subsystem "South" cannot meet its demand in period 2: it lacks up to 350 MW.',
    );
  },
);

test("a shortfall of a hundredth of a MW is proven inside a system of 26 GW", async () => {
  const source = referenceCase();
  source.subsystems.push({
    name: "Island",
    demandMw: Array.from({ length: 48 }, (_, t) => (t === 6 ? 0.01 : 0)),
  });
  expect(await conflictsOf(source)).toMatchObject([conflict("SUPPLY_SHORT", "Island", [7], 0.01)]);
});

test("output that must be made and cannot be used is a surplus", async () => {
  const source = caseOf([50, 5, 8], { thermalUnits: [thermalUnit({ mustRun: true })] });
  expect(await conflictsOf(source)).toMatchObject([conflict("SUPPLY_SURPLUS", "South", [2, 3], 15)]);
});

test("reserve is blamed before demand", async () => {
  const source = caseOf([50, 90], {
    thermalUnits: [thermalUnit()],
    spinningReserves: [{ name: "Spin", requirementMw: 25 }],
  });
  expect(await conflictsOf(source)).toMatchObject([conflict("RESERVE_SHORT", "Spin", [2], 15)]);
});

test("a minimum outflow that empties a reservoir is reported from when the water runs out", async () => {
  const lake = reservoir({ minVolumeHm3: 49.5, inflowM3s: 0, minOutflowM3s: 100 });
  const source = caseOf([50, 50, 50], { reservoirs: [lake] });
  expect(await conflictsOf(source)).toMatchObject([conflict("WATER_SHORT", "Lake", [2, 3], 0.58)]);
});

test("a flood that the spillway cannot pass is a surplus of water", async () => {
  const pond = {
    name: "Pond",
    minVolumeHm3: 0,
    maxVolumeHm3: 1,
    initialVolumeHm3: 1,
    inflowM3s: [0, 600],
    maxSpillM3s: 100,
  };
  expect(await conflictsOf(caseOf([0, 0], { reservoirs: [pond] }))).toMatchObject([
    conflict("WATER_SURPLUS", "Pond", [2], 1.44),
  ]);
});

test("demand that falls between off and the minimum output is infeasible, though the relaxation is not", async () => {
  const coal = thermalUnit({ shutdownLimitMw: 100 });
  expect(await conflictsOf(caseOf([50, 4], { thermalUnits: [coal] }))).toMatchObject([
    { name: "South", periods: [2] },
  ]);
});

test("demand in a forbidden zone is infeasible", async () => {
  expect(await conflictsOf(caseOf([30, 5], { reservoirs: [reservoir()] }))).toMatchObject([
    { name: "South", periods: [2] },
  ]);
});

test("a unit whose own rules exclude each other is named, with the rule", async () => {
  const coal = thermalUnit({ minUpHours: 20, available: [1, 1, 0] });
  const [found] = await conflictsOf(caseOf([50, 50, 50], { thermalUnits: [coal] }, 100));
  expect(found).toMatchObject({ kind: "THERMAL_UNIT", name: "Coal", periods: [3] });
  expect(found.message).toContain("it is unavailable, but its minimum up time holds it on");
});

test.each([
  [{ mustRun: true, available: [1, 0, 1] }, 2, "it is unavailable, but it must run"],
  [{ available: [0, 0, 1] }, 1, "it is unavailable, but it cannot ramp down"],
  [{ mustRun: true, availableMw: [100, 100, 0] }, 3, "it is derated below its minimum output"],
])("an outage that a unit cannot plan for points to forcedOutage: %o", async (fields, period, cause) => {
  const [found] = await conflictsOf(caseOf([50, 50, 50], { thermalUnits: [thermalUnit(fields)] }, 100));
  expect(found).toMatchObject({ kind: "THERMAL_UNIT", name: "Coal", periods: [period] });
  expect(found.message).toContain(cause);
  expect(found.message).toContain('"forcedOutage"');
});

const limitOn = (name, quantity, item, fields) => ({ name, terms: [{ quantity, name: item }], ...fields });

test("a unit's own limits that exclude each other are named, and no other", async () => {
  const limits = [
    limitOn("Floor", "THERMAL_MW", "Coal", { min: [0, 5] }),
    limitOn("Loose", "THERMAL_MW", "Coal", { max: 90 }),
    limitOn("Cap", "THERMAL_MW", "Coal", { max: [50, 15] }),
  ];
  const thermalUnits = [thermalUnit({ shutdownLimitMw: 100 })];
  expect(await conflictsOf(caseOf([40, 40], { thermalUnits, limits }, 100))).toMatchObject([
    { kind: "LIMIT", name: "Floor", periods: [2], message: expect.stringContaining('together with "Cap"') },
    { kind: "LIMIT", name: "Cap", periods: [2] },
  ]);
});

test("a limit that asks for a unit during its forced outage is named", async () => {
  const thermalUnits = [thermalUnit({ forcedOutage: [0, 1] })];
  const limits = [limitOn("Voltage", "THERMAL_ON", "Coal", { min: 1 })];
  expect(await conflictsOf(caseOf([40, 40], { thermalUnits, limits }, 100))).toMatchObject([
    { kind: "LIMIT", name: "Voltage", periods: [2] },
  ]);
});

test.each([
  ["a total", limitOn("Rule", "THERMAL_MW", "Coal", { on: "TOTAL", min: 250 }), [1, 2]],
  ["a change", limitOn("Rule", "THERMAL_MW", "Coal", { on: "CHANGE", min: 150 }), [2]],
  ["a volume", limitOn("Rule", "VOLUME_HM3", "Lake", { min: 51, firstPeriod: 2 }), [2]],
  ["a plant's output", limitOn("Rule", "HYDRO_MW", "Lake", { min: [0, 120] }), [2]],
  ["a forbidden zone", limitOn("Rule", "HYDRO_MW", "Lake", { min: [5, 0], max: 15 }), [1]],
  ["a unit's reserve", limitOn("Rule", "THERMAL_RESERVE_MW", "Coal", { min: [90, 0] }), [1]],
])("a hard limit on %s that cannot hold is named", async (_, limit, periods) => {
  const source = caseOf(
    [150, 150],
    { thermalUnits: [thermalUnit()], reservoirs: [reservoir()], limits: [limit] },
    100,
  );
  const conflicts = await conflictsOf(source);
  expect(conflicts).toMatchObject([{ kind: "LIMIT", name: "Rule", periods }]);
  expect(conflicts[0].message).toContain('"Rule"');
});

test("a hard limit that keeps demand from being met is named", async () => {
  const limits = [limitOn("Gas supply", "THERMAL_MW", "Coal", { on: "TOTAL", max: 100 })];
  const conflicts = await conflictsOf(caseOf([60, 60], { thermalUnits: [thermalUnit()], limits }));
  expect(conflicts.map(({ message }) => message).join()).toContain('"Gas supply"');
});

test("a storage that cannot be charged in time is named", async () => {
  const battery = {
    name: "Battery",
    subsystem: "South",
    maxChargeMw: 10,
    maxDischargeMw: 10,
    initialMwh: 0,
    minMwh: [0, 25],
    maxMwh: 40,
  };
  const source = caseOf([50, 50], { thermalUnits: [thermalUnit()], storages: [battery] }, 100);
  expect(await conflictsOf(source)).toMatchObject([conflict("STORAGE", "Battery", [2], 5)]);
});

test("a full storage cannot burn a surplus by charging and discharging at once", async () => {
  const battery = {
    name: "Battery",
    subsystem: "South",
    maxChargeMw: 50,
    maxDischargeMw: 50,
    initialMwh: 40,
    maxMwh: 40,
    chargeEfficiency: 0.5,
  };
  const source = caseOf([15], { thermalUnits: [thermalUnit({ mustRun: true })], storages: [battery] });
  expect(await conflictsOf(source)).toMatchObject([{ periods: [1] }]);
});

test("two configurations of one plant that must both run are named", async () => {
  const thermalUnits = ["Open cycle", "Combined cycle"].map((name) =>
    thermalUnit({ name, mustRun: true, configurationOf: "Gas plant" }),
  );
  const [found] = await conflictsOf(caseOf([100], { thermalUnits }));
  expect(found.message).toContain('"Gas plant"');
});

test("a plant that owes more reserve than its units have is named", async () => {
  const lake = reservoir();
  lake.plant.reserveMw = [0, 70];
  expect(await conflictsOf(caseOf([50, 50], { reservoirs: [lake] }))).toMatchObject([
    { kind: "PLANT", name: "Lake", periods: [2] },
  ]);
});

test("a trickle that can be neither stored, spilled nor turbined is named", async () => {
  const lake = reservoir({ minVolumeHm3: 50, maxVolumeHm3: 50, maxSpillM3s: 0, inflowM3s: [40, 6] });
  const source = caseOf([60, 60], { reservoirs: [lake], thermalUnits: [thermalUnit()] });
  expect(await conflictsOf(source)).toMatchObject([{ kind: "PLANT", name: "Lake", periods: [2] }]);
});
