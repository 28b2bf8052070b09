import type { Point } from "./chain.ts";
import type { Combination } from "./combinations.ts";
import type { Setting, Track } from "./track.ts";

/** A choice of units, and about where they stand. */
export interface Choice extends Setting {
  combination: Combination;
}

/**
 * The hydro unit commitment with quadratic terms: the real operation nearest to a target, where 1 m³/s counts as
 * `mwPerM3s` MW. It searches the sampled curves of every track.
 */
export function projectOnPlant(tracks: readonly Track[], target: Point, mwPerM3s: number): Choice {
  const flowWeight = mwPerM3s ** 2;
  let best = { distance: Infinity, outflowM3s: 0, track: tracks[0] };
  const consider = (track: Track, outflowM3s: number, mw: number): void => {
    const distance = flowWeight * (outflowM3s - target.outflowM3s) ** 2 + (mw - target.mw) ** 2;
    if (distance < best.distance) best = { distance, outflowM3s, track };
  };
  for (const track of tracks) {
    const nearestM3s = track.clamp(target.outflowM3s);
    const shortMw = Math.max(0, target.mw - track.combination.topMw);
    if (flowWeight * (nearestM3s - target.outflowM3s) ** 2 + shortMw ** 2 >= best.distance) continue;
    consider(track, nearestM3s, track.setting(nearestM3s, target.mw).mw);
    const edge = target.mw >= track.setting(nearestM3s).mw ? track.most : track.least;
    for (let i = 1; i < edge.length; i++) {
      const from = edge[i - 1];
      const flow = edge[i].outflowM3s - from.outflowM3s;
      const mw = edge[i].mw - from.mw;
      const along = flowWeight * flow * (target.outflowM3s - from.outflowM3s) + mw * (target.mw - from.mw);
      const share = Math.max(0, Math.min(1, along / (flowWeight * flow ** 2 + mw ** 2)));
      consider(track, from.outflowM3s + share * flow, from.mw + share * mw);
    }
  }
  const { outflowM3s, mw, turbinedM3s } = best.track.setting(best.outflowM3s, target.mw);
  return { outflowM3s, mw, turbinedM3s, combination: best.track.combination };
}
