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
  const { outflowM3s, combination, turbinedM3s, lowMw, gainMw, sense, limitMw } = operation;
  const mw = sense * Math.min(sense * limitMw, sense * (lowMw + share * gainMw));
  return { outflowM3s, mw, combination, turbinedM3s, volume, lowMw, gainMw, sense, limitMw };
}
