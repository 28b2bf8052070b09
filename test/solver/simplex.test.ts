import { expect, test } from "vitest";
import { Control } from "../../src/solver/control.ts";
import { BASIC } from "../../src/solver/lp/parts.ts";
import { highsRuntime } from "../../src/solver/lp/runtime.ts";
import { SimplexProgram } from "../../src/solver/lp/simplex-program.ts";

/** Solves pairs of rows that begin with a pair of basic columns, (1, 1) and (1, 1 + tilt), at an optimum. */
async function basicsAfter(isDoubted) {
  const lp = new SimplexProgram(await highsRuntime(), new Control(600), 16);
  const pair = (tilt, lower, second, price = 0) => {
    const rows = [lp.addRow(lower, 1), lp.addRow(lower + second, 1 + second)];
    for (const row of rows) lp.placeRow(row, -1);
    return [1, 1 + tilt].map((coefficient) => {
      const column = lp.addColumn(price * (1 + coefficient), 0, 10, { rows, coefficients: [1, coefficient] });
      lp.place(column, 0, true);
      return column;
    });
  };
  const firm = Array.from({ length: 1500 }, () => pair(1, 0, 0.5, -1)).flat();
  // Only half of each column meets the last pair's rows, which are equalities.
  const [faint, needed] = [pair(1e-4, 0, 5e-5), pair(1e-4, 1, 5e-5)];
  if (isDoubted) lp.doubtBasis();
  expect(await lp.solve()).toBe(true);
  lp.dispose();
  return [firm, faint, needed].map((columns) => columns.filter(({ status }) => status === BASIC).length);
}

test("a doubted basis loses a column that is nearly another's copy, unless the solution needs it", async () => {
  expect(await basicsAfter(false)).toEqual([3000, 2, 2]);
  expect(await basicsAfter(true)).toEqual([3000, 1, 2]);
});
