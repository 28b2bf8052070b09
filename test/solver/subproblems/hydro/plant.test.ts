import { describe, expect, it } from "vitest";
import type { Reservoir } from "../../../../src/model/case.ts";
import { TOLERANCE, topMw } from "../../../../src/model/physics.ts";
import type { Frontier, Vertex } from "../../../../src/solver/subproblems/hydro/frontier.ts";
import { Ladder } from "../../../../src/solver/subproblems/hydro/ladder.ts";
import { PlantModel } from "../../../../src/solver/subproblems/hydro/plant.ts";
import { projectOnPlant } from "../../../../src/solver/subproblems/hydro/projection.ts";
import { type Dice, forSeeds } from "../seeds.ts";
import { bestOperation, gridOperations, nonConvexityMw, type Operation, operate } from "./oracle.ts";
import { randomPlant } from "./random-plant.ts";

/** As shares of the plant's capacity: how near the priced solution must be, and those read from sampled curves. */
const PRICED_TOLERANCE = 1e-5;
const SAMPLED_TOLERANCE = 0.02;

/** Plants whose output bends sharply while they spill, and plants with a zone that begins near a unit's peak. */
const HARD_SEEDS = [877, 879, 1237, 1609, 1929, 2055];

interface Subject {
  reservoir: Reservoir;
  frontier: Frontier;
  operations: Operation[][];
  capacityMw: number;
  mwPerM3s: number;
}

/** Runs the property on each random plant for which the enumeration finds an operation. */
function forPlants(count: number, property: (subject: Subject, random: Dice) => void): void {
  forSeeds(
    count,
    (random) => {
      const reservoir = randomPlant(random);
      const operations = gridOperations(reservoir);
      if (operations.length === 0) return;
      const model = new PlantModel(reservoir);
      const frontier = model.frontier(model.conditions(0, 0, Infinity));
      expect(frontier.bands.length, "the bands of a plant that can run").toBeGreaterThan(0);
      const groups = reservoir.plant!.unitGroups!;
      const capacityMw = groups.reduce((sum, group) => sum + group.count * topMw(group), 0);
      const fullM3s = groups.reduce((sum, group) => sum + group.count * group.maxFlowM3s, 0);
      property({ reservoir, frontier, operations, capacityMw, mwPerM3s: capacityMw / fullM3s }, random);
    },
    HARD_SEEDS,
  );
}

/** Loads the units for a vertex, and checks the loading on the exact curves. */
function realise(reservoir: Reservoir, { band, outflowM3s, mw }: Vertex): Operation {
  const loading = band.powerhouse.load(band.combination, outflowM3s, mw);
  expect(loading, "a loading within the band").toBeDefined();
  const { combination, flowsM3s, spillM3s } = loading!;
  const groups = combination.members.flatMap(({ curve, count }) => Array(count).fill(curve.group));
  const operation = operate(reservoir, groups, flowsM3s, spillM3s, TOLERANCE / 10);
  expect(operation.fault, "the rule that the loading breaks").toBeUndefined();
  expect(operation.outflowM3s, "the loading's outflow").toBeCloseTo(outflowM3s, 5);
  expect(operation.mw, "the loading's output").toBeCloseTo(loading!.mw, 5);
  return operation;
}

function randomPrices(random: Dice, mwPerM3s: number) {
  const energy = random.pick(0, -random.real(1, 100), random.real(1, 100), random.real(1, 100));
  const level = (Math.abs(energy) || 50) * mwPerM3s;
  const sign = energy < 0 ? -1 : 1;
  const water =
    sign * level * random.pick(0, random.real(-0.3, 0.1), random.real(0, 1.4), random.real(0.8, 1.3));
  const earnings = (point: { mw: number; outflowM3s: number }) =>
    energy * point.mw - water * point.outflowM3s;
  return { energy, water, earnings };
}

function someOf(random: Dice, operations: Operation[][], count: number): Operation[] {
  return Array.from({ length: count }, () => {
    const list = random.pick(...operations);
    return list[random.int(0, list.length - 1)];
  });
}

describe("the hydro subproblem", () => {
  it("bounds what any operation earns, with a small margin and a solution that real units come close to", () => {
    forPlants(100, ({ reservoir, frontier, operations, capacityMw, mwPerM3s }, random) => {
      for (let draw = 0; draw < 8; draw++) {
        const { energy, water, earnings } = randomPrices(random, mwPerM3s);
        const { point, margin } = frontier.solve(energy, water);
        const best = bestOperation(reservoir, operations, earnings);
        const rounding = 1e-6 * (Math.abs(energy) + Math.abs(water)) + 1e-9;
        expect(earnings(best), `earnings at prices ${energy} and ${water}`).toBeLessThanOrEqual(
          earnings(point) + margin + rounding,
        );
        const { mw } = realise(reservoir, point);
        expect(margin).toBeLessThanOrEqual(1e-5 * capacityMw * Math.abs(energy));
        const allowedMw = PRICED_TOLERANCE * capacityMw + nonConvexityMw(reservoir, energy < 0 ? -1 : 1);
        expect(Math.abs(mw - point.mw)).toBeLessThan(allowedMw);
      }
    });
  });
});

describe("loading a plant", () => {
  it("releases exactly the outflow asked, and gives any output that the band can reach", () => {
    forPlants(100, ({ reservoir, frontier }, random) => {
      for (let draw = 0; draw < 20; draw++) {
        const band = random.pick(...frontier.bands);
        const outflowM3s = random.pick(band.fromM3s, band.toM3s, random.real(band.fromM3s, band.toM3s));
        const [leastMw, mostMw] = [band.reachableMw(outflowM3s, -1), band.reachableMw(outflowM3s, 1)];
        const mw = random.pick(leastMw, mostMw, random.real(leastMw, mostMw));
        expect(realise(reservoir, { band, outflowM3s, mw }).mw).toBeCloseTo(mw, 4);
      }
    });
  });
});

describe("the projection on a plant", () => {
  it("is a real operation, about as near to the target as any", () => {
    forPlants(100, ({ reservoir, frontier, operations, capacityMw, mwPerM3s }, random) => {
      for (const near of someOf(random, operations, 5)) {
        const weight = mwPerM3s * random.real(0.3, 3);
        const offsetMw = () => random.pick(0, random.real(-0.4, 0.4)) * capacityMw;
        const target = { mw: near.mw + offsetMw(), outflowM3s: near.outflowM3s + offsetMw() / mwPerM3s };
        const distanceMw = ({ mw, outflowM3s }: Operation) =>
          Math.hypot(mw - target.mw, weight * (outflowM3s - target.outflowM3s));
        const point = projectOnPlant(frontier, target, weight);
        const found = realise(reservoir, point);
        const best = bestOperation(reservoir, operations, (operation) => -distanceMw(operation));
        expect(found.mw).toBeCloseTo(point.mw, 4);
        expect((distanceMw(found) - distanceMw(best)) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
      }
    });
  });
});

describe("a plant's ladder", () => {
  it("gives about as much at an outflow as any real operation with that outflow", () => {
    forPlants(60, ({ reservoir, frontier, operations, capacityMw }, random) => {
      for (const { outflowM3s, mw } of someOf(random, operations, 30)) {
        const best = Ladder.of(frontier).best(outflowM3s);
        expect(best, `a band at ${outflowM3s} m³/s`).toBeDefined();
        const found = realise(reservoir, { ...best!, mw: best!.band.reachableMw(outflowM3s, 1) });
        expect((mw - found.mw) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
      }
    });
  });

  it("finds a band that comes close to any real operation", () => {
    forPlants(60, ({ reservoir, frontier, operations, capacityMw }, random) => {
      for (const { outflowM3s, mw } of someOf(random, operations, 30)) {
        const nearest = Ladder.of(frontier).nearest(outflowM3s, mw);
        expect(nearest, `a band at ${outflowM3s} m³/s`).toBeDefined();
        const found = realise(reservoir, { ...nearest!, mw });
        expect(Math.abs(found.mw - mw) / capacityMw).toBeLessThan(SAMPLED_TOLERANCE);
      }
    });
  });
});
