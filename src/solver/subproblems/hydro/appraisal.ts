import type { LevelRange } from "./forebay.ts";
import { atLevel, mwAtLevel, type Operation, type PlantPrices } from "./operation.ts";
import type { Sense } from "./unit-curve.ts";

/** What given flows earn at some prices, at the best volume in a range. The choice of units is left out. */
export class Appraisal {
  /** The side of the curves on which the best operation lies. */
  readonly sense: Sense;
  /** The volume beyond the anchor's that the last call of `worth` chose, and the level's share there. */
  private beyond = 0;
  private share: number;

  constructor(
    readonly prices: PlantPrices,
    private readonly range: LevelRange,
  ) {
    this.sense = prices.mw >= 0 ? 1 : -1;
    this.share = range.share;
  }

  worth(operation: Operation): number {
    const { prices, range } = this;
    const ofFlows =
      prices.outflow * operation.outflowM3s +
      prices.turbined * operation.turbinedM3s +
      prices.volume * range.anchor;
    if (range.least < range.most) return ofFlows + this.bestOverVolumes(operation);
    return ofFlows + prices.mw * mwAtLevel(operation, range.share);
  }

  /** The operation at its best volume. */
  settle(operation: Operation): Operation {
    this.worth(operation);
    return atLevel(operation, this.range.anchor + this.beyond, this.share);
  }

  /** Earnings are the lesser of a quadratic in the volume and a line, so they peak at an end, a vertex or a crossing. */
  private bestOverVolumes(operation: Operation): number {
    const { lowMw, gainMw, limitMw } = operation;
    const { prices, range } = this;
    const { most, share, slope } = range;
    const least = this.sense > 0 && gainMw > 0 ? this.leastWithinReach(operation.leastShare) : range.least;
    const perShare = prices.mw * gainMw;
    const bend = perShare >= 0 ? range.bendUp : range.bendDown;
    const constant = prices.mw * (lowMw + share * gainMw);
    const linear = perShare * slope;
    const square = perShare * bend;
    const ceiling = prices.mw * limitMw;
    const tilt = linear + prices.volume;

    let d = tilt + square * (least + most) > 0 ? most : least;
    if (square < 0) d = Math.max(least, Math.min(most, -tilt / (2 * square)));
    let best = constant + d * (tilt + square * d);
    if (constant + d * (linear + square * d) > ceiling) {
      const root = Math.sqrt(linear * linear - 4 * square * (constant - ceiling));
      const half = -(linear + (linear < 0 ? -root : root)) / 2;
      best = -Infinity;
      for (const trial of [least, most, d, half / square, (constant - ceiling) / half]) {
        if (!(trial >= least && trial <= most)) continue;
        const here = Math.min(ceiling, constant + trial * (linear + square * trial)) + prices.volume * trial;
        if (here > best) [best, d] = [here, trial];
      }
    }
    this.beyond = d;
    this.share = share + d * (slope + bend * d);
    // Only a range that lies wholly too low is cut short. In any other, that could hide a better volume.
    return least === most && this.share < operation.leastShare
      ? prices.mw * mwAtLevel(operation, this.share) + prices.volume * d
      : best;
  }

  /** The least volume, beyond the anchor's, whose level may reach a share; the highest if none does. */
  private leastWithinReach(leastShare: number): number {
    const { least, most, share, slope, bendUp } = this.range;
    const rises = slope + 2 * bendUp * least > 0 && slope + 2 * bendUp * most > 0;
    if (!rises || share + least * (slope + bendUp * least) >= leastShare) return least;
    if (share + most * (slope + bendUp * most) <= leastShare) return most;
    return (
      (2 * (leastShare - share)) / (slope + Math.sqrt(slope * slope + 4 * bendUp * (leastShare - share)))
    );
  }
}
