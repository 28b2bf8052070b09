import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { privateFolder } from "../../support/folders.ts";
import { startTestServer } from "../../support/server.ts";

const folder = privateFolder();
// Packages are often installed under a hidden folder.
const consoleFolder = join(folder.path, ".npm", "console");
mkdirSync(join(consoleFolder, "assets"), { recursive: true });
for (const file of ["index.html", "graphiql.html", "assets/app.js", "../beside.txt"])
  writeFileSync(join(consoleFolder, file), file);

const server = await startTestServer({ workers: 0, consoleFolder });
await server.createKey("control-room", "viewer");
afterAll(() => server.close().then(folder.remove));

test.each([
  ["/", "index.html"],
  ["/runs/42?view=prices", "index.html"],
  ["/scenarios/1/units/U.H.E", "index.html"],
  ["/graphiql", "graphiql.html"],
  ["/assets/app.js", "assets/app.js"],
])("%s serves %s without a key, allowed to load nothing from elsewhere", async (path, file) => {
  const response = await fetch(server.url + path);
  expect(await response.text()).toBe(file);
  expect(response.headers.get("content-security-policy")).toMatch(/^default-src 'none';script-src 'self';/);
  expect(response.headers.get("cache-control")).toMatch(file.endsWith(".js") ? /immutable/ : /no-cache/);
});

test.each(["/assets/gone.js", "/favicon.ico", "/assets/..%2f..%2fbeside.txt"])(
  "%s is not found",
  async (path) => {
    const response = await fetch(server.url + path);
    expect([response.status, (await response.json()).errors[0].extensions.code]).toEqual([404, "NOT_FOUND"]);
  },
);

test("a path that cannot be decoded is the client's fault", async () => {
  expect((await fetch(`${server.url}/runs/%E0%A4%A`)).status).toBe(400);
});
