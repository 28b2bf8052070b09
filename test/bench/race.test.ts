import { describe, expect, it } from "vitest";
import { raceWithin } from "../../bench/solver/race.ts";
import { thermalCase, tinyCase } from "../support/cases.ts";

const ours = {
  incumbents: [
    { seconds: 1, cost: 1100 },
    { seconds: 2, cost: 1000 },
  ],
  schedule: { cost: 1000, operatingCost: 1000 },
};

function milp(outcome: string, cost: number, bound: number) {
  return { outcome, seconds: 100, cost, bound, incumbents: [{ seconds: 50, cost }] };
}

describe("the time to a given cost", () => {
  it("compares the first moments at which each was within the level", () => {
    expect(raceWithin(thermalCase(), ours, milp("gap reached", 1005, 990), 0.01)).toBe(
      "2.00 s / 50.0 s (25×)",
    );
  });

  it("gives a least ratio after a time-out, and none after an abort", () => {
    expect(raceWithin(thermalCase(), ours, milp("timed out", 1020, 990), 0.01)).toBe(
      "2.00 s / never (> 50×)",
    );
    expect(raceWithin(thermalCase(), ours, milp("aborted", 1020, 990), 0.01)).toBe("2.00 s / never");
  });

  it("shows when the MILP found a cost that Cascata did not", () => {
    expect(raceWithin(thermalCase(), ours, milp("gap reached", 980, 980), 0.01)).toBe("never / 50.0 s");
  });

  it("holds neither side to the error of approximate hydro curves", () => {
    for (const cost of [980, 1020])
      expect(raceWithin(tinyCase(), ours, milp("gap reached", cost, cost), 0.01)).toBe(
        "2.00 s / 50.0 s (25×)",
      );
  });
});
