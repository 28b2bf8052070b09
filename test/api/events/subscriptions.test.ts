import { parse, subscribe } from "graphql";
import { expect, test } from "vitest";
import { createContext } from "../../../src/api/context.ts";
import { FEED_PAGE_SIZE } from "../../../src/api/events/follow.ts";
import { createSchema } from "../../../src/api/schema.ts";
import { appendIterations } from "../../../src/store/runs/append-iterations.ts";
import { beginAttempt } from "../../../src/store/runs/begin-attempt.ts";
import { finishRun } from "../../../src/store/runs/finish-run.ts";
import { collect, useServer } from "../../support/api.ts";
import { thermalCase } from "../../support/cases.ts";
import {
  finishedRun,
  iterations,
  queuedRun,
  result,
  runningRun,
  thermalSchedule,
} from "../../support/stored-runs.ts";

const api = useServer({ workers: 0 });
const schema = createSchema();

const events = (id, after = 0, more = "") =>
  `subscription { runEvents(runId: "${id}", after: ${after}) { sequence ${more} } }`;
const PRICES = "... on IterationEvent { multipliers(kinds: ENERGY) { name values } }";
const finish = (id) => finishRun(api.database, id, 1, { result: result({ schedule: thermalSchedule() }) });
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => ({ sequence: from + i }));
const statementsOn = (table) =>
  api.statements.filter((sql) => sql.includes(`"${table}"`) && /^\s*SELECT (?!COUNT)/.test(sql)).length;

/** With no socket between, so that the test decides when each event is pulled. */
function subscribeDirectly(
  source,
  { signal = new AbortController().signal, notifications = api.notifications } = {},
) {
  const contextValue = createContext({
    database: api.database,
    notifications,
    actor: { name: "screen", role: "VIEWER" },
    signal,
  });
  return subscribe({ schema, document: parse(source), contextValue });
}

test("a finished run replays from any cursor with no hole or repeat, and then ends", async () => {
  const { id } = await runningRun(api.database);
  await appendIterations(api.database, id, 1, iterations(2 * FEED_PAGE_SIZE - 2), 0);
  await finish(id);
  const last = 2 * FEED_PAGE_SIZE;
  for (const after of [0, 1, FEED_PAGE_SIZE, last - 1, last, last + 50])
    expect(await collect(api.subscribe(events(id, after)))).toEqual(range(after + 1, Math.max(after, last)));
});

test("subscribers who join while events are being written all see each event once", async () => {
  const { id } = await queuedRun(api.database);
  const subscribers = [collect(api.subscribe(events(id)))];
  await beginAttempt(api.database, id, "worker");
  for (let i = 0; i < 30; i++) {
    if (i % 3 === 0) subscribers.push(collect(api.subscribe(events(id))));
    await appendIterations(api.database, id, 1, iterations(2, 2 * i), 2 * i);
  }
  const pastTheEnd = collect(api.subscribe(events(id, 1000)));
  await finish(id);
  for (const seen of await Promise.all(subscribers)) expect(seen).toEqual(range(1, 62));
  expect(await pastTheEnd).toEqual([]);
});

test("the last event carries the finished run, and multipliers are selected by kind and name", async () => {
  const { id } = await runningRun(api.database);
  const selection = `${PRICES} ... on IterationEvent { gas: multipliers(names: "Gas") { kind name values } }
    ... on FinishedEvent { run { status schedule { totalCost } } }`;
  const seen = collect(api.subscribe(events(id, 1, selection)));
  await appendIterations(api.database, id, 1, iterations(1), 0);
  await finish(id);
  expect(await seen).toEqual([
    {
      sequence: 2,
      multipliers: [{ name: "South", values: [0, 0.1 + 0.2, -1e-300] }],
      gas: [{ kind: "THERMAL_OUTPUT", name: "Gas", values: [20, 50, 20] }],
    },
    { sequence: 3, run: { status: "SUCCEEDED", schedule: { totalCost: 6900 } } },
  ]);
});

test("an unknown run or a negative cursor is refused at the start", async () => {
  const codeOf = async (source) => (await api.requestOverSocket(source)).errors[0].extensions.code;
  expect(await codeOf(events("nothing"))).toBe("NOT_FOUND");
  expect(await codeOf(events("nothing", -1))).toBe("BAD_USER_INPUT");
});

test("500 subscribers share the statements that read an event and its multipliers", async () => {
  const { id } = await runningRun(api.database);
  const subscribers = await Promise.all(
    Array.from({ length: 500 }, () => subscribeDirectly(events(id, 0, PRICES))),
  );
  const pullAll = () =>
    Promise.all(subscribers.map(async (each) => (await each.next()).value.data.runEvents.sequence));
  await pullAll();
  api.statements.length = 0;
  for (let i = 0; i < 5; i++) {
    const pulled = pullAll();
    await appendIterations(api.database, id, 1, iterations(1, i), i);
    expect(await pulled).toEqual(Array(500).fill(i + 2));
  }
  expect(statementsOn("RunEvent")).toBeLessThanOrEqual(3 * 5);
  expect(statementsOn("MultiplierSet")).toBe(5);
  await Promise.all(subscribers.map((each) => each.return()));
});

test("a subscriber that does not pull causes no reads, and one that selects no multipliers reads none", async () => {
  const { id } = await runningRun(api.database);
  const slow = await subscribeDirectly(events(id));
  await slow.next();
  api.statements.length = 0;
  await appendIterations(api.database, id, 1, iterations(3 * FEED_PAGE_SIZE), 0);
  await finish(id);
  expect(statementsOn("RunEvent")).toBe(0);
  await slow.next();
  expect(statementsOn("RunEvent")).toBe(1);
  expect(await collect(slow)).toHaveLength(3 * FEED_PAGE_SIZE);
  expect(statementsOn("MultiplierSet")).toBe(0);
});

test.each(["return", "abort"])(
  "a waiting subscription lets go of its listener at once on %s",
  async (how) => {
    const listeners = new Set();
    const notifications = {
      subscribe(channel, listener) {
        listeners.add(listener);
        const unsubscribe = api.notifications.subscribe(channel, listener);
        return () => (listeners.delete(listener), unsubscribe());
      },
    };
    const caller = new AbortController();
    const waiting = await subscribeDirectly(events((await queuedRun(api.database)).id), {
      notifications,
      signal: caller.signal,
    });
    const pending = waiting.next();
    expect(listeners.size).toBe(1);
    if (how === "abort") caller.abort();
    else void waiting.return();
    expect(listeners.size).toBe(0);
    expect(await pending).toMatchObject({ done: true });
  },
);

test("status changes of all runs arrive in order, none is skipped when runs race, and a cursor resumes", async () => {
  const changes = (args) => `subscription { runStatusChanges${args} { sequence status run { id } } }`;
  async function take(subscription, count) {
    const taken = [];
    while (taken.length < count) taken.push({ ...(await subscription.next()).value.data.runStatusChanges });
    await subscription.return();
    return taken;
  }
  const live = take(await subscribeDirectly(changes("")), 24);
  const runs = await Promise.all(Array.from({ length: 8 }, () => finishedRun(api.database, thermalCase())));
  const seen = await live;
  for (const { id } of runs)
    expect(seen.filter(({ run }) => run.id === id).map(({ status }) => status)).toEqual([
      "QUEUED",
      "RUNNING",
      "SUCCEEDED",
    ]);
  expect(await take(await subscribeDirectly(changes(`(after: ${seen[9].sequence})`)), 14)).toEqual(
    seen.slice(10),
  );
  const [{ id, scenarioId }] = runs;
  expect(await take(await subscribeDirectly(changes(`(after: 0, scenarioId: "${scenarioId}")`)), 3)).toEqual(
    seen.filter(({ run }) => run.id === id),
  );
});
