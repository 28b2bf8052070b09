import { SolverError } from "../../errors.ts";
import type { Band } from "./band.ts";
import { hullOf, simplify } from "./chain.ts";
import { FIXED_LEVEL, type LevelRange } from "./forebay.ts";
import { atLevel, type Operation, type PlantPrices } from "./operation.ts";
import { bandCeilings, bestOperation, type PricedOperation } from "./pricing.ts";
import { Track } from "./track.ts";
import type { Sense } from "./unit-curve.ts";

/** How closely a first LP follows a hull, as a share of the plant's capacity. */
const OUTLINE_TOLERANCE = 0.004;
/** Levels at which output differs by less than these shares have the same tracks, and the same vertices on their hulls. */
const [TRACK_TOLERANCE, HULL_TOLERANCE] = [8e-4, 0.03];

/** All that a plant can do in a period: the hydro unit commitment, at any prices. */
export class Frontier {
  readonly capacityMw: number;
  private readonly hulls = new Map<number, { hull: Operation[]; outline: Operation[] }>();
  private hullSteps?: number;
  private trackSteps?: number;
  private readonly tracks = new Map<number, Track[]>();

  /** `bands` is in the order of their combinations. If it is empty the plant cannot operate. */
  constructor(readonly bands: readonly Band[]) {
    this.capacityMw = bands.reduce((most, band) => Math.max(most, band.combination.topMw), 0);
  }

  solve(prices: PlantPrices, range: LevelRange = FIXED_LEVEL, slack = 0): PricedOperation {
    return bestOperation(this.bands, this.capacityMw, prices, range, slack);
  }

  /** See `bandCeilings`. */
  ceilings(prices: PlantPrices, range: LevelRange, reach: number, slack = 0): number[] {
    return bandCeilings(this.bands, this.capacityMw, prices, range, reach, slack);
  }

  /** About one side of the convex hull of the samples, in the plane of outflow and output, at a range's anchor. */
  hull(sense: Sense, range: LevelRange): Operation[] {
    return levelled(this.side(sense, range).hull, sense, range);
  }

  /** A few vertices that follow the hull closely enough for a first LP. */
  outline(sense: Sense, range: LevelRange): Operation[] {
    return levelled(this.side(sense, range).outline, sense, range);
  }

  /** The bands that can run at about the level of a range's anchor; if none can, those of the nearest level at which some do. */
  tracksAt({ share }: LevelRange): Track[] {
    const steps = (this.trackSteps ??= this.levelSteps(TRACK_TOLERANCE));
    const key = Math.round(share * steps);
    for (let away = 0; away <= 2 * steps; away = 2 * away + 1) {
      for (const near of [Math.min(steps, key + away), Math.max(0, key - away)]) {
        if (!this.tracks.has(near))
          this.tracks.set(
            near,
            this.bands
              .map((band) => new Track(band, near / steps, 0.5 / steps))
              .filter(({ most }) => most.length > 0),
          );
        if (this.tracks.get(near)!.length > 0) return this.tracks.get(near)!;
      }
    }
    throw new SolverError("A plant that can operate has no curve at any level.");
  }

  /** Into how many steps the levels must be cut for output to differ by no more than this share within one. */
  private levelSteps(tolerance: number): number {
    const points = this.bands.at(-1)?.stretches(1) ?? [];
    const mostMw = Math.max(0, ...points.map(({ lowMw, gainMw }) => lowMw + gainMw));
    const gainMw = Math.max(0, ...points.map((point) => Math.abs(point.gainMw)));
    return Math.max(1, Math.ceil(Math.min(1, gainMw / mostMw || 0) / tolerance));
  }

  private side(sense: Sense, { share }: LevelRange): { hull: Operation[]; outline: Operation[] } {
    const steps = (this.hullSteps ??= this.levelSteps(HULL_TOLERANCE));
    const step = Math.round(share * steps);
    const key = sense * (step + 1);
    if (!this.hulls.has(key)) {
      const samples = this.bands.flatMap((band) => band.stretches(sense));
      const hull = hullOf(
        samples.map((sample) => atLevel(sample, 0, step / steps)),
        sense,
      );
      this.hulls.set(key, { hull, outline: simplify(hull, OUTLINE_TOLERANCE * this.capacityMw) });
    }
    return this.hulls.get(key)!;
  }
}

function levelled(chain: Operation[], sense: Sense, range: LevelRange): Operation[] {
  return range === FIXED_LEVEL
    ? chain
    : hullOf(
        chain.map((point) => atLevel(point, range.anchor, range.share)),
        sense,
      );
}
