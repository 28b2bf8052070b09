import { expect, test } from "vitest";
import { busPricer } from "../../src/model/grid/bus-prices.ts";
import { networkAt } from "../../src/model/grid/network.ts";
import { validateCase } from "../../src/model/validation/index.ts";
import { solve } from "../../src/solver/index.ts";
import { reservoir, thermalUnit } from "../support/cases.ts";
import { forSeedsInTurn } from "./subproblems/seeds.ts";
import { angleOptimum } from "./support/angle-lp.ts";
import { linearGridCase } from "./support/random-grid.ts";
import { near, solved } from "./support/solved.ts";

/** In MW: well short of the next corner of a case whose figures are multiples of ten. */
const NUDGE = 0.001;

const pricesAt = (source, { grid }, t) =>
  Array.from(busPricer(source, grid.prices)(networkAt(source.grid, t), t).marginalCost);

test("random grids have the optimum of the LP in bus angles, and each bus the cost of more load", async () => {
  const seen = new Set();
  await forSeedsInTurn(70, async (dice) => {
    const source = linearGridCase(dice);
    const { periods, periodMinutes } = source.horizon;
    const optima = await Promise.all([...Array(periods).keys()].map((t) => angleOptimum(source, t)));
    if (optima.includes(Infinity)) {
      if (validateCase(source).problems.length > 0) return;
      const { outcome, conflicts } = await solve(source, { threads: 1 });
      expect(outcome).toBe("INFEASIBLE");
      const named = new Set(conflicts.flatMap((conflict) => conflict.periods));
      expect(optima.map((_, t) => named.has(t + 1))).toEqual(optima.map((cost) => cost === Infinity));
      return void seen.add(conflicts[0].kind);
    }
    const { schedule } = await solved(source, { gap: 1e-9 });
    const optimum = (optima.reduce((a, b) => a + b) * periodMinutes) / 60;
    expect([schedule.cost.total, schedule.lowerBound]).toEqual(near([optimum, optimum], 2));
    const t = dice.int(0, periods - 1);
    for (const [bus, price] of pricesAt(source, schedule, t).slice(0, 9).entries()) {
      const cost = await angleOptimum(source, t, { bus: `B${bus}`, mw: NUDGE });
      if (cost < Infinity) expect(price, `bus ${bus}`).toBeCloseTo((cost - optima[t]) / NUDGE, 1);
    }
    for (const [kind, list] of Object.entries({ ...schedule.grid, kinks: schedule.grid.prices.buses }))
      if (list.length > 0) seen.add(kind);
  });
  if (!process.env.SEED)
    expect([...seen]).toEqual(expect.arrayContaining(["LINE", "SUPPLY_SHORT", "deficits", "lines", "kinks"]));
});

const unit = (name, bus, price, maxMw = 500) =>
  thermalUnit({
    name,
    bus,
    minMw: 0,
    maxMw,
    mustRun: true,
    cost: { polynomial: [0, price] },
    initial: { on: true, hours: 1, mw: 0 },
  });

/** A triangle of equal lines: two thirds of the power from Mine to Town take the direct one. */
function triangle(demandMw, thermalUnits, grid = {}) {
  const line = (from, to, maxMw) => ({ name: `${from}-${to}`, from, to, reactance: 0.1, maxMw });
  return {
    formatVersion: 1,
    name: "Triangle",
    horizon: { periods: demandMw.length, periodMinutes: 60 },
    subsystems: [{ name: "South" }],
    thermalUnits,
    grid: {
      buses: [
        { name: "Mine", subsystem: "South" },
        { name: "Port", subsystem: "South", demandMw: 0 },
        { name: "Town", subsystem: "South", demandMw },
      ],
      lines: [line("Mine", "Town", 80), line("Mine", "Port", 999), line("Port", "Town", 999)],
      ...grid,
    },
  };
}

test("a full line in a loop makes a bus dearer than every unit", async () => {
  const source = triangle([90, 150], [unit("Coal", "Mine", 10), unit("Gas", "Port", 30)]);
  const { schedule, result } = await solved(source);
  expect(schedule.thermalUnits.map(({ mw }) => mw)).toEqual([near([90, 90]), near([0, 60])]);
  expect(pricesAt(source, schedule, 1)).toEqual(near([10, 30, 50]));
  expect(schedule.subsystems[0].marginalCost).toEqual(near([10, 50]));
  expect(schedule.grid.lines).toEqual([{ name: "Mine-Town", mw: near([60, 80]), price: near([0, 60]) }]);
  expect(result.multipliers).toContainEqual({ kind: "ENERGY", names: ["South"], values: near([10, 50]) });
});

test("a line that cannot hold is named with its periods, and is a penalty once it has a price", async () => {
  const units = [unit("Coal", "Mine", 10)];
  const { conflicts } = await solve(triangle([90, 150, 135], units), { threads: 1 });
  expect(conflicts).toEqual([
    {
      kind: "LINE",
      name: "Mine-Town",
      periods: [2, 3],
      amount: 20,
      message:
        'Line "Mine-Town" cannot be kept within its rating in periods 2-3: it carries up to 20 MW too much.',
    },
  ]);
  const { schedule } = await solved(triangle([90, 150, 135], units, { overloadCost: 300 }));
  expect(schedule.cost.penalty).toBeCloseTo(9000, 3);
  expect(schedule.subsystems[0].marginalCost).toEqual(near([10, 210, 210]));
});

test("an island that an outage leaves short is named by its first bus", async () => {
  const source = triangle([50, 50], [unit("Coal", "Mine", 10), unit("Diesel", "Town", 90, 20)]);
  for (const line of source.grid.lines) if (line.to === "Town") line.inService = [1, 0];
  const { conflicts } = await solve(source, { threads: 1 });
  expect(conflicts.map(({ message }) => message)).toEqual([
    'The island of bus "Town" cannot meet its demand in period 2: it lacks up to 30 MW.',
  ]);
});

test("a link beside free lines stays still", async () => {
  const links = [{ name: "Cable", from: "Mine", to: "Town", minMw: -200, maxMw: 200 }];
  const source = triangle([60, 150, 90, 150, 150, 60], [unit("Coal", "Mine", 10)], { links });
  const [{ mw }] = (await solved(source)).schedule.grid.links;
  expect(Math.max(...mw)).toBeCloseTo(30, 3);
  expect(Math.min(...mw)).toBeGreaterThan(-1e-6);
});

test("a plant behind a full line keeps its water for the periods in which the line has room", async () => {
  const source = triangle([150, 150], [unit("Gas", "Town", 100)]);
  source.grid.lines[0].maxMw = [20, 999];
  source.reservoirs = [reservoir()];
  source.reservoirs[0].plant.buses = [{ bus: "Mine", weight: 1 }];
  const { schedule } = await solved(source);
  const [first, second] = schedule.thermalUnits[0].mw;
  expect(first).toBeGreaterThanOrEqual(120 - 1e-3);
  expect(second).toBeLessThan(100);
});
