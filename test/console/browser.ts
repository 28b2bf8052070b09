import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, readFile, rename, rm } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { startTestServer } from "../support/server.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const NO_BROWSER = "no Chromium was found on PATH or in CHROMIUM_PATH";

function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = (process.env.PATH ?? "").split(delimiter);
  return ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** Bundles today's source, not whatever dist/ holds. The first file to ask does it, and the others wait for it. */
async function bundle() {
  const folder = join(process.env.TEST_RUN_FOLDER, "console");
  const claim = `${folder}-under-way`;
  while (
    !(await mkdir(claim).then(
      () => true,
      () => false,
    ))
  )
    await sleep(100);
  try {
    if (existsSync(folder)) return folder;
    const draft = join(claim, "draft");
    const command = ["node_modules/vite/bin/vite.js", "build", "src/console", "--outDir", draft];
    await promisify(execFile)(process.execPath, command, {
      cwd: ROOT,
      env: { ...process.env, NODE_ENV: "production" },
    });
    await rename(draft, folder);
    return folder;
  } finally {
    await rm(claim, { recursive: true });
  }
}

/**
 * Starts a server and a browser for one test file. Its `test` hands each test a fresh page, and fails it if the page
 * throws, breaks the content security policy or asks anything of another host.
 */
export async function setUpBrowserTests() {
  const executablePath = findChromium();
  if (!executablePath) {
    if (process.env.CI === "true") throw new Error(`The console's browser tests cannot run: ${NO_BROWSER}.`);
    process.stderr.write(`SKIPPED: a file of the console's browser tests, as ${NO_BROWSER}.\n`);
    return { test: test.skip };
  }
  const server = await startTestServer({ consoleFolder: await bundle() });
  afterAll(() => server.close());
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  afterAll(() => browser.close());

  function browserTest(name, body) {
    test(name, { timeout: 240_000 }, async () => {
      const page = await browser.newPage({
        baseURL: server.url,
        viewport: { width: 1440, height: 900 },
        // Far from the cases' own clocks, which the charts must keep.
        timezoneId: "Asia/Tokyo",
      });
      page.setDefaultTimeout(60_000);
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on(
        "console",
        (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()),
      );
      page.on(
        "request",
        (request) => /^https?:\/\/(?!127\.0\.0\.1:)/.test(request.url()) && faults.push(request.url()),
      );
      try {
        await body(page);
        expect(faults).toEqual([]);
      } finally {
        await page.close();
      }
    });
  }
  return { test: browserTest, server };
}

/** Waits until the element's text holds this, and says what it held if it never does. */
export function expectText(locator, text) {
  return expect.poll(() => locator.textContent()).toMatch(text);
}

export const stat = (page, name) => page.getByRole("group", { name, exact: true });
export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const link = (page, name) => page.getByRole("link", { name, exact: true });

export async function openTab(page, name) {
  await page.getByRole("navigation", { name: "Views" }).getByRole("link", { name, exact: true }).click();
}

/** The text of each cell of a table's body. */
export async function rowsOf(page, name) {
  const table = page.getByRole("table", { name, exact: true });
  await table.waitFor();
  return table.evaluate(({ tBodies }) =>
    [...tBodies[0].rows].map(({ cells }) => [...cells].map((cell) => cell.textContent.trim())),
  );
}

/** What a chart's readout says after these keys. */
export async function readChart(page, name, ...keys) {
  const chart = page.getByRole("figure", { name, exact: true });
  await chart.locator("svg text").first().waitFor();
  for (const key of keys) await chart.getByRole("application").press(key);
  return chart.locator(".readout > *").allTextContents();
}

export async function dropFile(page, zone, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.getByText(zone).dispatchEvent("drop", { dataTransfer });
}

export async function download(page, name) {
  const [saved] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: saved.suggestedFilename(), bytes: await readFile(await saved.path()) };
}
