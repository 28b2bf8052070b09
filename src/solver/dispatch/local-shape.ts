import type { Shape } from "../master/plant-block.ts";
import type { Band } from "../subproblems/hydro/band.ts";
import { heightMw, hullOf, type Point, slopeBetween } from "../subproblems/hydro/chain.ts";
import type { Sense } from "../subproblems/hydro/unit-curve.ts";

/** Points closer than this would give slopes that are mostly rounding. */
const LEAST_STEP_M3S = 1e-5;

function sample(band: Band, outflowsM3s: number[], sense: Sense): Point[] {
  return outflowsM3s
    .map((outflowM3s) => ({ outflowM3s, mw: band.reachableMw(outflowM3s, sense) }))
    .filter(({ mw }) => !Number.isNaN(mw));
}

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

/** A concave chain through the centre that is exact where the curve is concave, and under it where it is not. */
function concaveThrough(points: Point[], centreM3s: number): Point[] {
  const middle = points.findIndex(({ outflowM3s }) => outflowM3s === centreM3s);
  if (middle < 0) return hullOf(points, 1);
  const centre = points[middle];
  const [left, right] = [points.slice(0, middle).reverse(), points.slice(middle + 1)];
  const convex = left.length > 0 && right.length > 0 && heightMw(centre, left[0], right[0]) < 0;
  const tangent = convex ? slopeBetween(left[0], right[0]) : undefined;
  const chain = [...bendDown(centre, left, tangent ?? -Infinity, -1).reverse(), centre];
  return hullOf([...chain, ...bendDown(centre, right, tangent ?? Infinity, 1)], 1);
}

/** A band's exact curves, sampled at its centre and at the given outflows. */
export function localShape(band: Band, centreM3s: number, outflowsM3s: number[], wasteful: boolean): Shape {
  const kept = [centreM3s];
  for (const outflowM3s of outflowsM3s.map((value) => band.clamp(value))) {
    if (kept.every((other) => Math.abs(other - outflowM3s) > LEAST_STEP_M3S)) kept.push(outflowM3s);
  }
  kept.sort((a, b) => a - b);
  const most = sample(band, kept, 1);
  if (!wasteful || band.combination.members.length === 0) return { upper: concaveThrough(most, centreM3s) };
  return { upper: hullOf(most, 1), lower: hullOf(sample(band, kept, -1), -1) };
}

/** Outflows that span the whole of turbining and some spill, closer together near the centre. */
export function wideOutflows(band: Band, centreM3s: number, closeness: number): number[] {
  const { fromM3s, toM3s, fullM3s, combination } = band;
  if (combination.members.length === 0) return [fromM3s, toM3s];
  const spillStep = combination.maxFlowM3s / 4 + Math.max(0, centreM3s - fullM3s) / 2;
  const spills = [Math.max(fullM3s, centreM3s) + spillStep];
  if (centreM3s > fullM3s + 1e-6)
    return [fromM3s, fullM3s, Math.max(fullM3s, centreM3s - spillStep / 4), ...spills];
  const step = closeness * (fullM3s - fromM3s);
  const near = [-4, -1, 1, 4].map((steps) => Math.min(fullM3s, centreM3s + steps * step));
  return [fromM3s, fullM3s, ...near, ...spills];
}

/** Outflows within a trust region, with the corner where spill begins if that lies inside. */
export function narrowOutflows(band: Band, centreM3s: number, radiusM3s: number): number[] {
  const corner = Math.abs(band.fullM3s - centreM3s) < radiusM3s ? [band.fullM3s] : [];
  return [...corner, centreM3s - radiusM3s, centreM3s + radiusM3s];
}
