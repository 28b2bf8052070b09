import { getIntrospectionQuery } from "graphql";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { thermalCase } from "../../support/cases.ts";
import { createDatabaseUrl } from "../../support/database.ts";
import { killSpawned, spawnServer } from "../../support/processes.ts";
import { EVENTS, IMPORT, importCase, START, startRun } from "../../support/runs.ts";
import { startTestServer } from "../../support/server.ts";

// The default limits, in a process whose heap they must protect.
const capped = await spawnServer(["--workers=0"], {
  DATABASE_URL: await createDatabaseUrl(),
  NODE_OPTIONS: "--max-old-space-size=256",
});
afterAll(killSpawned);

const PING = "{ __typename }";
const codeOf = ({ errors }) => errors?.[0].extensions.code;
const times = (count, text) => Array.from({ length: count }, (_, index) => text(index)).join(" ");
const importOf = (changes) => [IMPORT, { document: JSON.stringify({ ...thermalCase(), ...changes }) }];

async function serverWith(settings) {
  const server = await startTestServer({ workers: 0, ...settings });
  onTestFinished(server.close);
  return server;
}

describe.each(["request", "requestOverSocket"])("%s", (send) => {
  const doubling = times(40, (i) => `fragment F${i} on __Schema { ...F${i + 1} ...F${i + 1} }`);
  const page = (inner) => `runs(first: 500) { nodes { ${inner} } }`;

  test.each([
    [
      "a deep query",
      "QUERY_TOO_DEEP",
      `{ run(id: "1") { ${"scenario { runs { nodes { ".repeat(7)} id ${"}".repeat(23)}`,
    ],
    ["deep brackets", "QUERY_TOO_DEEP", `{ run(id: ${"[".repeat(20_000)}) { id } }`],
    ["a long query", "QUERY_TOO_LARGE", `{ ${"a ".repeat(2_000_000)} }`],
    ["millions of comments", "QUERY_TOO_LARGE", `${"#\n".repeat(5_000_000)} ${PING}`],
    ["one field many times", "QUERY_TOO_LARGE", `{ ${times(2000, () => 'run(id: "1") { id }')} }`],
    [
      "fragments that double",
      "QUERY_TOO_LARGE",
      `{ __schema { ...F0 } } ${doubling} fragment F40 on __Schema { description }`,
    ],
    ["fragments in a circle", "GRAPHQL_VALIDATION_FAILED", "{ ...A } fragment A on Query { ...A }"],
    [
      "pages in pages",
      "QUERY_TOO_COSTLY",
      `{ ${page(`scenario { ${page(`scenario { ${page("id")} }`)} }`)} }`,
    ],
    ["a large page", "BAD_USER_INPUT", "{ runs(first: 501) { nodes { id } } }"],
    ["too many periods", "INVALID_CASE", ...importOf({ horizon: { periods: 1e9, periodMinutes: 60 } })],
    ["a deeply nested case", "INVALID_CASE", IMPORT, { document: "[".repeat(1_000_000) }],
    ["a case of millions of lists", "INVALID_CASE", IMPORT, { document: `[${"[],".repeat(9_000_000)}[]]` }],
    ["bad syntax", "GRAPHQL_PARSE_FAILED", "{ run("],
    ["an unknown field", "GRAPHQL_VALIDATION_FAILED", "{ nothing }"],
    ["a variable of the wrong type", "BAD_USER_INPUT", IMPORT, { document: ["x".repeat(1_000_000)] }],
  ])("refuses %s as %s, briefly", async (_what, code, query, variables?) => {
    const result = await capped[send](query, variables);
    expect(codeOf(result)).toBe(code);
    expect(JSON.stringify(result).length).toBeLessThan(10_000);
  });

  test("lets introspection through", async () => {
    expect((await capped[send](getIntrospectionQuery())).data.__schema.queryType.name).toBe("Query");
  });

  test("refuses requests past the rate, for each key by itself", async () => {
    const server = await serverWith({ maxRequestsPerMinute: 2 });
    const [busy, calm] = [await server.createKey("busy", "viewer"), await server.createKey("calm", "viewer")];
    await server.query(PING, {}, { key: busy });
    if (send === "request") await server.query(PING, {}, { key: busy }); // Opening a socket counts too.
    const { errors } = await server[send](PING, {}, { key: busy });
    expect(errors[0].extensions).toEqual({ code: "RATE_LIMITED", retryAfterSeconds: expect.any(Number) });
    expect((await server[send](PING, {}, { key: calm })).errors).toBeUndefined();
  });

  test("hides the cause of an internal error, and logs it", async () => {
    const server = await serverWith({ logLevel: "error" });
    await server.database.$executeRaw`ALTER TABLE "Scenario" RENAME TO "Gone"`;
    const { errors } = await server[send]('{ scenario(id: "1") { name } }');
    expect(errors).toEqual([
      {
        message: "The server failed. Its log says why.",
        extensions: { code: "INTERNAL" },
        path: ["scenario"],
        locations: [{ line: 1, column: 3 }],
      },
    ]);
    expect(server.logs.find(({ msg }) => msg === "request failed").err.message).toContain("Scenario");
  });
});

test.each([
  ["over the size limit", "x".repeat(33 * 2 ** 20), "BODY_TOO_LARGE", 1009],
  ["of too many values", Array(1_100_000).fill([]), "BODY_TOO_LARGE", 1009],
  ["nested too deep", JSON.parse("[".repeat(100) + "]".repeat(100)), "NESTING_TOO_DEEP", 4400],
])("a body %s is refused, and closes a socket", async (_what, value, code, closeCode) => {
  expect(codeOf(await capped.request(PING, { value }))).toBe(code);
  await expect(capped.requestOverSocket(PING, { value })).rejects.toMatchObject({ code: closeCode });
});

test("brackets and quotes inside a string do not count as nesting", async () => {
  expect(await capped.query(PING, { value: '\\"[{'.repeat(100) })).toEqual({ __typename: "Query" });
});

test.each([
  ["cut short", '{"query":'],
  ["in another encoding", Buffer.from('{"query":"{ __typename }","x":"São"}', "latin1")],
  ["a batch", `[{"query":"${PING}"}]`],
  ["empty", ""],
  ["a subscription", JSON.stringify({ query: EVENTS, variables: { id: "1" } })],
])("a body that is %s is a bad request", async (_what, body) => {
  const response = await fetch(`${capped.url}/graphql`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body,
  });
  expect([response.status, codeOf(await response.json())]).toEqual([400, "BAD_REQUEST"]);
});

test("racing runs cannot overfill the queue", async () => {
  const server = await serverWith({ maxQueuedRuns: 3 });
  const id = await importCase(server, thermalCase());
  const results = await Promise.all(Array.from({ length: 6 }, () => server.request(START, { id })));
  expect(results.map(codeOf).filter(Boolean)).toEqual(Array(3).fill("QUEUE_FULL"));
});

test("a connection holds a limited number of subscriptions, and an ended one makes room", async () => {
  const server = await serverWith({ maxSubscriptions: 2 });
  const variables = { id: await startRun(server, await importCase(server, thermalCase())) };
  const socket = server.connect();
  const [first, , third] = [1, 2, 3].map(() => socket.iterate({ query: EVENTS, variables }));
  await expect(third.next()).rejects.toMatchObject([{ extensions: { code: "TOO_MANY_SUBSCRIPTIONS" } }]);
  await expect.poll(() => server.metric("cascata_subscribers")).toBe(2);
  await first.return();
  await expect.poll(() => server.metric("cascata_subscribers")).toBe(1);
  expect((await socket.iterate({ query: PING }).next()).value).toEqual({ data: { __typename: "Query" } });
});
