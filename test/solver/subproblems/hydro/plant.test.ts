import { describe, expect, it } from "vitest";
import { TOLERANCE, topMw } from "../../../../src/model/physics.ts";
import { FIXED_LEVEL } from "../../../../src/solver/subproblems/hydro/forebay.ts";
import { type Choice, projectOnPlant } from "../../../../src/solver/subproblems/hydro/projection.ts";
import { type Dice, forSeeds } from "../seeds.ts";
import { bestOperation, nonConvexityMw, type Operation, operate } from "./oracle.ts";
import { randomPlant, withHardLimits, withMovingForebay, withTailracePiece } from "./random-plant.ts";
import { type Subject, subjectOf } from "./subject.ts";

/** As shares of the plant's capacity: how near the priced solution must be, and those read from sampled curves. */
const PRICED_TOLERANCE = 1e-5;
const SAMPLED_TOLERANCE = 0.02;

/** Plants whose output bends sharply while they spill, and plants with a zone that begins near a unit's peak. */
const HARD_SEEDS = [877, 879, 1237, 1609, 1929, 2055];

/** Runs the property on each random plant for which the enumeration finds an operation. */
function forPlants(count: number, property: (subject: Subject, random: Dice) => void): void {
  forSeeds(
    count,
    (random) => {
      const subject = subjectOf(randomPlant(random));
      if (subject) property(subject, random);
    },
    HARD_SEEDS,
  );
}

/** Loads the chosen units at their outflow, as near to their output as they get, and checks that on the exact curves. */
function realise(
  { site, frontier }: Subject,
  { combination, outflowM3s, mw }: Omit<Choice, "turbinedM3s">,
): Operation {
  const { low: house } = frontier.bands[0].curves.station;
  const [weakM3s, strongM3s] = ([-1, 1] as const).map((sense) => {
    expect(house.extremeMw(combination, outflowM3s, sense, true), "an output at the outflow").not.toBeNaN();
    return house.chosenM3s;
  });
  const wantedMw = Math.min(
    mw,
    frontier.bands.find((band) => band.combination === combination)!.curves.capMw,
  );
  const loadAt = (flowM3s: number, targetMw?: number) =>
    house.load(combination, flowM3s, Math.max(0, outflowM3s - flowM3s), targetMw);
  let [under, over] = [weakM3s, strongM3s];
  for (let step = 0; step < 45; step++) {
    if (loadAt((under + over) / 2).mw < wantedMw) under = (under + over) / 2;
    else over = (under + over) / 2;
  }
  const loading = loadAt(over, wantedMw);
  const groups = combination.members.flatMap(({ curve, count }) => Array(count).fill(curve.group));
  const operation = operate(site, groups, loading.flowsM3s, loading.spillM3s, 0, TOLERANCE / 10);
  expect(operation.fault, "the rule that the loading breaks").toBeUndefined();
  expect(operation.outflowM3s, "the loading's outflow").toBeCloseTo(outflowM3s, 5);
  expect(operation.mw, "the loading's output").toBeCloseTo(loading.mw, 5);
  return operation;
}

function randomPrices(random: Dice, mwPerM3s: number) {
  const mw = random.pick(0, -random.real(1, 100), random.real(1, 100), random.real(1, 100));
  const level = (Math.abs(mw) || 50) * mwPerM3s;
  const sign = mw < 0 ? 1 : -1;
  const outflow =
    sign * level * random.pick(0, random.real(-0.3, 0.1), random.real(0, 1.4), random.real(0.8, 1.3));
  return { mw, outflow, turbined: 0, volume: 0 };
}

/** Solves the subproblem, and shows that no real operation earns more than it allows. `ofGroups` pays for the units on. */
function expectBound(subject: Subject, prices, levels = FIXED_LEVEL, ofGroups = undefined) {
  const ofCombination =
    ofGroups &&
    (({ members }) => ofGroups(members.flatMap(({ curve, count }) => Array(count).fill(curve.group))));
  const solution = subject.frontier.solve({ ...prices, ofCombination }, levels);
  const earnings = ({ mw, outflowM3s, turbinedM3s, volume, groups }: Operation) =>
    prices.mw * mw +
    prices.outflow * outflowM3s +
    prices.turbined * turbinedM3s +
    prices.volume * volume +
    (ofGroups?.(groups) ?? 0);
  const best = bestOperation(subject.site, subject.operations, earnings);
  const rounding = 1e-6 * (Math.abs(prices.mw) + Math.abs(prices.outflow) + Math.abs(prices.turbined)) + 1e-9;
  const overMw = (earnings(best) - solution.worth - solution.margin) / (Math.abs(prices.mw) || 50);
  expect(earnings(best), `${overMw} MW over the bound at ${JSON.stringify(prices)}`).toBeLessThanOrEqual(
    solution.worth + solution.margin + rounding,
  );
  return solution;
}

function someOf(random: Dice, operations: Operation[][], count: number): Operation[] {
  return Array.from({ length: count }, () => {
    const list = random.pick(...operations);
    return list[random.int(0, list.length - 1)];
  });
}

describe("the hydro subproblem", () => {
  it("bounds what any operation earns, with a small margin and a solution that real units come close to", () => {
    forPlants(70, (subject, random) => {
      const { site, capacityMw, mwPerM3s } = subject;
      for (let draw = 0; draw < 8; draw++) {
        const prices = randomPrices(random, mwPerM3s);
        const { operation, margin } = expectBound(subject, prices);
        expect(margin).toBeLessThanOrEqual(1e-5 * capacityMw * Math.abs(prices.mw) + 1e-6);
        const allowedMw = PRICED_TOLERANCE * capacityMw + nonConvexityMw(site, prices.mw < 0 ? -1 : 1);
        expect(Math.abs(realise(subject, operation).mw - operation.mw)).toBeLessThan(allowedMw);
      }
    });
  });

  it.each([
    { what: "hard limits", changes: [withHardLimits] },
    { what: "a tailrace in pieces", changes: [withTailracePiece] },
    { what: "a moving forebay", changes: [withMovingForebay] },
    { what: "prices on turbined flow and on units", changes: [], pricesMore: true },
    {
      what: "all of these",
      changes: [withHardLimits, withTailracePiece, withMovingForebay],
      pricesMore: true,
    },
  ])("bounds what any operation earns with $what", ({ changes, pricesMore }) => {
    forSeeds(25, (random) => {
      const site = changes.reduce((changed, change) => change(random, changed), randomPlant(random));
      const groups = site.plant!.unitGroups!;
      // Only a start cost puts a price on a group's count of units.
      for (const group of groups) if (pricesMore && random.chance(0.6)) group.startCost = 1;
      const subject = subjectOf(site, pricesMore);
      for (let draw = 0; subject && draw < 6; draw++) {
        const { model, mwPerM3s } = subject;
        const prices = randomPrices(random, mwPerM3s);
        const some = (size: number) =>
          (Math.abs(prices.mw) || 50) * size * random.pick(0, random.real(-1, 1));
        prices.volume = 1.5 * some(model.mwPerVolume);
        if (pricesMore) prices.turbined = 1.5 * some(mwPerM3s);
        const [ofTop, ofRunning] = [Math.abs(some(0.3)), some(20)];
        const ofUnit = new Map(
          groups.map((group) => [
            group,
            ofTop * topMw(group) + (group.startCost ? some(0.3 * topMw(group)) : 0),
          ]),
        );
        const ofGroups = (on) =>
          on.reduce((sum, group) => sum + ofUnit.get(group), on.length > 0 ? ofRunning : 0);
        expectBound(
          subject,
          prices,
          model.levelsAround(0, random.real(-25, 25)),
          pricesMore ? ofGroups : undefined,
        );
      }
    });
  });
});

describe("loading a plant", () => {
  it("releases exactly the outflow asked, and gives any output that the band can reach", () => {
    forPlants(60, (subject, random) => {
      for (let draw = 0; draw < 20; draw++) {
        const { fromM3s, toM3s, curves, combination } = random.pick(...subject.frontier.bands);
        const outflowM3s = random.pick(fromM3s, toM3s, random.real(fromM3s, toM3s));
        const [leastMw, mostMw] = [curves.reached(outflowM3s, -1)!.mw, curves.reached(outflowM3s, 1)!.mw];
        const mw = random.pick(leastMw, mostMw, random.real(leastMw, mostMw));
        expect(realise(subject, { combination, outflowM3s, mw }).mw).toBeCloseTo(mw, 4);
      }
    });
  });
});

describe("a plant's tracks", () => {
  it("project a target on a real operation that is about as near to it as any", () => {
    forPlants(60, (subject, random) => {
      const { site, frontier, operations, capacityMw, mwPerM3s } = subject;
      for (const near of someOf(random, operations, 5)) {
        const weight = mwPerM3s * random.real(0.3, 3);
        const offsetMw = () => random.pick(0, random.real(-0.4, 0.4)) * capacityMw;
        const target = { mw: near.mw + offsetMw(), outflowM3s: near.outflowM3s + offsetMw() / mwPerM3s };
        const distanceMw = ({ mw, outflowM3s }: Operation) =>
          Math.hypot(mw - target.mw, weight * (outflowM3s - target.outflowM3s));
        const choice = projectOnPlant(frontier.tracksAt(FIXED_LEVEL), target, weight);
        const found = realise(subject, choice);
        const best = bestOperation(site, operations, (operation) => -distanceMw(operation));
        expect(Math.abs(found.mw - choice.mw) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
        expect((distanceMw(found) - distanceMw(best)) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
      }
    });
  });

  it("come close to any real operation, at its own level", () => {
    forSeeds(
      60,
      (random) => {
        const still = randomPlant(random);
        for (const site of random.chance(0.5) ? [still] : [still, withMovingForebay(random, still)]) {
          const subject = subjectOf(site);
          for (const { outflowM3s, mw, volume } of subject ? someOf(random, subject.operations, 30) : []) {
            const { frontier, model, capacityMw } = subject!;
            const misses = frontier.tracksAt(model.levelsAround(0, volume)).map((track) => {
              const setting = track.setting(outflowM3s, mw);
              return Math.hypot(setting.mw - mw, model.mwPerM3s * (setting.outflowM3s - outflowM3s));
            });
            expect(Math.min(...misses) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
          }
        }
      },
      HARD_SEEDS,
    );
  });
});
