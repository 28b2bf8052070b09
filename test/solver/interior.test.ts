import { expect, test } from "vitest";
import { Control } from "../../src/solver/control.ts";
import { InteriorFailure, InteriorProgram } from "../../src/solver/lp/interior-program.ts";
import { NormalFactor } from "../../src/solver/lp/interior/normal-factor.ts";
import { minimumDegreeOrder } from "../../src/solver/lp/interior/ordering.ts";
import { effortOf, panelsOf } from "../../src/solver/lp/interior/panels.ts";
import {
  addProduct,
  rowGraph,
  setTransposedProduct,
  withRowsIn,
} from "../../src/solver/lp/interior/sparse.ts";
import { highsRuntime } from "../../src/solver/lp/runtime.ts";
import { SimplexProgram } from "../../src/solver/lp/simplex-program.ts";
import { forSeeds, forSeedsInTurn } from "./subproblems/seeds.ts";

const times = (count, make) => Array.from({ length: count }, (_, k) => make(k));
const someRows = (dice, rowCount, most) => [
  ...new Set(times(dice.int(1, most), () => dice.int(0, rowCount - 1))),
];

/** `columns` lists each one's rows. */
function matrixOf(rowCount, columns, valueOf = () => 1) {
  let end = 0;
  const index = Int32Array.from(columns.flat());
  const starts = Int32Array.from([0, ...columns.map((rows) => (end += rows.length))]);
  return { rowCount, starts, index, values: Float64Array.from(index, valueOf) };
}

const panelsFor = (graph) => panelsOf(graph, minimumDegreeOrder(graph));

test("the factor solves the normal equations, from a single row to dense blocks and rows that meet all others", () => {
  forSeeds(60, (dice) => {
    const rowCount = dice.pick(1, 5, 40, 300);
    const hub = dice.chance(0.5) ? [0] : [];
    const columns = [
      ...times(rowCount, (row) => [row]),
      ...times(dice.int(0, 2 * rowCount), () => [...new Set([...hub, ...someRows(dice, rowCount, 3)])]),
      ...times(dice.int(0, 2), () => someRows(dice, rowCount, 60)),
    ];
    const given = matrixOf(rowCount, columns, () => dice.pick(-1, 1) * dice.real(0.5, 2));
    const panels = panelsFor(rowGraph(given));
    expect([...panels.order].sort((a, b) => a - b)).toEqual(times(rowCount, (row) => row));
    const matrix = withRowsIn(given, panels.order);
    const factor = new NormalFactor(matrix, panels);
    // Twice, since a factor is reused from step to step.
    for (let use = 0; use < 2; use++) {
      const weights = Float64Array.from(columns, () => 10 ** dice.real(-2, 2));
      const wanted = Float64Array.from(panels.order, () => dice.real(-1, 1));
      const [byColumn, vector] = [new Float64Array(columns.length), new Float64Array(rowCount)];
      setTransposedProduct(matrix, wanted, byColumn);
      addProduct(
        matrix,
        byColumn.map((value, j) => value * weights[j]),
        vector,
      );
      factor.factorise(weights);
      factor.solve(vector);
      expect(Math.max(...vector.map((value, row) => Math.abs(value - wanted[row])))).toBeLessThan(1e-8);
    }
  });
});

test("the order of elimination fills a mesh with far less than going row by row does", () => {
  const side = 50;
  const edges = times(side * side, (node) => [
    [node, node + side],
    [node, node % side < side - 1 ? node + 1 : Infinity],
  ]).flat();
  const graph = rowGraph(
    matrixOf(
      side * side,
      edges.filter(([, other]) => other < side * side),
    ),
  );
  const rowByRow = panelsOf(graph, Int32Array.from(times(side * side, (node) => node)));
  expect(effortOf(panelsFor(graph)).products).toBeLessThan(effortOf(rowByRow).products / 3);
});

/** Rows of every kind around a point that meets them, repeated and empty ones among them. */
function randomLp(dice) {
  const rowCount = dice.int(1, 25);
  const columns = times(dice.int(1, 40), () => {
    const [lower, rows] = [dice.pick(0, -50, 20), someRows(dice, rowCount, 4)];
    const upper = lower + dice.pick(0, 1, 100, 100);
    const coefficients = rows.map(() => dice.pick(-1, 1, dice.real(-3, 3)));
    const at = dice.pick(lower, upper, dice.real(lower, upper));
    return { cost: dice.pick(0, dice.real(-30, 30)), lower, upper, rows, coefficients, at };
  });
  const rows = times(rowCount, (row) => {
    const offset = dice.pick(0, 7);
    const value = columns.reduce((sum, c) => sum + c.at * (c.coefficients[c.rows.indexOf(row)] ?? 0), offset);
    if (dice.chance(0.1)) return { mode: "IDLE", lower: 0, upper: 0, offset, price: dice.real(-5, 5) };
    const [under, over] = dice.pick([0, 0], [0, Infinity], [Infinity, 3], [10, 10]);
    return { mode: "ACTIVE", lower: value - under, upper: value + over, offset, price: 0 };
  });
  return { rows, columns };
}

async function solvedIn(lp, { rows, columns }) {
  rows.forEach(({ lower, upper, mode, offset, price }, row) => {
    lp.addRow(lower, upper, mode);
    lp.addConstant({ rows: [row], coefficients: [offset] });
    lp.givePrice(row, price);
  });
  for (const column of columns) lp.addColumn(column.cost, column.lower, column.upper, column);
  expect(await lp.solve()).toBe(true);
  return lp;
}

const interior = (allowance) =>
  Object.assign(new InteriorProgram(new Control(600), new Float64Array(), 10, 1e4), { allowance });

/** The least of a line over a range. A slope of next to nothing is none. */
const leastOf = (slope, lower, upper) => (Math.abs(slope) < 1e-9 ? 0 : slope * (slope > 0 ? lower : upper));

test("on random LPs its cost, and the bound that its duals give, are the optimum that HiGHS finds", async () => {
  await forSeedsInTurn(100, async (dice) => {
    const { rows, columns } = randomLp(dice);
    const simplex = await solvedIn(new SimplexProgram(await highsRuntime(), new Control(600), 10), {
      rows,
      columns,
    });
    simplex.dispose();
    const lp = await solvedIn(interior(1e-3), { rows, columns });
    const values = lp.rowValues();
    let bound = 0;
    rows.forEach(({ mode, lower, upper, offset }, row) => {
      if (mode === "ACTIVE") expect(Math.max(lower - values[row], values[row] - upper)).toBeLessThan(0.1);
      bound += leastOf(lp.duals[row], Math.max(lower, -1e4) - offset, Math.min(upper, 1e4) - offset);
    });
    for (const { cost, lower, upper, rows: own, coefficients } of columns)
      bound += leastOf(
        own.reduce((net, row, k) => net - coefficients[k] * lp.duals[row], cost),
        lower,
        upper,
      );
    expect(Math.abs(lp.objective - simplex.objective)).toBeLessThan(1);
    expect(bound).toBeCloseTo(simplex.objective, 1);
  });
});

test("a lazy row that a solution breaks holds from the next solve on, and only a row that binds keeps its price", async () => {
  const lp = interior(0.01);
  const rows = [lp.addRow(-Infinity, 30, "LAZY"), lp.addRow(-Infinity, 200)];
  const column = lp.addColumn(-2, 0, 100, { rows, coefficients: [1, 1] });
  await lp.solve();
  expect(column.value).toBe(100);
  await lp.solve();
  expect(column.value).toBeCloseTo(30, 2);
  lp.clearSlackDuals();
  expect([...lp.duals]).toEqual([expect.closeTo(-2, 2), 0]);
});

test("an LP with no solution is a failure, and leaves the values as they were", async () => {
  const lp = interior(0.01);
  const column = lp.addColumn(1, 0, 10, { rows: [lp.addRow(20, 20)], coefficients: [1] });
  await expect(lp.solve()).rejects.toThrow(InteriorFailure);
  expect(column.value).toBe(0);
});
