import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { useServer } from "../support/api.ts";
import { tinyCase } from "../support/cases.ts";
import { privateFolder } from "../support/folders.ts";

const api = useServer({ workers: 1 });
const script = fileURLToPath(new URL("../../examples/studies/published.mjs", import.meta.url));

test("the example runs each study of the page, and only the one without zones breaks them", async () => {
  // Coal at its top leaves 10 MW, which is below a hydro unit's zone.
  const source = { ...tinyCase(), subsystems: [{ name: "South", demandMw: 110 }] };
  source.futureCost = [{ constant: 2_000_000, waterValues: { Lake: 16_000 } }];
  const folder = privateFolder();
  onTestFinished(folder.remove);
  const path = join(folder.path, "case.json");
  await writeFile(path, JSON.stringify(source));

  const { stdout } = await promisify(execFile)(process.execPath, [script, "--url", api.url, "--case", path]);
  const [header, , ...lines] = stdout
    .trim()
    .split("\n")
    .map((line) => line.slice(2, -2).split(" | "));
  const rows = lines.map((cells) => Object.fromEntries(header.map((title, i) => [title, cells[i]])));
  const page = readFileSync(new URL("../../docs/studies.md", import.meta.url), "utf8");
  expect(rows).toHaveLength(9);
  for (const { Variation } of rows) expect(page).toContain(`| ${Variation} `);
  expect(rows.filter((row) => row["Zone violations"] !== "0").map((row) => row.Variation)).toEqual([
    "No zones throughout",
  ]);
  const costOf = (name) => Number(rows.find((row) => row.Variation === name)["Cost (M)"]);
  expect(costOf("Cut constants +10 %") - costOf("Cut constants −10 %")).toBeCloseTo(0.4, 2);
});
