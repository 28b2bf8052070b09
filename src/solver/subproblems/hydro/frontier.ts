import { SolverError } from "../../errors.ts";
import type { Band } from "./band.ts";
import { hullOf, simplify } from "./chain.ts";
import { FIXED_LEVEL, type LevelRange } from "./forebay.ts";
import { atLevel, type Operation, type PlantPrices } from "./operation.ts";
import { bestOperation, type PricedOperation } from "./pricing.ts";
import { Track } from "./track.ts";
import type { Sense } from "./unit-curve.ts";

/** How closely a first LP follows a hull, as a share of the plant's capacity. */
const OUTLINE_TOLERANCE = 0.004;
/** Tracks are shared by levels at which output differs by less than this share. */
const TRACK_TOLERANCE = 4e-4;

/** All that a plant can do in a period: the hydro unit commitment, at any prices. */
export class Frontier {
  readonly capacityMw: number;
  private readonly hulls = new Map<string, { hull: Operation[]; outline: Operation[] }>();
  private readonly tracks = new Map<number, Track[]>();

  /** `bands` is in the order of their combinations. If it is empty the plant cannot operate. */
  constructor(readonly bands: readonly Band[]) {
    this.capacityMw = bands.reduce((most, band) => Math.max(most, band.combination.topMw), 0);
  }

  solve(prices: PlantPrices, range: LevelRange = FIXED_LEVEL): PricedOperation {
    return bestOperation(this.bands, this.capacityMw, prices, range);
  }

  /** One side of the convex hull of the samples, in the plane of outflow and output, at a range's anchor. */
  hull(sense: Sense, range: LevelRange): Operation[] {
    return this.side(sense, range).hull;
  }

  /** A few vertices that follow the hull closely enough for a first LP. */
  outline(sense: Sense, range: LevelRange): Operation[] {
    return this.side(sense, range).outline;
  }

  /** The bands that can run at about the level of a range's anchor; if none can, those of the nearest level at which some do. */
  tracksAt({ share }: LevelRange): Track[] {
    const { lowMw = 0, gainMw = 0 } = this.bands[this.bands.length - 1].stretches(1).at(-1) ?? {};
    const steps = Math.ceil(Math.min(1, Math.abs(gainMw / lowMw) || 1) / TRACK_TOLERANCE);
    const key = Math.round(share * steps);
    for (let away = 0; away <= 2 * steps; away = 2 * away + 1) {
      for (const near of [Math.min(steps, key + away), Math.max(0, key - away)]) {
        if (!this.tracks.has(near))
          this.tracks.set(
            near,
            this.bands.map((band) => new Track(band, near / steps)).filter(({ most }) => most.length > 0),
          );
        if (this.tracks.get(near)!.length > 0) return this.tracks.get(near)!;
      }
    }
    throw new SolverError("A plant that can operate has no curve at any level.");
  }

  private side(sense: Sense, { anchor, share }: LevelRange): { hull: Operation[]; outline: Operation[] } {
    const key = `${sense} ${anchor}`;
    if (!this.hulls.has(key)) {
      const samples = this.bands.flatMap((band) => band.stretches(sense));
      const hull = hullOf(
        samples.map((sample) => atLevel(sample, anchor, share)),
        sense,
      );
      this.hulls.set(key, { hull, outline: simplify(hull, OUTLINE_TOLERANCE * this.capacityMw) });
    }
    return this.hulls.get(key)!;
  }
}
