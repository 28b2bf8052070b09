import { expect, onTestFinished, test } from "vitest";
import { SolverProcess } from "../../src/jobs/solver-process/index.ts";
import { solveSettingsSchema } from "../../src/model/solve-options.ts";
import { thermalCase } from "../support/cases.ts";
import { isAlive } from "../support/processes.ts";

function startSolver() {
  const solver = new SolverProcess(4096);
  onTestFinished(() => solver.close());
  const solve = (source = thermalCase()) =>
    solver.solve({ case: source, options: { ...solveSettingsSchema.parse({}), threads: 1 } }, () => {});
  return { solver, solve };
}

const solved = { kind: "result", result: { outcome: "SOLVED" } };

test("one process serves many small solves, and is then replaced so that its memory is returned", async () => {
  const { solver, solve } = startSolver();
  const first = solver.pid;
  let solves = 0;
  for (; solver.pid === first && solves < 2000; solves++) expect(await solve()).toMatchObject(solved);
  expect(solves).toBe(500);
  await expect.poll(() => isAlive(first)).toBe(false);
  expect(await solve()).toMatchObject(solved);
});

test("a process that throws, dies in a solve or dies idle costs at most that solve", async () => {
  const { solver, solve } = startSolver();
  const first = solver.pid;
  expect(await solve({})).toMatchObject({ kind: "error", message: expect.not.stringContaining("TypeError") });
  expect(solver.pid).not.toBe(first);

  const dying = solve();
  process.kill(solver.pid, "SIGKILL");
  expect(await dying).toMatchObject({
    kind: "died",
    outOfMemory: false,
    message: expect.stringContaining("SIGKILL"),
  });

  const idle = solver.pid;
  process.kill(idle, "SIGKILL");
  await expect.poll(() => isAlive(idle)).toBe(false);
  expect(await solve()).toMatchObject(solved);
});

test("a signal to the whole process group, or a cancel that comes late, does not touch the next solve", async () => {
  const { solver, solve } = startSolver();
  await solve();
  const { pid } = solver;
  solver.cancel();
  process.kill(pid, "SIGTERM");
  process.kill(pid, "SIGINT");
  expect(await solve()).toMatchObject(solved);
  expect(solver.pid).toBe(pid);
});
