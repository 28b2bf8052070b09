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
