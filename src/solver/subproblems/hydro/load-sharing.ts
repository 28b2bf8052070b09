import type { Combination } from "./combinations.ts";
import type { Sense } from "./unit-curve.ts";

const SHARING_TOLERANCE_MW = 1e-7;

/**
 * Shares a turbined flow among running units, at the head last set on their curves. It narrows a bracket of two
 * loadings, each the best for some marginal rate, until their mix meets the Lagrangian bound.
 */
export class LoadSharing {
  /** For each member: its flow in the loading with less water, and in the one with more. */
  private readonly less: number[] = [];
  private readonly more: number[] = [];
  private readonly trial: number[] = [];
  private mix = 0;

  /**
   * The most (or least) output. It is exact where the curves are concave (convex); elsewhere it is that of their
   * envelope, which no loading passes.
   */
  limitMw({ members }: Combination, turbinedM3s: number, sense: Sense): number {
    const { less, more, trial } = this;
    if (members.length === 1) {
      const [{ curve, count }] = members;
      const q = turbinedM3s / count;
      if (count === 1 || curve.sharesEqually(sense, q)) {
        less[0] = more[0] = q;
        return count * curve.mw(q);
      }
    }
    let lessM3s = 0;
    let lessMw = 0;
    let moreM3s = 0;
    let moreMw = 0;
    for (let m = 0; m < members.length; m++) {
      const { curve, count } = members[m];
      lessM3s += count * (less[m] = curve.fromM3s);
      moreM3s += count * (more[m] = curve.toM3s);
      lessMw += count * curve.mw(less[m]);
      moreMw += count * curve.mw(more[m]);
    }
    for (let step = 0; step < 60; step++) {
      if (turbinedM3s - lessM3s < 1e-9 || moreM3s - turbinedM3s < 1e-9) break;
      const rate = (sense * (moreMw - lessMw)) / (moreM3s - lessM3s);
      let flowM3s = 0;
      let mw = 0;
      for (let m = 0; m < members.length; m++) {
        const { curve, count } = members[m];
        trial[m] = less[m] === more[m] ? less[m] : curve.bestFlow(sense, rate);
        flowM3s += count * trial[m];
        mw += count * curve.mw(trial[m]);
      }
      if (sense * (mw - lessMw) - rate * (flowM3s - lessM3s) < SHARING_TOLERANCE_MW) break;
      const side = flowM3s < turbinedM3s ? less : more;
      for (let m = 0; m < members.length; m++) side[m] = trial[m];
      if (side === less) [lessM3s, lessMw] = [flowM3s, mw];
      else [moreM3s, moreMw] = [flowM3s, mw];
    }
    this.mix =
      moreM3s > lessM3s ? Math.max(0, Math.min(1, (turbinedM3s - lessM3s) / (moreM3s - lessM3s))) : 0;
    return lessMw + this.mix * (moreMw - lessMw);
  }

  /** The output of a real loading at or near `limitMw`. Its unit flows, member by member, go into `flowsM3s`. */
  loadMw(combination: Combination, turbinedM3s: number, sense: Sense, flowsM3s?: number[]): number {
    this.limitMw(combination, turbinedM3s, sense);
    const { members } = combination;
    let totalMw = 0;
    for (let m = 0; m < members.length; m++) {
      const { curve, count } = members[m];
      const less = this.less[m];
      const more = this.more[m];
      const mean = less + this.mix * (more - less);
      // The other candidate puts all units but one at an end of the bracket.
      const atMore = Math.min(count - 1, Math.floor(this.mix * count));
      const odd = less + (this.mix * count - atMore) * (more - less);
      const equalMw = count * curve.mw(mean);
      const splitMw = atMore * curve.mw(more) + curve.mw(odd) + (count - 1 - atMore) * curve.mw(less);
      const splits = sense * (splitMw - equalMw) > SHARING_TOLERANCE_MW;
      totalMw += splits ? splitMw : equalMw;
      for (let unit = 0; flowsM3s && unit < count; unit++) {
        flowsM3s.push(!splits ? mean : unit < atMore ? more : unit === atMore ? odd : less);
      }
    }
    return totalMw;
  }
}
