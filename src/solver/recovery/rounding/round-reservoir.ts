import type { Choice } from "../../subproblems/hydro/projection.ts";
import type { Setting, Track } from "../../subproblems/hydro/track.ts";
import type { Stage } from "./stage.ts";
import type { Switching } from "./switching.ts";

/** Labels kept from one period to the next: the best of each of so many combinations, and so many of any. */
const [COMBINATIONS_KEPT, LABELS_KEPT] = [6, 12];
/** Where spilling in bursts pays, a label that is far behind may be about to win, so this many are kept. */
const LABELS_KEPT_IN_FLOOD = 60;
/** The share of its token that a swing of spill still pays where steadiness would cost too much. */
const LEAST_STEADINESS = 0.1;
/** A mean spill of this share of the turbines' flow is a flood. */
const FLOOD_SHARE = 0.05;
/** A label tries this many of the tracks that promise it most, besides its own. */
const TRACKS_TRIED = 3;
/** Labels of one combination whose volumes differ by less than a share of a period's swing are one. */
const CELLS = 16;
/** In seeking units that can release a given flow, having to spill counts as this much of a miss. */
const SPILL_MISS = 1e-3;

/** Of the price of a breach, for water that only the rounding upstream has added. It comes to about that water's energy. */
const REFUSAL_SHARE = 1e-3;
/** The same for water that it has withheld. Those plants can usually give it after all, but it is less sure. */
const CLAIM_SHARE = 0.01;

const spillOf = ({ outflowM3s, turbinedM3s }: Setting): number => outflowM3s - turbinedM3s;

/** A way through the periods so far. */
interface Label {
  /** Volume beyond the reference's. */
  drift: number;
  /** How much of the water that those upstream now withhold it has counted on. */
  claimed: number;
  gain: number;
  rank: number;
  track?: Track;
  setting?: Setting;
  units: readonly number[];
  previous?: Label;
}

const swingOf = (previous: Label, setting: Setting): number =>
  previous.setting ? Math.abs(spillOf(setting) - spillOf(previous.setting)) : 0;

export interface RoundedPeriod {
  choice: Choice;
  drift: number;
}

/** A track in one period, with the settings that are worth trying whatever the volume. */
class Option {
  /** Of its best setting, with water at its price. */
  readonly promise: number;
  /** Of switching to it from the label that is being extended. */
  cost = 0;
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
      // Under a tailrace that flattens, spilling in bursts can make more than spilling steadily.
      if (point.outflowM3s > track.fullM3s && !stage.isSpilling) break;
      const promise = promiseOf(point);
      if (promise <= this.promise) continue;
      this.promise = promise;
      this.best = point;
    }
  }

  get net(): number {
    return this.promise - this.cost;
  }

  get anchors(): { setting: Setting; gain: number }[] {
    const { stage, track } = this;
    if (!this.tried) {
      const nearest = track.setting(stage.reference.outflowM3s, stage.targetMw);
      const settings = [this.best, nearest, track.most[0], track.setting(track.fullM3s)];
      if (stage.isSpilling) settings.push(track.most[track.most.length - 1]);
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

/** The best of some labels, given best first, once a loss that their ranks do not show yet is counted. */
function safestOf(ranked: Label[], lossOf: (drift: number) => number): Label {
  let [safest, safestRank] = [ranked[0], -Infinity];
  for (const label of ranked) {
    if (label.rank <= safestRank) break;
    const rank = label.rank - lossOf(label.drift);
    if (rank > safestRank) [safest, safestRank] = [label, rank];
  }
  return safest;
}

/** Takes labels through one period. */
class Step {
  /** The most promising first. */
  private readonly options: Option[];
  private readonly cell: number;
  private readonly reached = new Map<number, Label>();

  constructor(
    private readonly stage: Stage,
    private readonly switching: Switching,
    private readonly breachPrice: number,
  ) {
    const { tracks, roomAbove, roomBelow, weight } = stage;
    this.options = tracks.map((track) => new Option(stage, track)).sort((a, b) => b.promise - a.promise);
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
    for (const option of this.optionsFor(label, levelM3s)) {
      const { track, cost } = option;
      for (const { setting, gain } of option.anchors) this.reach(label, track, setting, gain - cost);
      // Back onto the reference's volume, or just to a limit that is near.
      for (let k = 0; k < 3; k++) {
        const drift = k === 0 ? 0 : k === 1 ? roomBelow : roomAbove;
        if (k > 0 && drift === 0) continue;
        const outflowM3s = levelM3s - drift / weight;
        if (
          outflowM3s < track.fromM3s ||
          outflowM3s > track.toM3s ||
          (drift !== 0 && !stage.isSpilling && Math.abs(drift - label.drift) > 4 * CELLS * this.cell)
        )
          continue;
        const setting = track.setting(outflowM3s, targetMw);
        this.reach(label, track, setting, stage.gain(track.combination, setting) - cost);
      }
    }
  }

  survivors(kept: number): Label[] {
    const ranked = [...this.reached.values()].sort((a, b) => b.rank - a.rank);
    // A start pays off only later, so each combination's best goes on even if it is behind.
    const seen = new Set<Track | undefined>();
    const leaders = ranked.filter(
      ({ track }) => seen.size < COMBINATIONS_KEPT && !seen.has(track) && seen.add(track),
    );
    // The reference meets every later limit, so a label on it is the way out if the others run into one.
    const onReference = ranked.find(({ drift }) => Math.abs(drift) < this.cell / 2) ?? [];
    const { stage } = this;
    const safest = [
      safestOf(ranked, (drift) => stage.lossIfKept(drift)),
      safestOf(ranked, (drift) => stage.lossAhead(drift)),
    ];
    return [...new Set([...ranked.slice(0, kept), ...leaders, ...safest].concat(onReference))];
  }

  /** The label's own units, those that promise most after the cost of switching, and the best that can restore its volume. */
  private optionsFor(label: Label, levelM3s: number): Option[] {
    const { options } = this;
    const earlier = label.previous?.track && label.previous.units;
    const leaders: Option[] = [];
    let restoring = options[0];
    let leastMissM3s = Infinity;
    for (const option of options) {
      const { track, promise } = option;
      if (leastMissM3s === 0 && promise <= restoring.net && promise <= leaders[TRACKS_TRIED - 1]?.net) break;
      option.cost = this.switching.cost(earlier, label.units, track.combination.unitsByGroup);
      const missM3s =
        Math.max(track.fromM3s - levelM3s, levelM3s - track.toM3s, 0) +
        SPILL_MISS * Math.max(0, levelM3s - track.fullM3s);
      if (missM3s < leastMissM3s || (missM3s === leastMissM3s && option.net > restoring.net)) {
        restoring = option;
        leastMissM3s = missM3s;
      }
      let place = leaders.length;
      for (; place > 0 && option.net > leaders[place - 1].net; place--)
        if (place < TRACKS_TRIED) leaders[place] = leaders[place - 1];
      if (place < TRACKS_TRIED) leaders[place] = option;
    }
    const own = options.find(({ track }) => track.combination === label.track?.combination);
    if (own) own.cost = 0;
    if (own && !leaders.includes(own)) leaders.push(own);
    if (!leaders.includes(restoring)) leaders.push(restoring);
    return leaders;
  }

  private reach(previous: Label, track: Track, setting: Setting, stepGain: number): void {
    const { stage, breachPrice } = this;
    const wanted =
      previous.drift + stage.extraWater - stage.weight * (setting.outflowM3s - stage.reference.outflowM3s);
    const drift = Math.max(stage.roomBelow, Math.min(stage.roomAbove, wanted));
    const breach = Math.max(0, Math.abs(wanted - drift) - 1e-6);
    // The dispatch can usually hold back what those upstream send too much, and can otherwise spill it.
    const refused = wanted > drift ? Math.min(breach, Math.max(0, stage.extraSoFar)) : 0;
    const unclaimed = Math.max(0, stage.withheld - previous.claimed);
    const claimed = wanted < drift ? Math.min(breach, unclaimed) : 0;
    const swing = swingOf(previous, setting);
    const breachCost = breachPrice * (breach - (1 - REFUSAL_SHARE) * refused - (1 - CLAIM_SHARE) * claimed);
    const gain =
      previous.gain +
      stepGain +
      stage.holdingGain(drift) +
      stage.waterPrice * (refused - claimed) -
      breachCost -
      this.switching.perSwing * swing;
    // Prices hold only near the reference, so of two equal labels the nearer is the safer.
    const rank = gain + stage.carriedPrice * drift - 1e-11 * breachPrice * Math.abs(drift);
    const key = Math.round(drift / this.cell) * 32768 + track.combination.index;
    if (rank > (this.reached.get(key)?.rank ?? -Infinity))
      this.reached.set(key, {
        drift,
        claimed: stage.withheld - unclaimed + claimed,
        gain,
        rank,
        track,
        setting,
        units: track.combination.unitsByGroup,
        previous,
      });
  }
}

/** Whether the reference spills a good part of the turbines' flow while power is worth something. */
function isInFlood(stages: Stage[]): boolean {
  const turbinesM3s = stages[0].tracks.at(-1)!.combination.maxFlowM3s;
  const spillM3s = stages.reduce((sum, { reference, isGlut }) => sum + (isGlut ? 0 : spillOf(reference)), 0);
  return turbinesM3s > 0 && spillM3s > FLOOD_SHARE * turbinesM3s * stages.length;
}

/** The best way through all periods, and what it gains apart from the tokens on its swings of spill. */
function searchBeam(
  stages: Stage[],
  switching: Switching,
  breachPrice: number,
  kept: number,
): { rounded: RoundedPeriod[]; gain: number } {
  let labels: Label[] = [{ drift: 0, claimed: 0, gain: 0, rank: 0, units: switching.initial }];
  for (const stage of stages) {
    const step = new Step(stage, switching, breachPrice);
    for (const label of labels) step.extend(label);
    labels = step.survivors(kept);
  }
  const rounded: RoundedPeriod[] = [];
  let { gain } = labels[0];
  for (let label = labels[0]; label.track; label = label.previous!) {
    const { outflowM3s, mw, turbinedM3s } = label.setting!;
    gain += switching.perSwing * swingOf(label.previous!, label.setting!);
    rounded.push({
      choice: { outflowM3s, mw, turbinedM3s, combination: label.track.combination },
      drift: label.drift,
    });
  }
  return { rounded: rounded.reverse(), gain };
}

/**
 * Picks real units for each period of one reservoir, by a beam search over its volume and its running units. Rounding
 * period by period would overfill or empty a small reservoir, and start units at every turn. `breachPrice` is charged for
 * water beyond the volume limits, which the dispatch must then find elsewhere. Steady spill may cost the `allowance`.
 */
export function roundReservoir(
  stages: Stage[],
  switching: Switching,
  breachPrice: number,
  allowance: number,
): RoundedPeriod[] {
  if (!isInFlood(stages)) return searchBeam(stages, switching, breachPrice, LABELS_KEPT).rounded;
  const searchAt = (steadiness: number): ReturnType<typeof searchBeam> =>
    searchBeam(stages, switching.withSteadiness(steadiness), breachPrice, LABELS_KEPT_IN_FLOOD);
  const steady = searchAt(1);
  // No way gains much over the reference.
  if (Math.abs(steady.gain) <= allowance) return steady.rounded;
  const free = searchAt(LEAST_STEADINESS);
  const isCheap = ({ gain }: { gain: number }): boolean => free.gain - gain <= allowance;
  if (isCheap(steady)) return steady.rounded;
  const between = searchAt(Math.sqrt(LEAST_STEADINESS));
  return (isCheap(between) ? between : free).rounded;
}
