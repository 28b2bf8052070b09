import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, onTestFinished, test, vi } from "vitest";
import { verifySchedule } from "../../src/model/verifier/index.ts";
import { Control } from "../../src/solver/control.ts";
import { solve, SolverError } from "../../src/solver/index.ts";
import { highsRuntime } from "../../src/solver/lp/runtime.ts";
import { everyFieldCase, referenceCase, thermalCase, thermalUnit, tinyCase } from "../support/cases.ts";
import { dice } from "./subproblems/seeds.ts";
import { caseOf, solved } from "./support/solved.ts";

function fleet(units, periods) {
  const { real, int } = dice(7);
  const thermalUnits = Array.from({ length: units }, (_, index) =>
    thermalUnit({
      name: `Unit ${index}`,
      minMw: real(30, 60),
      cost: { polynomial: [real(100, 900), real(10, 40)] },
      startCost: { fixed: real(0, 3000) },
      minUpHours: int(1, 6),
      rampUpMwPerHour: real(30, 80),
      initial: { on: index % 3 > 0, hours: 8, mw: index % 3 > 0 ? 60 : 0 },
    }),
  );
  const demandMw = Array.from({ length: periods }, (_, t) => units * (45 + 20 * Math.sin(t / 4)));
  return caseOf(demandMw, { thermalUnits }, 500);
}

test.each([
  ["share the thermal subproblems", fleet(220, 48), 0.001, "DUAL"],
  ["search side by side", fleet(18, 24), 0.0005, "RECOVERY"],
])("threads that %s give the same schedule as one thread", async (_, source, gap, stage) => {
  const [alone, shared] = [
    await solved(source, { gap, threads: 1 }),
    await solved(source, { gap, threads: 3 }),
  ];
  const steps = stage === "DUAL" ? ["SERIOUS", "NULL"] : ["SEARCH"];
  expect(
    alone.iterations.filter((each) => each.stage === stage && steps.includes(each.step)).length,
  ).toBeGreaterThan(1);
  expect(shared.schedule).toEqual(alone.schedule);
  expect(shared.result.stopReason).toBe(alone.result.stopReason);
});

test("a solve that is pressed for time makes a schedule first, and then finishes its bound", async () => {
  const source = fleet(40, 24);
  const stepsBeforeSchedule = ({ iterations }) =>
    iterations.filter(({ stage, bestCost }) => stage === "DUAL" && bestCost === undefined).length;
  const calm = await solved(source, { gap: 0.005 });
  vi.spyOn(Control.prototype, "isPressed", "get").mockReturnValue(true);
  const pressed = await solved(source, { gap: 0.005 });
  expect(stepsBeforeSchedule(pressed)).toBeLessThan(stepsBeforeSchedule(calm) / 2);
  expect(pressed.result.stopReason).toBe("GAP_REACHED");
  expect(pressed.schedule.lowerBound).toBeLessThanOrEqual(calm.schedule.cost.total);
});

test("a cancelled solve returns its best schedule, verified and with its true gap", async () => {
  const source = referenceCase();
  const abort = new AbortController();
  const options = { gap: 0, signal: abort.signal };
  // By timer, since that is how an abort arrives: only if the solve lets the event loop run.
  const result = await solve(source, options, ({ bestCost }) => bestCost && setTimeout(() => abort.abort()));
  expect(result).toMatchObject({ outcome: "SOLVED", stopReason: "CANCELLED" });
  const { feasible, gap } = verifySchedule(source, result.schedule);
  expect(feasible).toBe(true);
  expect(gap).toBeGreaterThan(0);
  expect(result.schedule.gap).toBeCloseTo(gap, 12);
});

test("a search that gains nothing stalls, unless it was given a time limit to use", async () => {
  // Too many like units for a tree to tell apart, and two sizes, so that no cut is exact.
  const thermalUnits = Array.from({ length: 24 }, (_, index) =>
    thermalUnit({
      name: `Unit ${index}`,
      minMw: 60 + 9 * (index % 2),
      maxMw: 70 + 9 * (index % 2),
      minUpHours: 2,
      cost: { polynomial: [900, 10] },
    }),
  );
  const source = caseOf([705, 931, 642, 1013], { thermalUnits }, 500);
  const roundsWith = async (options, most) => {
    const abort = new AbortController();
    let rounds = 0;
    const { stopReason } = await solve(
      source,
      { gap: 0, threads: 1, signal: abort.signal, ...options },
      ({ stage, step }) => {
        if (stage === "RECOVERY" && step === "SEARCH" && ++rounds > most) abort.abort();
      },
    );
    return { stopReason, rounds };
  };
  const { stopReason, rounds } = await roundsWith({}, Infinity);
  expect(stopReason).toBe("STALLED");
  expect((await roundsWith({ timeLimitSeconds: 600 }, rounds)).stopReason).toBe("CANCELLED");
});

test("running out of time with no schedule is not called infeasible", async () => {
  const result = await solve(referenceCase(), { timeLimitSeconds: 1e-6 });
  expect(result).toMatchObject({ outcome: "NOT_FOUND", stopReason: "TIME_LIMIT", conflicts: [] });
  expect(result.message).toContain("does not show that the case is infeasible");
});

test("a bad option is refused by name", async () => {
  await expect(solve(tinyCase(), { gap: -1 })).rejects.toThrow(/gap/);
  await expect(solve(tinyCase(), { threads: 0 })).rejects.toThrow(/threads/);
});

test("an abort inside HiGHS fails that solve with a useful message, and the next one works", async () => {
  vi.spyOn(await highsRuntime(), "createModel").mockImplementation(() => {
    throw new WebAssembly.RuntimeError("Aborted()");
  });
  const failure = await solve(tinyCase()).catch((error) => error);
  expect(failure).toBeInstanceOf(SolverError);
  expect(failure.message).toMatch(/HiGHS failed.*Aborted.*memory/);
  await solved(tinyCase());
});

test("an abort inside HiGHS after a first schedule returns that schedule, with a warning", async () => {
  const highs = await highsRuntime();
  const { createModel } = highs;
  let bestCost;
  const spy = vi.spyOn(highs, "createModel").mockImplementation((...parts) => {
    const model = createModel(...parts);
    const run = model.raw.run.bind(model.raw);
    model.raw.run = () => {
      if (bestCost === undefined) return run();
      throw new WebAssembly.RuntimeError("Aborted()");
    };
    return model;
  });
  const source = fleet(18, 24);
  const result = await solve(
    source,
    { gap: 0, threads: 1 },
    (iteration) => (bestCost ??= iteration.bestCost),
  );
  spy.mockRestore();
  expect(result).toMatchObject({ outcome: "SOLVED", warnings: [expect.stringMatching(/HiGHS failed/)] });
  expect(verifySchedule(source, result.schedule).violations).toEqual([]);
  expect(result.schedule.cost.total).toBeCloseTo(bestCost, 6);
  expect((await solved(tinyCase())).result.warnings).toEqual([]);
});

test("a thousand solves leave no memory behind", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const highs = await highsRuntime();
  const { createModel } = highs;
  onTestFinished(() => void (highs.createModel = createModel));
  let live = [];
  highs.createModel = (...parts) =>
    (live = [...live.filter(({ disposed }) => !disposed), createModel(...parts)]).at(-1);
  const bytesAfter = async (solves) => {
    for (let done = 0; done < solves; done++) {
      const source = done % 100 === 0 ? everyFieldCase() : done % 10 === 0 ? tinyCase() : thermalCase();
      await solve(source, { gap: 0.5, threads: 1 });
    }
    // Buffers are freed after a collection, and the next one waits for that.
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  // A leak shows in every stretch. What the engine compiles, or another file left in this worker, shows in one.
  const sizes = [await bytesAfter(200)];
  for (let stretch = 0; stretch < 3; stretch++) sizes.push(await bytesAfter(300));
  const growths = sizes.slice(1).map((bytes, k) => bytes - sizes[k]);
  expect(Math.min(...growths) / 300, `bytes gained: ${growths}`).toBeLessThan(1500);
  expect(live.map(({ disposed }) => disposed)).toEqual([true, true]);
});
