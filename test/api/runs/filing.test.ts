import { expect, test } from "vitest";
import { appendIterations } from "../../../src/store/runs/append-iterations.ts";
import { finishRun } from "../../../src/store/runs/finish-run.ts";
import { refusal, useServer } from "../../support/api.ts";
import { spawnCascata } from "../../support/processes.ts";
import { operatedDay } from "../../support/schedules.ts";
import { finishedRun, iterations, queuedRun, result, runningRun } from "../../support/stored-runs.ts";

const api = useServer({ workers: 0, leaseSeconds: 300 });

const read = async ({ id }, selection) => (await api.query(`{ run(id: "${id}") { ${selection} } }`)).run;
const mutate = async (field) => (await api.query(`mutation { result: ${field} }`)).result;
const audit = async ({ id }, action) =>
  (
    await api.query(
      `{ auditLog(filter: { runId: "${id}", actions: ${action} }) { nodes { actor summary } } }`,
    )
  ).auditLog.nodes;
const prune = (finishedBefore, dryRun) =>
  mutate(
    `pruneRuns(finishedBefore: "${finishedBefore.toISOString()}", keepTags: "official", dryRun: ${dryRun}) { runNumbers kilobytes sparedCount }`,
  );
/** Later than every run that has ended, and earlier than every run to come. */
const moment = async () => {
  const now = new Date(Date.now() + 1);
  await expect.poll(() => Date.now() > now.getTime(), { interval: 1 }).toBe(true);
  return now;
};

async function fullRun() {
  const { source, schedule } = operatedDay();
  const run = await runningRun(api.database, source);
  await appendIterations(api.database, run.id, 1, [{ ...iterations(1)[0], gap: 0.25 }], 0);
  const convexified = { thermalUnits: [], reservoirs: [] };
  await finishRun(api.database, run.id, 1, {
    result: result({ schedule, convexified, warnings: ["An LP failed."] }),
  });
  return run;
}

const RECORD =
  "status warnings revision { contentHash } iterations { nodes { gap } } schedule { totalCost gap contentHash }";
const BULK = "multipliers { kind } convexified { __typename } iterations { nodes { multipliers { kind } } }";

test("pruning deletes the bulk of old runs, and keeps their record, tagged runs and newer ones", async () => {
  const [old, tagged, ofTagged, origin] = [
    await fullRun(),
    await fullRun(),
    await fullRun(),
    await fullRun(),
  ];
  await mutate(`tagRun(id: "${tagged.id}", add: "official") { id }`);
  await mutate(`tagScenario(id: "${ofTagged.scenarioId}", add: "official") { id }`);
  await queuedRun(api.database, undefined, { startFromRunId: origin.id });
  const cutOff = await moment();
  const newer = await fullRun();
  const [record, bulk] = [await read(old, RECORD), await read(old, BULK)];
  expect(record).toMatchObject({ warnings: ["An LP failed."], iterations: { nodes: [{ gap: 0.25 }] } });

  const planned = await prune(cutOff, true);
  expect(planned).toMatchObject({ runNumbers: [old.number, origin.number], sparedCount: 2 });
  expect(planned.kilobytes).toBeGreaterThan(1);
  expect([await read(old, BULK), await audit(old, "PRUNE_RUN")]).toEqual([bulk, []]);

  expect(await prune(cutOff, false)).toEqual(planned);
  expect(await read(old, `prunedAt ${RECORD}`)).toEqual({ ...record, prunedAt: expect.any(String) });
  expect(await read(old, BULK)).toEqual({
    multipliers: [],
    convexified: null,
    iterations: { nodes: [{ multipliers: [] }] },
  });
  expect((await read(origin, BULK)).multipliers).toEqual(bulk.multipliers);
  expect(await audit(old, "PRUNE_RUN")).toEqual([
    { actor: "local", summary: expect.stringContaining("official") },
  ]);
  for (const { id } of [tagged, ofTagged, newer])
    expect((await api.query(`{ verifyRun(id: "${id}") { feasible intact } }`)).verifyRun).toEqual({
      feasible: true,
      intact: true,
    });
  const tables = await api.database
    .$queryRaw`SELECT tablename::text FROM pg_tables WHERE tablename LIKE '%Dispatch'`;
  for (const { tablename } of tables)
    expect(
      await api.database.$queryRawUnsafe(`SELECT 1 FROM "${tablename}" WHERE "runId" = $1`, old.id),
    ).toEqual([]);
  expect((await prune(cutOff, false)).runNumbers).toEqual([]);

  for (const operation of [
    `{ run(id: "${old.id}") { schedule { document } } }`,
    `{ run(id: "${old.id}") { schedule { thermalUnits { mw } } } }`,
    `{ verifyRun(id: "${old.id}") { feasible } }`,
    `mutation { rollScenario(runId: "${old.id}", fromPeriod: 2) { scenario { id } } }`,
    `mutation { startRun(scenarioId: "${old.scenarioId}", startFromRunId: "${old.id}") { id } }`,
  ])
    expect(await refusal(api, operation)).toEqual({
      code: "INVALID_STATE",
      message: expect.stringContaining("pruned"),
    });
});

test("the command prunes more runs than one batch holds, under its own name", async () => {
  await prune(await moment(), false);
  const first = await finishedRun(api.database);
  for (let i = 0; i < 20; i++)
    await finishedRun(api.database, undefined, undefined, { scenarioId: first.scenarioId });
  const command = async (days) =>
    (
      await spawnCascata(["prune", `--older-than-days=${days}`, "--keep-tag=official"], {
        DATABASE_URL: api.databaseUrl,
      }).ended
    ).stdout;
  expect(await command(1)).toMatch(/^Pruned 0 runs/);
  expect(await command(0)).toMatch(/^Pruned 21 runs/);
  expect(await audit(first, "PRUNE_RUN")).toMatchObject([{ actor: "command-line" }]);
});

test("a finished run is tagged, found by its tag and audited", async () => {
  const run = await finishedRun(api.database, undefined, undefined, { tags: ["draft"] });
  const tag = () => mutate(`tagRun(id: "${run.id}", add: "sent", remove: "draft") { tags }`);
  expect([await tag(), await tag()]).toEqual([{ tags: ["sent"] }, { tags: ["sent"] }]);
  expect((await api.query(`{ runs(filter: { tag: "sent" }) { nodes { id } } }`)).runs.nodes).toEqual([
    { id: run.id },
  ]);
  expect((await audit(run, "TAG_RUN")).at(-1).summary).toContain('["draft"] to ["sent"]');
  expect(await refusal(api, `mutation { tagRun(id: "${run.id}", add: " ") { id } }`)).toMatchObject({
    code: "BAD_USER_INPUT",
  });
  const { id } = await runningRun(api.database);
  expect(await refusal(api, `mutation { tagRun(id: "${id}", add: "sent") { id } }`)).toMatchObject({
    code: "INVALID_STATE",
  });
});
