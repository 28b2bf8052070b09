import type { PlantBlock, Shape } from "../master/plant-block.ts";
import { hullOf, interpolateMw, type Point } from "../subproblems/hydro/chain.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";

export function firstShape(frontier: Frontier, energyPrice: number, outflowPrice: number): Shape {
  return {
    upper: hullOf([...frontier.outline(1), frontier.solve(Math.max(0, energyPrice), outflowPrice).point], 1),
  };
}

/** The shape with a subproblem's solution added; undefined if it has that point. */
export function shapeWith(
  shape: Shape,
  frontier: Frontier,
  point: Point,
  energyPrice: number,
): Shape | undefined {
  const { upper, lower } = shape;
  if (energyPrice >= 0)
    return upper.includes(point) ? undefined : { upper: hullOf([...upper, point], 1), lower };
  return lower?.includes(point)
    ? undefined
    : { upper, lower: hullOf([...(lower ?? frontier.outline(-1)), point], -1) };
}

/** If the LP filled segments out of order, down to less output than the plant can have: a shape that forbids it. */
export function soundShape(
  { shape }: PlantBlock,
  frontier: Frontier,
  { outflowM3s, mw }: Point,
): Shape | undefined {
  if (shape.lower || mw > interpolateMw(shape.upper, outflowM3s) - 1e-6) return undefined;
  if (mw > interpolateMw(frontier.side(-1).vertices, outflowM3s) - 1e-6) return undefined;
  return { upper: shape.upper, lower: frontier.outline(-1) };
}
