import type { LimitBasis, Quantity } from "../../../../model/quantities.ts";

export interface DraftTerm {
  quantity: Quantity;
  name: string;
  /** One value, or one for each period. */
  coefficient: number | number[];
}

/** A limit as a deck states it, before it is merged with its like and pruned. */
export interface DraftLimit {
  /** The record that it comes from, such as "RE 21". */
  source: string;
  /** What is limited, where the terms do not say it. */
  subject?: string;
  terms: DraftTerm[];
  /** By period, and infinite where open. For a TOTAL they bound the mean over the periods in which they are finite. */
  min?: number[];
  max?: number[];
  on?: LimitBasis;
  initial?: number;
  /** Without it the limit is hard. */
  penalty?: number;
}

export function limitOn(
  quantity: Quantity,
  name: string,
  source: string,
  bounds: Pick<DraftLimit, "min" | "max" | "penalty">,
): DraftLimit {
  return { source, terms: [{ quantity, name, coefficient: 1 }], ...bounds };
}
