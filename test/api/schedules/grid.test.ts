import { beforeAll, expect, test } from "vitest";
import { near } from "../../solver/support/solved.ts";
import { EDIT, refusal, solveCase, storedCase, useServer } from "../../support/api.ts";
import { gridCase } from "../../support/cases.ts";
import { follow } from "../../support/runs.ts";
import { triangle } from "../../support/schedules.ts";
import { finishedRun, runningRun } from "../../support/stored-runs.ts";

const api = useServer({ workers: 1, taskProcesses: 1 });

let run;
beforeAll(async () => {
  const { source, schedule } = triangle();
  run = await finishedRun(api.database, source, schedule);
});

const asking = (fields, id = run.id) => `{ run(id: "${id}") { schedule { ${fields} } } }`;
const ask = async (fields, id?) => (await api.query(asking(fields, id))).run.schedule;
const namesOf = ({ nodes }) => nodes.map(({ name }) => name);

test("a grid's flows, prices and causes are read within a window, from either side", async () => {
  const { grid } = await ask(`grid(window: { fromPeriod: 2 }) {
    lineCounts { total overloaded atRating }
    lines(orderBy: CONGESTION, first: 1) { totalCount nodes { name mw maxMw loading price worstStatus congestionRent } }
    line(name: "BC") { maxLoading periods { period mw maxMw } }
    bus(name: "B") {
      marginalCost energyPrice congestionPrice adjustment meanPrice
      causes { line share } periods { causes { line shiftFactor } }
    }
    deficits { nodes { name deficitMwh } }
    links { name mw priceDifference }
    priceSpreads { subsystem max }
  }`);
  expect(grid).toEqual({
    lineCounts: { total: 3, overloaded: 0, atRating: 1 },
    lines: {
      totalCount: 3,
      nodes: [
        {
          name: "AC",
          mw: near([80, 80]),
          maxMw: [80, 80],
          loading: near([1, 1]),
          price: [90, 30],
          worstStatus: "AT_RATING",
          congestionRent: expect.closeTo(4800),
        },
      ],
    },
    line: {
      maxLoading: null,
      periods: [70, 20].map((mw, i) => ({ period: i + 2, mw: expect.closeTo(mw), maxMw: null })),
    },
    bus: {
      marginalCost: near([50, 50]),
      energyPrice: near([80, 50]),
      congestionPrice: near([-30, 0]),
      adjustment: [0, 0],
      meanPrice: expect.closeTo(50),
      causes: [{ line: "AC", share: near([-30, 0]) }],
      periods: [{ causes: [{ line: "AC", shiftFactor: expect.closeTo(1 / 3) }] }, { causes: [] }],
    },
    deficits: { nodes: [{ name: "Isle", deficitMwh: 2.5 }] },
    links: [{ name: "Cable", mw: [20, 10], priceDifference: near([980, 0]) }],
    priceSpreads: [
      { subsystem: "North", max: near([20, 20]) },
      { subsystem: "South", max: near([1000, 50]) },
    ],
  });
});

test("the server's own process reads no grid to answer for its flows and prices, or to compare it", async () => {
  const { revisionId } = await runningRun(api.database, gridCase());
  api.statements.length = 0;
  await ask(
    "grid { lines { totalCount } buses { totalCount } exchanges { mw } } thermalUnits { marginalCost }",
  );
  await api.query(`{ compareRevisions(before: "${run.revisionId}", after: "${revisionId}") { kind } }`);
  expect(api.statements.filter((sql) => sql.includes('"Grid'))).toEqual([]);
  await ask("system { demandMw }");
  expect(api.statements.filter((sql) => sql.includes('"Grid'))).toHaveLength(1);
});

test("buses are filtered, ordered and paged both ways", async () => {
  const page = async (args) =>
    (
      await ask(
        `grid { buses(orderBy: LOWEST_PRICE, ${args}) { nodes { name } pageInfo { endCursor startCursor hasNextPage } } }`,
      )
    ).grid.buses;
  const first = await page("first: 3");
  const second = await page(`first: 3, after: "${first.pageInfo.endCursor}"`);
  expect([namesOf(first), namesOf(second)]).toEqual([["A", "B", "C"], ["Isle"]]);
  expect([first, second].map(({ pageInfo }) => pageInfo.hasNextPage)).toEqual([true, false]);
  expect(namesOf(await page(`last: 2, before: "${second.pageInfo.startCursor}"`))).toEqual(["B", "C"]);
  expect(namesOf(await page('filter: { subsystem: "South", hasDemand: false }'))).toEqual(["B"]);
  expect(namesOf(await page('filter: { search: "ÍSL" }'))).toEqual(["Isle"]);
});

test.each([
  ['grid { line(name: "ac") { mw } }', 'No line is named "ac". Did you mean "AC"?'],
  ['grid { buses(filter: { subsystem: "Sul" }) { totalCount } }', 'No subsystem is named "Sul".'],
  ["grid { lines(first: 501) { totalCount } }", "A page holds 0 to 500 items, not 501."],
  ['grid { lines(after: "x") { totalCount } }', '"x" is not a cursor of this list.'],
  [
    "grid(window: { fromPeriod: 4 }) { lineCounts { total } }",
    "The window holds none of the horizon's 3 periods.",
  ],
])("%s is refused", async (fields, message) => {
  expect(await refusal(api, asking(fields))).toMatchObject({ code: "BAD_USER_INPUT", message });
});

test("the causes of a whole page of buses cost too much", async () => {
  const fields = "grid { buses(first: 500) { nodes { causes { line } } } }";
  expect(await refusal(api, asking(fields))).toMatchObject({ code: "QUERY_TOO_COSTLY" });
});

test("a unit meets the price at its own bus, and a subsystem's price names its congestion", async () => {
  expect(
    await ask(`thermalUnits(names: ["Dear"]) { bus marginalCost reason totalMargin }
      explainPrices(period: 3) { congestion { energyPrice lines { name share } } setters { name bus } }`),
  ).toMatchObject({
    thermalUnits: [{ bus: "B", marginalCost: near([20, 50, 50]), totalMargin: expect.closeTo(0) }],
    explainPrices: [
      {
        congestion: { energyPrice: expect.closeTo(50), lines: [{ name: "AC", share: expect.closeTo(-30) }] },
      },
      { setters: [{ name: "Dear", bus: "B" }] },
    ],
  });
});

test("each subsystem of a solved grid balances, and a limit on flows has their value", async () => {
  const { runId } = await solveCase(api, gridCase());
  const { subsystems, system, limits, grid } = await ask(
    `subsystems { demandMw hydroMw thermalMw renewableMw storageMw contractMw deficitMw importMw exportMw pumpingMw }
    system { demandMw } limits(limit: 1) { value }
    grid { line(name: "Dam-Capacitor") { mw } links { mw } }`,
    runId,
  );
  for (const { demandMw, exportMw, pumpingMw, ...supplies } of subsystems) {
    const netMw = demandMw.map((_, t) =>
      Object.values(supplies).reduce((sum, mw) => sum + mw[t], -exportMw[t] - pumpingMw[t]),
    );
    expect(netMw).toEqual(near(demandMw, 2));
  }
  expect(system.demandMw).toEqual([240, 260, 302, 332, 290, 238]);
  expect(limits[0].value).toEqual(
    near(
      grid.line.mw.map((mw, t) => mw + 0.5 * grid.links[0].mw[t]),
      2,
    ),
  );
});

test("a line's outage is studied, compared and rolled on", async () => {
  const { startStudy } =
    await api.query(`mutation { startStudy(scenarioId: "${run.scenarioId}", name: "N-1", variations: [
    { name: "AC out", outages: [{ line: "AC", window: { toPeriod: 2 } }] }
  ]) { rows { summary run { id } } } }`);
  const [{ summary, run: varied }] = startStudy.rows;
  expect(summary).toBe("line AC out in periods 1-2");
  await follow(api, varied.id).toEnd();
  const { compareRuns } = await api.query(`{ compareRuns(before: "${run.id}", after: "${varied.id}") {
    inputs { path } dispatch(quantities: [LINE_FLOW], largest: 1) { name after }
  } }`);
  expect(compareRuns).toEqual({
    inputs: [{ path: ["grid", "lines", "AC", "inService"] }],
    dispatch: [{ name: "AB", after: near([90, 100, 0]) }],
  });
  const { rollScenario } = await api.query(
    `mutation { rollScenario(runId: "${varied.id}", fromPeriod: 2) { scenario { id } } }`,
  );
  expect((await storedCase(api, rollScenario.scenario.id)).grid.lines[2].inService).toEqual([0, 1]);
});

test("edits reach buses, lines and links", async () => {
  const edits = [
    { changeBus: { name: "A", set: { name: "Alto" } } },
    { addLine: { name: "Tie", from: "C", to: "Isle", reactance: 0.3 } },
    { removeLink: { name: "Cable" } },
    { setSeries: { kind: "LINE_IN_SERVICE", name: "BC", values: [0], window: { toPeriod: 1 } } },
    { setSeries: { kind: "LINE_RATING", name: "Tie", values: [30] } },
    { changeDetails: { grid: { overloadCost: 300 } } },
  ];
  expect((await api.query(EDIT, { id: run.scenarioId, edits })).editScenario.problems).toEqual([]);
  expect((await storedCase(api, run.scenarioId)).grid).toMatchObject({
    lines: [{ from: "Alto" }, { inService: [0, 1, 1] }, { from: "Alto" }, { name: "Tie", maxMw: 30 }],
    links: [],
    overloadCost: 300,
  });
  const partial = [{ setSeries: { kind: "LINE_RATING", name: "BC", values: [9], window: { toPeriod: 1 } } }];
  expect((await refusal(api, EDIT, { id: run.scenarioId, base: 2, edits: partial })).message).toContain(
    "no rating yet",
  );
});

test("a pruned run is refused, though a process has just read its grid", async () => {
  const query = asking("grid { lineCounts { total } }");
  await api.query(query);
  await api.query(
    'mutation { pruneRuns(finishedBefore: "2999-01-01T00:00:00Z", keepTags: [], dryRun: false) { __typename } }',
  );
  expect(await refusal(api, query)).toMatchObject({ code: "INVALID_STATE" });
});
