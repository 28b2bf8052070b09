import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { validateCase } from "../../src/model/validation/index.ts";
import { solve } from "../../src/solver/index.ts";
import { near, solved } from "./support/solved.ts";

// Small instances of faults that schedulers are known for, each with its right result.

const caseIn = (name) => JSON.parse(readFileSync(new URL(`faults/${name}.json`, import.meta.url), "utf8"));
const warningsOf = (source) =>
  validateCase(source)
    .warnings.map(({ message }) => message)
    .join("\n");
const turbineOf = (schedule) => schedule.reservoirs[0].unitGroups[0].units[0];

test("a turbine runs its three hours in a row", async () => {
  const { on } = turbineOf((await solved(caseIn("hydro-on-off"))).schedule);
  expect(on.map(Number).join("")).toMatch(/^0*1110*$/);
});

describe.each(["DIVING", "AUGMENTED_LAGRANGIAN"])("by %s", (recovery) => {
  const scheduleOf = async (source) => (await solved(source, { recovery })).schedule;

  test("water that no cut values is kept", async () => {
    const { reservoirs, cost } = await scheduleOf(caseIn("spill-empties-reservoir"));
    expect(reservoirs[1].spillM3s).toEqual(near([0, 0, 0, 0]));
    expect(reservoirs[1].volumeHm3[3]).toBeCloseTo(50.49, 2);
    expect(cost.total).toBeCloseTo(603_914.37, 1);
  });

  test("a reservoir spills only once it is full", async () => {
    expect((await scheduleOf(caseIn("spill-before-full"))).reservoirs[0].spillM3s).toEqual(
      near([0, 93.15], 2),
    );
  });

  test("wind is used before worthless water", async () => {
    const schedule = await scheduleOf(caseIn("spill-and-curtail"));
    expect(schedule.renewables[0].mw).toEqual(near([40, 40, 40, 40]));
    expect(turbineOf(schedule).on).not.toContain(true);
    expect(schedule.reservoirs[0].spillM3s).toEqual(near([0, 0, 0, 0]));
  });

  test("a subsystem that can meet its load does not shed it to export", async () => {
    const { subsystems, interchanges } = await scheduleOf(caseIn("deficit-while-exporting"));
    expect(subsystems.map(({ deficitMw }) => deficitMw)).toEqual([near([0, 0]), near([20, 20])]);
    expect(interchanges.map(({ mw }) => mw)).toEqual([near([10, 10]), near([0, 0])]);
  });

  test("the marginal cost at a unit's minimum is that of more load", async () => {
    const { subsystems, cost } = await scheduleOf(caseIn("price-negative-at-minimum"));
    expect(cost.total).toBeCloseTo(4930, 3);
    expect(subsystems[0].marginalCost[0]).toBeCloseTo(10, 3);
  });

  test("the marginal cost when the wind is just used up is that of the next unit", async () => {
    expect((await scheduleOf(caseIn("price-at-kink"))).subsystems[0].marginalCost).toEqual(near([30]));
  });

  test("a reversible station pumps or generates, never both", async () => {
    const source = caseIn("pump-and-generate");
    expect(warningsOf(source)).toContain("reversibleWith");
    source.channels[0].pump.reversibleWith = "Up";
    const schedule = await scheduleOf(source);
    expect(schedule.channels[0].flowM3s).toEqual(near([0]));
    expect(turbineOf(schedule).mw).toEqual(near([20]));
    expect(schedule.cost.total).toBeCloseTo(999_226.2, 1);
  });

  test.each([
    ["outage-tripped-unit", 27_000],
    ["outage-must-run", 10_800],
  ])("%s points to a forced outage, with which it costs %d", async (name, total) => {
    const source = caseIn(name);
    const { outcome, message } = await solve(source, { recovery, threads: 1 });
    expect([outcome, message]).toEqual(["INFEASIBLE", expect.stringContaining("forcedOutage")]);
    const [unit] = source.thermalUnits;
    unit.forcedOutage = unit.available.map((available) => 1 - available);
    delete unit.available;
    expect((await scheduleOf(source)).cost.total).toBeCloseTo(total, 3);
  });

  test("what a derated unit has lost is no spinning reserve", async () => {
    const source = caseIn("derating-counts-as-reserve");
    expect(warningsOf(source)).toContain("availableMw");
    source.thermalUnits[0].availableMw = 60;
    delete source.thermalUnits[0].reserveMw;
    expect((await scheduleOf(source)).cost.total).toBeCloseTo(1050, 3);
  });

  test("a start-up limit that is 0 by default is warned of", async () => {
    const source = caseIn("default-start-limit-zero");
    expect(warningsOf(source)).toMatch(/start-up limit/);
    source.thermalUnits[0].startupLimitMw = 100;
    expect((await scheduleOf(source)).cost.total).toBeCloseTo(1000, 3);
  });

  test("a straight line that rounding has bent is solved, with a warning", async () => {
    const source = caseIn("refused-rounded-line");
    expect(warningsOf(source)).toMatch(/convex|round/);
    expect((await scheduleOf(source)).cost.total).toBeCloseTo(1111.1, 1);
  });
});
