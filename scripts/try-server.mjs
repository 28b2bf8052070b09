// Part of try-package.sh: waits for the server that writes the given log, and uses its pages and its API.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

async function waitFor(what, look) {
  for (let tries = 0; tries < 480; tries++) {
    const found = await look();
    if (found) return found;
    await setTimeout(250);
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

const url = await waitFor(
  "the server",
  () => /"url":"(http:\/\/[^"]+)"/.exec(readFileSync(process.argv[2], "utf8"))?.[1],
);

async function ask(query) {
  const request = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ query }),
  };
  const { data, errors } = await (await fetch(`${url}/graphql`, request)).json();
  assert.equal(errors, undefined);
  return data;
}

const scenario = await waitFor(
  "the example",
  async () => (await ask("{ scenarios { edges { node { id } } } }")).scenarios.edges[0]?.node,
);
const { startRun } = await ask(`mutation { startRun(scenarioId: "${scenario.id}") { id } }`);
const status = await waitFor("the run", async () => {
  const { run } = await ask(`{ run(id: "${startRun.id}") { status } }`);
  return !["QUEUED", "RUNNING"].includes(run.status) && run.status;
});
assert.equal(status, "SUCCEEDED");

for (const page of ["/", "/graphiql"]) {
  const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(url + page)).text())?.[1];
  assert.ok(script, `${page} has no script.`);
  assert.match((await fetch(new URL(script, url))).headers.get("content-type"), /javascript/);
}
