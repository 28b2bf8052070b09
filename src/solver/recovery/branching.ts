import type { PlantSlot } from "../dual/plant-slot.ts";
import type { Relaxation, Restrictions } from "../dual/relaxation.ts";
import { forEachOfCombination } from "../formulation/amounts.ts";
import type { Prices } from "../formulation/rows.ts";
import type { WeightedOperation } from "../master/plant-block.ts";
import type { Point } from "../subproblems/hydro/chain.ts";
import { atLevel } from "../subproblems/hydro/operation.ts";
import type { Conditions } from "../subproblems/hydro/plant.ts";
import type { Sense } from "../subproblems/hydro/unit-curve.ts";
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

/** Splits on which way a storage works, where the solution has it do both. */
export function branchOnPair({ master, restrictions }: Relaxation): Branches | undefined {
  const [pair] = master.overlaps();
  if (!pair) return undefined;
  const [second, first] = pair.map((quantity) => ({
    restrictions: { ...restrictions, closed: new Set(restrictions.closed).add(quantity) },
  }));
  return [first, second];
}

/** A miss in output below this, in MW and as a share of the plant's capacity, is within the samples' error. */
const [LEAST_MISS_MW, LEAST_MISS_SHARE] = [1e-4, 1e-5];

/** The real units nearest to a mixed solution, and by how much output they miss it. Branching can close no more than that. */
function nearestUnits(
  { frontier, levels }: PlantSlot,
  { outflowM3s, mw }: Point,
  volume: number,
): { index?: number; missMw: number } {
  let nearest: { index?: number; missMw: number } = { missMw: 1e-3 + frontier.capacityMw };
  const d = volume - levels.anchor;
  const share = levels.share + d * (levels.slope + d * levels.bendUp);
  for (const { fromM3s, toM3s, curves, combination } of frontier.bands) {
    if (outflowM3s < fromM3s - 1e-7 || outflowM3s > toM3s + 1e-7 || nearest.missMw <= 0) continue;
    const limitMw = (sense: Sense): number => {
      const point = curves.limitOnce(Math.max(fromM3s, Math.min(toM3s, outflowM3s)), sense);
      return point ? atLevel(point, volume, share).mw : NaN;
    };
    if (mw - curves.capMw >= nearest.missMw) continue;
    const overMw = mw - limitMw(1);
    const missMw = overMw >= -1e-6 ? overMw : limitMw(-1) - mw;
    if (missMw < nearest.missMw) nearest = { index: combination.index, missMw };
  }
  return nearest;
}

/** How much of what the units amount to, where rows count it, a mix of combinations only pretends to. */
function pretenceMw(
  { block }: PlantSlot,
  mix: WeightedOperation[],
  isCounted: (quantity: number) => boolean,
): number {
  const heaviest = mix.reduce((a, b) => (b.weight > a.weight ? b : a));
  let counted = false;
  forEachOfCombination(
    block.quantities,
    block.period,
    heaviest.operation.combination,
    (quantity) => (counted ||= isCounted(quantity)),
  );
  const { unitsByGroup, topMw } = heaviest.operation.combination;
  const differs = ({ operation }: WeightedOperation): boolean =>
    operation.combination.unitsByGroup.some((units, group) => units !== unitsByGroup[group]);
  return counted
    ? mix
        .filter(differs)
        .reduce(
          (sum, { operation, weight }) =>
            sum + weight * Math.max(1, Math.abs(operation.combination.topMw - topMw)),
          0,
        )
    : 0;
}

function splitConditions(
  { conditions, frontier }: PlantSlot,
  mix: WeightedOperation[],
  point: Point,
  likeliest?: number,
): Conditions[] {
  const { bands } = frontier;
  const mixed = mix.map(({ operation }) => operation.combination.index);
  // A chain that was filled out of order does not tell which units it mixes.
  const isWhole = mix.reduce((sum, { weight }) => sum + weight, 0) < 1 + 1e-6;
  const among = isWhole ? mixed : bands.map(({ combination }) => combination.index);
  const [low, high] = [Math.min(...among), Math.max(...among)];
  if (low < high) {
    const likely = likeliest ?? low;
    const last = Math.max(low, Math.min(high - 1, likely));
    const halves = [
      { ...conditions, lastCombination: last },
      { ...conditions, firstCombination: last + 1 },
    ];
    return likely <= last ? halves : halves.reverse();
  }
  const [from, to] = [
    Math.min(...bands.map(({ fromM3s }) => fromM3s)),
    Math.max(...bands.map(({ toM3s }) => toM3s)),
  ];
  if (to - from < 1e-4) return [];
  const inside = point.outflowM3s > from + 1e-3 * (to - from) && point.outflowM3s < to - 1e-3 * (to - from);
  const splitM3s = inside ? point.outflowM3s : (from + to) / 2;
  const halves = [
    { ...conditions, maxOutflowM3s: splitM3s },
    { ...conditions, minOutflowM3s: splitM3s },
  ];
  return point.outflowM3s <= splitM3s ? halves : halves.reverse();
}

/**
 * Splits the combinations, or else the outflows, of the plant-period whose solution is dearest to make real.
 * With `insists`, any mix of combinations counts: outflow and output do not show all that rows can see of it.
 */
export function branchOnPlant(
  { master, slots, restrictions, bench }: Relaxation,
  prices: Prices,
  insists = false,
): Branches | undefined {
  const { formulation, priceScale, control } = bench;
  const paid = formulation.quantityPrices(prices);
  const isCounted = (quantity: number): boolean =>
    formulation.incidence.of(quantity).rows.some((row) => master.lp.rows[row].mode !== "IDLE");
  let best: { index: number; halves: Conditions[] } | undefined;
  let bestLoss = 0;
  slots.forEach((slot, index) => {
    const mix = slot.block.mix();
    if (mix.length === 1) return;
    const point = slot.block.point();
    const volume = mix.reduce((sum, { operation, weight }) => sum + weight * operation.volume, 0);
    const nearest = nearestUnits(slot, point, slot.block.shape.mixed ? volume : slot.levels.anchor);
    const missMw = Math.max(nearest.missMw, 0.1 * pretenceMw(slot, mix, insists ? () => true : isCounted));
    const loss = missMw * Math.max(Math.abs(slot.pricesAt(paid).mw), 0.1 * priceScale);
    if (!(missMw > LEAST_MISS_MW + LEAST_MISS_SHARE * slot.frontier.capacityMw && loss > bestLoss)) return;
    const halves = splitConditions(slot, mix, point, nearest.index);
    if (halves.length > 0) [best, bestLoss] = [{ index, halves }, loss];
  });
  control.spend(5e-6 * slots.length);
  if (!best) return undefined;
  const { index, halves } = best;
  const [first, second] = halves.map((half) => ({
    restrictions: { ...restrictions, plants: new Map(restrictions.plants).set(index, half) },
  }));
  return [first, second];
}
