import { expect, test } from "vitest";
import { plantHeadM, unitMw } from "../../src/model/physics.ts";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { solve } from "../../src/solver/index.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { caseOf, solved } from "./support/solved.ts";

// Whole cases against every schedule on a grid. The verifier alone says which are feasible and what they cost.

const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const column = (rows, index) => rows.map((row) => row[index]);

function cheapest(source, candidates) {
  const zeros = source.subsystems[0].demandMw.map(() => 0);
  const subsystems = [{ name: "South", deficitMw: zeros, marginalCost: zeros }];
  let best = Infinity;
  for (const parts of candidates) {
    const { violations, cost } = verifySchedule(source, {
      subsystems,
      ...parts,
      cost: { total: 0 },
      lowerBound: -1e99,
    });
    if (violations.every(({ rule }) => rule === "STATED_COST")) best = Math.min(best, cost.total);
  }
  return best;
}

const thermalEntry = (name, mw) => ({
  name,
  mw,
  state: mw.map((value) => (Math.abs(value) > 1e-9 ? "ON" : "OFF")),
});

function randomUnit({ int, chance }, name) {
  const minMw = int(1, 3);
  const on = chance(0.5);
  return thermalUnit({
    name,
    minMw,
    maxMw: minMw + 2,
    cost: { polynomial: [int(0, 40), int(1, 20)] },
    startCost: { fixed: int(0, 30), cold: int(0, 30), coolingHours: 2 },
    minUpHours: int(0, 3),
    minDownHours: int(0, 2),
    rampUpMwPerHour: int(1, 3),
    rampDownMwPerHour: int(1, 3),
    startupLimitMw: minMw + int(0, 2),
    shutdownLimitMw: minMw + int(0, 2),
    initial: { on, hours: int(1, 3), mw: on ? minMw : 0 },
  });
}

test("thermal cases reach the enumerated optimum, or are infeasible just when nothing enumerated is feasible", async () => {
  const outcomes = new Set();
  await forSeedsInTurn(60, async (dice) => {
    const thermalUnits = ["A", "B", "C"].map((name) => randomUnit(dice, name));
    const demandMw = [dice.int(2, 8), dice.int(1, 11), dice.int(2, 9)];
    const source = caseOf(demandMw, { thermalUnits });
    const levels = product(thermalUnits.map(({ minMw }) => [0, minMw, minMw + 1, minMw + 2]));
    const days = product(demandMw.map((demand) => levels.filter((mw) => mw[0] + mw[1] + mw[2] === demand)));
    const optimum = cheapest(
      source,
      days.map((day) => ({
        thermalUnits: thermalUnits.map(({ name }, unit) => thermalEntry(name, column(day, unit))),
      })),
    );
    outcomes.add(optimum < Infinity);
    if (optimum === Infinity) {
      const { outcome, conflicts } = await solve(source, { threads: 1 });
      expect(outcome).toBe("INFEASIBLE");
      expect(conflicts).not.toEqual([]);
      return;
    }
    const { schedule } = await solved(source, { gap: 1e-6 });
    expect(schedule.cost.total).toBeCloseTo(optimum, 2);
    expect(schedule.lowerBound).toBeCloseTo(optimum, 2);
  });
  expect(outcomes).toEqual(new Set([true, false]));
});

test("hydrothermal cases cost no more than the best enumerated schedule, and their bound lies below it", async () => {
  await forSeedsInTurn(8, async ({ real, pick }) => {
    const group = {
      name: "G1",
      count: 2,
      zonesMw: [[22, 50]],
      maxFlowM3s: 60,
      penstockLoss: 5e-4,
      efficiency: [0.5, 0.017, 0, 0, -1.8e-4],
    };
    const plant = { subsystem: "South", forebayM: 200, tailraceM: [100, real(0, 0.02)], unitGroups: [group] };
    const lake = reservoir({
      plant,
      minVolumeHm3: 50 - real(0.05, 0.5),
      maxVolumeHm3: 50.2,
      inflowM3s: real(10, 50),
    });
    const coal = thermalUnit({ maxMw: 200, cost: { polynomial: [real(0, 500), 20, real(0, 0.3)] } });
    const demandMw = [real(60, 150), real(60, 150)];
    const futureCost = [{ constant: 1e6, waterValues: { Lake: pick(-500, 0, 5000, 9000) } }];
    const source = caseOf(demandMw, { reservoirs: [lake], thermalUnits: [coal], futureCost });

    const flows = [0, 30, 36, 42, 48, 54, 60];
    const hours = product([flows, flows, [0, 30]]).filter(([first, second]) => first >= second);
    const candidates = product([hours, hours]).map((day) => {
      const mw = day.map(([a, b, spill]) =>
        [a, b].map((flow) => unitMw(group, flow, plantHeadM(plant, a + b, spill))),
      );
      let volume = 50;
      const units = [0, 1].map((k) => ({
        on: column(day, k).map(Boolean),
        flowM3s: column(day, k),
        mw: column(mw, k),
      }));
      const volumeHm3 = day.map(([a, b, spill]) => (volume += 0.0036 * (lake.inflowM3s - a - b - spill)));
      return {
        thermalUnits: [
          thermalEntry(
            "Coal",
            mw.map(([a, b], t) => demandMw[t] - a - b),
          ),
        ],
        reservoirs: [
          {
            name: "Lake",
            volumeHm3,
            spillM3s: column(day, 2),
            waterValue: [0, 0],
            unitGroups: [{ name: "G1", units }],
          },
        ],
      };
    });
    // The verifier's 0.001 hm³ is worth money at this size, and the bound is for the limits as written.
    const within = (volume) => volume >= lake.minVolumeHm3 && volume <= lake.maxVolumeHm3;
    const best = cheapest(
      source,
      candidates.filter(({ reservoirs }) => reservoirs[0].volumeHm3.every(within)),
    );
    expect(best).toBeLessThan(Infinity);
    const { schedule } = await solved(source, { gap: 1e-4 });
    expect(schedule.lowerBound).toBeLessThanOrEqual(best + 1e-6);
    expect(schedule.cost.total).toBeLessThanOrEqual(best + 1);
    expect(schedule.gap).toBeLessThanOrEqual(1e-4);
  });
});
