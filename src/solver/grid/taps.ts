import { LEAST_COEFFICIENT } from "../lp/entries.ts";
import type { Column } from "../lp/parts.ts";
import type { Host } from "./host.ts";

/** A column, and the power that a unit of it feeds in. */
interface Tap {
  column: Column;
  mwEach: number;
  /** As solar power is at night. It then needs no entries. */
  isFixed?: boolean;
}

/**
 * The columns through which the feeds of one period meet its dense rows. A variable meets them itself. A plant, or the
 * thermal units of a bus, have many columns, so their feed's row ties them to one more, once some line needs it.
 */
export class Taps {
  private readonly byFeed: (Tap[] | undefined)[] = [];
  private readonly injections: (Column | undefined)[] = [];
  /** By feed. */
  readonly rows: number[];

  constructor(
    private readonly host: Host,
    period: number,
  ) {
    this.rows = host.formulation.setsOf("FEED").map(({ rows }) => rows[period]);
  }

  /** What a feed puts in, given the values of the LP's rows. */
  mw(feed: number, rowValues: Float64Array): number {
    return rowValues[this.rows[feed]] + (this.injections[feed]?.value ?? 0);
  }

  /** Gives the feeds these coefficients in a row that HiGHS does not have yet. */
  enter(row: number, byFeed: Float64Array): void {
    let fixedMw = 0;
    byFeed.forEach((factor, feed) => {
      if (Math.abs(factor) < LEAST_COEFFICIENT) return;
      for (const { column, mwEach, isFixed } of (this.byFeed[feed] ??= this.open(feed))) {
        if (!isFixed) this.host.lp.addEntry(column, row, factor * mwEach);
        else fixedMw += factor * mwEach * column.lower;
      }
    });
    this.host.lp.addConstant({ rows: [row], coefficients: [fixedMw] });
  }

  private open(feed: number): Tap[] {
    const { lp, formulation, variables } = this.host;
    const row = this.rows[feed];
    const { quantities, coefficients } = formulation.rows[row];
    if (quantities.every((quantity) => variables.has(quantity)))
      return quantities.map((quantity, k) => {
        const { lower, upper } = formulation.items.quantities.variable(quantity)!;
        return { column: variables.get(quantity)!, mwEach: coefficients[k], isFixed: lower === upper };
      });
    const column = lp.addColumn(0, -Infinity, Infinity, { rows: [row], coefficients: [-1] });
    lp.place(column, 0, true);
    lp.placeRow(row, 1);
    this.injections[feed] = column;
    return [{ column, mwEach: 1 }];
  }
}
