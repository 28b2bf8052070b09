import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { CaseError, parseCase, solve, verifySchedule } from "../src/index.ts";
import { referenceCase, thermalCase } from "./support/cases.ts";
import { LIBRARY, MAIN, scratchFolder, start } from "./support/command.ts";

it("parses, solves and verifies a case", async () => {
  const source = parseCase(JSON.stringify(thermalCase()));
  const { schedule } = await solve(source, { gap: 0 });
  expect(verifySchedule(source, schedule!)).toMatchObject({
    feasible: true,
    cost: { total: expect.closeTo(6900, 2) },
  });
});

it("refuses to solve a case that is not valid", async () => {
  await expect(solve({ ...thermalCase(), subsystems: [] })).rejects.toThrow(CaseError);
});

it("stops when its signal aborts", async () => {
  const controller = new AbortController();
  const result = await solve(referenceCase(), { gap: 0, threads: 1, signal: controller.signal }, () =>
    controller.abort(),
  );
  expect(result.stopReason).toBe("CANCELLED");
});

it.each([
  ["the library", [LIBRARY]],
  ["cascata solve", [MAIN, "solve", "case.json", "--out", "schedule.json"]],
])("%s loads no server or spreadsheet code", async (_, args) => {
  const folder = scratchFolder({
    "case.json": thermalCase(),
    "register.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    "hooks.mjs": `import { appendFileSync } from "node:fs";
      export function load(url, context, next) {
        appendFileSync("loaded.txt", url + "\\n");
        return next(url, context);
      }`,
  });
  expect(await start(process.execPath, ["--import=./register.mjs", ...args], folder).done).toMatchObject({
    code: 0,
  });
  const loaded = readFileSync(join(folder, "loaded.txt"), "utf8");
  expect(loaded).toContain("/dist/solver/index.js");
  // The commands' flags are declared at start-up, and the server's settings with them.
  const heavy =
    /\/package\/dist\/(store|jobs|api(?!\/server\/settings))\/.*|\/node_modules\/(@apollo|@prisma|@e965|express|graphql|graphile|pg|pino|csv-).*/g;
  expect(loaded.match(heavy)).toBeNull();
});
