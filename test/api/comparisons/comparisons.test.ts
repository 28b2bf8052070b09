import { expect, test } from "vitest";
import { solveSettingsSchema } from "../../../src/model/solve-options.ts";
import { EDIT, useServer } from "../../support/api.ts";
import { everyFieldCase, thermalCase } from "../../support/cases.ts";
import { importCase } from "../../support/runs.ts";
import { finishedRun, queuedRun, thermalSchedule } from "../../support/stored-runs.ts";

const api = useServer({ workers: 0 });

test("two scenarios are compared field by field, with items matched by name", async () => {
  const changed = everyFieldCase();
  changed.subsystems[0].demandMw = 170;
  changed.subsystems[1].demandMw = Array(6).fill(90);
  changed.interchanges.reverse();
  changed.reservoirs[0].plant.unitGroups[1].count = 2;
  changed.thermalUnits.shift();
  changed.thermalUnits[0].mustRun = false;
  changed.futureCost[1].waterValues.Pond = 3;
  const ids = { before: await importCase(api, everyFieldCase()), after: await importCase(api, changed) };
  const { compareScenarios: differences } = await api.query(
    "query ($before: ID!, $after: ID!) { compareScenarios(before: $before, after: $after) { kind path before after afterValues periods } }",
    ids,
  );
  expect(differences.map(({ kind, path }) => `${kind} ${path.join("/")}`)).toEqual([
    "CHANGED subsystems/South/demandMw",
    "REORDERED interchanges",
    "CHANGED reservoirs/Água Alta/plant/unitGroups/Small/count",
    "REMOVED thermalUnits/Coal",
    "ADDED thermalUnits/Gas/mustRun",
    "ADDED futureCost/2/waterValues/Pond",
  ]);
  expect(differences[0]).toMatchObject({ periods: [1, 3, 4, 5, 6], afterValues: [170] });
  expect(differences[2]).toMatchObject({ before: "1", after: "2" });
});

test("a revision shows what changed, and any two revisions can be compared", async () => {
  const id = await importCase(api, thermalCase());
  await api.query(EDIT, { id, edits: [{ changeThermalUnit: { name: "Gas", set: { maxMw: 55 } } }] });
  const fields = "{ path beforeValues afterValues }";
  const { scenario } = await api.query(
    `query ($id: ID!) { scenario(id: $id) { revisions { nodes { id changes ${fields} } } } }`,
    { id },
  );
  const [second, first] = scenario.revisions.nodes;
  const path = ["thermalUnits", "Gas", "maxMw"];
  expect([first.changes, second.changes]).toEqual([[], [{ path, beforeValues: [50], afterValues: [55] }]]);
  const { compareRevisions } = await api.query(
    `{ compareRevisions(before: "${second.id}", after: "${first.id}") ${fields} }`,
  );
  expect(compareRevisions).toEqual([{ path, beforeValues: [55], afterValues: [50] }]);
});

test("two runs are compared by inputs, options, costs and dispatch", async () => {
  const higher = { ...thermalCase(), subsystems: [{ name: "South", demandMw: [60, 140, 80] }] };
  const schedule = thermalSchedule(higher, {
    Coal: ["ON ON ON", [60, 100, 80]],
    Gas: ["OFF ON OFF", [0, 40, 0]],
  });
  const before = await finishedRun(api.database);
  const after = await finishedRun(api.database, higher, schedule, {
    settings: solveSettingsSchema.parse({ gap: 0.05 }),
  });
  const COMPARE = `query ($before: ID!, $after: ID!) { compareRuns(before: $before, after: $after) {
    inputs { path periods } options { path after } costChange { total fuel startup }
    dispatch { quantity name periods maxDifference before after }
    volumes: dispatch(quantities: VOLUME) { name }
  } }`;
  expect((await api.query(COMPARE, { before: before.id, after: after.id })).compareRuns).toEqual({
    inputs: [{ path: ["subsystems", "South", "demandMw"], periods: [2] }],
    options: [{ path: ["gap"], after: "0.05" }],
    costChange: { total: 500, fuel: 500, startup: 0 },
    dispatch: [
      {
        quantity: "THERMAL_OUTPUT",
        name: "Gas",
        periods: [2],
        maxDifference: 10,
        before: [0, 30, 0],
        after: [0, 40, 0],
      },
    ],
    volumes: [],
  });
  const unsolved = await api.query(COMPARE, { before: before.id, after: (await queuedRun(api.database)).id });
  expect(unsolved.compareRuns).toMatchObject({ inputs: [], costChange: null, dispatch: null });
});
