import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { collect, useServer } from "../support/api.ts";
import { referenceCase } from "../support/cases.ts";
import { follow } from "../support/runs.ts";

const api = useServer({ workers: 1 });

const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
const unused = new Map(
  [...page.matchAll(/```graphql\n(\w+ (\w+)[^`]*)```/g)].map(([, text, name]) => [name, text]),
);

function recipe(name) {
  const text = unused.get(name);
  unused.delete(name);
  return text;
}

test("every recipe of the API page runs and gives what the page says", async () => {
  const known = { document: JSON.stringify(referenceCase()) };
  const run = async (name) => Object.values(await api.query(recipe(name), known))[0];

  known.scenarioId = (await run("Import")).id;
  delete known.document;
  known.runId = (await run("Start")).id;
  const events = await collect(api.subscribe(recipe("Follow"), known));
  expect(events[0]).toEqual({ sequence: 1, attempt: 1 });
  expect(events.some(({ multipliers }) => multipliers?.[0]?.values.length === 48)).toBe(true);
  expect(events.at(-1).run.status).toBe("SUCCEEDED");

  expect((await run("Edit")).revision.changes).toEqual([
    { path: ["subsystems", "N", "demandMw"], periods: [19, 20, 21] },
    { path: ["reservoirs", "Furnas", "plant", "unitGroups", "G1", "availableCount"], periods: null },
  ]);
  expect((await run("Download")).head.file.name).toMatch(/\.xlsx$/);
  expect((await run("Roll")).scenario.case.horizon).toEqual({
    start: "2009-03-03T00:00:00-03:00",
    periods: 48,
  });

  known.studyId = (await run("Vary")).id;
  const { runs } = await api.query(`{ runs(filter: { studyId: "${known.studyId}" }) { nodes { id } } }`);
  for (const { id } of runs.nodes) await follow(api, id).toEnd();
  const { rows } = await run("Table");
  expect(rows.map(({ status }) => status)).toEqual(Array(3).fill("SUCCEEDED"));
  expect(rows[1].costChange.total).toBeGreaterThan(0);
  known.otherRunId = runs.nodes[0].id;
  expect((await run("Compare")).dispatch.map(({ name }) => name)).toContain("Furnas");

  expect((await run("Runs")).nodes).toMatchObject([{ id: known.runId, scenario: { name: "Monday" } }]);
  const [furnas] = (await run("ByItem")).schedule.subsystems[0].plants;
  expect([furnas.mw.length, furnas.units.length]).toEqual([4, 8]);
  expect((await run("ByPeriod")).schedule.periods).toMatchObject([
    { period: 20, startsAt: "2009-03-02T19:00:00-03:00" },
  ]);
  const { value } = await api.subscribe(recipe("Statuses"), { after: 0 }).next();
  expect(value.runStatusChanges).toMatchObject({ status: "QUEUED", run: { id: known.runId } });

  expect(await run("Provenance")).toMatchObject({ actor: "local", revision: { number: 1 } });
  const why = await run("Why");
  expect([why.schedule.thermalUnits[0].periods.length, why.multipliers[0].values.length]).toEqual([4, 48]);
  expect(await run("Verify")).toEqual({ feasible: true, intact: true, violations: [] });
  known.replayId = (await run("Replay")).id;
  await follow(api, known.replayId).toEnd();
  expect((await run("Replayed")).replay).toMatchObject({ same: true, costDifference: 0 });

  expect([...unused.keys()]).toEqual([]);
}, 300_000);
