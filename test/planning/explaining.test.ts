import { expect, test } from "vitest";
import { explainPrices, explainSpill, explainUnit, solve } from "../../src/index.ts";
import { reservoir, thermalCase, thermalUnit, tinyCase } from "../support/cases.ts";
import { thermalSchedule } from "../support/stored-runs.ts";

const solved = async (source) => [source, (await solve(source, { gap: 0, threads: 1 })).schedule];

test("a price is set by a unit's fuel in one period, and by a water value in another", async () => {
  const run = await solved(tinyCase());
  expect(explainPrices(...run, 1)).toMatchObject([
    {
      marginalCost: expect.closeTo(20),
      setters: [{ kind: "THERMAL", name: "Coal", roomMw: expect.closeTo(20) }],
      next: { kind: "DEFICIT" },
    },
  ]);
  expect(explainPrices(...run, 3)[0].message).toBe(
    "The next MWh comes from the water of Lake, at 32.62 BRL/MWh (8,000 BRL/hm³ over 245.25 MWh/hm³).",
  );
});

test("a full link parts two prices, and each side has its own cause", async () => {
  const source = thermalCase();
  source.subsystems = [
    { name: "South", demandMw: [60, 130, 80] },
    { name: "North", demandMw: 10 },
  ];
  source.renewables = [{ name: "Wind", subsystem: "North", maxMw: [50, 15, 15] }];
  source.interchanges = [{ from: "North", to: "South", maxMw: 25 }];
  const run = await solved(source);
  const link = { from: "North", to: "South", priceDifference: expect.closeTo(20) };
  expect(explainPrices(...run, 1)).toMatchObject([
    { subsystems: ["South"], setters: [{ name: "Coal" }], links: [link] },
    { subsystems: ["North"], setters: [{ kind: "RENEWABLE" }], links: [link] },
  ]);
  expect(explainPrices(...run, 2)).toMatchObject([
    { subsystems: ["South", "North"], setters: [{ name: "Gas" }], links: [] },
  ]);
});

const term = (name, quantity = "THERMAL_MW") => ({ quantity, name });

/** Coal, which must run, and Gas at 50 a MWh plus 100 an hour, with the prices given. */
function gasDay({ gas = {}, states, mw, prices, coalMw = 50, limit, ...more }) {
  const source = {
    ...thermalCase(),
    horizon: { periods: mw.length, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw: mw.map((output) => coalMw + output) }],
    thermalUnits: [thermalUnit({ mustRun: true }), { ...thermalCase().thermalUnits[1], ...gas }],
    ...(limit && { limits: [{ name: "Rule", ...limit.spec }] }),
    ...more,
  };
  const units = { Coal: [mw.map(() => "ON").join(" "), mw.map(() => coalMw)], Gas: [states, mw] };
  const schedule = thermalSchedule(source, units, prices);
  if (limit) schedule.limits = [{ name: "Rule", value: limit.value, price: limit.price }];
  return [source, schedule];
}

test("a limit's price is added to the cost of the sources under it, and a unit that its own limit holds sets nothing", () => {
  const day = { states: "ON", mw: [20], prices: [50] };
  const shared = {
    spec: { terms: [term("Coal"), term("Gas")], max: 70, penalty: 99 },
    value: [70],
    price: [30],
  };
  expect(explainPrices(...gasDay({ ...day, limit: shared }), 1)[0]).toMatchObject({
    setters: [{ name: "Coal", limitCost: 30 }],
    limits: ["Rule"],
  });
  const tied = { spec: { terms: [term("Coal"), term("Gas")], min: 70, max: 70 }, value: [70], price: [0] };
  expect(explainPrices(...gasDay({ ...day, limit: tied }), 1)[0]).toMatchObject({
    setters: [],
    message: expect.stringContaining("No source here"),
  });
  const own = { spec: { terms: [term("Coal")], max: 50 }, value: [50], price: [30] };
  expect(explainPrices(...gasDay({ ...day, limit: own }), 1)[0].setters).toMatchObject([{ name: "Gas" }]);
});

const idling = { states: "ON ON ON", mw: [50, 10, 50], prices: [90, 20, 90] };
const off = { states: "OFF OFF OFF", mw: [0, 0, 0], prices: [20, 55, 20] };

test.each([
  ["BRIDGES", "a stop and a new start would cost 900 $", { ...idling, gas: { startCost: { fixed: 900 } } }],
  ["BRIDGES", "too short for a stop, which takes 2 h", { ...idling, gas: { minDownHours: 2 } }],
  ["NO_RULE", "It loses 400 $ in period 2", idling],
  ["CAPACITY", "room for 5.0 of its 10.0 MW", { ...idling, coalMw: 95 }],
  [
    "SPINNING_RESERVE",
    "Spin would be 20.0 MW short",
    { ...idling, spinningReserves: [{ name: "Spin", requirementMw: [0, 70, 0] }] },
  ],
  [
    "LIMIT",
    "Stopping it would break the limit Rule",
    {
      ...idling,
      limit: { spec: { terms: [term("Gas", "THERMAL_ON")], min: 1 }, value: [1, 1, 1], price: [0, 0, 0] },
    },
  ],
  [
    "RAMP_UP",
    "a start reaches only 10.0 MW",
    { ...idling, states: "OFF ON ON", mw: [0, 10, 50], gas: { startupLimitMw: 10 } },
  ],
  [
    "STOP_COST",
    "a stop would cost 900 $",
    { ...idling, mw: [50, 10, 10], prices: [90, 20, 20], gas: { stopCost: 900 } },
  ],
  ["TOO_DEAR", "costs more than the price", { ...off, prices: [20, 51, 20] }],
  ["START_NOT_REPAID", "would gain 150 $, and a start costs 200 $", off],
  ["START_NOT_REPAID", "would lose 250 $", { ...off, gas: { minUpHours: 2 } }],
  ["NO_ROOM_TO_RUN", "3 h ON would not end before", { ...off, gas: { minUpHours: 3, available: [1, 1, 0] } }],
  ["WOULD_LOWER_PRICE", "would gain 1,900 $", { ...off, prices: [20, 90, 20] }],
  [
    "LIMIT",
    "Running it would break",
    { ...off, limit: { spec: { terms: [term("Gas")], max: 0 }, value: [0, 0, 0], price: [0, 0, 0] } },
  ],
])("a unit is held by %s: %s", (rule, text, day) => {
  expect(explainUnit(...gasDay(day), "Gas")[1]).toMatchObject({
    rule,
    message: expect.stringContaining(text),
  });
});

test("a unit's run is accounted from its start to its stop", () => {
  const day = gasDay({
    states: "OFF ON ON OFF",
    mw: [0, 50, 10, 0],
    prices: [20, 90, 20, 20],
    gas: { stopCost: 30 },
  });
  const periods = explainUnit(...day, "Gas");
  expect(periods.map(({ costPerMwh }) => costPerMwh)).toEqual([52, 52, 60, 52]);
  const run = {
    fromPeriod: 2,
    toPeriod: 3,
    energyMwh: 60,
    revenue: 4700,
    fuelCost: 3200,
    startCost: 230,
    margin: 1270,
  };
  expect(periods.map((period) => period.run)).toEqual([undefined, run, run, undefined]);
});

test.each([
  ["FULL", "AT_CAPACITY", 150, { initialVolumeHm3: 100, inflowM3s: 500 }],
  ["MIN_OUTFLOW", "NO_UNITS", 50, { minOutflowM3s: 30, plant: undefined }],
  ["FULL", "NO_DEMAND", 50, { initialVolumeHm3: 100, inflowM3s: 500 }],
])("spill is explained as %s and %s", async (release, bypass, demandMw, lake) => {
  const source = {
    ...tinyCase(),
    horizon: { periods: 1, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw }],
    thermalUnits: [thermalUnit({ mustRun: true })],
    reservoirs: [JSON.parse(JSON.stringify(reservoir(lake)))],
  };
  expect(explainSpill(...(await solved(source)), "Lake").at(-1)).toMatchObject({
    period: 1,
    release,
    bypass,
  });
});
