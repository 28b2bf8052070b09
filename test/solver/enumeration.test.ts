import { expect, test } from "vitest";
import { hoursOf } from "../../src/model/periods.ts";
import { forebayM, plantHeadM, storedGainMwh, unitMw } from "../../src/model/physics.ts";
import { transitOf } from "../../src/model/transit.ts";
import { solve } from "../../src/solver/index.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { drawsOf, plain } from "./support/draws.ts";
import { cheapest, column, costOf, product, scheduleOf, thermalEntry } from "./support/enumeration.ts";
import { limitsAround } from "./support/planted-limits.ts";
import { caseOf, solved } from "./support/solved.ts";

// Whole cases against every schedule on a grid. The verifier alone says which are feasible and what they cost.

function randomUnit({ whole, chance, extra, list, pick }, name) {
  const minMw = whole(1, 3);
  const on = chance(0.5);
  return thermalUnit({
    name,
    minMw,
    maxMw: minMw + 2,
    cost: { polynomial: [whole(0, 40), whole(1, 20)] },
    startCost: { fixed: whole(0, 30), cold: whole(0, 30), coolingHours: 2 },
    minUpHours: whole(0, 3),
    minDownHours: whole(0, 2),
    rampUpMwPerHour: whole(1, 3),
    rampDownMwPerHour: whole(1, 3),
    startupLimitMw: minMw + whole(0, 2),
    shutdownLimitMw: minMw + whole(0, 2),
    initial: { on, hours: whole(1, 3), mw: on ? minMw : 0 },
    availableMw: extra(
      0.3,
      list(3, () => minMw + pick([-1, 0, 1, 2, 2])),
    ),
    costFactor: extra(
      0.4,
      list(3, () => pick([0.5, 1, 2])),
    ),
    stopCost: extra(0.4, whole(0, 40)),
    forcedOutage: extra(
      0.2,
      list(3, () => Number(chance(0.3))),
    ),
    mustRun: extra(0.15, on),
    configurationOf: extra(0.3, "Plant"),
  });
}

/** Three periods of whole MW, with every way to meet them. A battery and a contract may stand in for a unit. */
function thermalDays(d, isTrading) {
  const { whole, extra, list, pick } = d;
  const thermalUnits = (isTrading ? ["A", "B"] : ["A", "B", "C"]).map((name) => randomUnit(d, name));
  const demandMw = isTrading ? list(3, () => whole(1, 7)) : [whole(2, 8), whole(1, 11), whole(2, 9)];
  const source = caseOf(demandMw, { thermalUnits });
  source.horizon.durationsMinutes = extra(
    0.4,
    list(3, () => pick([60, 120])),
  );
  const hours = hoursOf(source.horizon);
  const battery = {
    name: "Battery",
    subsystem: "South",
    maxChargeMw: 1,
    maxDischargeMw: 1,
    initialMwh: whole(0, 2),
    maxMwh: 2,
    chargeEfficiency: pick([0.5, 1]),
  };
  const contract = {
    name: "Neighbour",
    subsystem: "South",
    minMw: -1,
    maxMw: 1,
    price: list(3, () => whole(-5, 40)),
  };
  if (isTrading) Object.assign(source, { storages: [battery], contracts: [contract] });

  const trades = isTrading ? list(2, () => [-1, 0, 1]) : [];
  const levels = product([...thermalUnits.map(({ minMw }) => [0, minMw, minMw + 1, minMw + 2]), ...trades]);
  const days = product(
    demandMw.map((demand) => levels.filter((mw) => mw.reduce((a, b) => a + b) === demand)),
  );
  const candidates = days.map((day) => {
    const parts = {
      thermalUnits: thermalUnits.map(({ name }, unit) => thermalEntry(name, column(day, unit))),
    };
    if (!isTrading) return parts;
    let energy = battery.initialMwh;
    const storedMwh = column(day, 2).map((mw, t) => (energy += storedGainMwh(battery, mw, hours[t])));
    const storages = [{ name: "Battery", mw: column(day, 2), storedMwh }];
    return { ...parts, storages, contracts: [{ name: "Neighbour", mw: column(day, 3) }] };
  });
  return { source: plain(source), candidates };
}

/** Adds limits that one of the feasible candidates keeps, and returns the least cost under them. */
function limited(d, source, candidates, count) {
  const feasible = candidates.filter((parts) => costOf(source, parts) < Infinity);
  if (feasible.length > 0 && count > 0)
    source.limits = plain(limitsAround(d, source, scheduleOf(source, d.pick(feasible)), count));
  return cheapest(source, feasible);
}

test("thermal cases reach the enumerated optimum, or are infeasible just when nothing enumerated is feasible", async () => {
  const outcomes = new Set();
  await forSeedsInTurn(60, async (dice) => {
    const { source, candidates } = thermalDays(drawsOf(dice, dice.pick(0, 1, 1)), false);
    const optimum = cheapest(source, candidates);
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
  if (!process.env.SEED) expect(outcomes).toEqual(new Set([true, false]));
});

test("thermal cases with limits, a battery and a contract are solved to an optimum that no enumerated schedule beats", async () => {
  await forSeedsInTurn(40, async (dice) => {
    const d = drawsOf(dice, 0.5);
    const { source, candidates } = thermalDays(d, dice.chance(0.4));
    const best = limited(d, source, candidates, dice.int(1, 3));
    if (best === Infinity) return;
    const { schedule } = await solved(source, { gap: 1e-6 });
    const rounding = 1e-3 + 1e-5 * Math.abs(best);
    expect(schedule.cost.total).toBeLessThanOrEqual(best + rounding);
    expect(schedule.lowerBound).toBeGreaterThanOrEqual(schedule.cost.total - rounding);
    expect(
      (await solved(source, { recovery: "AUGMENTED_LAGRANGIAN" })).schedule.lowerBound,
    ).toBeLessThanOrEqual(best + 1e-6);
  });
});

/** A plant of two units above a pond, from which it may pump, and a thermal unit that makes up the rest. */
function randomRiver({ between, whole, chance, extra, pick }) {
  const group = {
    name: "G1",
    count: 2,
    zonesMw: [[22, 50]],
    maxFlowM3s: 60,
    penstockLoss: 5e-4,
    efficiency: [0.5, 0.017, 0, 0, -1.8e-4],
    startCost: extra(0.6, between(0, 400)),
    initialOnCount: extra(0.7, whole(0, 2)),
  };
  const [risePerM3s, risePerHm3] = [between(0, 2) / 100, between(0.5, 8)];
  const plant = {
    subsystem: "South",
    ...(extra(0.6, { forebayCurveM: [200 - 50 * risePerHm3, risePerHm3] }) ?? { forebayM: 200 }),
    tailraceM: [100, risePerM3s],
    tailracePieces: extra(0.3, [{ fromM3s: 70, tailraceM: [100 - 70 * 0.02, risePerM3s + 0.02] }]),
    unitGroups: [group],
  };
  const lake = reservoir({
    plant,
    minVolumeHm3: 50 - between(0.05, 0.5),
    maxVolumeHm3: 50.2,
    inflowM3s: between(10, 50),
    downstream: { reservoir: "Pond", travelHours: pick([0, 0.5, 3]) },
  });
  const pond = { name: "Pond", minVolumeHm3: 0, maxVolumeHm3: 20, initialVolumeHm3: 10, maxSpillM3s: 0 };
  const pump = {
    subsystem: "South",
    mwPerM3s: between(0.5, 1.2),
    reversibleWith: chance(0.7) ? "Lake" : undefined,
  };
  const source = caseOf([between(60, 150), between(60, 150)], {
    reservoirs: [lake, pond],
    channels: extra(0.4, [{ name: "Pump", from: "Pond", to: "Lake", maxM3s: 20, pump }]),
    thermalUnits: [thermalUnit({ maxMw: 200, cost: { polynomial: [between(0, 500), 20, between(0, 0.3)] } })],
    futureCost: [
      { constant: 1e6, waterValues: { Lake: pick([-500, 0, 5000, 9000]), Pond: pick([0, 2000]) } },
    ],
    valueTravellingWater: extra(0.6, true),
  });
  source.horizon.durationsMinutes = extra(0.4, [pick([30, 60]), pick([45, 90])]);
  return plain(source);
}

/** `day` holds, for each period, the flows of both units, the spill and the flow pumped. */
function riverCandidate({ horizon, subsystems, reservoirs: [lake, pond], channels }, day) {
  const hours = hoursOf(horizon);
  const gained = (initialHm3, netM3s) => {
    let volume = initialHm3;
    return netM3s.map((flow, t) => (volume += 0.0036 * hours[t] * flow));
  };
  const outflowM3s = day.map(([a, b, spill]) => a + b + spill);
  const pumpedM3s = column(day, 3);
  const volumeHm3 = gained(
    50,
    outflowM3s.map((flow, t) => lake.inflowM3s - flow + pumpedM3s[t]),
  );
  const pondM3s = pumpedM3s.map((flow) => -flow);
  transitOf(horizon, lake.downstream.travelHours).arrivals.forEach((arrivals, t) =>
    arrivals.forEach(
      ({ period, share }) => (pondM3s[period] += (share * outflowM3s[t] * hours[t]) / hours[period]),
    ),
  );
  const { plant } = lake;
  const mw = day.map(([a, b, spill], t) => {
    const headM = plantHeadM(
      plant,
      a + b,
      spill,
      forebayM(plant, ((volumeHm3[t - 1] ?? 50) + volumeHm3[t]) / 2),
    );
    return [a, b].map((flow) => unitMw(plant.unitGroups[0], flow, headM));
  });
  const units = [0, 1].map((k) => ({
    on: column(day, k).map(Boolean),
    flowM3s: column(day, k),
    mw: column(mw, k),
  }));
  const restMw = mw.map(
    ([a, b], t) => subsystems[0].demandMw[t] + (channels?.[0].pump.mwPerM3s ?? 0) * pumpedM3s[t] - a - b,
  );
  return {
    thermalUnits: [thermalEntry("Coal", restMw)],
    channels: channels ? [{ name: "Pump", flowM3s: pumpedM3s }] : [],
    reservoirs: [
      {
        name: "Lake",
        volumeHm3,
        spillM3s: column(day, 2),
        waterValue: [0, 0],
        unitGroups: [{ name: "G1", units }],
      },
      {
        name: "Pond",
        volumeHm3: gained(pond.initialVolumeHm3, pondM3s),
        spillM3s: [0, 0],
        waterValue: [0, 0],
        unitGroups: [],
      },
    ],
  };
}

test("hydrothermal cases cost no more than the best enumerated schedule, and their bound lies below it", async () => {
  await forSeedsInTurn(12, async (dice) => {
    const d = drawsOf(dice, dice.pick(0, 1, 1, 1));
    const source = randomRiver(d);
    const [lake] = source.reservoirs;
    const flows = source.channels ? [0, 32, 44, 56] : [0, 30, 36, 42, 48, 54, 60];
    const periods = product([flows, flows, [0, 30], source.channels ? [0, 20] : [0]]).filter(
      ([a, b]) => a >= b,
    );
    // The verifier's 0.001 hm³ is worth money at this size, and the bound is for the limits as written.
    const within = (volume) => volume >= lake.minVolumeHm3 && volume <= lake.maxVolumeHm3;
    const candidates = product([periods, periods])
      .map((day) => riverCandidate(source, day))
      .filter(({ reservoirs }) => reservoirs[0].volumeHm3.every(within));
    const best = limited(d, source, candidates, d.extra(0.7, dice.int(1, 2)) ?? 0);
    expect(best).toBeLessThan(Infinity);
    const { schedule } = await solved(source, { gap: 1e-4 });
    expect(schedule.lowerBound).toBeLessThanOrEqual(best + 1e-6);
    expect(schedule.cost.total).toBeLessThanOrEqual(best + 1);
    expect(schedule.gap).toBeLessThanOrEqual(1e-4);
    expect(
      (await solved(source, { recovery: "AUGMENTED_LAGRANGIAN" })).schedule.lowerBound,
    ).toBeLessThanOrEqual(best + 1e-6);
  });
});
