import { describe, expect, it } from "vitest";
import { multiplied, overPeriods, similar, variationsOf } from "../../bench/variations.ts";
import type { Case } from "../../src/model/case.ts";
import { futureCost } from "../../src/model/physics.ts";
import { validateCase } from "../../src/model/validation/index.ts";
import { everyFieldCase, referenceCase } from "../support/cases.ts";

function initialFutureCost({ futureCost: cuts, reservoirs }: Case) {
  return futureCost(cuts!, (name) => reservoirs!.find((each) => each.name === name)!.initialVolumeHm3);
}

describe("variations of a case", () => {
  it.each([referenceCase, everyFieldCase])(
    "are valid, repeatable, and leave their source unchanged",
    (make) => {
      const source = make();
      const variations = { ...variationsOf(source), similar: similar(source) };
      for (const variation of Object.values(variations))
        expect(validateCase(JSON.parse(JSON.stringify(variation))).problems).toEqual([]);
      expect(variations).toMatchObject(variationsOf(make()));
      expect(source).toEqual(make());
    },
  );

  it("scale plants, demand and future cost together, with no two copies alike", () => {
    const source = referenceCase();
    const large = multiplied(source, 10);
    expect(new Set(large.reservoirs!.map(({ plant }) => JSON.stringify(plant))).size).toBe(180);
    expect(large.thermalUnits).toHaveLength(120);
    expect(large.subsystems[0].demandMw![7]).toBeCloseTo(10 * source.subsystems[0].demandMw![7]);
    expect(initialFutureCost(large) / initialFutureCost(source)).toBeCloseTo(10, 6);
  });

  it("repeat series over a longer horizon, but not trajectories", () => {
    const longer = overPeriods(everyFieldCase(), 8);
    expect(longer.subsystems[0].demandMw).toEqual([150, 170, 210, 240, 200, 160, 150, 170]);
    expect(longer.thermalUnits![1].startupTrajectoryMw).toEqual([5, 12]);
  });
});
