import type { ThermalUnit } from "../../../model/case.ts";
import { fuelCostPerHour } from "../../../model/physics.ts";

/** A convex function of output: the quadratic, plus slope · max(0, output − mw) for each hinge. */
export interface CostCurve {
  constant: number;
  linear: number;
  square: number;
  hinges: { mw: number; slope: number }[];
}

type Point = { mw: number; cost: number };

const slopeOf = (from: Point, to: Point): number =>
  to.mw > from.mw ? (to.cost - from.cost) / (to.mw - from.mw) : 0;

/** The cost of an hour ON. Rounding in a file can leave points concave; their lower hull keeps the bound true. */
export function fuelOf(unit: ThermalUnit): CostCurve {
  const { points, polynomial = [] } = unit.cost;
  if (!points) {
    const [constant = 0, linear = 0, square = 0] = polynomial;
    return { constant, linear, square, hinges: [] };
  }
  const inner = points.map(({ mw }) => mw).filter((mw) => mw > unit.minMw + 1e-6 && mw < unit.maxMw - 1e-6);
  const hull: Point[] = [];
  for (const mw of [unit.minMw, ...inner, unit.maxMw]) {
    const point = { mw, cost: fuelCostPerHour(unit, mw) };
    while (hull.length > 1 && slopeOf(hull.at(-2)!, hull.at(-1)!) >= slopeOf(hull.at(-1)!, point)) hull.pop();
    hull.push(point);
  }
  const slopes = hull.slice(1).map((point, i) => slopeOf(hull[i], point));
  const hinges = hull.slice(1, -1).map(({ mw }, i) => ({ mw, slope: slopes[i + 1] - slopes[i] }));
  return { constant: hull[0].cost - slopes[0] * unit.minMw, linear: slopes[0], square: 0, hinges };
}
