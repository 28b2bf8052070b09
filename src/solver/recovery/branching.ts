import type { Relaxation, Restrictions } from "../dual/relaxation.ts";
import type { Prices } from "../master/network.ts";
import { interpolateMw, locate, type Point } from "../subproblems/hydro/chain.ts";
import type { Frontier, Vertex } from "../subproblems/hydro/frontier.ts";
import { Ladder } from "../subproblems/hydro/ladder.ts";
import type { Conditions } from "../subproblems/hydro/plant.ts";
import { OFF, ON } from "../subproblems/thermal/rules.ts";
import { fractionalUnits, shareIn } from "./commitments.ts";
import type { PseudoCosts, UnitMove } from "./pseudo-costs.ts";

export interface Branch {
  restrictions: Restrictions;
  move?: UnitMove;
}

/** Two cases that together leave out no schedule, but both leave out the master's solution. The likelier is first. */
export type Branches = [Branch, Branch];

/** Splits on the state of the unit and period that promises to raise the bound most on both sides. */
export function branchOnUnit(
  { master, restrictions }: Relaxation,
  costs: PseudoCosts,
  random: () => number,
): Branches | undefined {
  let best: { period: number; state: number; moves: UnitMove[] } | undefined;
  let bestScore = 0;
  for (const { unit, commitments } of fractionalUnits(master)) {
    const noise = 1 + random();
    // OFF matters only where commitments differ in nothing but a trajectory that the horizon cuts short.
    for (const state of [ON, OFF]) {
      shareIn(commitments, state).forEach((share, period) => {
        if (share < 1e-8 || share > 1 - 1e-8) return;
        const moves = [
          { unit, up: state === ON, distance: 1 - share },
          { unit, up: state !== ON, distance: share },
        ];
        const score = costs.estimate(moves[0]) * costs.estimate(moves[1]) * noise * (state === ON ? 1 : 1e-6);
        if (score > bestScore) [best, bestScore] = [{ period, state, moves }, score];
      });
    }
  }
  if (!best) return undefined;
  const { period, state, moves } = best;
  const [within, without] = moves.map((move, k) => {
    const { allowed } = master.units[move.unit];
    const mask = allowed.with(period, allowed[period] & (k === 0 ? state : ~state));
    return {
      move,
      restrictions: { ...restrictions, units: new Map(restrictions.units).set(move.unit, mask) },
    };
  });
  // Too little capacity is a worse mistake than too much.
  return without.move.distance > 0.3 ? [within, without] : [without, within];
}

/** The band nearest to a point of the hull, and how far off it is. Branching can close no more than that. */
function nearestOperation(frontier: Frontier, point: Point): { operation?: Vertex; missMw: number } {
  const ladder = Ladder.of(frontier);
  const best = ladder.best(point.outflowM3s);
  if (!best) return { missMw: 1e-3 + frontier.capacityMw };
  const mostMw = best.band.limitMw(best.band.clamp(point.outflowM3s), 1);
  if (!(point.mw < mostMw - 1e-6)) return { operation: best, missMw: point.mw - mostMw };
  const operation = ladder.nearest(point.outflowM3s, point.mw)!;
  const [leastMw, topMw] = ([-1, 1] as const).map((sense) =>
    operation.band.limitMw(operation.band.clamp(point.outflowM3s), sense),
  );
  return { operation, missMw: Math.max(leastMw - point.mw, point.mw - topMw) };
}

function splitConditions(
  conditions: Conditions,
  frontier: Frontier,
  point: Point,
  operation?: Vertex,
): Conditions[] {
  const { bands } = frontier;
  const { vertices } = frontier.side(1);
  const edge = locate(vertices, point.outflowM3s);
  const onHull = point.mw > interpolateMw(vertices, point.outflowM3s) - 1e-3 * frontier.capacityMw;
  const mixed = (onHull ? vertices.slice(edge, edge + 2).map(({ band }) => band) : bands).map(
    ({ combination }) => combination.index,
  );
  const [low, high] = [Math.min(...mixed), Math.max(...mixed)];
  if (low < high) {
    const likely = operation?.band.combination.index ?? low;
    const last = Math.max(low, Math.min(high - 1, likely));
    const halves = [
      { ...conditions, lastCombination: last },
      { ...conditions, firstCombination: last + 1 },
    ];
    return likely <= last ? halves : halves.reverse();
  }
  const [from, to] = [vertices[0].outflowM3s, vertices[vertices.length - 1].outflowM3s];
  if (to - from < 1e-4) return [];
  const inside = point.outflowM3s > from + 1e-3 * (to - from) && point.outflowM3s < to - 1e-3 * (to - from);
  const splitM3s = inside ? point.outflowM3s : (from + to) / 2;
  const halves = [
    { ...conditions, maxOutflowM3s: splitM3s },
    { ...conditions, minOutflowM3s: splitM3s },
  ];
  return point.outflowM3s <= splitM3s ? halves : halves.reverse();
}

/** Splits the combinations, or else the outflows, of the plant-period whose solution is dearest to make real. */
export function branchOnPlant(relaxation: Relaxation, prices: Prices): Branches | undefined {
  const { master, frontiers, restrictions, bench } = relaxation;
  let best: { slot: number; halves: Conditions[] } | undefined;
  let bestLoss = 0;
  master.plants.forEach((block, slot) => {
    const point = block.operation();
    const { operation, missMw } = nearestOperation(frontiers[slot], point);
    const loss = missMw * Math.max(Math.abs(bench.network.energyPrice(prices, slot)), 0.1 * bench.priceScale);
    if (!(missMw > 1e-4 + 1e-5 * frontiers[slot].capacityMw && loss > bestLoss)) return;
    const halves = splitConditions(relaxation.conditions(slot), frontiers[slot], point, operation);
    if (halves.length > 0) [best, bestLoss] = [{ slot, halves }, loss];
  });
  bench.control.spend(3e-6 * master.plants.length);
  if (!best) return undefined;
  const { slot, halves } = best;
  const [first, second] = halves.map((half) => ({
    restrictions: { ...restrictions, plants: new Map(restrictions.plants).set(slot, half) },
  }));
  return [first, second];
}
