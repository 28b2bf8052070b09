import { polynomial } from "../../../model/physics.ts";

/** A level that moves less than this is taken to be still: no output changes by a thousandth of the tolerance. */
const STILL_M = 1e-9;
/** A quartic has at most three turns, so this many samples find its extremes to well within a millimetre. */
const LEVEL_SAMPLES = 64;

/**
 * The levels that one period may have, as shares of the way from the lowest to the highest of all periods. At `d`
 * beyond the anchor's volume, the share lies between share + slope·d + bend·d² for the two bends.
 */
export interface LevelRange {
  anchor: number;
  share: number;
  slope: number;
  bendDown: number;
  bendUp: number;
  /** The range of d. */
  least: number;
  most: number;
}

export const FIXED_LEVEL: LevelRange = {
  anchor: 0,
  share: 0,
  slope: 0,
  bendDown: 0,
  bendUp: 0,
  least: 0,
  most: 0,
};

/** The range with the volume held at its anchor. */
export function pinned(range: LevelRange): LevelRange {
  return range.least === range.most ? range : { ...range, least: 0, most: 0 };
}

/** A polynomial's coefficients about another origin. */
function shifted(coefficients: readonly number[], origin: number): number[] {
  const about = [0, 1, 2, 3, 4].map((degree) => coefficients[degree] ?? 0);
  for (let done = 0; done < 4; done++)
    for (let degree = 3; degree >= done; degree--) about[degree] += origin * about[degree + 1];
  return about;
}

/** A forebay whose level follows the volume. Volumes are in the solver's unit, counted from the initial one. */
export class Forebay {
  readonly lowM: number;
  readonly highM: number;
  /** The mean rise of the level for a unit of volume. */
  readonly metresPerVolume: number;
  /** Of the level, as a polynomial in the solver's volume. */
  private readonly coefficients: number[];

  /** `meanRanges` are the mean volumes that each period can have. */
  constructor(
    curveM: readonly number[],
    initialHm3: number,
    hm3PerUnit: number,
    private readonly meanRanges: readonly [number, number][],
  ) {
    this.coefficients = shifted(curveM, initialHm3).map(
      (coefficient, degree) => coefficient * hm3PerUnit ** degree,
    );
    const [least, most] = [
      Math.min(...meanRanges.map(([end]) => end)),
      Math.max(...meanRanges.map(([, end]) => end)),
    ];
    const levelsM = Array.from({ length: LEVEL_SAMPLES + 1 }, (_, k) =>
      this.levelM(least + ((most - least) * k) / LEVEL_SAMPLES),
    );
    // Between samples a curve that turns passes them by at most its largest second difference.
    const turns = levelsM
      .slice(2)
      .map((next, k) =>
        (next - levelsM[k + 1]) * (levelsM[k + 1] - levelsM[k]) < 0
          ? Math.abs(next - 2 * levelsM[k + 1] + levelsM[k])
          : 0,
      );
    this.lowM = Math.min(...levelsM) - Math.max(...turns);
    this.highM = Math.max(...levelsM) + Math.max(...turns);
    this.metresPerVolume = (this.highM - this.lowM) / (most - least);
  }

  get moves(): boolean {
    return this.highM - this.lowM > STILL_M;
  }

  levelM(volume: number): number {
    return polynomial(this.coefficients, volume);
  }

  /** The rise of the level for a unit of volume. */
  slopeAt(volume: number): number {
    return shifted(this.coefficients, volume)[1];
  }

  /** A period's levels, described exactly at the volume nearest to `volume` that it can have. */
  around(period: number, volume: number, [lowest, highest] = this.meanRanges[period]): LevelRange {
    const anchor = Math.max(lowest, Math.min(highest, volume));
    const [least, most] = [lowest - anchor, highest - anchor];
    const spanM = this.highM - this.lowM;
    const [levelM, slope, ...rest] = shifted(this.coefficients, anchor);
    // What the tangent leaves out is d² times a quadratic in d, whose extremes are at its ends or its vertex.
    const vertex = Math.max(least, Math.min(most, -rest[1] / (2 * rest[2]) || 0));
    const bends = [least, vertex, most].map((d) => polynomial(rest, d) / spanM);
    const share = (levelM - this.lowM) / spanM;
    return {
      anchor,
      share,
      slope: slope / spanM,
      bendDown: Math.min(...bends),
      bendUp: Math.max(...bends),
      least,
      most,
    };
  }
}
