import { expect, test } from "vitest";
import { refusal, useServer } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import { CANCEL, importCase, START, startRun } from "../../support/runs.ts";
import { queuedRun } from "../../support/stored-runs.ts";

const api = useServer({ workers: 0 });

const RUNS = `query ($filter: RunFilter, $first: Int, $after: String, $last: Int, $before: String) {
  runs(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
    totalCount edges { cursor node { id } } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }
  }
}`;

async function page(variables) {
  const { runs } = await api.query(RUNS, variables);
  return { ...runs, ...runs.pageInfo, ids: runs.edges.map(({ node }) => node.id) };
}

test("pages run newest first in both directions, and new runs shift none of them", async () => {
  const scenarioId = await importCase(api, thermalCase());
  const ids = [];
  for (let i = 0; i < 5; i++) ids.unshift(await startRun(api, scenarioId));
  const filter = { scenarioId };
  const first = await page({ filter, first: 2 });
  expect(first).toMatchObject({
    ids: ids.slice(0, 2),
    totalCount: 5,
    hasNextPage: true,
    hasPreviousPage: false,
  });
  await startRun(api, scenarioId);
  const rest = await page({ filter, first: 3, after: first.endCursor });
  expect(rest).toMatchObject({ ids: ids.slice(2), totalCount: 6, hasNextPage: false, hasPreviousPage: true });
  expect(await page({ filter, last: 2, before: rest.endCursor })).toMatchObject({
    ids: ids.slice(2, 4),
    hasPreviousPage: true,
    hasNextPage: true,
  });
  expect(await page({ filter, after: rest.endCursor })).toMatchObject({ ids: [], endCursor: null });
});

test("runs are filtered by status, actor, time, and their own or their scenario's tag", async () => {
  const tagged = await queuedRun(api.database, thermalCase(), { tags: ["peak"], actor: "trading" });
  const later = await queuedRun(api.database);
  await api.query(CANCEL, { id: later.id });
  await api.query(`mutation { tagScenario(id: "${later.scenarioId}", add: "peak") { id } }`);
  const found = async (filter) => (await page({ filter })).ids;
  expect(await found({ tag: "peak" })).toEqual([later.id, tagged.id]);
  expect(await found({ tag: "peak", status: ["QUEUED", "FAILED"] })).toEqual([tagged.id]);
  expect(await found({ status: ["CANCELLED"] })).toEqual([later.id]);
  expect(await found({ actor: "trading" })).toEqual([tagged.id]);
  expect(await found({ createdFrom: tagged.createdAt, createdBefore: later.createdAt })).toEqual([tagged.id]);
  expect(await found({ createdBefore: "0000-01-01T00:00:00Z" })).toEqual([]);
  expect(await found({ actor: "' OR true --" })).toEqual([]);
});

test.each([
  { first: 501 },
  { last: -1 },
  { after: "nonsense" },
  { after: Buffer.from("Scenario:1").toString("base64url") },
])("the page %j is refused", async (variables) =>
  expect(await refusal(api, RUNS, variables)).toMatchObject({ code: "BAD_USER_INPUT" }),
);

test("calls that race with one idempotency key give one run, one job and one log entry", async () => {
  const id = await importCase(api, thermalCase());
  const KEYED =
    'mutation ($id: ID!, $gap: Float) { startRun(scenarioId: $id, idempotencyKey: "monday", options: { gap: $gap }) { id } }';
  const answers = await Promise.all(Array.from({ length: 20 }, () => api.query(KEYED, { id })));
  const { ids } = await page({ filter: { scenarioId: id } });
  expect([...new Set(answers.map(({ startRun }) => startRun.id))]).toEqual(ids);
  expect(ids).toHaveLength(1);
  expect(await api.database.auditEntry.count({ where: { scenarioId: id, action: "START_RUN" } })).toBe(1);
  expect(await api.database.$queryRaw`SELECT 1 FROM graphile_worker.jobs WHERE key = ${ids[0]}`).toHaveLength(
    1,
  );
  expect(await refusal(api, KEYED, { id, gap: 0.5 })).toMatchObject({ code: "CONFLICT", runId: ids[0] });
});

test("options out of range are refused by name", async () => {
  const id = await importCase(api, thermalCase());
  expect(await refusal(api, START, { id, options: { gap: -1 } })).toEqual({
    code: "BAD_USER_INPUT",
    message: expect.stringContaining("options.gap"),
  });
});
