import { expect, test } from "vitest";
import { networkAt, SingularNetwork } from "../../src/model/grid/network.ts";
import { forSeeds } from "../solver/subproblems/seeds.ts";

const gridOf = (size, lines) => ({
  buses: Array.from({ length: size }, (_, bus) => ({ name: `${bus}`, subsystem: "S" })),
  lines: lines.map(([from, to, reactance], k) => ({
    name: `L${k}`,
    from: `${from}`,
    to: `${to}`,
    reactance,
  })),
});

test("flows obey both of Kirchhoff's laws, also where reactances cancel at a bus", () => {
  let solvable = 0;
  forSeeds(400, ({ int, pick, real }) => {
    const size = int(2, 12);
    const tree = Array.from({ length: size - 1 }, (_, k) => [k + 1, int(0, k), pick(1, -1)]);
    const chords = Array.from({ length: int(0, size) }, () => [int(1, size - 1), 0, pick(1, -1, 0.5)]);
    const lines = [...tree, ...chords.map(([from, , x]) => [from, int(0, from - 1), x])];
    let network;
    try {
      network = networkAt(gridOf(size, lines), 0);
    } catch (error) {
      expect(error).toBeInstanceOf(SingularNetwork);
      return expect(chords.length).toBeGreaterThan(0);
    }
    solvable++;
    const left = Array.from({ length: size }, () => real(-9, 9));
    const flows = network.flowsMw(left);
    const byShift = network.shiftFactors([[0, 1]]).reduce((sum, factor, bus) => sum + factor * left[bus], 0);
    expect(byShift).toBeCloseTo(flows[0], 6);
    const angles = [0];
    lines.forEach(([from, to, reactance], k) => {
      angles[from] ??= angles[to] + reactance * flows[k];
      expect(reactance * flows[k]).toBeCloseTo(angles[from] - angles[to], 6);
      left[from] -= flows[k];
      left[to] += flows[k];
    });
    for (const mw of left.slice(1)) expect(mw).toBeCloseTo(0, 6);
  });
  if (!process.env.SEED) expect(solvable).toBeGreaterThan(200);
});

test("a loop whose reactances add up to nothing is singular", () => {
  const loop = gridOf(3, [
    [0, 1, 0.1],
    [1, 2, 0.2],
    [2, 0, -0.3],
  ]);
  expect(() => networkAt(loop, 0)).toThrow(SingularNetwork);
});
