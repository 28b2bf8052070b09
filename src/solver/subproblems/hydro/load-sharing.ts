import type { Combination } from "./combinations.ts";
import type { Sense } from "./unit-curve.ts";

const SHARING_TOLERANCE_MW = 1e-7;
const LOADING_TOLERANCE_MW = 1e-6;
const MAX_BRANCHES = 400;

type Members = Combination["members"];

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
  limitMw({ members }: { members: Members }, turbinedM3s: number, sense: Sense): number {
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

  /**
   * The most (or least) output of a real loading. Its unit flows, member by member, go into `flowsM3s`. Where a
   * unit lands under the envelope of its curve, the search branches on that unit's flow.
   */
  loadMw(combination: Combination, turbinedM3s: number, sense: Sense, flowsM3s: number[] = []): number {
    let bestMw = -sense * Infinity;
    const open = [combination.members];
    for (let branch = 0; branch < Math.min(open.length, MAX_BRANCHES); branch++) {
      const members = open[branch];
      const limitMw = this.limitMw({ members }, turbinedM3s, sense);
      if (sense * (limitMw - bestMw) < LOADING_TOLERANCE_MW) continue;
      const trialM3s: number[] = [];
      const { mw, loosest } = this.round(members, sense, trialM3s);
      if (sense * (mw - bestMw) > 0) {
        bestMw = mw;
        flowsM3s.splice(0, flowsM3s.length, ...trialM3s);
      }
      if (sense * (limitMw - bestMw) < LOADING_TOLERANCE_MW) continue;
      const passes = (part: Members, end: "fromM3s" | "toM3s"): number =>
        part.reduce((sum, { curve, count }) => sum + count * curve[end], 0);
      for (const part of this.halves(members, loosest)) {
        if (passes(part, "fromM3s") <= turbinedM3s && turbinedM3s <= passes(part, "toM3s")) open.push(part);
      }
    }
    return bestMw;
  }

  /** Turns the last mix into real unit flows, and names the member that loses most by it. */
  private round(members: Members, sense: Sense, flowsM3s: number[]): { mw: number; loosest: number } {
    let [totalMw, loosest, mostLostMw] = [0, 0, -Infinity];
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
      const mw = splits ? splitMw : equalMw;
      const lostMw = sense * (count * ((1 - this.mix) * curve.mw(less) + this.mix * curve.mw(more)) - mw);
      if (lostMw > mostLostMw) [loosest, mostLostMw] = [m, lostMw];
      totalMw += mw;
      for (let unit = 0; unit < count; unit++) {
        flowsM3s.push(!splits ? mean : unit < atMore ? more : unit === atMore ? odd : less);
      }
    }
    return { mw: totalMw, loosest };
  }

  /** Of a member's identical units, either `above` pass at least the cut flow, or all but `above` − 1 at most that. */
  private halves(members: Members, m: number): Members[] {
    const { curve, count } = members[m];
    const above = Math.min(count, Math.floor(this.mix * count) + 1);
    const share = Math.max(0.1, Math.min(0.9, this.mix * count - above + 1));
    const cutM3s = this.less[m] + share * (this.more[m] - this.less[m]);
    return [
      { curve: curve.within(cutM3s, curve.toM3s), count: above },
      { curve: curve.within(curve.fromM3s, cutM3s), count: count - above + 1 },
    ].map((held) => {
      const rest = held.count < count ? [{ curve, count: count - held.count }] : [];
      return members.toSpliced(m, 1, held, ...rest);
    });
  }
}
