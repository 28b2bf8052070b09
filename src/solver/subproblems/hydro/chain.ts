import type { Sense } from "./unit-curve.ts";

/** A plant's operation, as the rest of the system sees it. */
export interface Point {
  outflowM3s: number;
  mw: number;
}

// A chain is a list of points in order of outflow, read as a piecewise linear function.

export function slopeBetween(a: Point, b: Point): number {
  return (b.mw - a.mw) / (b.outflowM3s - a.outflowM3s);
}

/** How far `point` lies above the line through `a` and `b`. */
export function heightMw(point: Point, a: Point, b: Point): number {
  return point.mw - a.mw - slopeBetween(a, b) * (point.outflowM3s - a.outflowM3s);
}

/** The index of the last point at or before the outflow, or 0. */
export function locate(chain: readonly Point[], outflowM3s: number): number {
  let low = 0;
  let high = chain.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (chain[middle].outflowM3s <= outflowM3s) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Level beyond the ends. */
export function interpolateMw(chain: readonly Point[], outflowM3s: number): number {
  const i = locate(chain, outflowM3s);
  const left = chain[i];
  if (i + 1 === chain.length || outflowM3s <= left.outflowM3s) return left.mw;
  return left.mw + slopeBetween(left, chain[i + 1]) * (outflowM3s - left.outflowM3s);
}

/** The upper (+1) or lower (−1) side of the convex hull. */
export function hullOf<P extends Point>(points: readonly P[], sense: Sense): P[] {
  const hull: P[] = [];
  for (const point of points.toSorted((a, b) => a.outflowM3s - b.outflowM3s)) {
    const last = hull.at(-1);
    if (last && point.outflowM3s - last.outflowM3s < 1e-9) {
      if (sense * (point.mw - last.mw) <= 1e-12) continue;
      hull.pop();
    }
    while (hull.length > 1 && sense * heightMw(hull[hull.length - 1], hull[hull.length - 2], point) <= 1e-10)
      hull.pop();
    hull.push(point);
  }
  return hull;
}

/** The fewest points that splitting at the farthest one needs to stay within the tolerance (Douglas and Peucker). */
export function simplify<P extends Point>(chain: readonly P[], toleranceMw: number): P[] {
  const kept = [chain[0]];
  const split = (from: number, to: number): void => {
    let [farthest, distanceMw] = [-1, toleranceMw];
    for (let i = from + 1; i < to; i++) {
      const hereMw = Math.abs(heightMw(chain[i], chain[from], chain[to]));
      if (hereMw > distanceMw) [farthest, distanceMw] = [i, hereMw];
    }
    if (farthest < 0) return void kept.push(chain[to]);
    split(from, farthest);
    split(farthest, to);
  };
  if (chain.length > 1) split(0, chain.length - 1);
  return kept;
}
