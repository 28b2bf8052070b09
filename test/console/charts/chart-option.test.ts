import { expect, test } from "vitest";
import { heights } from "../../../src/console/charts/chart-option.ts";

test("areas stack away from zero on their own side, and lines do not stack", () => {
  const series = [
    { look: "above", values: [1, 2] },
    { look: "below", values: [3, 1] },
    { values: [7, null] },
    { look: "above", values: [10, 20] },
    { look: "below", values: [1, 1] },
    { look: "dashed", mirrored: true, values: [5, 5] },
  ];
  expect(heights(series, false)).toEqual([
    [1, 2],
    [-3, -1],
    [7, null],
    [11, 22],
    [-4, -2],
    [-5, -5],
  ]);
});

test("a log scale leaves a gap at zero", () => {
  expect(heights([{ values: [100, 0, 0.1] }], true)).toEqual([[2, null, -1]]);
});
