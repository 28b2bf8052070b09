import { heightMw, hullOf, type Point, slopeBetween } from "../subproblems/hydro/chain.ts";

/** Walks away from the centre, lowering points as needed so that the chain bends only downward. */
function bendDown(centre: Point, side: Point[], firstSlope: number, direction: number): Point[] {
  let [previous, last, slope] = [centre, centre, firstSlope];
  return side.map((point) => {
    slope = direction * Math.min(direction * slope, direction * slopeBetween(previous, point));
    previous = point;
    return (last = {
      outflowM3s: point.outflowM3s,
      mw: last.mw + slope * (point.outflowM3s - last.outflowM3s),
    });
  });
}

/** A concave chain through one of the points that is exact where their curve is concave, and under it where it is not. */
export function concaveThrough(points: Point[], middle: number): Point[] {
  const centre = points[middle];
  const [left, right] = [points.slice(0, middle).reverse(), points.slice(middle + 1)];
  const convex = left.length > 0 && right.length > 0 && heightMw(centre, left[0], right[0]) < 0;
  const tangent = convex ? slopeBetween(left[0], right[0]) : undefined;
  const chain = [...bendDown(centre, left, tangent ?? -Infinity, -1).reverse(), centre];
  return hullOf([...chain, ...bendDown(centre, right, tangent ?? Infinity, 1)], 1);
}

/** The line through one of the points, as steep as the chord of its neighbours, from the first outflow to the last. */
export function straightThrough(points: Point[], middle: number): Point[] {
  if (points.length < 3) return points;
  const centre = points[middle];
  const slope = slopeBetween(points[middle - 1] ?? centre, points[middle + 1] ?? centre);
  return [points[0], points[points.length - 1]].map(({ outflowM3s }) => ({
    outflowM3s,
    mw: centre.mw + slope * (outflowM3s - centre.outflowM3s),
  }));
}
