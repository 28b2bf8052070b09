import { once } from "node:events";
import { Agent, get, request } from "node:http";
import { json } from "node:stream/consumers";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { isLoopback } from "../../../src/api/server/gate.ts";
import { revokeKey } from "../../../src/store/keys/index.ts";
import { thermalCase } from "../../support/cases.ts";
import { follow, IMPORT, importCase, startRun } from "../../support/runs.ts";
import { startTestServer } from "../../support/server.ts";

const APP = "https://app.example.com";
const server = await startTestServer({ workers: 0, corsOrigins: APP });
afterAll(server.close);

const PING = "{ __typename }";
const document = JSON.stringify(thermalCase());
const forwarded = { "x-forwarded-for": "192.0.2.7" };
const codeOf = ({ errors }) => errors?.[0].extensions.code;

/** The statuses of a request and of a WebSocket handshake with these headers. */
async function statuses(headers, { url, socketUrl } = server) {
  const call = get(`${url}/graphql?query=${PING}`, {
    headers: { ...headers, "content-type": "application/json" },
  });
  const [response] = await once(call, "response");
  await json(response);
  const socket = new WebSocket(socketUrl, "graphql-transport-ws", { headers }).on("error", () => {});
  const handshake = await new Promise((resolve) => {
    socket
      .on("open", () => resolve(101))
      .on("unexpected-response", (_, { statusCode }) => resolve(statusCode));
  });
  socket.terminate();
  return [response.statusCode, handshake];
}

test("only loopback addresses and localhost itself count as loopback", () => {
  const hosts = [
    "localhost",
    "127.0.0.2",
    "::1",
    "[::1]",
    "0.0.0.0",
    "::",
    "127.0.0.1.example.com",
    "localhost.example.com",
    "",
  ];
  expect(hosts.filter(isLoopback)).toEqual(hosts.slice(0, 4));
});

describe("with no keys", () => {
  test("local programs, the server's own pages and listed origins get in", async () => {
    for (const headers of [{}, { origin: server.url }, { origin: APP }, { host: "localhost:4000" }]) {
      expect(await statuses(headers)).toEqual([200, 101]);
    }
  });

  test.each([
    { origin: "https://other.example.com" },
    { origin: "http://localhost:1" },
    { origin: "null" },
    { host: "other.example.com" },
    { host: "other.example.com", origin: "http://other.example.com" },
  ])("%j is refused on both transports", async (headers) => {
    expect(await statuses(headers)).toEqual([403, 403]);
  });

  test.each(["x-forwarded-for", "x-forwarded-proto", "forwarded", "x-real-ip", "via"])(
    "a request with %s is refused on both transports",
    async (header) => expect(await statuses({ [header]: "192.0.2.7" })).toEqual([403, 403]),
  );

  test("a proxy's request is told what to set, and its probes pass", async () => {
    const through = (path) => fetch(server.url + path, { headers: forwarded });
    expect((await (await through("/metrics")).json()).errors[0].message).toMatch(/CASCATA_ALLOW_FORWARDED/);
    expect((await through("/healthz")).status).toBe(200);
  });

  test("a setting lets forwarded requests in, under the names that are listed", async () => {
    const proxied = await startTestServer({ workers: 0, allowForwarded: true, corsOrigins: APP });
    onTestFinished(proxied.close);
    expect(await statuses(forwarded, proxied)).toEqual([200, 101]);
    expect(await statuses({ ...forwarded, host: "app.example.com", origin: APP }, proxied)).toEqual([
      200, 101,
    ]);
    expect(await statuses({ ...forwarded, host: "other.example.com" }, proxied)).toEqual([403, 403]);
  });

  test("an offer of HTTP/2 is passed over, on each request of a connection", async () => {
    const agent = new Agent({ keepAlive: true, maxSockets: 1 });
    onTestFinished(() => agent.destroy());
    const headers = {
      connection: "Upgrade, HTTP2-Settings",
      upgrade: "h2c",
      "http2-settings": "AAMAAABk",
      "content-type": "application/json",
    };
    for (const padding of [0, 200_000, 0]) {
      const call = request(`${server.url}/graphql`, { method: "POST", agent, headers });
      call.end(JSON.stringify({ query: PING + " ".repeat(padding) }));
      expect(await json((await once(call, "response"))[0])).toEqual({ data: { __typename: "Query" } });
    }
  });

  test("a listed origin passes the browser's preflight", async () => {
    const { status, headers } = await fetch(`${server.url}/graphql`, {
      method: "OPTIONS",
      headers: {
        origin: APP,
        "access-control-request-method": "POST",
        "access-control-request-headers": "authorization",
      },
    });
    expect([
      status,
      headers.get("access-control-allow-origin"),
      headers.get("access-control-allow-headers"),
    ]).toEqual([204, APP, "authorization"]);
  });

  test("the server will not listen beyond loopback", async () => {
    await expect(startTestServer({ host: "0.0.0.0", workers: 0 })).rejects.toThrow(
      /will not listen on 0.0.0.0 without an API key/,
    );
  });
});

describe("with keys", () => {
  const callers = {};
  let runId;

  test("the first key closes the sockets that came in without one", async () => {
    runId = await startRun(server, await importCase(server, thermalCase()));
    const closed = expect(follow(server, runId).toEnd()).rejects.toMatchObject({ code: 4403 });
    await expect.poll(() => server.metric("cascata_subscribers")).toBe(1);
    for (const role of ["viewer", "operator"])
      callers[role] = { key: await server.createKey(`the-${role}`, role) };
    await closed;
  });

  test.each([undefined, "cascata_wrong"])("the key %s is refused on both transports", async (key) => {
    expect(codeOf(await server.request(PING, {}, { key }))).toBe("UNAUTHENTICATED");
    await expect(server.requestOverSocket(PING, {}, { key })).rejects.toMatchObject({ code: 4403 });
  });

  test("the probes need no key, and the metrics do", async () => {
    const status = async (path, headers?) => (await fetch(server.url + path, { headers })).status;
    expect([await status("/healthz"), await status("/readyz"), await status("/metrics")]).toEqual([
      200, 200, 401,
    ]);
    expect(await status("/metrics", { authorization: `Bearer ${callers.viewer.key}` })).toBe(200);
  });

  test("any Host or proxy will do, but a foreign origin is still refused", async () => {
    const headers = { ...forwarded, host: "grid.example.com", authorization: `Bearer ${callers.viewer.key}` };
    expect(await statuses({ ...headers, origin: "https://grid.example.com" })).toEqual([200, 101]);
    expect(await statuses({ ...headers, origin: "https://other.example.com" })).toEqual([403, 403]);
  });

  test.each(["request", "requestOverSocket"])(
    "%s applies the key's role, and audits its name",
    async (send) => {
      expect(await server[send](PING, {}, callers.viewer)).toEqual({ data: { __typename: "Query" } });
      expect(codeOf(await server[send](IMPORT, { document }, callers.viewer))).toBe("FORBIDDEN");
      const { data } = await server[send](IMPORT, { document }, callers.operator);
      const entries = await server.database.auditEntry.findMany({
        where: { scenarioId: data.importScenario.id },
      });
      expect(entries).toMatchObject([{ actor: "the-operator" }]);
    },
  );

  test.each(["request", "requestOverSocket"])(
    "%s logs each refused mutation, and no other call",
    async (send) => {
      const before = server.logs.length;
      await server[send](IMPORT, { document }, callers.viewer);
      await server[send](
        'mutation { importScenarioFile(file: { text: "{" }) { scenario { id } } }',
        {},
        callers.operator,
      );
      await server[send](IMPORT, { document: 1 }, callers.operator);
      await server[send]("mutation { noSuchField }", {}, callers.operator);
      await server[send](IMPORT, { document }, callers.operator);
      await server[send]("{ noSuchField }", {}, callers.operator);
      expect(server.logs.slice(before).filter(({ msg }) => msg === "mutation refused")).toMatchObject([
        { actor: "the-viewer", role: "VIEWER", mutation: "importScenario", code: "FORBIDDEN" },
        { actor: "the-operator", mutation: "importScenarioFile", code: "INVALID_CASE" },
        { actor: "the-operator", code: "BAD_USER_INPUT" },
        { actor: "the-operator", code: "GRAPHQL_VALIDATION_FAILED" },
      ]);
    },
  );

  test("no secret is stored or logged", async () => {
    const kept = [
      await server.database.apiKey.findMany(),
      await server.database.auditEntry.findMany(),
      server.logs,
    ];
    expect(JSON.stringify(kept)).toContain("the-viewer");
    expect(JSON.stringify(kept)).not.toContain(callers.viewer.key);
  });

  test("revoking a key closes its sockets and no others", async () => {
    const revoked = expect(follow(server, runId, callers.viewer).toEnd()).rejects.toMatchObject({
      code: 4403,
    });
    const other = follow(server, runId, callers.operator).toEnd();
    await expect.poll(() => server.metric("cascata_subscribers", callers.operator)).toBe(2);
    await revokeKey(server.database, "the-viewer");
    await revoked;
    expect(codeOf(await server.request(PING, {}, callers.viewer))).toBe("UNAUTHENTICATED");
    await server.query("mutation ($id: ID!) { cancelRun(id: $id) { id } }", { id: runId }, callers.operator);
    expect((await other).status).toBe("CANCELLED");
  });

  test("revoking the last key locks the server", async () => {
    await revokeKey(server.database, "the-operator");
    expect(codeOf(await server.request(PING))).toBe("UNAUTHENTICATED");
  });

  test.each([
    ["the-viewer", /exists already/],
    ["Local", /reserved/],
    ["two\nlines", /cannot name a key/],
    ["=SUM(A1)", /cannot name a key/],
  ])("a new key cannot be named %j", async (name, message) => {
    await expect(server.createKey(name, "viewer")).rejects.toThrow(message);
  });
});
