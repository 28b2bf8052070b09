import { expect } from "vitest";
import { revokeKey } from "../../src/store/keys/index.ts";
import { thermalCase } from "../support/cases.ts";
import { importCase, startRun } from "../support/runs.ts";
import { button, expectText, link, rowsOf, setUpBrowserTests } from "./browser.ts";

const { test, server } = await setUpBrowserTests();

async function signIn(page, key) {
  await page.getByLabel("API key").fill(key);
  await page.keyboard.press("Enter");
}

test("a key is asked for, a wrong one is refused, and a revoked one ends the visit", async (page) => {
  const key = await server.createKey("control-room", "operator");
  await importCase(server, thermalCase(), { key });
  await page.goto("/audit?action=IMPORT_SCENARIO");
  await signIn(page, "wrong");
  await expectText(page.getByRole("alert"), "That key is unknown or has been revoked.");
  await signIn(page, key);
  expect((await rowsOf(page, "Audit log")).map((cells) => cells.slice(1, 3))).toEqual([
    ["control-room", "Scenario imported"],
  ]);

  await page.reload();
  await expectText(page.getByRole("status", { name: "Connection" }), "Live");
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
  await revokeKey(server.database, "control-room");
  await expectText(page.getByRole("alert"), "That key is unknown or has been revoked.");
});

test("a viewer is offered no changes, and signing out forgets a remembered key", async (page) => {
  const key = await server.createKey("wall-display", "viewer");
  await page.goto("/");
  await page.getByLabel("Remember it").check();
  await signIn(page, key);
  await page.getByText("Uploading needs a key with the operator role.").waitFor();
  expect(await page.evaluate(() => Object.values(localStorage))).toEqual([key]);
  await button(page, "Sign out").click();
  await page.reload();
  await page.getByText("This server needs an API key.").waitFor();
});

test("the theme follows the system until one is chosen", async (page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await page.goto("/");
  await signIn(page, await server.createKey("night-shift", "viewer"));
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await background()).not.toBe(light);
  await page.getByLabel("Theme").selectOption("Light");
  await page.reload();
  await page.getByLabel("Theme").waitFor();
  expect(await background()).toBe(light);
});

test("GraphiQL loads only on its own page, where it queries and subscribes with the console's key", async (page) => {
  const key = await server.createKey("planning", "operator");
  const runId = await startRun(server, await importCase(server, thermalCase(), { key }), {}, { key });
  const loaded = [];
  page.on("request", (request) => loaded.push(request.url()));
  const editorParts = () => loaded.filter((url) => /assets\/.*(graphiql|monaco|worker)/.test(url));
  await page.goto("/");
  await signIn(page, key);
  await rowsOf(page, "Scenarios");
  expect(editorParts()).toEqual([]);

  await link(page, "GraphiQL").click();
  const result = page.locator(".result-window");
  const run = () =>
    page
      .getByRole("button", { name: /^(Run|Execute)/ })
      .first()
      .click();
  await page.locator(".view-line", { hasText: "scenarios" }).first().waitFor();
  await run();
  await expectText(result, /Two\sthermal\sunits/);

  await page.getByText("FollowRun", { exact: true }).first().click();
  await page.locator(".view-line", { hasText: '"runId"' }).click();
  for (const key of ["End", "ArrowLeft"]) await page.keyboard.press(key);
  await page.keyboard.insertText(runId);
  await run();
  await expectText(result, "SUCCEEDED");
  expect(editorParts()).toContainEqual(expect.stringContaining("graphql.worker"));
});
