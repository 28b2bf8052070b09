import { read } from "@e965/xlsx";
import { expect } from "vitest";
import {
  readCaseFile,
  writeCaseWorkbook,
  writeScheduleCsv,
  writeScheduleWorkbook,
} from "../../src/formats/index.ts";
import { loadOrigin } from "../../src/store/schedules/load-origin.ts";
import { solveCase, storedCase } from "../support/api.ts";
import { everyFieldCase, pglibInstance, thermalCase, tinyCase } from "../support/cases.ts";
import { importCase } from "../support/runs.ts";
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

test("each problem of a dropped file is shown by its place, and nothing is stored", async (page) => {
  await page.goto("/");
  await page.getByText("No scenarios yet").waitFor();
  const source = thermalCase();
  source.thermalUnits[0].subsystem = "Suoth";
  source.thermalUnits[1].subsystem = "West";
  await dropFile(page, "Drop a case file here", "plan.json", JSON.stringify(source));
  await expectText(page.getByRole("alert"), "plan.json has 2 problems, and nothing was stored.");
  expect(await rowsOf(page, "Problems")).toEqual([
    ["thermalUnits[0].subsystem Coal", expect.stringContaining("Suoth")],
    ["thermalUnits[1].subsystem Gas", expect.stringContaining("West")],
  ]);

  await dropFile(page, "Drop a case file here", "empty.json", "");
  await expectText(page.getByRole("alert"), "empty.json has 1 problem");
  expect((await server.query("{ scenarios { totalCount } }")).scenarios.totalCount).toBe(0);
});

test("a pglib-uc instance chosen by keyboard is named after its file, and has no hydro to show", async (page) => {
  await page.goto("/");
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByLabel("Drop a case file here").press("Space"),
  ]);
  await chooser.setFiles({
    name: "rts.json",
    mimeType: "",
    buffer: Buffer.from(JSON.stringify(pglibInstance())),
  });
  await expectText(stat(page, "Thermal capacity"), "150 MW");
  await expectText(page.getByRole("heading", { level: 1 }), /^rts$/);
  await openTab(page, "Cascades");
  await page.getByText("This case has no reservoirs").waitFor();
});

test("a workbook goes in, comes out whole, and once edited is the next revision", async (page) => {
  const { case: source } = await readCaseFile(JSON.stringify(everyFieldCase()));
  await page.goto("/");
  await dropFile(page, "Drop a case file here", "case.xlsx", writeCaseWorkbook(source));
  await openTab(page, "Load files");
  for (const [kind, extension] of [
    ["JSON", ".json"],
    ["Workbook", ".xlsx"],
  ]) {
    const { name, bytes } = await download(page, kind);
    expect(name.slice(-5)).toBe(extension);
    expect((await readCaseFile(bytes)).case).toEqual(source);
  }

  source.thermalUnits[0].maxMw = 120;
  await dropFile(page, "Drop an edited case here", "case.xlsx", writeCaseWorkbook(source));
  await page.getByText("Stored as revision 2.").waitFor();
  await openTab(page, "Revisions");
  await page.getByText("Changes in revision 2").waitFor();
  expect(await rowsOf(page, "Differences")).toEqual([
    ["thermalUnits › Coal › maxMw", "Changed", "100", "120"],
  ]);
  await link(page, "Open").last().click();
  await page.getByText("This is an earlier revision.").waitFor();
  expect(JSON.parse((await download(page, "JSON")).bytes).thermalUnits[0].maxMw).toBe(100);
});

test("an ambiguous CSV names its cell, and a setting resolves it for that file alone", async (page) => {
  const id = await importCase(server, tinyCase());
  await page.goto(`/scenarios/${id}/files`);
  const panel = page.getByRole("region", { name: "Series from CSV" });
  const csv = Buffer.from("Vazão\r\nperíodo;LAKE\r\n1;1.234\r\n2;1.250\r\n3;990\r\n4;985\r\n", "latin1");
  await panel.getByLabel("Series", { exact: true }).selectOption("INFLOW");
  await dropFile(page, "Drop a CSV file here", "vazao.csv", csv);
  expect(await rowsOf(page, "Problems")).toEqual([
    ["cell B3", expect.stringContaining('"1.234" is ambiguous')],
  ]);

  await panel.getByLabel("Decimal separator").selectOption("COMMA");
  await button(page, "Read it again").click();
  expect(await rowsOf(page, "Warnings")).toContainEqual(["file", expect.stringContaining("Windows-1252")]);
  expect((await storedCase(server, id)).reservoirs[0].inflowM3s).toEqual([1234, 1250, 990, 985]);
  expect(await readChart(page, "reservoirs › Lake › inflowM3s", "End")).toEqual([
    "3 Mar 03:00–04:00 · period 4",
    "Revision 1 20 m³/s",
    "Revision 2 985 m³/s",
  ]);
  expect(await panel.getByLabel("Decimal separator").inputValue()).toBe("");
});

test("a schedule is downloaded as JSON, as a workbook and as CSV with either decimal mark", async (page) => {
  const { runId, schedule } = await solveCase(server, tinyCase());
  const origin = await loadOrigin(server.database, runId);
  await page.goto(`/runs/${runId}`);
  expect(JSON.parse((await download(page, "JSON")).bytes)).toEqual(schedule);
  expect(String((await download(page, "CSV")).bytes)).toBe(
    writeScheduleCsv(tinyCase(), schedule, { origin }),
  );
  expect(String((await download(page, "CSV, decimal comma")).bytes)).toBe(
    writeScheduleCsv(tinyCase(), schedule, { decimalSeparator: ",", origin }),
  );
  const { name, bytes } = await download(page, "Workbook");
  expect(name).toMatch(/\.xlsx$/);
  expect(read(bytes).Sheets).toEqual(read(writeScheduleWorkbook(tinyCase(), schedule, { origin })).Sheets);
});

test("a cascade shows its travel times, and leads to a unit's hill curve and forbidden zones", async (page) => {
  await page.goto(`/scenarios/${await importCase(server, everyFieldCase())}/cascades`);
  const cascade = page.getByRole("group", { name: "Cascade down to" });
  await expectText(cascade, "Água Alta → Lake0.75 h");
  await cascade.getByRole("link", { name: "Água Alta" }).click();
  await page.getByText("Large: 2 units, allowed at 15–25, 35–55 MW").waitFor();
  expect((await readChart(page, "Efficiency against output", "Home"))[0]).toMatch(
    /^10 m³\/s .* not allowed$/,
  );
  expect(
    await page.getByRole("figure", { name: "Efficiency against output" }).getByText("Forbidden").count(),
  ).toBe(2);

  await button(page, "Água Alta").press("ArrowDown");
  await page.getByText("G1: 2 units, allowed at 20–50 MW").waitFor();
});

test("a long list is searched and paged both ways", async (page) => {
  for (let day = 1; day <= 26; day++) await importCase(server, { ...thermalCase(), name: `Previsão ${day}` });
  const names = async () => (await rowsOf(page, "Scenarios")).map(([name]) => name);
  await page.goto("/");
  await page.getByLabel("Find").fill("previsao");
  await page.getByText("25 of 26").waitFor();
  await button(page, "Older").click();
  await expect.poll(names).toEqual(["Previsão 1"]);
  await button(page, "Newer").click();
  await expect.poll(names).toEqual(Array.from({ length: 25 }, (_, i) => `Previsão ${26 - i}`));
});
