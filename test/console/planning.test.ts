import { expect } from "vitest";
import { storedCase } from "../support/api.ts";
import { thermalCase, tinyCase } from "../support/cases.ts";
import { exampleDeckZip } from "../support/deck.ts";
import { importCase } from "../support/runs.ts";
import { operatedDay } from "../support/schedules.ts";
import { finishedRun } from "../support/stored-runs.ts";
import {
  button,
  download,
  dropFile,
  expectText,
  link,
  openTab,
  readChart,
  rowsOf,
  setUpBrowserTests,
  stat,
} from "./browser.ts";

const { test, server } = await setUpBrowserTests();

const dialog = (page) => page.getByRole("dialog");
const title = (page) => page.getByRole("heading", { level: 1 });

test("a what-if goes through its study to a tagged, downloaded schedule and a roll", async (page) => {
  const id = await importCase(server, tinyCase());
  await page.goto(`/scenarios/${id}/what-if`);
  await stat(page, "Variation 1").getByLabel("Subsystem").selectOption("South");
  await button(page, "Add a variation").click();
  await stat(page, "Variation 2").getByLabel("What").selectOption("A thermal unit trips");
  await stat(page, "Variation 2").getByLabel("From").selectOption("3 Mar 03:00");
  await page.getByLabel("Target gap").fill("0");
  await button(page, "Start 3 runs").click();

  await page.getByText("Complete").waitFor();
  // 5 % more is 4 MWh of coal at 20 and 19.5 of water at 32.62. The trip trades 2,100 of fuel for 100 MWh of water.
  expect(
    (await rowsOf(page, "Variations")).map(([name, summary, , change]) => [name, summary, change]),
  ).toEqual([
    ["Base", "unchanged", "–"],
    ["Demand of South +5 %", "demand of South × 1.05", expect.stringMatching(/^\+\d+$/)],
    ["Coal trips from 3 Mar 03:00", "Coal tripped in period 4", "+1,162"],
  ]);
  await expect
    .poll(() => readChart(page, "Price band: South", "Home"))
    .toEqual([
      "3 Mar 00:00–01:00 · period 1",
      "Base 20 BRL/MWh",
      "Demand of South +5 % 20 BRL/MWh",
      "Range of all runs 20 to 20 BRL/MWh",
    ]);
  expect(await storedCase(server, id)).toEqual(tinyCase());

  await page.getByRole("row", { name: "Coal trips" }).getByRole("link", { name: /^Run/ }).click();
  await button(page, "Tag").click();
  await dialog(page).getByLabel("Tags").fill("official");
  await button(page, "Save tags").click();
  await page.locator(".tag", { hasText: "official" }).waitFor();
  const { name, bytes } = await download(page, "CSV");
  expect(name).toMatch(/^tiny-schedule-run-\d+-rev-1-coal-trips.*-local-.*\.csv$/);
  expect(String(bytes)).toContain("official");
  const schedule = JSON.parse((await download(page, "JSON")).bytes);

  await button(page, "Roll on").click();
  await button(page, "Make the scenario").click();
  await expectText(title(page), "Tiny, from 3 Mar 04:00");
  const rolled = await storedCase(server, page.url().split("/").at(-1));
  expect(rolled.reservoirs[0].initialVolumeHm3).toBe(schedule.reservoirs[0].volumeHm3[3]);
  expect(rolled.thermalUnits[0].initial).toEqual({ on: false, hours: 1, mw: 0 });
});

test("an item and a series are edited, a revision is gone back to, and the scenario is filed", async (page) => {
  const id = await importCase(server, thermalCase());
  await page.goto(`/scenarios/${id}/thermal`);
  await link(page, "Gas").click();
  await page.getByLabel("Max output").fill("5");
  await button(page, "Save as the next revision").click();
  expect((await rowsOf(page, "Problems"))[0][0]).toContain("thermalUnits[1]");

  await page.getByLabel("Max output").fill("60");
  await page.getByLabel("Fuel, linear term").fill("55");
  await page.getByLabel("Series", { exact: true }).selectOption("Fuel cost factor");
  await page.getByLabel("From").selectOption("01:00");
  await page.getByLabel("Value (").fill("1,5");
  await page.getByText('"1,5" is not a number').waitFor();
  await page.getByLabel("Value (").fill("1.5\t2");
  await button(page, "Save as the next revision").click();
  await page.getByText("Stored as revision 2.").waitFor();
  expect((await storedCase(server, id)).thermalUnits[1]).toEqual({
    ...thermalCase().thermalUnits[1],
    maxMw: 60,
    cost: { polynomial: [100, 55] },
    costFactor: [1, 1.5, 2],
  });

  await link(page, "See what changed").click();
  await button(page, "Revision 1").click();
  await button(page, "Go back to revision 1").click();
  await button(page, "Go back").click();
  await page.getByText("Went back to revision 1").waitFor();
  expect(await storedCase(server, id)).toEqual(thermalCase());

  await button(page, "Clone").click();
  await button(page, "Make the copy").click();
  await expectText(title(page), "Two thermal units, copy");
  await button(page, "Rename").click();
  await dialog(page).getByLabel("Name").fill("Spare");
  await button(page, "Save").click();
  await expectText(title(page), /^Spare$/);
  await button(page, "Archive").click();
  await button(page, "Archive it").click();
  await page.getByText("This scenario is archived").waitFor();
});

test("a run shows its broken limits first, its storage and contracts, and why a unit runs and a price stands", async (page) => {
  const { source, schedule } = operatedDay();
  const { id } = await finishedRun(server.database, source, schedule);
  await page.goto(`/runs/${id}`);
  await page.getByText("Demand 192 MWh").waitFor();
  await link(page, "2 limits broken, 0 binding").click();
  expect((await rowsOf(page, "Limits")).map(([name, status, , , cost]) => [name, status, cost])).toEqual([
    ["Swing", "Broken", "25"],
    ["Energy", "Broken", "5"],
    ["Reserve", "Slack", "–"],
  ]);
  expect(await readChart(page, "Limit", "End")).toEqual([
    "4 Mar 00:00–01:30 · period 2",
    "Max 25 m³/s per h",
    "Change per hour 33.33 m³/s per h",
  ]);

  await openTab(page, "Storage");
  expect(await rowsOf(page, "Storage")).toEqual([["Battery", "South", "", "5.0", "6.0", "2.0"]]);
  await openTab(page, "Contracts");
  expect(await rowsOf(page, "Contracts")).toEqual([["Border", "South", "37.50", "−13", "−525"]]);

  await openTab(page, "Commitment");
  await expectText(
    stat(page, "Why this unit"),
    /It must run\..*44\.00 \$\/MWh.*40\.00 \$\/MWh.*Loss over that time−111 \$/,
  );
  await link(page, "Price in South").click();
  await page.getByRole("application", { name: "Marginal cost" }).click();
  expect(await rowsOf(page, "What binds in South")).toContainEqual([
    "Energy",
    "Broken",
    "−10.5 MWh",
    "10 $/MWh",
  ]);
  await link(page, "Swing").click();
  await link(page, "What if it is lifted?").click();
  expect(await stat(page, "Variation 1").getByLabel("Limit", { exact: true }).inputValue()).toBe("Swing");
});

test("a zipped deck shows its import notes and limits, and a CSV of forecasts starts a study", async (page) => {
  await page.goto("/");
  await page.getByLabel("Let levels follow volumes").check();
  await dropFile(page, "Drop a case file here", "deck.zip", exampleDeckZip());
  expect((await rowsOf(page, "Import notes")).map(([, treatment]) => treatment)).toContain("Skipped");
  const deck = await storedCase(server, page.url().split("/").at(-1));
  expect(deck.reservoirs.some(({ plant }) => plant?.forebayCurveM)).toBe(true);
  await openTab(page, "Limits");
  expect((await rowsOf(page, "Limits")).map(([name]) => name)).toEqual(deck.limits.map(({ name }) => name));

  await page.goto(`/scenarios/${await importCase(server, thermalCase())}/what-if`);
  await dropFile(
    page,
    "Drop a CSV of forecasts",
    "load.csv",
    "period,Low,High\n1,50,70\n2,120,140\n3,70,90\n",
  );
  await page.getByText("Complete").waitFor();
  expect((await rowsOf(page, "Variations")).map(([name, , , change]) => [name, change])).toEqual([
    ["Base", "–"],
    ["Low", "−900"],
    ["High", "+900"],
  ]);
  expect(await readChart(page, "Price band: South", "Home", "ArrowRight")).toContain(
    "Range of all runs 50 to 50 $/MWh",
  );
});
