import { describe, expect, test } from "vitest";
import { similar } from "../../bench/variations.ts";
import { referenceCase } from "../support/cases.ts";
import { solved } from "./support/solved.ts";

/** The cost of a feasible schedule from an independent solve. */
const KNOWN_COST = 1_096_310_910;
const stage = (iterations, name) => iterations.filter((iteration) => iteration.stage === name);
const byAugmentedLagrangian = (options) =>
  solved(referenceCase(), { recovery: "AUGMENTED_LAGRANGIAN", ...options });

test("the reference case is solved within 0.02 %, and each stage accounts for itself", async () => {
  const source = referenceCase();
  const { result, schedule, iterations } = await solved(source, { gap: 2e-4 });
  expect(result.stopReason).toBe("GAP_REACHED");
  expect(schedule.gap).toBeLessThanOrEqual(2e-4);
  expect(schedule.lowerBound).toBeLessThanOrEqual(KNOWN_COST);
  expect(
    schedule.reservoirs.flatMap(({ spillM3s }) => spillM3s).filter((spill) => spill > 0 && spill < 0.5),
  ).toEqual([]);

  expect(result.stages.map(({ stage, stopReason }) => `${stage} ${stopReason}`)).toEqual([
    "DUAL CONVERGED",
    "RECOVERY CONVERGED",
    "DISPATCH CONVERGED",
  ]);
  for (const report of result.stages) {
    expect(stage(iterations, report.stage).map(({ iteration }) => iteration - 1)).toEqual([
      ...Array(report.iterations).keys(),
    ]);
  }
  const bounds = iterations.map(({ lowerBound }) => lowerBound);
  expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
  expect(iterations.at(-1).bestCost).toBe(schedule.cost.total);

  const priced = (kind) =>
    iterations[0].multipliers.filter((series) => series.kind === kind).flatMap(({ names }) => names);
  expect(
    ["THERMAL_OUTPUT", "PLANT_OUTPUT", "TURBINED_FLOW", "SPILL"].map((kind) => priced(kind).length),
  ).toEqual([12, 18, 18, 18]);

  const { thermalUnits, reservoirs } = result.convexified;
  const mixedMw = [...thermalUnits, ...reservoirs].reduce((sum, { mw }) => sum + mw[20], 0);
  expect(mixedMw).toBeCloseTo(
    source.subsystems.reduce((sum, { demandMw }) => sum + (demandMw?.[20] ?? 0), 0),
    3,
  );
});

test("the multipliers of a similar case give a better first bound", async () => {
  const earlier = await solved(referenceCase());
  const source = similar(referenceCase());
  const cold = await solved(source);
  const warm = await solved(source, { initialMultipliers: earlier.result.multipliers });
  expect(warm.iterations[0].dualValue).toBeGreaterThan(cold.iterations[0].dualValue);
  expect(warm.schedule.gap).toBeLessThanOrEqual(0.001);
});

describe("the augmented Lagrangian", () => {
  const penaltySteps = ({ iterations }) => iterations.filter(({ step }) => step === "PENALTY");

  test("raises its penalty until the copies are within the tolerance", async () => {
    const loose = await byAugmentedLagrangian({ recoveryStart: "LAST", recoveryTolerance: 0.1 });
    const tight = await byAugmentedLagrangian({ recoveryStart: "LAST", recoveryTolerance: 0.001 });
    const steps = penaltySteps(tight);
    expect(steps.length).toBeGreaterThan(penaltySteps(loose).length);
    expect(steps.at(-1).penalty).toBeGreaterThan(steps[0].penalty);
    // The widest range is Tucuruí's 12,480 m³/s.
    expect(steps.at(-1).maxMismatch).toBeLessThanOrEqual(12.48);
    expect(tight.iterations.map(({ step }) => step)).not.toContain("DIVE");
    expect(tight.schedule.gap).toBeLessThanOrEqual(0.001);
  });

  test("is nearer to agreement after a step from the convexified point than after one from the last", async () => {
    const secondMismatch = async (recoveryStart) =>
      penaltySteps(await byAugmentedLagrangian({ recoveryStart }))[1].subgradientNorm;
    expect(await secondMismatch("CONVEXIFIED")).toBeLessThan(await secondMismatch("LAST"));
  });
});

test.each(["DIVING", "AUGMENTED_LAGRANGIAN"])(
  "zones relaxed in the dual stage weaken its bound, and %s still keeps them",
  async (recovery) => {
    const { schedule, iterations } = await solved(referenceCase(), { recovery, relaxZonesInDual: true });
    expect(stage(iterations, "DUAL").at(-1).lowerBound).toBeLessThan(KNOWN_COST - 100_000);
    expect(schedule.cost.total).toBeLessThan(KNOWN_COST + 100_000);
  },
);
