import { expect, onTestFinished } from "vitest";
import { solveCase } from "../support/api.ts";
import { everyFieldCase, infeasibleCase, referenceCase, thermalCase, thermalUnit } from "../support/cases.ts";
import { CANCEL } from "../support/runs.ts";
import {
  button,
  dropFile,
  expectText,
  link,
  openTab,
  readChart,
  rowsOf,
  setUpBrowserTests,
  stat,
} from "./browser.ts";
import { startRelay } from "./relay.ts";

const { test, server } = await setUpBrowserTests();

const ITERATIONS = `query ($id: ID!) {
  run(id: $id) {
    schedule { totalCost system { hydroMw demandMw } }
    iterations(last: 250) { totalCount nodes { stage iteration } }
  }
}`;

const grouped = (value) => Math.round(value).toLocaleString("en");

async function uploadAndStart(page, source, settings = {}) {
  await dropFile(page, "Drop a case file here", "case.json", JSON.stringify(source));
  for (const [label, value] of Object.entries(settings)) await page.getByLabel(label).fill(value);
  await button(page, "Start run").click();
  await page.waitForURL(/progress$/);
  return page.url().split("/").at(-2);
}

test("a dropped case is solved live, through a reload and a lost link, and its dispatch is shown", async (page) => {
  const relay = await startRelay(server.url);
  onTestFinished(() => relay.close());
  await page.goto(relay.url);
  // With these it searches until it is cancelled.
  const id = await uploadAndStart(page, referenceCase(), { "Target gap": "0", "Time limit": "86400" });
  onTestFinished(() => server.query(CANCEL, { id }));
  const stored = async () => (await server.query(ITERATIONS, { id })).run;

  await expectText(stat(page, "Lower bound"), /1,0\d\d,\d{3},\d{3} BRL/);
  await page.reload();
  expect(await readChart(page, "Energy prices", "Home")).toContainEqual(
    expect.stringMatching(/^SE [\d.]+ BRL\/MWh$/),
  );

  relay.cut();
  const connection = page.getByRole("status", { name: "Connection" });
  await expectText(connection, "Connection lost");
  const seen = (await rowsOf(page, "Iterations")).length;
  await expect.poll(async () => (await stored()).iterations.totalCount).toBeGreaterThan(seen);
  relay.mend();
  await expectText(connection, "Live");
  await expectText(stat(page, "Best cost"), /1,0\d\d,\d{3},\d{3} BRL/);

  await button(page, "Cancel run").click();
  await expectText(stat(page, "Verification"), "Passed");
  const { iterations, schedule } = await stored();
  await page.getByText(`${grouped(iterations.totalCount)} iterations`, { exact: true }).waitFor();
  expect((await rowsOf(page, "Iterations")).map(([name]) => name.toUpperCase()).reverse()).toEqual(
    iterations.nodes.map(({ stage, iteration }) => `${stage} ${iteration}`),
  );

  await openTab(page, "Dispatch");
  await expectText(stat(page, "Total cost"), `${grouped(schedule.totalCost)} BRL`);
  expect(await readChart(page, "Generation: Whole system", "Home", "ArrowRight")).toEqual([
    "2 Mar 01:00–02:00 · period 2",
    expect.stringMatching(/^Thermal /),
    `Hydro ${grouped(schedule.system.hydroMw[1])} MW`,
    `Demand ${grouped(schedule.system.demandMw[1])} MW`,
  ]);
});

test("names that hold markup stay text in every view", async (page) => {
  const markup = (name) => `<img src=x id=planted><b id=planted>{a}${name}</b>`;
  const names = ["Every field", "South", "Água Alta", "Large", "Coal", "Southern", "BRL"];
  const text = names.reduce(
    (json, name) => json.replaceAll(`"${name}"`, `"${markup(name)}"`),
    JSON.stringify(everyFieldCase()),
  );
  async function expectAsText(name) {
    await page.locator("#view").getByText(markup(name)).filter({ visible: true }).first().waitFor();
    for (const chart of await page.locator(".chart-frame").all()) await chart.hover();
    expect(await page.locator("#planted").count()).toBe(0);
  }

  await page.goto("/");
  await uploadAndStart(page, JSON.parse(text), { Tags: markup("tag") });
  await expectText(stat(page, "Verification"), "Passed");
  await expectAsText("tag");
  await expectAsText("South");
  const runViews = {
    Dispatch: "Southern",
    Commitment: "Coal",
    Reservoirs: "Água Alta",
    Interchanges: "South",
    Prices: "Água Alta",
  };
  for (const [tab, name] of Object.entries(runViews)) await openTab(page, tab).then(() => expectAsText(name));

  await link(page, markup("Every field")).click();
  const scenarioViews = {
    Overview: "South",
    Cascades: "Água Alta",
    "Hydro units": "Large",
    "Thermal units": "Coal",
    Edit: "South",
    Runs: "tag",
  };
  for (const [tab, name] of Object.entries(scenarioViews))
    await openTab(page, tab).then(() => expectAsText(name));
  expect(await page.title()).toBe(`${markup("Every field")} · Cascata`);
  for (const section of ["Audit log", "Scenarios"])
    await link(page, section)
      .click()
      .then(() => expectAsText("Every field"));
});

test("the commitment map is read by keyboard, and its address restores the chosen cell", async (page) => {
  const source = thermalCase();
  const idle = {
    available: 0,
    initial: { on: false, hours: 9, mw: 0 },
  };
  source.thermalUnits.push(
    ...Array.from({ length: 200 }, (_, i) => thermalUnit({ ...idle, name: `Spare ${i + 1}` })),
  );
  const { runId } = await solveCase(server, source);
  await page.goto(`/runs/${runId}/commitment`);
  const map = page.getByRole("application", { name: "Commitment map" });
  const chosen = page.getByRole("status", { name: "Chosen period" });

  for (const key of ["ArrowDown", "ArrowRight"]) await map.press(key);
  await expectText(chosen, "01:00–02:00 · period 2On, 30 of 50 MW.");
  await page.reload();
  await expectText(chosen, "period 2On, 30 of 50 MW.");

  expect(await map.getByText("Spare 200").count()).toBe(0);
  await map.press("End");
  await map.getByText("Spare 200").waitFor();
  await page.getByLabel("Show").selectOption("That start or stop");
  await expect.poll(() => map.innerText()).toBe("Gas");
});

test("an infeasible run says what cannot be met, and when", async (page) => {
  const { runId } = await solveCase(server, infeasibleCase());
  await page.goto(`/runs/${runId}`);
  await expectText(page.getByRole("alert"), "Proven infeasible.");
  expect(await rowsOf(page, "Conflicts")).toEqual([
    ["South", "Supply short", "01:00–02:00 · period 2", expect.stringContaining("350")],
  ]);
});

test("options that the server refuses are explained in the form", async (page) => {
  await page.goto("/");
  await dropFile(page, "Drop a case file here", "case.json", JSON.stringify(thermalCase()));
  await page.getByLabel("Time limit").fill("0");
  await button(page, "Start run").click();
  await expectText(page.getByRole("alert"), "timeLimitSeconds");
});

test("runs are filtered as they come, and two are set side by side", async (page) => {
  await page.goto("/runs");
  await page.getByLabel("Status").selectOption("Succeeded");
  await solveCase(server, { ...thermalCase(), name: "Lighter" });
  await solveCase(server, {
    ...thermalCase(),
    name: "Heavier",
    subsystems: [{ name: "South", demandMw: [60, 140, 80] }],
  });
  await solveCase(server, infeasibleCase());
  await expect
    .poll(async () => (await rowsOf(page, "Runs")).slice(0, 2).map((cells) => [cells[3], cells[5]]))
    .toEqual([
      ["Heavier", "7,400 $"],
      ["Lighter", "6,900 $"],
    ]);

  for (const row of [0, 1]) await page.getByRole("checkbox").nth(row).check();
  await button(page, "Compare the two").click();
  expect(await rowsOf(page, "Figures")).toContainEqual(["Total cost ($)", "6,900", "7,400", "+500"]);
  expect(await rowsOf(page, "Differences")).toContainEqual([
    "subsystems › South › demandMw",
    "Period 2",
    "130",
    "140",
  ]);
  expect(await rowsOf(page, "Dispatch that differs")).toEqual([["Gas", "10.00", "1"]]);
});

test("a link to nothing says so", async (page) => {
  for (const [path, what] of [
    ["/runs/none", "run"],
    ["/scenarios/none", "scenario"],
    ["/runs/none/constructor", "page"],
    ["/elsewhere", "page"],
  ]) {
    await page.goto(path);
    await expectText(page.getByRole("main"), `There is no such ${what}`);
  }
});
