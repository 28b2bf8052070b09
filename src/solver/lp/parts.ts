import type { Span } from "./entry-store.ts";

/** Places in a basis, as HiGHS numbers them. */
export const [AT_LOWER, BASIC, AT_UPPER] = [0, 1, 2];

// Real fields begin as NaN. V8 would take a field that begins whole for an integer, and convert every object at the
// first fraction.

/** A handle that stays valid while other columns come and go. */
export class Column implements Span {
  cost = NaN;
  lower = NaN;
  upper = NaN;
  /** In the last solution. */
  value = NaN;
  start = 0;
  end = 0;
  limit = 0;
  /** Its place in the last basis. */
  status = AT_LOWER;
  /** Its place in HiGHS; −1 while it is not there. */
  index = -1;
  retired = false;
  /** Whether HiGHS has yet to hear of a new cost or bound. */
  changed = false;

  constructor(cost: number, lower: number, upper: number) {
    this.cost = cost;
    this.lower = lower;
    this.upper = upper;
    this.value = 0;
  }
}

/**
 * ACTIVE rows hold. A LAZY row becomes active once a solution breaks it. An IDLE row does not hold, and only its
 * given price counts.
 */
export type RowMode = "ACTIVE" | "LAZY" | "IDLE";

export class Row {
  lower = NaN;
  upper = NaN;
  /** The part of its value that no column carries. */
  offset = NaN;
  mode: RowMode = "IDLE";
  status = BASIC;
  /** Its place in HiGHS; −1 while it is not there. */
  index = -1;

  constructor(lower: number, upper: number) {
    this.lower = lower;
    this.upper = upper;
    this.offset = 0;
  }
}
