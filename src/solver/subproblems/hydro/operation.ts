import type { Point } from "./chain.ts";
import type { Combination } from "./combinations.ts";
import type { Sense } from "./unit-curve.ts";

/** What a plant does in one period. */
export interface Operation extends Point {
  combination: Combination;
  turbinedM3s: number;
  /** The mean volume at which the output is `mw`, in the solver's unit. */
  volume: number;
  /** The same flows give `lowMw` at the forebay's lowest level, and `gainMw` more at its highest. */
  lowMw: number;
  gainMw: number;
  /** Whether it gives the most output for its flows or the least. No level takes that output past `limitMw`. */
  sense: Sense;
  limitMw: number;
  /** Below this share of the way up, the level is too low for some unit to reach its zone. */
  leastShare: number;
}

/**
 * Output is taken to fall this many times as fast as the head where that is too low. Any rate keeps a bound true, and a
 * finite one keeps the curves unbroken.
 */
export const FALL_BELOW_REACH = 50;

/** The output of an operation's flows at a level. */
export function mwAtLevel({ lowMw, gainMw, sense, limitMw, leastShare }: Operation, share: number): number {
  const mw = lowMw + share * gainMw;
  if (sense < 0) return Math.max(limitMw, mw);
  return (
    Math.min(limitMw, mw) -
    (share < leastShare ? FALL_BELOW_REACH * Math.abs(gainMw) * (leastShare - share) : 0)
  );
}

/** What a plant-period is paid for one unit of each of its quantities. */
export interface PlantPrices {
  mw: number;
  outflow: number;
  turbined: number;
  volume: number;
  /** What the choice of units earns, whatever their flows; absent if that is nothing. */
  ofCombination?: (combination: Combination) => number;
}

export function worthOf(operation: Operation, prices: PlantPrices): number {
  return (
    prices.mw * operation.mw +
    prices.outflow * operation.outflowM3s +
    prices.turbined * operation.turbinedM3s +
    prices.volume * operation.volume +
    (prices.ofCombination?.(operation.combination) ?? 0)
  );
}

/** The same flows at another mean volume, whose level is `share` of the way from the lowest to the highest. */
export function atLevel(operation: Operation, volume: number, share: number): Operation {
  if (operation.gainMw === 0 && volume === operation.volume) return operation;
  const { outflowM3s, combination, turbinedM3s, lowMw, gainMw, sense, limitMw, leastShare } = operation;
  const mw = mwAtLevel(operation, share);
  return { outflowM3s, mw, combination, turbinedM3s, volume, lowMw, gainMw, sense, limitMw, leastShare };
}
