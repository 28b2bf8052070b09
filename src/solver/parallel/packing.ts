import type { Commitment } from "../subproblems/thermal/commit.ts";

/** Many commitments in two buffers: thousands of small arrays would cost more to send than to compute. */
export interface PackedCommitments {
  states: Uint8Array;
  /** For each unit: value, cost, outputs, reserves. */
  numbers: Float64Array;
}

export function packCommitments(commitments: Commitment[], periods: number): PackedCommitments {
  const width = 2 + 2 * periods;
  const states = new Uint8Array(commitments.length * periods);
  const numbers = new Float64Array(commitments.length * width);
  commitments.forEach(({ plan, value }, k) => {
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
): Commitment {
  const first = k * (2 + 2 * periods) + 2;
  const state = states.slice(k * periods, (k + 1) * periods);
  const mw = numbers.slice(first, first + periods);
  const reserveMw = numbers.slice(first + periods, first + 2 * periods);
  return { value: numbers[first - 2], plan: { state, mw, reserveMw, cost: numbers[first - 1] } };
}
