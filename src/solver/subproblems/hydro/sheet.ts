import type { Band } from "./band.ts";
import type { Operation } from "./operation.ts";
import type { Sense } from "./unit-curve.ts";

/** A ridge of equally good operations would otherwise be split for ever. What is left goes into the margin. */
const MAX_SPLITS_IN_A_SCAN = 60;

type Span = [from: number, to: number];

/** A range of outflows and of the share of them that is turbined, sampled three by three. */
interface Patch {
  outflowM3s: Span;
  share: Span;
  /** Outflow by outflow. */
  points: Operation[];
}

const halves = ([from, to]: Span): Span[] => [
  [from, (from + to) / 2],
  [(from + to) / 2, to],
];
const thirds = ([from, to]: Span): number[] => [from, (from + to) / 2, to];

/** One side of a band over every split of its outflow between turbines and spillway. */
export class Sheet {
  private static readonly built = new WeakMap<Band, [Sheet?, Sheet?]>();
  private readonly known = new Map<string, Operation | undefined>();
  private readonly patches: Patch[];

  private constructor(
    private readonly band: Band,
    private readonly sense: Sense,
  ) {
    const { knotsM3s, combination } = band;
    const outflows =
      knotsM3s.length > 1
        ? knotsM3s.slice(1).map((to, i): Span => [knotsM3s[i], to])
        : [[knotsM3s[0], knotsM3s[0]] as Span];
    const shares: Span[] = combination.members.length > 0 ? halves([0, 1]) : [[0, 0]];
    this.patches = outflows.flatMap((outflowM3s) =>
      shares.flatMap((share) => this.patch(outflowM3s, share) ?? []),
    );
  }

  static of(band: Band, sense: Sense): Sheet {
    if (!Sheet.built.has(band)) Sheet.built.set(band, []);
    return (Sheet.built.get(band)![sense > 0 ? 0 : 1] ??= new Sheet(band, sense));
  }

  /** Returns the most that the sheet could earn. Patches that could pass `enough` are split until they cannot. */
  scan(worthOf: (point: Operation) => number, enough?: () => number): number {
    const { patches } = this;
    const worths = new Float64Array(9);
    const bend = (first: number, step: number): number =>
      Math.abs(2 * worths[first + step] - worths[first] - worths[first + 2 * step]);
    let [ceiling, splits] = [-Infinity, 0];
    for (let k = 0; k < patches.length; k++) {
      const { outflowM3s, share, points } = patches[k];
      let best = -Infinity;
      for (let i = 0; i < 9; i++) best = Math.max(best, (worths[i] = worthOf(points[i])));
      const alongOutflow = Math.max(bend(0, 3), bend(1, 3), bend(2, 3));
      const alongShare = Math.max(bend(0, 1), bend(3, 1), bend(6, 1));
      const most = best + alongOutflow + alongShare;
      if (enough && most > enough() && splits++ < MAX_SPLITS_IN_A_SCAN) {
        const parts =
          alongOutflow > alongShare
            ? halves(outflowM3s).map((half) => this.patch(half, share))
            : halves(share).map((half) => this.patch(outflowM3s, half));
        if (parts[0] && parts[1]) {
          patches.splice(k--, 1, parts[0], parts[1]);
          continue;
        }
      }
      ceiling = Math.max(ceiling, most);
    }
    return ceiling;
  }

  /** A point at which the units cannot run takes the place of one at which they can. */
  private patch(outflowM3s: Span, share: Span): Patch | undefined {
    const found = thirds(outflowM3s).flatMap((outflow) =>
      thirds(share).map((part) => this.point(outflow, part)),
    );
    const some = found.find(Boolean);
    return some && { outflowM3s, share, points: found.map((point) => point ?? some) };
  }

  private point(outflowM3s: number, share: number): Operation | undefined {
    const key = `${outflowM3s} ${share}`;
    if (!this.known.has(key)) this.known.set(key, this.band.curves.split(outflowM3s, share, this.sense));
    return this.known.get(key);
  }
}
