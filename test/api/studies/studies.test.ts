import { expect, test } from "vitest";
import { refusal, storedCase, useServer } from "../../support/api.ts";
import { thermalCase, tinyCase } from "../../support/cases.ts";
import { follow, importCase } from "../../support/runs.ts";

const api = useServer({ workers: 1, maxQueuedRuns: 8 });

const START_STUDY = `mutation ($id: ID!, $variations: [Variation!]!) {
  startStudy(scenarioId: $id, name: "Sensitivity", options: { gap: 0.0001, timeLimitSeconds: 100 }, variations: $variations) {
    id rows { run { id } }
  }
}`;

async function runStudy(source, variations, rowFields) {
  const id = await importCase(api, source);
  const { startStudy } = await api.query(START_STUDY, { id, variations });
  for (const { run } of startStudy.rows) await follow(api, run.id).toEnd();
  const { study, studies, runs } = await api.query(`{
    study(id: "${startStudy.id}") { pendingRuns rows { ${rowFields} } }
    studies(scenarioId: "${id}") { nodes { name revision { scenario { revisions { totalCount } } } } }
    runs(filter: { studyId: "${startStudy.id}" }) { totalCount }
  }`);
  expect([study.pendingRuns, runs.totalCount]).toEqual([0, variations.length]);
  expect(studies.nodes).toEqual([
    { name: "Sensitivity", revision: { scenario: { revisions: { totalCount: 1 } } } },
  ]);
  expect(await storedCase(api, id)).toEqual(source);
  return study.rows;
}

test("a study gives one table of its variations, compared with the first", async () => {
  const rows = await runStudy(
    thermalCase(),
    [
      { name: "Base" },
      { name: "Peak", demand: [{ factor: 1.1, window: { fromPeriod: 2, toPeriod: 2 } }] },
      { name: "No gas", outages: [{ thermalUnit: "Gas" }] },
      { name: "Loose", options: { gap: 0.5 } },
    ],
    "name summary status cost { total } costChange { fuel } run { options { gap timeLimitSeconds } revision { number } }",
  );
  expect(rows).toMatchObject([
    {
      name: "Base",
      summary: "unchanged",
      cost: { total: expect.closeTo(6900) },
      costChange: { fuel: 0 },
      run: { revision: { number: 1 } },
    },
    {
      summary: "demand × 1.1 in period 2",
      costChange: { fuel: expect.closeTo(13 * 50) },
      run: { revision: { number: null } },
    },
    { summary: "Gas out", status: "INFEASIBLE", cost: null, costChange: null },
    { summary: "gap 0.5", run: { options: { gap: 0.5, timeLimitSeconds: 100 }, revision: { number: 1 } } },
  ]);
});

test("each variation's run pins a revision that holds just its changes", async () => {
  const rows = await runStudy(
    tinyCase(),
    [
      { name: "Dry", inflows: [{ factor: 0.5, names: ["Lake"] }] },
      { name: "Dear", futureCostConstantFactor: 1.5 },
      {
        name: "Repair",
        outages: [{ reservoir: "Lake", units: 1, window: { fromTime: "2025-03-03T02:00" } }],
      },
      { name: "Trip", outages: [{ thermalUnit: "Coal", window: { toPeriod: 1 } }] },
      { name: "Edited", edits: [{ changeThermalUnit: { name: "Coal", set: { maxMw: 110 } } }] },
    ],
    "run { revision { changes { path afterValues } } }",
  );
  expect(
    rows.map(({ run }) =>
      run.revision.changes.map(({ path, afterValues }) => `${path.at(-1)} ${afterValues}`),
    ),
  ).toEqual([
    ["inflowM3s 10"],
    ["constant 1500000"],
    ["availableCount 2,2,1,1"],
    ["available 0,1,1,1", "on null", "hours 0", "mw 0"],
    ["maxMw 110"],
  ]);
});

test("a schedule found without forbidden zones shows its violations against the base", async () => {
  // Coal at its top leaves 10 MW, which is below a hydro unit's zone.
  const source = { ...tinyCase(), subsystems: [{ name: "South", demandMw: 110 }] };
  source.futureCost = [{ constant: 2_000_000, waterValues: { Lake: 16_000 } }];
  const [base, relaxed] = await runStudy(
    source,
    [{ name: "Base" }, { name: "Relaxed", relaxZones: true }],
    "costChange { total } verificationAgainstBase { feasible all: violationCount violationCount(rule: FORBIDDEN_ZONE) }",
  );
  expect(base.verificationAgainstBase).toEqual({ feasible: true, all: 0, violationCount: 0 });
  const { feasible, all, violationCount } = relaxed.verificationAgainstBase;
  expect([feasible, all]).toEqual([false, violationCount]);
  expect(relaxed.costChange.total).toBeLessThan(0);
});

test("a CSV of forecasts starts a run for each, and a bad one names its cell and starts none", async () => {
  const id = await importCase(api, thermalCase());
  const start = async (text) =>
    (
      await api.query(
        `mutation ($id: ID!, $text: String!) {
          startForecastStudy(scenarioId: $id, name: "Load", kind: DEMAND, file: { name: "load.csv", text: $text }) {
            problems { place } study { rows { summary run { variation revision { changes { afterValues } } } } }
          }
        }`,
        { id, text },
      )
    ).startForecastStudy;
  const csv = "period,forecast,South\n1,Low,50\n2,Low,120\n3,Low,70\n1,High,70\n2,High,140\n3,High,90\n";
  expect(await start(csv.replace("120", "12o"))).toEqual({ study: null, problems: [{ place: "cell C3" }] });
  expect(await api.database.run.count({ where: { scenarioId: id } })).toBe(0);

  const { study } = await start(csv);
  expect(
    study.rows.map(({ summary, run }) => [run.variation, summary, run.revision.changes[0]?.afterValues]),
  ).toEqual([
    ["Base", "unchanged", undefined],
    ["Low", "demand of South from load.csv", [50, 120, 70]],
    ["High", "demand of South from load.csv", [70, 140, 90]],
  ]);
  for (const run of await api.database.run.findMany({ where: { scenarioId: id } }))
    await follow(api, run.id).toEnd();
});

test.each([
  [
    [{ name: "Bad", edits: [{ changeThermalUnit: { name: "Coal", set: { maxMw: 1 } } }] }],
    "INVALID_CASE",
    'Variation "Bad": thermalUnits[0].minMw',
  ],
  [
    [{ name: "Bad", inflows: [{ factor: 2, names: ["Lak"] }] }],
    "BAD_USER_INPUT",
    'Variation "Bad": No reservoir is named "Lak"',
  ],
  [[{ name: "Bad", outages: [{}] }], "BAD_USER_INPUT", "An outage names"],
  [[{ name: "Good" }], "BAD_USER_INPUT", 'Two variations are named "Good"'],
  [Array.from({ length: 8 }, (_, i) => ({ name: `${i}` })), "QUEUE_FULL", "at most 8"],
])("a study that cannot start whole stores nothing (%#)", async (more, code, message) => {
  const id = await importCase(api, tinyCase());
  const variations = [{ name: "Good", demand: [{ factor: 1.01 }] }, ...more];
  expect(await refusal(api, START_STUDY, { id, variations })).toMatchObject({
    code,
    message: expect.stringContaining(message),
  });
  expect(await api.database.run.count({ where: { scenarioId: id } })).toBe(0);
  expect(await api.database.revision.count({ where: { scenarioId: id } })).toBe(1);
});
