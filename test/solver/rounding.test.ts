import { expect, test } from "vitest";
import { roundPlants } from "../../src/solver/recovery/rounding/round-plants.ts";
import { compileSystem } from "../../src/solver/system/index.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { solvedDual } from "./support/dual-stage.ts";
import { caseOf } from "./support/solved.ts";

/** The first rounding's choices, by reservoir and period. */
async function firstRounding(source) {
  const { dual, start } = await solvedDual(source, 1e-4);
  const reference = start.relaxation.master.solution(start.prices);
  const choices = await roundPlants(start.relaxation, reference, { stiffness: 4, token: 0.01, allowance: 0 });
  dual.dispose();
  return source.reservoirs.map(() => choices.splice(0, source.horizon.periods));
}

const total = (amounts) => amounts.reduce((sum, amount) => sum + amount);

test("a reservoir counts only once on water that those upstream withhold", async () => {
  const plant = { ...reservoir().plant };
  plant.unitGroups = [{ ...plant.unitGroups[0], count: 1, zonesMw: [[45, 50]] }];
  const pond = { minVolumeHm3: 0, maxVolumeHm3: 1, initialVolumeHm3: 0 };
  const flowsTo = (name) => ({ reservoir: name, travelHours: 0 });
  // The upper plant must cycle, and the water is worth a hundred times its power.
  const source = caseOf(Array(48).fill(300), {
    reservoirs: [
      reservoir({ ...pond, name: "Upper", inflowM3s: 20, plant, downstream: flowsTo("Middle") }),
      reservoir({ ...pond, name: "Middle", inflowM3s: 0, downstream: flowsTo("Lower") }),
      { name: "Lower", minVolumeHm3: 0, maxVolumeHm3: 100, initialVolumeHm3: 0 },
    ],
    thermalUnits: [thermalUnit({ minMw: 0, maxMw: 300, mustRun: true, cost: { polynomial: [0, 20, 0.1] } })],
    futureCost: [{ constant: 1e9, waterValues: { Lower: 2e6 } }],
  });
  const [upper, middle] = (await firstRounding(source)).map((own) => own.map(({ outflowM3s }) => outflowM3s));
  expect(total(middle)).toBeCloseTo(total(upper), 0);
});

test("where water is cheap and starts are dear, enough units are started for the peak", async () => {
  // So many that the master leaves their start rows idle.
  const reservoirs = Array.from({ length: 24 }, (_, k) => {
    const lake = reservoir({ name: `Lake ${k}` });
    Object.assign(lake.plant.unitGroups[0], { startCost: 750, initialOnCount: 0 });
    return lake;
  });
  const waterValues = Object.fromEntries(reservoirs.map(({ name }, k) => [name, 1000 + 10 * k]));
  const futureCost = [{ constant: 1e7, waterValues }];
  const demandMw = Array.from({ length: 48 }, (_, t) => (t === 2 ? 2000 : 700));
  const rounded = await firstRounding(caseOf(demandMw, { reservoirs, futureCost }, 5000));
  expect(total(rounded.map((own) => own[2].combination.topMw))).toBeGreaterThanOrEqual(2000);
});

/** The forebay levels, from 184.64 to 185.36 m, at which the rounding is offered this unit. */
function levelsOfferingM(fields) {
  const unit = { ...reservoir().plant.unitGroups[0], count: 1, ...fields };
  const plant = { ...reservoir().plant, forebayM: undefined, forebayCurveM: [180, 10], unitGroups: [unit] };
  const pond = reservoir({ minVolumeHm3: 0, maxVolumeHm3: 1, initialVolumeHm3: 0.5, inflowM3s: 100, plant });
  const [{ model, conditions }] = compileSystem(caseOf(Array(6).fill(50), { reservoirs: [pond] })).reservoirs;
  const frontier = model.frontier(conditions[5]);
  return Array.from({ length: 2000 }, (_, k) => model.levelsAround(5, (k - 1000) / 100))
    .filter((levels) => frontier.tracksAt(levels).some(({ most }) => most[0].mw > 0))
    .map(({ anchor }) => model.forebay.levelM(anchor));
}

const levelForM = (mw, flowM3s) => 100 + mw / (0.00981 * 0.9 * flowM3s);

test.each([44.9, 45, 45.1])("a unit is offered only at levels from which it reaches %d MW", (leastMw) => {
  const aboveM = Math.min(...levelsOfferingM({ zonesMw: [[leastMw, 50]] })) - levelForM(leastMw, 60);
  expect(aboveM).toBeGreaterThan(-1e-3);
  expect(aboveM).toBeLessThan(0.1);
});

test("nor at those from which its least flow gives too much", () => {
  const belowM =
    levelForM(37.5, 50) - Math.max(...levelsOfferingM({ zonesMw: [[20, 37.5]], minFlowM3s: 50 }));
  expect(belowM).toBeGreaterThan(-1e-3);
  expect(belowM).toBeLessThan(0.1);
});
