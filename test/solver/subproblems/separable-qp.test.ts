import { describe, expect, it } from "vitest";
import { highsRuntime } from "../../../src/solver/lp/runtime.ts";
import { type QpColumn, SeparableQp } from "../../../src/solver/recovery/augmented/separable-qp.ts";
import { type Dice, forSeeds } from "./seeds.ts";

/** Networks whose prices must travel far while the variables that they move rest at bounds. */
const HARD_SEEDS = [2845];

const highs = await highsRuntime();

/** Reservoirs in a cascade, with storage, outflows that arrive late, and plants that feed one balance row a period. */
function randomNetwork(random: Dice) {
  const [reservoirs, periods] = [random.int(1, 3), random.int(1, 5)];
  const columns: QpColumn[] = [];
  const add = (entries: [row: number, coefficient: number][], lower = 0) =>
    columns.push({
      lower,
      upper: lower + random.pick(0, random.real(1, 20), random.real(20, 200), random.real(20, 200)),
      rows: entries.map(([row]) => row),
      coefficients: entries.map(([, coefficient]) => coefficient),
    });
  for (let reservoir = 0; reservoir < reservoirs; reservoir++) {
    const delay = random.int(0, 2);
    for (let t = 0; t < periods; t++) {
      const row = reservoir * periods + t;
      const arrives = reservoir + 1 < reservoirs && t + delay < periods;
      const downstream: [number, number][] = arrives ? [[row + periods + delay, -1]] : [];
      add(
        t + 1 < periods
          ? [
              [row, 1],
              [row + 1, -1],
            ]
          : [[row, 1]],
        -random.real(0, 50),
      );
      add([[row, 1], ...downstream]);
      add([[row, 1], ...downstream, [reservoirs * periods + t, random.real(0.2, 2)]]);
    }
  }
  for (let t = 0; t < periods; t++) add([[reservoirs * periods + t, 1]]);
  // Targets come from a point within the bounds, so the network is feasible.
  const targets = new Float64Array((reservoirs + 1) * periods);
  for (const { lower, upper, rows, coefficients } of columns) {
    const value = random.chance(0.2) ? random.pick(lower, upper) : random.real(lower, upper);
    rows.forEach((row, k) => (targets[row] += coefficients[k] * value));
  }
  return { columns, targets };
}

function solveWithHighs(columns: QpColumn[], targets: Float64Array, { weight, centre }: SeparableQp) {
  const [numCols, numRows] = [columns.length, targets.length];
  const starts = [0];
  for (const { rows } of columns) starts.push(starts.at(-1)! + rows.length);
  const model = highs.createModel({
    numCols,
    numRows,
    colCost: weight.map((each, j) => -each * centre[j]),
    colLower: columns.map(({ lower }) => lower),
    colUpper: columns.map(({ upper }) => upper),
    rowLower: targets,
    rowUpper: targets,
    matrix: {
      format: "csc",
      numRows,
      numCols,
      starts,
      indices: columns.flatMap(({ rows }) => rows),
      values: columns.flatMap(({ coefficients }) => coefficients),
    },
    hessian: {
      format: "triangular",
      dimension: numCols,
      starts: [...starts.keys()],
      indices: [...columns.keys()],
      values: weight,
    },
  });
  try {
    model.options.set({ output_flag: false, qp_iteration_limit: 10_000 });
    model.raw.run();
    const solved = model.getModelStatus() === highs.constants.modelStatus.optimal;
    return solved ? model.getSolution().colValue : undefined;
  } finally {
    model.dispose();
  }
}

describe("the separable quadratic program", () => {
  it("finds the point that HiGHS finds, from cold and from its last prices", () => {
    const tally = { compared: 0, highsFailed: 0 };
    forSeeds(
      100,
      (random) => {
        const { columns, targets } = randomNetwork(random);
        const qp = new SeparableQp(columns, targets, new Float64Array(targets.length));
        qp.weight.set(columns.map(() => 10 ** random.real(-1.5, 1.5)));
        for (let round = 0; round < 3; round++) {
          qp.centre.set(columns.map(() => random.real(-100, 200)));
          expect(qp.solve(500, 1e-7), "the largest residual").toBeLessThanOrEqual(1e-7);
          const expected = solveWithHighs(columns, targets, qp);
          tally[expected ? "compared" : "highsFailed"]++;
          expected?.forEach((value, j) => expect(qp.x[j], `variable ${j}`).toBeCloseTo(value, 2));
        }
      },
      HARD_SEEDS,
    );
    expect(tally.highsFailed).toBeLessThan(tally.compared / 20);
  });
});
