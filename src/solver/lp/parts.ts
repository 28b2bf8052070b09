import type { Entries } from "./entries.ts";

/** Places in a basis, as HiGHS numbers them. */
export const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];

export interface ColumnData extends Entries {
  cost: number;
  lower: number;
  upper: number;
}

/** A handle that stays valid while other columns come and go. */
export interface Column extends ColumnData {
  /** In the last solution. */
  value: number;
  /** Its place in the last basis. */
  status: number;
  /** Its place in HiGHS; −1 while it is not there. */
  index: number;
  retired: boolean;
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
  /** Taken out of the columns' costs beforehand. The row must be an equality. */
  givenPrice: number;
  status: number;
  /** Its place in HiGHS; −1 while it is not there. */
  index: number;
}
