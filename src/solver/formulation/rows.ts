import type { ConflictKind, MultiplierKind } from "../../model/solve-result.ts";
import type { RowMode } from "../lp/parts.ts";

/** Row duals. */
export type Prices = Float64Array;

/**
 * How a row is kept from making an LP infeasible. A MARKET trades at the edges of the bundle method's box. A LIMIT can
 * always be broken, at its penalty or at a prohibitive price. A STOCK gets such slack only once an LP has been
 * infeasible, because there are many. A DEFINITION can always be met.
 */
export type Role = "MARKET" | "LIMIT" | "STOCK" | "DEFINITION";

/** How to say that a set's rows cannot be met. */
export interface ConflictWording {
  /** What a miss costs beside others, when the least shortfall is sought. The cheapest is blamed. */
  blame: (period: number) => number;
  /** Conflicts are listed from the lowest rank up. */
  rank: number;
  /** Whether the misses of several periods add up, or the largest stands for all. */
  addsUp?: boolean;
  /** For a value under its lower bound, and over its upper one. The name comes quoted. */
  under?: [kind: ConflictKind, sentence: (name: string, amount: string, when: string) => string];
  over?: ConflictWording["under"];
}

export type SetKind =
  | "BALANCE"
  | "FEED"
  | "MEAN_PRICE"
  | "LINE"
  | "RESERVE"
  | "WATER"
  | "STORAGE"
  | "TRAVELLING"
  | "CUT"
  | "LIMIT"
  | "EITHER_OR"
  | "HEAD"
  | "STARTS"
  | "COVER"
  | "PLANT"
  | "OUTSIDE"
  | "CALM";

/** The rows that a rule has for one item. */
export interface RowSet {
  kind: SetKind;
  name: string;
  /** The item's place in its list of the case. */
  item: number;
  role: Role;
  /** How its rows begin in an LP. */
  mode: RowMode;
  /** By period; there may be holes. */
  rows: number[];
  /** Under which kind its prices are reported. */
  multiplier?: MultiplierKind;
  conflict?: ConflictWording;
}

/** lower ≤ Σ coefficient · quantity ≤ upper, scaled so that one unit is about a MW. */
export interface RuleRow {
  set: RowSet;
  period: number;
  quantities: number[];
  coefficients: number[];
  lower: number;
  upper: number;
  /** For a unit beyond a bound; Infinity if the row must hold. */
  penalty: number;
  /** Units of the row for one of the rule's own. */
  scale: number;
  /** The hours for which the rule's own prices are paid; 1 for an amount that is not a rate. */
  hours: number;
}

/** A dual in the rule's own units, such as per MWh. */
export function statedPrice({ scale, hours }: RuleRow, dual: number): number {
  // Adding zero turns −0 into 0, which survives JSON.
  return (dual * scale) / hours + 0;
}

/** The nearest price that the row can have. */
export function admissiblePrice({ lower, upper, penalty }: RuleRow, price: number): number {
  return Math.max(upper === Infinity ? 0 : -penalty, Math.min(lower === -Infinity ? 0 : penalty, price));
}
