import { copyFileSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gql } from "@apollo/client";
import { lastValueFrom } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import WebSocket from "ws";
import { collect, useServer } from "../support/api.ts";
import { referenceCase, thermalCase } from "../support/cases.ts";
import { LIBRARY, ROOT, scratchFolder, start } from "../support/command.ts";
import { follow, importCase } from "../support/runs.ts";
import { triangle } from "../support/schedules.ts";
import { finishedRun } from "../support/stored-runs.ts";

const api = useServer({ workers: 1 });

const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
const recipes = new Map(
  [...page.matchAll(/```graphql\n(\w+ (\w+)[^`]*)```/g)].map(([, text, name]) => [name, text]),
);

const unused = new Map(recipes);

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
  expect(rows.map(({ costChange }) => Math.sign(costChange.total))).toEqual([0, 1, 1]);
  known.otherRunId = runs.nodes[0].id;
  expect((await run("Compare")).inputs).toEqual([
    { path: ["thermalUnits", "Angra II", "forcedOutage"], periods: null },
  ]);

  expect((await run("Tag")).tags).toEqual(["official"]);
  expect((await run("Runs")).nodes).toMatchObject([{ id: known.runId, scenario: { name: "Monday" } }]);
  const [furnas] = (await run("ByItem")).schedule.subsystems[0].plants;
  expect([furnas.mw.length, furnas.units.length]).toEqual([4, 8]);
  expect((await run("ByPeriod")).schedule.periods).toMatchObject([
    { period: 20, startsAt: "2009-03-02T19:00:00-03:00" },
  ]);
  const { value } = await api.subscribe(recipe("Statuses"), { after: 0 }).next();
  expect(value.runStatusChanges).toMatchObject({ status: "QUEUED", run: { id: known.runId } });

  expect(await run("Provenance")).toMatchObject({ actor: "local", revision: { number: 1 } });
  expect((await run("Limits")).schedule.limitCounts.total).toBe(0);
  const { explainPrices, explainUnit } = (await run("Why")).schedule;
  expect(explainPrices[0].setters[0].costPerMwh / explainPrices[0].marginalCost).toBeCloseTo(1, 1);
  expect(explainUnit).toHaveLength(4);
  expect(await run("Verify")).toEqual({ feasible: true, intact: true, violations: [] });
  known.replayId = (await run("Replay")).id;
  await follow(api, known.replayId).toEnd();
  expect((await run("Replayed")).replay).toMatchObject({ same: true, costDifference: 0 });

  const { id: runId } = await finishedRun(api.database, ...Object.values(triangle()));
  const { grid } = (await api.query(recipe("Grid"), { runId, bus: "B" })).run.schedule;
  expect(grid.bus.causes).toMatchObject([{ line: grid.lines.nodes[0].name, share: [expect.closeTo(-30)] }]);

  expect([...unused.keys()]).toEqual([]);
}, 300_000);

/** The code blocks of a page that name a file. */
function filesOf(text) {
  return Object.fromEntries(
    [...text.matchAll(/```\w+ (\S+\.\w+)\n([^]*?)\n```/g)].map(([, name, body]) => [name, body]),
  );
}

test("the page's script prints what the page says", async () => {
  const folder = scratchFolder({
    ...filesOf(readFileSync(join(ROOT, "docs/first-scenario.md"), "utf8")),
    "plan.mjs": filesOf(page)["plan.mjs"].replace('"cascata"', JSON.stringify(LIBRARY)),
  });
  const { stdout, stderr } = await start(process.execPath, ["plan.mjs"], folder).done;
  expect(stdout + stderr).toBe(/this prints:\n\n```text\n([^`]*)```/.exec(page)[1]);
});

test("the page's client has typed scalars, and its cache follows a run with no new request", async () => {
  const { "client.ts": client, "tsconfig.json": config } = filesOf(page);
  const folder = scratchFolder({
    "tsconfig.json": config,
    "client.ts": client,
    "use.ts": `import type { ResultOf } from "gql.tada";
      import type { RunQuery } from "./client";
      type Run = NonNullable<ResultOf<typeof RunQuery>["run"]>;
      export const year = (run: Run): string => run.createdAt.slice(0, 4);
      // @ts-expect-error A status is one of a few words.
      export const status: Run["status"] = "DONE";`,
  });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  copyFileSync(join(ROOT, "schema.graphql"), join(folder, "schema.graphql"));
  for (const [command, ...args] of [
    ["gql.tada", "generate-output"],
    ["tsc", "--noEmit"],
  ])
    expect(await start(join(ROOT, "node_modules/.bin", command), args, folder).done).toMatchObject({
      code: 0,
    });

  vi.stubGlobal("WebSocket", WebSocket);
  const warn = vi.spyOn(console, "warn");
  onTestFinished(() => void vi.unstubAllGlobals().restoreAllMocks());
  const { connect, RunQuery } = await import(join(folder, "client.ts"));
  const scenarioId = await importCase(api, thermalCase());
  const apollo = connect(`${api.url}/graphql`, await api.createKey("app", "operator"));
  const START = gql`
    mutation ($scenarioId: ID!) {
      startRun(scenarioId: $scenarioId) {
        id
        status
        createdAt
        schedule {
          id
        }
      }
    }
  `;
  const { startRun: run } = (await apollo.mutate({ mutation: START, variables: { scenarioId } })).data;
  expect(run.status).toBe("QUEUED");
  const variables = { id: run.id };
  await apollo.query({ query: RunQuery, variables });
  await lastValueFrom(apollo.subscribe({ query: gql(recipes.get("Follow")), variables: { runId: run.id } }));
  expect(apollo.readQuery({ query: RunQuery, variables }).run).toMatchObject({
    status: "SUCCEEDED",
    schedule: { totalCost: expect.closeTo(6900) },
  });
  expect(warn).not.toHaveBeenCalled();
}, 300_000);
