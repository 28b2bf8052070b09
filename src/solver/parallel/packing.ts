import type { Commitment } from "../subproblems/thermal/commit.ts";

/** Many commitments in two buffers: thousands of small arrays would cost more to send than to compute. */
export interface PackedCommitments {
  states: Uint8Array;
  /** For each unit: value (NaN if it has no plan), cost, outputs, reserves. */
  numbers: Float64Array;
}

/** One after another. */
export function packMasks(masks: Uint8Array[]): Uint8Array {
  const packed = new Uint8Array(masks.length * masks[0].length);
  masks.forEach((mask, unit) => packed.set(mask, unit * mask.length));
  return packed;
}

export function packCommitments(commitments: (Commitment | undefined)[], periods: number): PackedCommitments {
  const width = 2 + 2 * periods;
  const states = new Uint8Array(commitments.length * periods);
  const numbers = new Float64Array(commitments.length * width);
  commitments.forEach((commitment, k) => {
    if (!commitment) return void (numbers[k * width] = NaN);
    const { plan, value } = commitment;
    states.set(plan.state, k * periods);
    numbers.set([value, plan.cost], k * width);
    numbers.set(plan.mw, k * width + 2);
    numbers.set(plan.reserveMw, k * width + 2 + periods);
  });
  return { states, numbers };
}

/** Copies, so that a plan that is kept does not keep the whole buffer alive. */
export function unpackCommitment(
  { states, numbers }: PackedCommitments,
  k: number,
  periods: number,
): Commitment | undefined {
  const first = k * (2 + 2 * periods) + 2;
  if (Number.isNaN(numbers[first - 2])) return undefined;
  const state = states.slice(k * periods, (k + 1) * periods);
  const mw = numbers.slice(first, first + periods);
  const reserveMw = numbers.slice(first + periods, first + 2 * periods);
  return { value: numbers[first - 2], plan: { state, mw, reserveMw, cost: numbers[first - 1] } };
}
