import { expect, test } from "vitest";
import { solveCase, useServer } from "../../support/api.ts";
import { everyFieldCase, reservoir, thermalUnit } from "../../support/cases.ts";
import { finishedRun } from "../../support/stored-runs.ts";

const api = useServer({ workers: 1, maxQueryCost: 1e9 });

// Each is one chain of reads. Two chains that share a table may or may not share a batch, by their timing.
const nestedQueries = {
  "the schedules": `runs(first: 2) { totalCount nodes { schedule { subsystems { plants { units { periods { mw } } } } } } }`,
  "the periods": `runs(first: 2) { nodes { schedule { periods { thermalUnits { mw reason } } } } }`,
  "the cases":
    "revisions(first: 2) { nodes { scenario { case { reservoirs { plant { unitGroups { name } } } } } } }",
  "the files": "runs(first: 2) { nodes { revision { document } } }",
  "the events":
    "runs(first: 2) { nodes { events(first: 5) { nodes { ... on FinishedEvent { run { multipliers { name } } } } } } }",
};

async function statementsFor(selection, scenarios) {
  // The server's own housekeeping goes on meanwhile, so take the quietest of a few tries.
  const counts = [];
  for (let i = 0; i < 3; i++) {
    api.statements.length = 0;
    const { scenarios: page } = await api.query(
      `{ scenarios(last: ${scenarios}) { nodes { ${selection} } } }`,
    );
    counts.push(api.statements.filter((sql) => !sql.includes("ApiKey")).length);
    expect(page.nodes).toHaveLength(scenarios);
  }
  return Math.min(...counts);
}

test("the number of statements for a nested query does not grow with its rows", async () => {
  const larger = everyFieldCase();
  for (let i = 0; i < 6; i++) {
    larger.reservoirs.push(reservoir({ name: `Lake ${i}` }));
    for (const cut of larger.futureCost) cut.waterValues[`Lake ${i}`] = 1000 + 100 * i;
    larger.thermalUnits.push(thermalUnit({ name: `Coal ${i}`, initial: { on: false, hours: 1, mw: 0 } }));
  }
  await finishedRun(
    api.database,
    everyFieldCase(),
    (await solveCase(api, everyFieldCase(), { gap: 1 })).schedule,
  );
  const { schedule } = await solveCase(api, larger, { gap: 1 });
  expect(schedule.reservoirs).toHaveLength(9);
  for (let i = 0; i < 6; i++) {
    const { scenarioId } = await finishedRun(api.database, larger, schedule);
    await finishedRun(api.database, larger, schedule, { scenarioId });
  }
  for (const [name, selection] of Object.entries(nestedQueries)) {
    const forTwo = await statementsFor(selection, 2);
    expect(forTwo, name).toBeGreaterThan(2);
    expect(await statementsFor(selection, 9), name).toBe(forTwo);
  }
});
