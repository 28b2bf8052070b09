import type { LevelRange } from "./forebay.ts";
import { atLevel, FALL_BELOW_REACH, type Operation, type PlantPrices } from "./operation.ts";
import type { Sense } from "./unit-curve.ts";

/** The places of an operation's figures in a packed list, and how many it has. */
const [OUTFLOW, TURBINED, LOW, GAIN, LIMIT, LEAST_SHARE, FIGURES] = [0, 1, 2, 3, 4, 5, 6];

/** The figures of operations, side by side. Pricing reads millions, and objects would keep each in a box of its own. */
export function packed(
  operations: readonly Operation[],
  figures = new Float64Array(FIGURES * operations.length),
): Float64Array {
  for (let k = 0; k < operations.length; k++) {
    const operation = operations[k];
    figures[FIGURES * k + OUTFLOW] = operation.outflowM3s;
    figures[FIGURES * k + TURBINED] = operation.turbinedM3s;
    figures[FIGURES * k + LOW] = operation.lowMw;
    figures[FIGURES * k + GAIN] = operation.gainMw;
    figures[FIGURES * k + LIMIT] = operation.limitMw;
    figures[FIGURES * k + LEAST_SHARE] = operation.leastShare;
  }
  return figures;
}

const single = new Float64Array(FIGURES);
let worths = new Float64Array(64);
/** The volume beyond the anchor's at which the last operation that was appraised earns most. */
const chosen = new Float64Array(1);

/** What given flows earn at some prices, at the best volume in a range. The choice of units is left out. */
export class Appraisal {
  /** The side of the curves on which the best operation lies. */
  readonly sense: Sense;

  constructor(
    readonly prices: PlantPrices,
    private readonly range: LevelRange,
  ) {
    this.sense = prices.mw >= 0 ? 1 : -1;
  }

  worth(operation: Operation): number {
    return this.worths(packed([operation], single))[0];
  }

  /** Of packed operations on its own side. The next call overwrites the result. */
  worths(figures: Float64Array): Float64Array {
    const { prices, range } = this;
    const { outflow, turbined } = prices;
    const count = figures.length / FIGURES;
    if (count > worths.length) worths = new Float64Array(2 * count);
    if (range.least < range.most) this.overVolumes(figures, worths);
    else this.atAnchor(figures, worths);
    const ofAnchor = prices.volume * range.anchor;
    for (let k = 0, at = 0; k < count; k++, at += FIGURES)
      worths[k] += outflow * figures[at + OUTFLOW] + turbined * figures[at + TURBINED] + ofAnchor;
    return worths;
  }

  /** The operation at its best volume. */
  settle(operation: Operation): Operation {
    const { anchor, share, slope, bendUp, bendDown, least, most } = this.range;
    if (!(least < most)) return atLevel(operation, anchor, share);
    this.worth(operation);
    const [d] = chosen;
    const bend = this.prices.mw * operation.gainMw >= 0 ? bendUp : bendDown;
    return atLevel(operation, anchor + d, share + d * (slope + bend * d));
  }

  /** As `mwAtLevel`, times the price. */
  private atAnchor(figures: Float64Array, into: Float64Array): void {
    const { share } = this.range;
    const price = this.prices.mw;
    for (let k = 0, at = 0; at < figures.length; k++, at += FIGURES) {
      const earned = price * (figures[at + LOW] + share * figures[at + GAIN]);
      const ceiling = price * figures[at + LIMIT];
      const lack = figures[at + LEAST_SHARE] - share;
      into[k] = earned < ceiling ? earned : ceiling;
      if (lack > 0 && price > 0) into[k] -= price * FALL_BELOW_REACH * Math.abs(figures[at + GAIN]) * lack;
    }
  }

  /** Earnings are the lesser of a quadratic in the volume and a line, so they peak at an end, a vertex or a crossing. */
  private overVolumes(figures: Float64Array, into: Float64Array): void {
    const { most, share, slope, bendUp, bendDown, least: lowest } = this.range;
    const { mw: price, volume: volumePrice } = this.prices;
    const lowestShare = share + lowest * (slope + bendUp * lowest);
    for (let k = 0, at = 0; at < figures.length; k++, at += FIGURES) {
      const gainMw = figures[at + GAIN];
      const leastShare = figures[at + LEAST_SHARE];
      const isCut = leastShare > lowestShare && price >= 0 && gainMw > 0;
      const least = isCut ? this.leastWithinReach(leastShare) : lowest;
      const perShare = price * gainMw;
      const bend = perShare >= 0 ? bendUp : bendDown;
      const constant = price * (figures[at + LOW] + share * gainMw);
      const linear = perShare * slope;
      const square = perShare * bend;
      const ceiling = price * figures[at + LIMIT];
      const tilt = linear + volumePrice;

      let d = tilt + square * (least + most) > 0 ? most : least;
      if (square < 0) {
        const vertex = -tilt / (2 * square);
        d = vertex < least ? least : vertex > most ? most : vertex;
      }
      let best = constant + d * (tilt + square * d);
      if (constant + d * (linear + square * d) > ceiling) {
        const root = Math.sqrt(linear * linear - 4 * square * (constant - ceiling));
        const half = -(linear + (linear < 0 ? -root : root)) / 2;
        best = ceiling + volumePrice * d;
        for (let turn = 0; turn < 4; turn++) {
          const trial =
            turn === 0 ? least : turn === 1 ? most : turn === 2 ? half / square : (constant - ceiling) / half;
          if (!(trial >= least && trial <= most)) continue;
          const earned = constant + trial * (linear + square * trial);
          const here = (earned < ceiling ? earned : ceiling) + volumePrice * trial;
          if (here <= best) continue;
          best = here;
          d = trial;
        }
      }
      // Only a range that lies wholly too low is cut short. In any other, that could hide a better volume.
      const lack = least === most ? leastShare - share - d * (slope + bend * d) : 0;
      into[k] = lack > 0 ? best - FALL_BELOW_REACH * perShare * lack : best;
      chosen[0] = d;
    }
  }

  /** The least volume, beyond the anchor's, whose level may reach a share; the highest if none does. */
  private leastWithinReach(leastShare: number): number {
    const { least, most, share, slope, bendUp } = this.range;
    if (slope + 2 * bendUp * least <= 0 || slope + 2 * bendUp * most <= 0) return least;
    if (share + most * (slope + bendUp * most) <= leastShare) return most;
    return (
      (2 * (leastShare - share)) / (slope + Math.sqrt(slope * slope + 4 * bendUp * (leastShare - share)))
    );
  }
}
