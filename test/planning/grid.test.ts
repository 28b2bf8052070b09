import { expect, test } from "vitest";
import {
  compareCases,
  compareSchedules,
  editCase,
  explainPrices,
  explainUnit,
  readGrid,
  rollCase,
  solve,
  validateCase,
  varyCase,
} from "../../src/index.ts";
import { networksOf } from "../../src/model/grid/network.ts";
import { at } from "../../src/model/series.ts";
import { forSeedsInTurn } from "../solver/subproblems/seeds.ts";
import { linearGridCase } from "../solver/support/random-grid.ts";
import { near } from "../solver/support/solved.ts";
import { gridCase, thermalCase } from "../support/cases.ts";
import { triangle } from "../support/schedules.ts";

const solved = async (source) => [source, (await solve(source, { gap: 0, threads: 1 })).schedule];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const namesOf = (items) => items.map(({ name }) => name);

test("flows, prices and their causes are those worked out on paper", () => {
  const { source, schedule } = triangle();
  const grid = readGrid(source, schedule);
  expect(grid.line("AB")).toMatchObject({
    mw: near([30, 10, 0]),
    loading: near([0.3, 0.1, 0]),
    status: ["FREE", "FREE", "OUT"],
  });
  expect(grid.line("BC")).toMatchObject({
    mw: near([30, 70, 20]),
    maxMw: [null, null, null],
    price: [0, 0, 0],
  });
  expect(grid.lines({ orderBy: "CONGESTION" })).toMatchObject([
    { name: "AC", worstStatus: "AT_RATING", congestedPeriods: 2, congestionRent: expect.closeTo(4800) },
    { name: "AB" },
    { name: "BC", maxLoading: undefined },
  ]);
  expect(namesOf(grid.lines({ status: ["OUT"], window: { fromPeriod: 3 } }))).toEqual(["AB"]);
  expect(namesOf(grid.lines({ subsystem: "North", bus: "C" }))).toEqual(["AC"]);

  // All of the ring's load is at C, so its price is the energy price.
  expect(grid.bus("A")).toMatchObject({
    energyPrice: near([20, 80, 50]),
    congestionPrice: near([0, -60, -30]),
  });
  expect(grid.causes("B")).toMatchObject([
    { line: "AC", shiftFactor: near([1 / 3, 1 / 3, 0]), share: near([0, -30, 0]) },
  ]);
  expect(grid.causes("B", { fromPeriod: 3 })).toEqual([]);
  expect(namesOf(grid.buses({ orderBy: "HIGHEST_PRICE" }))).toEqual(["Isle", "C", "B", "A"]);
  expect(grid.buses({ hasDeficit: true })).toMatchObject([{ name: "Isle", deficitMwh: 2.5, maxPrice: 1000 }]);
  expect(grid.priceSpreads()[1]).toMatchObject({
    min: near([20, 50, 20]),
    median: near([20, 80, 50]),
    high: near([20, 1000, 50]),
    dearestBus: ["B", "Isle", expect.any(String)],
  });
  expect(grid.links()).toMatchObject([{ name: "Cable", priceDifference: near([0, 980, 0]) }]);
  expect(grid.exchanges()).toEqual([{ from: "North", to: "South", mw: near([100, 110, 90]) }]);
});

test("an overload comes first, and a unit at another subsystem's bus counts as an exchange", () => {
  const { source, schedule } = triangle();
  Object.assign(source.grid, { overloadCost: 10 }).lines[0].maxMw = 25;
  source.thermalUnits[1].subsystem = "North";
  const grid = readGrid(source, schedule);
  expect(grid.lines({ orderBy: "CONGESTION" })[0]).toMatchObject({
    name: "AB",
    worstStatus: "OVERLOADED",
    overloadMwh: expect.closeTo(2.5),
  });
  expect(grid.exchanges()[0].mw).toEqual(near([100, 170, 110]));
});

test("a spare bus that nothing feeds is not the dearest of its subsystem", () => {
  const { source, schedule } = triangle();
  source.grid.buses.push({ name: "Spare", subsystem: "South" });
  schedule.grid.prices.references.push({ bus: "Spare", price: [1000, 1000, 1000] });
  const grid = readGrid(source, schedule);
  expect(grid.buses({ orderBy: "HIGHEST_PRICE" }).at(-1)).toMatchObject({
    name: "Spare",
    meanPrice: 1000,
    isDead: true,
  });
  expect(grid.priceSpreads()[1].max).toEqual(near([20, 1000, 50]));
  expect(explainPrices(source, schedule, 1)[0].message).toMatch(/^The next MWh comes from/);
});

test("what cannot be read is refused by name, and another program's schedule still gives its flows", () => {
  const { source, schedule } = triangle();
  expect(() => readGrid(source, schedule).bus("isle")).toThrow(
    'No bus is named "isle". Did you mean "Isle"?',
  );
  expect(() => readGrid(thermalCase(), schedule)).toThrow("This case has no grid.");
  expect(() => readGrid(source, { ...schedule, thermalUnits: [] })).toThrow("does not fit the case");
  delete schedule.grid.prices;
  expect(readGrid(source, schedule).line("AC").mw).toEqual(near([60, 80, 80]));
  expect(() => readGrid(source, schedule).bus("A")).toThrow("no grid.prices");
  expect(explainUnit(source, schedule, "Cheap")[1].marginalCost).toBe(20);
  expect(explainPrices(source, schedule, 1)[0].setters).toMatchObject([{ name: "Cheap" }]);
});

/** The same schedule of the same grid, whose islands now have other first buses. */
function withBusesReversed(source, schedule) {
  const before = readGrid(source, schedule);
  const grid = { ...source.grid, buses: source.grid.buses.toReversed() };
  const networks = networksOf(grid, source.horizon.periods);
  const references = grid.buses.map(({ name }, bus) => {
    const { energyPrice, congestionPrice } = before.bus(name);
    return {
      bus: name,
      price: networks.map((network, t) =>
        network.references.includes(bus) ? energyPrice[t] + congestionPrice[t] : 0,
      ),
    };
  });
  return [
    { ...source, grid },
    { ...schedule, grid: { ...schedule.grid, prices: { ...schedule.grid.prices, references } } },
  ];
}

test("on random grids the parts of each price add up, whatever the order of the buses, and each subsystem balances", async () => {
  const seen = new Set();
  await forSeedsInTurn(30, async (dice) => {
    const source = linearGridCase(dice);
    const [, schedule] = validateCase(source).case ? await solved(source) : [];
    if (!schedule) return;
    const [grid, reversed] = [readGrid(source, schedule), readGrid(...withBusesReversed(source, schedule))];
    const buses = source.grid.buses.map(({ name }) => grid.bus(name));
    for (const { name, marginalCost, energyPrice, congestionPrice, adjustment } of buses) {
      const causes = grid.causes(name);
      const shares = marginalCost.map((_, t) => sum(causes.map(({ share }) => share[t])));
      expect(shares.map((share, t) => energyPrice[t] + share + adjustment[t])).toEqual(near(marginalCost, 5));
      expect(reversed.bus(name)).toMatchObject({
        energyPrice: near(energyPrice, 5),
        congestionPrice: near(congestionPrice, 5),
      });
      if (causes.length > 1) seen.add("causes");
      for (const value of adjustment) if (Math.abs(value) > 1) seen.add(value < 0 ? "cap" : "kink");
    }
    for (let t = 0; t < source.horizon.periods; t++) {
      expect(sum(buses.map((bus) => Math.max(0, bus.demandMw[t]) * bus.congestionPrice[t]))).toBeCloseTo(
        0,
        4,
      );
      for (const { name } of source.subsystems) {
        const own = (list) =>
          source[list].flatMap((item, i) => (item.subsystem === name ? schedule[list][i].mw[t] : []));
        const servedMw = sum(
          buses.map((bus) => (bus.subsystem === name ? bus.demandMw[t] - bus.deficitMw[t] : 0)),
        );
        const importMw = sum(grid.exchanges().map(({ to, mw }) => (to === name ? mw[t] : -mw[t])));
        expect(sum([...own("thermalUnits"), ...own("renewables"), importMw])).toBeCloseTo(servedMw, 2);
      }
      for (const { subsystems, congestion } of explainPrices(source, schedule, t + 1)) {
        const isPlain = buses.every((bus) => !subsystems.includes(bus.subsystem) || bus.adjustment[t] === 0);
        if (congestion && isPlain) expect(congestion.adjustment).toBeCloseTo(0, 2);
      }
    }
  });
  expect([...seen].sort()).toEqual(["cap", "causes", "kink"]);
});

test("a subsystem's price names its congestion, and each source is judged at its own bus", () => {
  const { source, schedule } = triangle();
  expect(namesOf(explainPrices(source, schedule, 1).flatMap(({ setters }) => setters))).toEqual(["Cheap"]);
  const [north, south] = explainPrices(source, schedule, 2);
  expect(north.message).toBe(
    "Congestion on AC (-60.00) takes 60.00 BRL/MWh off an energy price of 80.00 BRL/MWh. " +
      "The next MWh comes from the thermal unit Cheap, at 20.00 BRL/MWh. At the limit: Cable.",
  );
  expect(south).toMatchObject({
    setters: [
      { kind: "DEFICIT", bus: "Isle", mw: 5 },
      { name: "Dear", bus: "B", busPrice: expect.closeTo(50) },
    ],
    links: [{ name: "Cable", from: "A", to: "Isle", priceDifference: 980 }],
    congestion: { cheapestBus: "B", dearestBus: "Isle", lines: [{ name: "AC", share: 0, linePrice: 90 }] },
    message: expect.stringMatching(
      /^This is a mean of bus prices, from 50.00 BRL\/MWh at B to 1,000.00 BRL\/MWh at Isle. Congestion on AC /,
    ),
  });
  expect(explainUnit(source, schedule, "Dear").map(({ marginalCost }) => marginalCost)).toEqual(
    near([20, 50, 50]),
  );
});

test.each([
  [
    "a line needs it",
    {},
    {
      rule: "LINE_RATING",
      by: "AC",
      message: "Without it the line AC would carry at least 100.0 MW, against a rating of 80.0 MW.",
    },
  ],
  ["wind beside the load could replace it", { windMw: 40 }, { rule: "NO_RULE" }],
  [
    "too little wind could",
    { windMw: 15 },
    { rule: "LINE_RATING", message: expect.stringContaining("at least 90.0 MW") },
  ],
  [
    "the rest is too small",
    { cheapMw: 120 },
    { rule: "CAPACITY", message: expect.stringContaining("room for 40.0 of its 70.0 MW") },
  ],
])("a unit that runs at a loss: %s", (_, { windMw = 0, cheapMw = 200 }, answer) => {
  const { source, schedule } = triangle();
  source.grid.buses[2].demandMw = 150;
  source.renewables = [{ name: "Wind", subsystem: "South", bus: "C", maxMw: windMw }];
  source.grid.links[0].minMw = source.grid.links[0].maxMw = source.grid.buses[3].demandMw = 0;
  Object.assign(source.thermalUnits[0], { maxMw: cheapMw });
  Object.assign(source.thermalUnits[1], { mustRun: false, minMw: 70, shutdownLimitMw: 200 });
  delete source.grid.lines[0].inService;
  schedule.thermalUnits.forEach((unit, i) => unit.mw.fill([80, 70][i]));
  schedule.renewables = [{ name: "Wind", mw: [0, 0, 0] }];
  schedule.grid = {
    links: [{ name: "Cable", mw: [0, 0, 0] }],
    deficits: [],
    lines: [],
    prices: { ...schedule.grid.prices, lines: [] },
  };
  expect(explainUnit(source, schedule, "Dear")[1]).toMatchObject(answer);
});

test.each([
  ["Subsystem", "South"],
  ["Bus", "Dam"],
  ["Bus", "Sé"],
  ["Bus", "Port"],
  ["Line", "Dam-Capacitor"],
  ["Link", "Cable"],
])("every reference follows the renamed %s %s", (kind, name) => {
  const renamed = editCase(gridCase(), [{ [`change${kind}`]: { name, set: { name: "Novo" } } }]);
  expect(renamed).toEqual(JSON.parse(JSON.stringify(gridCase()).replaceAll(`"${name}"`, '"Novo"')));
});

test("buses, lines and links are added and removed, and each change shows by name", () => {
  const edited = editCase(gridCase(), [
    { addBus: { name: "Mine", subsystem: "South", demandMw: 5 } },
    { addLine: { name: "Spur", from: "Port", to: "Mine", reactance: 0.2 } },
    { removeLine: { name: "Dam-Capacitor", withTerms: true } },
    { changeLink: { name: "Cable", set: { minMw: null } } },
    { changeDetails: { grid: { overloadCost: 50 } } },
    {
      changeReservoir: {
        name: gridCase().reservoirs[1].name,
        set: { plant: { buses: [{ bus: "Port", weight: 3 }] } },
      },
    },
  ]);
  expect(
    compareCases(gridCase(), edited).map(({ kind, path }) => `${kind} ${path.slice(-3).join("/")}`),
  ).toEqual([
    "REMOVED plant/buses/Dam",
    expect.stringMatching(/^REMOVED .*terms\/LINE_MW Dam-Capacitor$/),
    "ADDED grid/buses/Mine",
    "REMOVED grid/lines/Dam-Capacitor",
    "ADDED grid/lines/Spur",
    "REMOVED links/Cable/minMw",
    "CHANGED grid/overloadCost",
  ]);
  expect(() => editCase(gridCase(), [{ removeBus: { name: "Isle" } }])).toThrow(/Isle/);
});

test("a subsystem's demand is shared among its buses, and a name may be a bus's", () => {
  const { source } = triangle();
  const demands = ({ grid }) => grid.buses.map(({ demandMw }) => demandMw);
  const set = (name, values, window?, base = source) =>
    demands(editCase(base, [{ setSeries: { kind: "DEMAND", name, values, window } }]));
  expect(set("South", [350, 55], { fromPeriod: 2 })).toEqual([
    undefined,
    undefined,
    [90, 300, 50],
    [10, 50, 5],
  ]);
  expect(set("South", [100, 175, 110])).toEqual(demands(source));
  expect(set("North", 7)[0]).toBe(7);
  expect(set("B", 3)).toEqual(demands(source).with(1, 3));
  // The isle's fixed supply in period 6 stays.
  expect(
    set("São Paulo", 98, { fromPeriod: 6 }, gridCase())
      .slice(3)
      .map((mw) => at(mw, 5)),
  ).toEqual([100, -2]);
  source.grid.buses[1].subsystem = "North";
  expect(() => set("North", 7)).toThrow('No bus of "North" has any demand');

  const scaled = varyCase(source, {
    demand: [{ factor: 2, names: ["South", "Isle"], window: { toPeriod: 1 } }],
  }).case;
  expect(demands(scaled).slice(2)).toEqual([
    [180, 150, 100],
    [20, 25, 10],
  ]);
  expect(scaled.subsystems).toEqual(source.subsystems);
});

test("an outage opens a line or a link, and waives the flow that it owed", () => {
  const { source } = triangle();
  source.limits = [
    { name: "Export", terms: [{ quantity: "LINE_MW", name: "AB", coefficient: -1 }], max: -5 },
  ];
  const { case: varied, summary } = varyCase(source, {
    outages: [
      { line: "AB", window: { toPeriod: 1 } },
      { link: "Cable", window: { fromPeriod: 3 } },
    ],
    lineRatings: [{ factor: 1.5 }],
  });
  expect(varied.grid.lines).toMatchObject([{ inService: [0, 1, 0], maxMw: 150 }, {}, { maxMw: 120 }]);
  expect([varied.grid.links[0].maxMw, varied.limits[0].max]).toEqual([
    [20, 20, 0],
    [0, -5, -5],
  ]);
  expect(summary).toBe(
    "line rating × 1.5; line AB out in period 1, which waives the maximum of Export; link Cable out in period 3",
  );
  expect(() => varyCase(source, { outages: [{ line: "AB", link: "Cable" }] })).toThrow("names nothing else");
  expect(() => varyCase(source, { lineRatings: [{ factor: 2, names: ["BC"] }] })).toThrow(
    '"BC" has no rating',
  );
  expect(() => varyCase(source, { interchanges: [{ factor: 2 }] })).toThrow("has no interchanges");
  expect(() => varyCase(thermalCase(), { outages: [{ line: "AB" }] })).toThrow("has no grid");
});

test("two runs are compared by their flows and bus prices", async () => {
  const { source, schedule } = triangle();
  const [varied, after] = await solved(varyCase(source, { lineRatings: [{ factor: 2 }] }).case);
  const compare = (wanted, options) =>
    compareSchedules(schedule, after, wanted, { cases: [source, varied], ...options });
  expect(compare(["LINE_FLOW", "BUS_PRICE", "LINE_PRICE"], { largest: 1 })).toMatchObject([
    { quantity: "LINE_FLOW", name: "AB", periods: [2], after: near([30, 50, 0]) },
    { quantity: "BUS_PRICE", name: "C", before: near([20, 80, 50]), after: near([20, 20, 20]) },
    { quantity: "LINE_PRICE", name: "AC", after: [0, 0, 0] },
  ]);
  expect(compare(null, { names: ["B"] })).toMatchObject([
    { quantity: "BUS_PRICE", maxDifference: expect.closeTo(30) },
  ]);
  expect(() => compareSchedules(schedule, after, ["LINE_FLOW"])).toThrow("cases");
});

test("rolling on shifts the grid's series, and a limit on a flow's change starts from the last flow", () => {
  const { source, schedule } = triangle();
  source.limits = [
    {
      name: "Ramp",
      on: "CHANGE",
      terms: [
        { quantity: "LINE_MW", name: "BC" },
        { quantity: "LINK_MW", name: "Cable" },
      ],
      max: 200,
    },
  ];
  source.grid.lines[2].maxMw = [80, 80, 85];
  source.grid.links[0].maxMw = [20, 20, 15];
  const { grid, limits } = rollCase(source, schedule, { fromPeriod: 3, periods: 2, extension: "HOLD_LAST" });
  expect([grid.buses[2].demandMw, grid.lines[0].inService, grid.lines[2].maxMw, grid.links[0].maxMw]).toEqual(
    [
      [100, 100],
      [0, 0],
      [85, 85],
      [15, 15],
    ],
  );
  expect(limits[0].initial).toBeCloseTo(70 + 20);
});
