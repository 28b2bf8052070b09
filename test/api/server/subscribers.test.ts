import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import WebSocket from "ws";
import { appendIterations } from "../../../src/store/runs/append-iterations.ts";
import { beginAttempt } from "../../../src/store/runs/begin-attempt.ts";
import { thermalCase } from "../../support/cases.ts";
import { follow, importCase, startRun } from "../../support/runs.ts";
import { startTestServer } from "../../support/server.ts";

const server = await startTestServer({ workers: 0, leaseSeconds: 3600, maxResultFields: 20_000 });
afterAll(server.close);

// A live run whose events come to about 60 MB, far more than the kernel buffers for a socket.
const ITERATIONS = 60;
const id = await startRun(server, await importCase(server, thermalCase()));
const names = Array.from({ length: 5000 }, (_, index) => String(index).padEnd(200, "."));
const multipliers = [{ kind: "THERMAL_OUTPUT", names, values: [1, 2, 3] }];
const iterations = Array.from({ length: ITERATIONS }, (_, index) => ({
  stage: "DUAL",
  iteration: index + 1,
  step: "SERIOUS",
  elapsedSeconds: 0,
  multipliers,
}));
await appendIterations(
  server.database,
  id,
  (await beginAttempt(server.database, id, "test")).attempt,
  iterations,
  0,
);

const eventsWith = (fields) =>
  `subscription { runEvents(runId: "${id}") { sequence ... on IterationEvent { multipliers(kinds: [THERMAL_OUTPUT]) { ${fields} } } } }`;
const multiplierReads = () => server.statements.filter((sql) => sql.includes('"MultiplierSet"')).length;

/** Subscribes, reads nothing, and returns once the server has gone quiet. */
async function stalledSubscriber() {
  server.statements.length = 0;
  const socket = new WebSocket(server.socketUrl, "graphql-transport-ws");
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init" }));
  await once(socket, "message");
  socket.pause();
  socket.send(JSON.stringify({ type: "subscribe", id: "1", payload: { query: eventsWith("name") } }));
  for (let before = 0; before === 0 || before < multiplierReads(); await sleep(400))
    before = multiplierReads();
  return socket;
}

test("the server reads no further ahead than a slow subscriber, who delays nobody and misses nothing", async () => {
  const socket = await stalledSubscriber();
  expect(multiplierReads()).toBeLessThan(ITERATIONS / 2);
  expect(await follow(server, id).until(({ iteration }) => iteration === ITERATIONS)).toMatchObject({
    sequence: ITERATIONS + 1,
  });

  const sequences = [];
  socket.on("message", (data) => sequences.push(JSON.parse(data).payload.data.runEvents.sequence)).resume();
  await expect.poll(() => sequences).toEqual(Array.from({ length: ITERATIONS + 1 }, (_, index) => index + 1));
  socket.terminate();
  await server.closeSockets();
});

test("a subscriber that vanishes in mid-write is let go, and nothing more is read for it", async () => {
  (await stalledSubscriber()).terminate();
  await expect.poll(() => server.metric("cascata_websocket_connections")).toBe(0);
  expect(await server.metric("cascata_subscribers")).toBe(0);
  await sleep(400);
  expect(multiplierReads()).toBeLessThan(ITERATIONS / 2);
});

test("a result that outgrows its estimate is stopped, on both transports", async () => {
  const fields = "kind name a: name b: name c: name";
  const overHttp = await server.request(
    `{ run(id: "${id}") { iterations(first: 1) { nodes { multipliers(kinds: [THERMAL_OUTPUT]) { ${fields} } } } } }`,
  );
  const events = server.connect().iterate({ query: eventsWith(fields) });
  await events.next();
  for (const { errors } of [overHttp, (await events.next()).value]) {
    expect(errors).toMatchObject([{ extensions: { code: "RESULT_TOO_LARGE" } }]);
  }
  await events.return();
});

test("a socket that sends much before it has shown who it is, is dropped", async () => {
  const socket = new WebSocket(server.socketUrl, "graphql-transport-ws");
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init", payload: { padding: "x".repeat(1_000_000) } }));
  expect((await once(socket, "close"))[0]).toBe(1006);
});

test("the metrics show the queue", async () => {
  await startRun(server, await importCase(server, thermalCase()));
  expect([await server.metric("cascata_runs_queued"), await server.metric("cascata_runs_running")]).toEqual([
    1, 1,
  ]);
  expect(await server.metric("cascata_queue_oldest_seconds")).toBeGreaterThan(0);
});

test("a shutdown closes sockets as going away, so that clients reconnect", async () => {
  const subscriber = follow(server, id);
  await subscriber.until(() => true);
  const closed = expect(subscriber.toEnd()).rejects.toMatchObject({ code: 1001 });
  await server.stop();
  await closed;
});
