import type { Band } from "./band.ts";
import { locate, type Point } from "./chain.ts";
import type { Combination } from "./combinations.ts";
import type { Operation } from "./operation.ts";
import type { Sense } from "./unit-curve.ts";

/** A point of a plant's curve, with the part of its outflow that is turbined. */
export interface Setting extends Point {
  turbinedM3s: number;
}

function between(from: Setting, to: Setting, share: number): Setting {
  return {
    outflowM3s: from.outflowM3s + share * (to.outflowM3s - from.outflowM3s),
    mw: from.mw + share * (to.mw - from.mw),
    turbinedM3s: from.turbinedM3s + share * (to.turbinedM3s - from.turbinedM3s),
  };
}

function settingOn(chain: readonly Setting[], outflowM3s: number): Setting {
  const i = locate(chain, outflowM3s);
  const from = chain[i];
  const to = chain[i + 1] as Setting | undefined;
  if (!to || outflowM3s <= from.outflowM3s) return from;
  return between(from, to, (outflowM3s - from.outflowM3s) / (to.outflowM3s - from.outflowM3s));
}

const NONE: Setting[] = [];

/** Where the way from one point to the next crosses two outputs, in order. */
function crossings(from: Setting, to: Setting, lowMw: number, highMw: number): Setting[] {
  if (Math.min(from.mw, to.mw) >= lowMw && Math.max(from.mw, to.mw) <= highMw) return NONE;
  const found: Setting[] = [];
  for (const mw of from.mw < to.mw ? [lowMw, highMw] : [highMw, lowMw])
    if ((from.mw - mw) * (to.mw - mw) < 0) found.push(between(from, to, (mw - from.mw) / (to.mw - from.mw)));
  return found;
}

/** What a band can really do at one level, read from samples. It serves to choose units, never to bound a cost. */
export class Track {
  readonly combination: Combination;
  /** The most output at each outflow. Empty if the units cannot reach their zones at this level. */
  readonly most: readonly Setting[];
  /** The least outflow that gives the most output. */
  readonly fullM3s: number;
  readonly fromM3s: number;
  readonly toM3s: number;
  private lower?: readonly Setting[];

  constructor(
    private readonly band: Band,
    private readonly share: number,
    /** It stands for the levels this far to each side, so its units must be able to run at those too. */
    private readonly spread: number,
  ) {
    this.combination = band.combination;
    this.most = this.side(1);
    this.fullM3s = this.most.reduce(
      (best, point) => (point.mw > best.mw + 1e-9 ? point : best),
      this.most[0],
    )?.outflowM3s;
    this.fromM3s = this.most[0]?.outflowM3s;
    this.toM3s = this.most[this.most.length - 1]?.outflowM3s;
  }

  get least(): readonly Setting[] {
    return (this.lower ??= this.side(-1));
  }

  clamp(outflowM3s: number): number {
    return Math.max(this.fromM3s, Math.min(this.toM3s, outflowM3s));
  }

  /** At the nearest outflow that the track has: the most output, or the output nearest to a target. */
  setting(outflowM3s: number, targetMw = Infinity): Setting {
    const most = settingOn(this.most, outflowM3s);
    if (targetMw >= most.mw || this.least.length === 0) return most;
    const least = settingOn(this.least, most.outflowM3s);
    if (!(least.mw < most.mw) || Math.abs(least.outflowM3s - most.outflowM3s) > 1e-6) return most;
    return between(most, least, Math.min(1, (most.mw - targetMw) / (most.mw - least.mw)));
  }

  private side(sense: Sense): readonly Setting[] {
    const { floorMw, capMw, station } = this.band.curves;
    const samples: readonly Operation[] = this.band.reached(sense);
    if (station.high === station.low) return samples;
    const [lowestShare, highestShare] = [
      Math.max(0, this.share - this.spread),
      Math.min(1, this.share + this.spread),
    ];
    const chain: Setting[] = [];
    let before: Setting | undefined;
    for (const [i, sample] of samples.entries()) {
      if (!before && station.hasTooMuchHead(sample, highestShare)) continue;
      let point = this.levelled(sample);
      const lack = sample.leastShare - lowestShare;
      if (lack > 0) {
        // More outflow only raises the tailrace further, so the track ends where the head runs out.
        if (!before) continue;
        point = between(before, point, 1 - lack / (sample.leastShare - samples[i - 1].leastShare));
      }
      if (before) chain.push(...crossings(before, point, floorMw, capMw));
      const mw = Math.max(floorMw, Math.min(capMw, point.mw));
      // Past the far limit the level rules the flow out. At the near one the units hold back.
      if (sense * (point.mw - mw) > -1e-7) chain.push(mw === point.mw ? point : { ...point, mw });
      before = point;
      if (lack > 0) break;
    }
    return chain;
  }

  private levelled({ outflowM3s, turbinedM3s, lowMw, gainMw }: Operation): Setting {
    return { outflowM3s, mw: lowMw + this.share * gainMw, turbinedM3s };
  }
}
