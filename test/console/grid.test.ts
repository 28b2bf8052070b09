import { expect } from "vitest";
import { storedCase } from "../support/api.ts";
import { triangle } from "../support/schedules.ts";
import { finishedRun } from "../support/stored-runs.ts";
import { button, expectText, link, readChart, rowsOf, setUpBrowserTests, stat } from "./browser.ts";

const { test, server } = await setUpBrowserTests();

test("a congested line leads to a bus's price and to its outage, and a subsystem's demand is edited", async (page) => {
  const { source, schedule } = triangle();
  const { id, scenarioId } = await finishedRun(server.database, source, schedule);
  const lines = () => rowsOf(page, "Lines, the most congested first");
  await page.goto(`/runs/${id}/lines`);
  expect((await lines())[0]).toEqual(["AC A → C", "80.0", "80", "100 %", "2", "90.00"]);

  await link(page, "A").click();
  await expectText(stat(page, "Parts of the price"), "Energy80.00Congestion−60.00Price20.00 BRL/MWh");
  expect(await rowsOf(page, "Lines behind the price")).toEqual([["AC A → C", "90.00", "−0.667", "−60.00"]]);

  await page.goto(`/runs/${id}/prices`);
  expect(await readChart(page, "Bus prices: South", "Home", "ArrowRight")).toContain(
    "80 % of the load 80 to 1,000 BRL/MWh",
  );

  await page.goto(`/runs/${id}/lines?bus=D`);
  await expectText(page.getByRole("alert"), 'No bus is named "D".');
  await button(page, "At D ×").click();
  await page.getByLabel("Find").fill("bc");
  await expect.poll(lines).toEqual([["BC B → C", "70.0", "–", "–", "–", "–"]]);
  await page.getByRole("heading", { name: "BC" }).waitFor();
  await link(page, "What if it is out?").click();
  await button(page, "Start 2 runs").click();
  expect((await rowsOf(page, "Variations"))[1].slice(0, 2)).toEqual(["Line BC out", "line BC out"]);

  await page.goto(`/scenarios/${scenarioId}/grid?name=B`);
  expect(await rowsOf(page, "At this bus")).toEqual([["Dear", "Thermal unit"]]);
  await page.goto(`/scenarios/${scenarioId}/edit?name=South`);
  await page.getByLabel("Value (MW)").fill("200 175 110");
  await button(page, "Save as the next revision").click();
  await page.getByText("Stored as revision 2.").waitFor();
  expect((await storedCase(server, scenarioId)).grid.buses[2].demandMw).toEqual([180, 150, 100]);
});
