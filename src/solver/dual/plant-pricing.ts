import type { PlantBlock, Shape } from "../master/plant-block.ts";
import { hullOf, interpolateMw, type Point, simplify } from "../subproblems/hydro/chain.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";

/** How closely a first shape follows the frontier, as a share of capacity. Pricing adds what else matters. */
const FIRST_SHAPE_TOLERANCE = Number(process.env.FS ?? 0.004);

export function firstShape(frontier: Frontier, energyPrice: number, outflowPrice: number): Shape {
  const outline = simplify(frontier.side(1).vertices, FIRST_SHAPE_TOLERANCE * frontier.capacityMw);
  return { upper: hullOf([...outline, frontier.solve(Math.max(0, energyPrice), outflowPrice).point], 1) };
}

function lowerOutline(frontier: Frontier): Point[] {
  return simplify(frontier.side(-1).vertices, FIRST_SHAPE_TOLERANCE * frontier.capacityMw);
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
    : { upper, lower: hullOf([...(lower ?? lowerOutline(frontier)), point], -1) };
}

/** If the LP filled segments out of order, down to less output than the plant can have: a shape that forbids it. */
export function soundShape(
  { shape }: PlantBlock,
  frontier: Frontier,
  { outflowM3s, mw }: Point,
): Shape | undefined {
  if (shape.lower || mw > interpolateMw(shape.upper, outflowM3s) - 1e-6) return undefined;
  if (mw > interpolateMw(frontier.side(-1).vertices, outflowM3s) - 1e-6) return undefined;
  return { upper: shape.upper, lower: lowerOutline(frontier) };
}
