export interface CostPoint {
  mw: number;
  cost: number;
}

/** Published curves are rounded, so points on one line seldom lie exactly on it. */
const ROUNDING_SHARE = 1e-6;

/** The index of the first point that lies above the line between its neighbours by more than rounding, or −1. */
export function firstConcavePoint(points: readonly CostPoint[]): number {
  const noise = ROUNDING_SHARE * Math.max(...points.map(({ cost }) => Math.abs(cost)));
  return points.findIndex((point, index) => {
    if (index === 0 || index === points.length - 1) return false;
    const before = points[index - 1];
    return point.cost > before.cost + slope(before, points[index + 1]) * (point.mw - before.mw) + noise;
  });
}

export function slope(from: CostPoint, to: CostPoint): number {
  return (to.cost - from.cost) / (to.mw - from.mw);
}

/** Rounding explains no more than this share of a curve's largest cost, or one cent, however few decimals it has. */
const MOST_ROUNDING_SHARE = 2e-3;
const CENT = 0.01;

/** Whether the points could be those of a convex curve, rounded to the decimals that they have. */
export function isConvexButForRounding(points: readonly CostPoint[]): boolean {
  const costStep = 10 ** -decimalsOf(points.map(({ cost }) => cost));
  const mwDecimals = decimalsOf(points.map(({ mw }) => mw));
  // Whole outputs are taken as exact.
  const mwStep = mwDecimals > 0 ? 10 ** -mwDecimals : 0;
  const most = Math.max(CENT, MOST_ROUNDING_SHARE * Math.max(...points.map(({ cost }) => Math.abs(cost))));
  const hull = lowerHull(points);
  return points.slice(1).every(({ mw, cost }) => {
    const right = hull.findIndex((corner) => corner.mw >= mw);
    const perMwh = slope(hull[right - 1], hull[right]);
    const height = cost - hull[right].cost - perMwh * (mw - hull[right].mw);
    return height <= Math.min(most, costStep + Math.abs(perMwh) * mwStep) + 1e-9;
  });
}

/** The corners of the largest convex curve that is nowhere above the points, which rise in output. */
export function lowerHull(points: readonly CostPoint[]): CostPoint[] {
  const hull: CostPoint[] = [];
  for (const point of points) {
    while (hull.length > 1 && slope(hull.at(-2)!, hull.at(-1)!) >= slope(hull.at(-1)!, point)) hull.pop();
    hull.push(point);
  }
  return hull;
}

function decimalsOf(values: number[]): number {
  let decimals = 0;
  while (decimals < 12 && values.some((value) => Number(value.toFixed(decimals)) !== value)) decimals++;
  return decimals;
}
