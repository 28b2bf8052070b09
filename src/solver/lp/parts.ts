import type { Entries } from "./entries.ts";
import type { Span } from "./entry-store.ts";

/** Places in a basis, as HiGHS numbers them. */
export const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];

export interface ColumnData extends Entries {
  cost: number;
  lower: number;
  upper: number;
}

/** A handle that stays valid while other columns come and go. */
export interface Column extends Span {
  cost: number;
  lower: number;
  upper: number;
  /** In the last solution. */
  value: number;
  /** Its place in the last basis. */
  status: number;
  /** Its place in HiGHS; −1 while it is not there. */
  index: number;
  retired: boolean;
  /** Whether HiGHS has yet to hear of a new cost or bound. */
  changed: boolean;
}

/**
 * ACTIVE rows hold. A LAZY row becomes active once a solution breaks it. An IDLE row does not hold, and only its
 * given price counts.
 */
export type RowMode = "ACTIVE" | "LAZY" | "IDLE";

export interface Row {
  lower: number;
  upper: number;
  /** The part of its value that no column carries. */
  offset: number;
  mode: RowMode;
  status: number;
  /** Its place in HiGHS; −1 while it is not there. */
  index: number;
}
