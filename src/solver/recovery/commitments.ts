import type { Master } from "../master/master.ts";
import type { UnitBlock } from "../master/unit-block.ts";

/** A unit's sequence of states, and the weight that the master's solution gives to it. */
export interface WeightedStates {
  state: Uint8Array;
  weight: number;
}

/** Heaviest first. */
export function commitmentsOf(block: UnitBlock): WeightedStates[] {
  const found: WeightedStates[] = [];
  for (const { plan, weight } of block.mix()) {
    const same = found.find(({ state }) => state.every((bit, t) => bit === plan.state[t]));
    if (same) same.weight += weight;
    else found.push({ state: plan.state, weight });
  }
  return found.sort((a, b) => b.weight - a.weight);
}

/** The units whose solution mixes several commitments. */
export function fractionalUnits(master: Master): { unit: number; commitments: WeightedStates[] }[] {
  return master.units
    .map((block, unit) => ({ unit, commitments: commitmentsOf(block) }))
    .filter(({ commitments }) => commitments.length > 1 && commitments[1].weight > 1e-7);
}

/** The weight of the commitments that are in the given states, by period. */
export function shareIn(commitments: WeightedStates[], states: number): number[] {
  return Array.from(commitments[0].state, (_, t) =>
    commitments.reduce((sum, { state, weight }) => sum + (state[t] & states ? weight : 0), 0),
  );
}

export function heaviestStates(master: Master): Uint8Array[] {
  return master.units.map((block) => commitmentsOf(block)[0].state);
}
