import { beforeAll, expect, test } from "vitest";
import { MW_PER_M3S_M } from "../../../src/model/physics.ts";
import { verifySchedule } from "../../../src/model/verifier/index.ts";
import { refusal, solveCase, useServer } from "../../support/api.ts";
import { everyFieldCase, thermalCase, thermalUnit } from "../../support/cases.ts";
import { operatedDay } from "../../support/schedules.ts";
import { finishedRun, thermalSchedule } from "../../support/stored-runs.ts";

const api = useServer({ workers: 1 });
let solved;
beforeAll(async () => void (solved = await solveCase(api, everyFieldCase(), { gap: 0.05 })));

const queryOf = (selection, id = solved.runId) => `{ run(id: "${id}") { schedule { ${selection} } } }`;
const read = async (selection, id?) => (await api.query(queryOf(selection, id))).run.schedule;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const near = (values) => values.map((value) => expect.closeTo(value, 2));

test("the stored schedule passes the verifier, and the typed fields hold the file's numbers", async () => {
  const { schedule } = solved;
  const { violations, operatingCost } = verifySchedule(everyFieldCase(), schedule);
  expect(violations).toEqual([]);
  const { reservoirs, formatVersion, ...plain } = schedule;
  expect(formatVersion).toBe(1);
  expect(
    await read(`cost { total fuel startup deficit future } lowerBound gap operatingCost
      subsystems { name deficitMw marginalCost } interchanges { from to mw } renewables { name mw }
      channels { name flowM3s } thermalUnits { name state mw }
      reservoirs { name volumeHm3 spillM3s waterValue } plants { units { on flowM3s mw } }`),
  ).toEqual({
    ...plain,
    operatingCost,
    reservoirs: reservoirs.map((reservoir) => ({ ...reservoir, unitGroups: undefined })),
    plants: reservoirs
      .slice(0, 2)
      .map(({ unitGroups }) => ({ units: unitGroups.flatMap(({ units }) => units) })),
  });
});

test("walking by item and walking by period give the same values", async () => {
  const unit = "plant group number period startsAt on mw flowM3s headM efficiency";
  const { subsystems, periods } = await read(`
    subsystems { plants { units { periods { ${unit} } } } }
    periods { subsystems { plants { units { ${unit} } } } }`);
  const unitsOf = (list) => list.flatMap(({ plants }) => plants.flatMap(({ units }) => units));
  expect(unitsOf(subsystems)).toHaveLength(5);
  periods.forEach((period, t) =>
    expect(unitsOf(period.subsystems)).toEqual(unitsOf(subsystems).map((each) => each.periods[t])),
  );
});

test("totals by technology meet each subsystem's demand and add up to the system's", async () => {
  const sources = "demandMwh hydroMwh thermalMwh renewableMwh pumpingMwh deficitMwh";
  const { subsystems, system } = await read(`system { ${sources} }
    subsystems { ${sources} periods { demandMw hydroMw thermalMw renewableMw importMw exportMw pumpingMw deficitMw } }`);
  for (const p of subsystems.flatMap(({ periods }) => periods))
    expect(
      p.hydroMw + p.thermalMw + p.renewableMw + p.importMw - p.exportMw - p.pumpingMw + p.deficitMw,
    ).toBeCloseTo(p.demandMw, 2);
  for (const key of sources.split(" "))
    expect(system[key]).toBeCloseTo(sum(subsystems.map((each) => each[key])));
  expect(system.demandMwh).toBe((1130 + 6 * 90) / 2);
});

test("head and efficiency explain each running unit's output, and reserves meet what is required", async () => {
  const { plants, spinningReserves } = await read(`spinningReserves { periods { requirementMw providedMw } }
    plants { periods { mw reserveMw requiredReserveMw units { on mw flowM3s headM efficiency } } }`);
  const periods = plants.flatMap((plant) => plant.periods);
  const running = periods.flatMap(({ units }) => units).filter(({ on }) => on);
  expect(running.length).toBeGreaterThan(0);
  expect(running.map(({ mw }) => mw)).toEqual(
    near(running.map((u) => MW_PER_M3S_M * u.efficiency * u.headM * u.flowM3s)),
  );
  for (const { mw, units, reserveMw, requiredReserveMw } of periods) {
    expect(mw).toBeCloseTo(sum(units.map((unit) => unit.mw)));
    expect(reserveMw).toBeGreaterThan(requiredReserveMw - 1e-3);
  }
  for (const { requirementMw, providedMw } of spinningReserves.flatMap((reserve) => reserve.periods))
    expect(providedMw).toBeGreaterThan(requirementMw - 1e-3);
});

test("the units' costs and the active cut make up the cost breakdown", async () => {
  const { cost, thermalUnits, activeCut } = await read(
    "cost { fuel startup future } thermalUnits { totalFuelCost totalStartCost } activeCut { number value cut { constant } }",
  );
  expect(sum(thermalUnits.map((unit) => unit.totalFuelCost))).toBeCloseTo(cost.fuel);
  expect(sum(thermalUnits.map((unit) => unit.totalStartCost))).toBeCloseTo(cost.startup);
  expect(activeCut).toEqual({ number: 1, value: expect.closeTo(cost.future), cut: { constant: 2_000_000 } });
});

test.each([
  ["fromPeriod: 3, toPeriod: 4", [3, 4]],
  ["fromPeriod: 6, toPeriod: 99", [6]],
  ['fromTime: "2025-03-03T23:00", toTime: "2025-03-04T00:00"', [3, 4]],
  ['fromTime: "2025-03-04T02:10:00Z", toTime: "2025-03-04T02:40:00Z"', [3, 4]],
  ['toTime: "2025-03-01"', []],
])("the window { %s } narrows every field below it", async (window, kept) => {
  const { subsystems } = await read(`subsystems(names: "South", window: { ${window} }) {
    periods { period } plants(names: "Lake") { energyMwh units(groups: "G1") { mw } }
  }`);
  const units = solved.schedule.reservoirs[1].unitGroups[0].units.map(({ mw }) => ({
    mw: kept.map((period) => mw[period - 1]),
  }));
  const energyMwh = expect.closeTo(sum(units.flatMap(({ mw }) => mw)) / 2);
  expect(subsystems).toEqual([
    { periods: kept.map((period) => ({ period })), plants: [{ energyMwh, units }] },
  ]);
});

test("names that match nothing are passed over, however many there are", async () => {
  const names = [...Array.from({ length: 40_000 }, (_, i) => `Lake ${i}`), "Lake"];
  const { run } = await api.query(`query ($names: [String!]) ${queryOf("plants(names: $names) { name }")}`, {
    names,
  });
  expect(run.schedule.plants).toEqual([{ name: "Lake" }]);
});

test("a window that cannot be read says why", async () => {
  const messageOf = async (window, id?) =>
    (await refusal(api, queryOf(`periods(window: { ${window} }) { period }`, id))).message;
  expect(await messageOf("fromPeriod: 0")).toContain("counted from 1");
  expect(await messageOf('fromTime: "03/03/2025"')).toContain("not an ISO 8601 time");
  expect(await messageOf('fromTime: "2025-03-03"', (await finishedRun(api.database)).id)).toContain(
    "no start time",
  );
});

test("a thermal unit tells its starts, its reserve, and why it is in each state", async () => {
  const gas = thermalUnit({
    ...thermalCase().thermalUnits[1],
    minUpHours: 2,
    minDownHours: 2,
    startupTrajectoryMw: [5],
    available: [0, 1, 1, 1, 1, 1, 1, 1],
  });
  const gasMw = [0, 5, 30, 10, 10, 0, 0, 0];
  const source = {
    ...thermalCase(),
    horizon: { periods: 8, periodMinutes: 60 },
    subsystems: [{ name: "South", demandMw: gasMw.map((mw) => 100 + mw) }],
    thermalUnits: [thermalUnit({ mustRun: true }), gas],
  };
  const units = {
    Coal: ["ON ON ON ON ON ON ON ON", Array(8).fill(100)],
    Gas: ["OFF STARTING ON ON ON OFF OFF OFF", gasMw],
  };
  const { id } = await finishedRun(
    api.database,
    source,
    thermalSchedule(source, units, [20, 20, 60, 20, 20, 20, 20, 20]),
  );
  const { thermalUnits, activeCut } = await read(
    "activeCut { number } thermalUnits { reason starts startCost reserveMw }",
    id,
  );
  expect(activeCut).toBeNull();
  expect(thermalUnits).toMatchObject([
    { reason: Array(8).fill("MUST_RUN"), starts: 0 },
    {
      reason:
        "UNAVAILABLE TRAJECTORY IN_MERIT MIN_UP_TIME COMMITTED MIN_DOWN_TIME MIN_DOWN_TIME NOT_COMMITTED".split(
          " ",
        ),
      starts: 1,
      startCost: [0, 200, 0, 0, 0, 0, 0, 0],
      reserveMw: [0, 0, 20, 40, 40, 0, 0, 0],
    },
  ]);
});

async function operatedRun() {
  const { source, schedule } = operatedDay();
  return (await finishedRun(api.database, source, schedule)).id;
}

test("storage, contracts, moving head and hydro starts are read over periods of unequal length", async () => {
  const id = await operatedRun();
  const close = (value) => expect.closeTo(value, 6);
  expect(
    await read(
      `id cost { penalty contracts } activeCut { value } periods { hours }
      system { demandMwh storageMwh contractMwh thermalMwh } late: system(window: { fromPeriod: 2 }) { thermalMwh }
      storages { chargeMwh dischargeMwh storedMwh } contracts { cost totalCost }
      plants { forebayM headM starts totalStartCost }
      thermalUnits { reason costPerMwh startCost totalFuelCost totalMargin }`,
      id,
    ),
  ).toEqual({
    id,
    cost: { penalty: 30, contracts: -525 },
    activeCut: { value: close(9725) },
    periods: [{ hours: 0.5 }, { hours: 1.5 }],
    system: { demandMwh: close(191.81616375), storageMwh: 1, contractMwh: -12.5, thermalMwh: 55 },
    late: { thermalMwh: 30 },
    storages: [{ chargeMwh: 5, dischargeMwh: 6, storedMwh: [14, 2] }],
    contracts: [{ cost: [75, -600], totalCost: -525 }],
    plants: [
      { forebayM: [199.55, 196.4].map(close), headM: [99.55, 95.4].map(close), starts: 1, totalStartCost: 7 },
    ],
    thermalUnits: [
      {
        reason: ["MUST_RUN", "UNAVAILABLE"],
        costPerMwh: [44, close(1500 / 70)],
        startCost: [0, 11],
        totalFuelCost: 1100,
        totalMargin: -111,
      },
      {
        reason: ["NOT_COMMITTED", "COMMITTED"],
        costPerMwh: [21, 25],
        startCost: [0, 0],
        totalFuelCost: 750,
        totalMargin: -150,
      },
    ],
  });
});

test("limits tell how they stand, and are filtered and ordered by it within the window", async () => {
  const id = await operatedRun();
  const { all, first, found, paged, periods, limitCounts } = await read(
    `limitCounts { total broken binding }
    all: limits(orderBy: PRESSURE) { name worstStatus unit priceUnit figure max excess status totalPenaltyCost }
    first: limits(status: BROKEN, window: { toPeriod: 1 }) { name }
    found: limits(search: "UPPER") { name }
    paged: limits(orderBy: PRESSURE, offset: 1, limit: 1) { name }
    periods { limits(status: [BROKEN, BINDING], orderBy: PRESSURE) { name price } }`,
    id,
  );
  expect(limitCounts).toEqual({ total: 3, broken: 2, binding: 0 });
  expect(all).toMatchObject([
    {
      name: "Swing",
      unit: "m³/s per h",
      figure: near([20, 33.33]),
      excess: near([0, 8.33]),
      status: ["SLACK", "BROKEN"],
      totalPenaltyCost: expect.closeTo(25),
    },
    { name: "Energy", priceUnit: "$/MWh", figure: [-10.5, -10.5], max: [null, null], totalPenaltyCost: 5 },
    { name: "Reserve", worstStatus: "SLACK" },
  ]);
  const names = (limits) => limits.map(({ name }) => name).join(" ");
  expect([first, found, paged, ...periods.map(({ limits }) => limits)].map(names)).toEqual([
    "Energy",
    "Reserve Swing",
    "Energy",
    "Energy",
    "Swing Energy",
  ]);
  expect((await refusal(api, queryOf("limits(offset: -1) { name }", id))).code).toBe("BAD_USER_INPUT");
});

test("a price and a unit are explained, and a question that fits nothing says why", async () => {
  const id = await operatedRun();
  expect(
    await read(
      `explainPrices(period: 2) { subsystems setters { name } limits { name period price } }
      explainUnit(name: "Coal", window: { fromPeriod: 2 }) { period rule } explainSpill(name: "Upper") { period }`,
      id,
    ),
  ).toEqual({
    explainPrices: [
      {
        subsystems: ["South"],
        setters: [{ name: "Battery" }],
        limits: [
          { name: "Energy", period: 2, price: 10 },
          { name: "Swing", period: 2, price: 2 },
        ],
      },
    ],
    explainUnit: [{ period: 2, rule: "FORCED_OUTAGE" }],
    explainSpill: [],
  });
  expect(await refusal(api, queryOf('explainUnit(name: "coal") { rule }', id))).toEqual({
    code: "BAD_USER_INPUT",
    message: 'No thermal unit is named "coal". Did you mean "Coal"?',
  });
  expect((await refusal(api, queryOf("explainPrices(period: 3) { message }", id))).message).toContain(
    "1 to 2",
  );
});
