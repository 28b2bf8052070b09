import type { ThermalUnit } from "../../../model/case.ts";
import { fuelCostPerHour } from "../../../model/physics.ts";
import { lowerHull, slope } from "../../../model/validation/convexity.ts";

/** A convex function of output: the quadratic, plus slope · max(0, output − mw) for each hinge. */
export interface CostCurve {
  constant: number;
  linear: number;
  square: number;
  hinges: { mw: number; slope: number }[];
}

/** The cost of an hour ON. Rounding in a file can leave points concave; their lower hull keeps the bound true. */
export function fuelOf(unit: ThermalUnit): CostCurve {
  const { points, polynomial = [] } = unit.cost;
  if (!points) {
    const [constant = 0, linear = 0, square = 0] = polynomial;
    return { constant, linear, square, hinges: [] };
  }
  const inner = points.map(({ mw }) => mw).filter((mw) => mw > unit.minMw + 1e-6 && mw < unit.maxMw - 1e-6);
  const hull = lowerHull(
    [unit.minMw, ...inner, unit.maxMw].map((mw) => ({ mw, cost: fuelCostPerHour(unit, mw) })),
  );
  const slopes = hull.slice(1).map((point, i) => (point.mw > hull[i].mw ? slope(hull[i], point) : 0));
  const hinges = hull.slice(1, -1).map(({ mw }, i) => ({ mw, slope: slopes[i + 1] - slopes[i] }));
  return { constant: hull[0].cost - slopes[0] * unit.minMw, linear: slopes[0], square: 0, hinges };
}
