import type { Choice } from "../../subproblems/hydro/projection.ts";
import type { Setting, Track } from "../../subproblems/hydro/track.ts";
import type { Stage } from "./stage.ts";
import type { Switching } from "./switching.ts";

/** Labels kept from one period to the next: the best of each of so many combinations, and so many of any. */
const [COMBINATIONS_KEPT, LABELS_KEPT] = [6, 12];
/** A label tries this many of the tracks that promise it most, besides its own. */
const TRACKS_TRIED = 3;
/** Labels of one combination whose volumes differ by less than a share of a period's swing are one. */
const CELLS = 16;

/** A way through the periods so far. */
interface Label {
  /** Volume beyond the reference's. */
  drift: number;
  gain: number;
  rank: number;
  track?: Track;
  setting?: Setting;
  units: readonly number[];
  previous?: Label;
}

export interface RoundedPeriod {
  choice: Choice;
  drift: number;
}

/** A track in one period, with the settings that are worth trying whatever the volume. */
class Option {
  /** Of its best setting, with water at its price. */
  readonly promise: number;
  private readonly best: Setting;
  private tried?: { setting: Setting; gain: number }[];

  constructor(
    private readonly stage: Stage,
    readonly track: Track,
  ) {
    const { reference, targetMw, waterPrice, weight } = stage;
    const promiseOf = (setting: Setting): number =>
      stage.gain(track.combination, setting) -
      waterPrice * weight * (setting.outflowM3s - reference.outflowM3s);
    this.best = track.setting(reference.outflowM3s, targetMw);
    this.promise = promiseOf(this.best);
    for (const point of track.most) {
      if (point.outflowM3s > track.fullM3s) break;
      const promise = promiseOf(point);
      if (promise > this.promise) [this.promise, this.best] = [promise, point];
    }
  }

  get anchors(): { setting: Setting; gain: number }[] {
    const { stage, track } = this;
    if (!this.tried) {
      const nearest = track.setting(stage.reference.outflowM3s, stage.targetMw);
      const settings = [this.best, nearest, track.most[0], track.setting(track.fullM3s)];
      this.tried = settings
        .filter(
          (setting, k) =>
            settings.findIndex(
              ({ outflowM3s, mw }) => outflowM3s === setting.outflowM3s && mw === setting.mw,
            ) === k,
        )
        .map((setting) => ({ setting, gain: stage.gain(track.combination, setting) }));
    }
    return this.tried;
  }
}

/** Takes labels through one period. */
class Step {
  private readonly options: Option[];
  private readonly cell: number;
  private readonly reached = new Map<number, Label>();

  constructor(
    private readonly stage: Stage,
    private readonly switching: Switching,
    private readonly breachPrice: number,
  ) {
    const { tracks, roomAbove, roomBelow, weight } = stage;
    this.options = tracks.map((track) => new Option(stage, track));
    const { maxFlowM3s, unitsByGroup } = tracks[tracks.length - 1].combination;
    const unitM3s =
      maxFlowM3s /
      Math.max(
        1,
        unitsByGroup.reduce((sum, units) => sum + units, 0),
      );
    this.cell = Math.max(1e-6, Math.min(roomAbove - roomBelow, unitM3s * weight) / CELLS);
  }

  extend(label: Label): void {
    const { stage } = this;
    const { reference, extraWater, roomBelow, roomAbove, weight, targetMw } = stage;
    const levelM3s = reference.outflowM3s + (label.drift + extraWater) / weight;
    for (const { option, cost } of this.optionsFor(label, levelM3s)) {
      const { track } = option;
      for (const { setting, gain } of option.anchors) this.reach(label, track, setting, gain - cost);
      // Back onto the reference's volume, or just to a limit that is near.
      for (const drift of [0, roomBelow, roomAbove]) {
        const outflowM3s = levelM3s - drift / weight;
        if (
          outflowM3s < track.fromM3s ||
          outflowM3s > track.toM3s ||
          (drift !== 0 && Math.abs(drift - label.drift) > 4 * CELLS * this.cell)
        )
          continue;
        const setting = track.setting(outflowM3s, targetMw);
        this.reach(label, track, setting, stage.gain(track.combination, setting) - cost);
      }
    }
  }

  survivors(): Label[] {
    const ranked = [...this.reached.values()].sort((a, b) => b.rank - a.rank);
    // A start pays off only later, so each combination's best goes on even if it is behind.
    const seen = new Set<Track | undefined>();
    const leaders = ranked.filter(
      ({ track }) => seen.size < COMBINATIONS_KEPT && !seen.has(track) && seen.add(track),
    );
    // The reference meets every later limit, so a label on it is the way out if the others run into one.
    const safest = ranked.find(({ drift }) => Math.abs(drift) < this.cell / 2) ?? [];
    return [...new Set([...ranked.slice(0, LABELS_KEPT), ...leaders].concat(safest))];
  }

  /** The label's own units, those that promise most after the cost of switching, and the best that can restore its volume. */
  private optionsFor(label: Label, levelM3s: number): { option: Option; cost: number }[] {
    const earlier = label.previous?.track && label.previous.units;
    const top: { option: Option; cost: number; net: number }[] = [];
    let [own, restoring]: ((typeof top)[number] | undefined)[] = [];
    let leastMissM3s = Infinity;
    for (const option of this.options) {
      const { track } = option;
      const cost = this.switching.cost(earlier, label.units, track.combination.unitsByGroup);
      const net = option.promise - cost;
      const missM3s =
        Math.abs(track.clamp(levelM3s) - levelM3s) +
        (levelM3s > track.fullM3s ? 1e-3 * (levelM3s - track.fullM3s) : 0);
      const restores = missM3s < leastMissM3s || (missM3s === leastMissM3s && net > restoring!.net);
      const leads = top.length < TRACKS_TRIED || net > top[TRACKS_TRIED - 1].net;
      if (!restores && !leads && track.combination !== label.track?.combination) continue;
      const entry = { option, cost, net };
      if (restores) [restoring, leastMissM3s] = [entry, missM3s];
      if (track.combination === label.track?.combination) own = entry;
      if (leads)
        top.splice(0, top.length, ...[...top, entry].sort((a, b) => b.net - a.net).slice(0, TRACKS_TRIED));
    }
    return [...new Set([...top, own ?? top[0], restoring!])];
  }

  private reach(previous: Label, track: Track, setting: Setting, stepGain: number): void {
    const { stage, breachPrice } = this;
    const wanted =
      previous.drift + stage.extraWater - stage.weight * (setting.outflowM3s - stage.reference.outflowM3s);
    const drift = Math.max(stage.roomBelow, Math.min(stage.roomAbove, wanted));
    const breach = Math.max(0, Math.abs(wanted - drift) - 1e-6);
    const gain = previous.gain + stepGain + stage.holdingGain(drift) - breachPrice * breach;
    // Prices hold only near the reference, so of two equal labels the nearer is the safer.
    const rank = gain + stage.carriedPrice * drift - 1e-11 * breachPrice * Math.abs(drift);
    const key = Math.round(drift / this.cell) * 32768 + track.combination.index;
    if (rank > (this.reached.get(key)?.rank ?? -Infinity))
      this.reached.set(key, {
        drift,
        gain,
        rank,
        track,
        setting,
        units: track.combination.unitsByGroup,
        previous,
      });
  }
}

/**
 * Picks real units for each period of one reservoir, by a beam search over its volume and its running units. Rounding
 * period by period would overfill or empty a small reservoir, and start units at every turn. `breachPrice` is charged for
 * water beyond the volume limits, which the dispatch must then find elsewhere.
 */
export function roundReservoir(stages: Stage[], switching: Switching, breachPrice: number): RoundedPeriod[] {
  let labels: Label[] = [{ drift: 0, gain: 0, rank: 0, units: switching.initial }];
  for (const stage of stages) {
    const step = new Step(stage, switching, breachPrice);
    for (const label of labels) step.extend(label);
    labels = step.survivors();
  }
  const rounded: RoundedPeriod[] = [];
  for (let label = labels[0]; label.track; label = label.previous!) {
    const { outflowM3s, mw, turbinedM3s } = label.setting!;
    rounded.push({
      choice: { outflowM3s, mw, turbinedM3s, combination: label.track.combination },
      drift: label.drift,
    });
  }
  return rounded.reverse();
}
