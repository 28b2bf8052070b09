import type { Prices } from "../formulation/rows.ts";
import type { Box } from "../lp/slacks.ts";
import type { Master } from "../master/master.ts";
import type { Workbench } from "./workbench.ts";

/** More MW than 1 m³/s makes on its way down any cascade, so a market is left unmet before any other row. */
const RIGID_ROW_PENALTY = 20;
/** A price near zero still moves by this share of a typical one, times the radius. */
const LEAST_REACH = 0.5;
/** Past this radius the box has stopped steadying the prices, and the rows may be impossible to meet. */
const WIDE_RADIUS = 2;
/** A box that alone holds the prices back grows by this; once it is far wider than any price, by the second. */
const [GROWTH, LEAP, LEAP_FROM_RADIUS] = [4, 1e3, 10];
const GROWTH_AFTER_A_GOOD_STEP = 2;
const SHRINKAGE_AFTER_A_NULL_STEP = 0.6;

/** The box around the best prices so far, within which the master chooses the next ones. */
export class TrustRegion {
  /** How many ceilings have proved too low. */
  private level = 0;

  constructor(
    private readonly bench: Workbench,
    public centre: Prices,
    /** As a share of each price. */
    private radius: number,
  ) {}

  get isWide(): boolean {
    return this.radius > WIDE_RADIUS;
  }

  /** Whether only the ceiling holds the prices back. */
  get isWhole(): boolean {
    return this.radius * this.bench.priceScale > 4 * this.ceiling;
  }

  get ceilingHasRisen(): boolean {
    return this.level > 0;
  }

  box(master: Master): Box {
    const { centre, radius, ceiling } = this;
    const { formulation, priceScale } = this.bench;
    const capped = (price: number): number => Math.max(-ceiling, Math.min(ceiling, price));
    return (row) => {
      const { set, penalty, hours } = master.ruleRow(row)!;
      if (set.role !== "MARKET")
        return penalty < Infinity
          ? [-Infinity, Infinity]
          : [-RIGID_ROW_PENALTY * ceiling, RIGID_ROW_PENALTY * ceiling];
      const reach =
        radius *
        Math.max(Math.abs(centre[row]), (LEAST_REACH * priceScale * hours) / formulation.system.stepHours);
      return [capped(centre[row] - reach), capped(centre[row] + reach)];
    };
  }

  /** Takes the first ceiling that leaves the centre as it is. */
  admitCentre(): this {
    const highest = this.centre.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
    while (this.ceiling < highest && this.level + 1 < this.bench.ceilings.length) this.level++;
    return this;
  }

  widen(): void {
    this.radius *= this.radius > LEAP_FROM_RADIUS ? LEAP : GROWTH;
  }

  /** False if there is no higher one. */
  raiseCeiling(): boolean {
    const before = this.ceiling;
    if (++this.level === this.bench.ceilings.length) return false;
    this.radius *= this.ceiling / before;
    return true;
  }

  followGoodStep(): void {
    this.radius *= GROWTH_AFTER_A_GOOD_STEP;
  }

  followNullStep(): void {
    this.radius *= SHRINKAGE_AFTER_A_NULL_STEP;
  }

  private get ceiling(): number {
    return this.bench.ceilings[this.level];
  }
}
