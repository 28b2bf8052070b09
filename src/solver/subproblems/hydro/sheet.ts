import type { Band } from "./band.ts";
import type { Operation } from "./operation.ts";
import type { Sense } from "./unit-curve.ts";

/** A ridge of equally good operations would otherwise be split for ever. What is left goes into the margin. */
const MAX_SPLITS_IN_A_SCAN = 80;

type Span = [from: number, to: number];

/** A range of outflows and of the share of them that is turbined, sampled three by three. */
interface Patch {
  outflowM3s: Span;
  share: Span;
  /** Outflow by outflow. */
  points: Operation[];
  /** Its halves by share, and by outflow, once they have been needed. */
  parts: (Patch | undefined)[][];
}

const worths = new Float64Array(9);
const bend = (first: number, step: number): number =>
  Math.abs(2 * worths[first + step] - worths[first] - worths[first + 2 * step]);

/** A patch earns at most its best sample and its largest second difference each way. */
function appraise(
  patch: Patch,
  worthOf: (point: Operation) => number,
): { patch: Patch; most: number; bendsAlongOutflow: boolean } {
  let best = -Infinity;
  for (let i = 0; i < 9; i++) best = Math.max(best, (worths[i] = worthOf(patch.points[i])));
  const alongOutflow = Math.max(bend(0, 3), bend(1, 3), bend(2, 3));
  const alongShare = Math.max(bend(0, 1), bend(3, 1), bend(6, 1));
  return { patch, most: best + alongOutflow + alongShare, bendsAlongOutflow: alongOutflow > alongShare };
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
    const open = this.patches.map((patch) => appraise(patch, worthOf));
    for (let splits = 0; ; splits++) {
      let top = 0;
      for (let k = 1; k < open.length; k++) if (open[k].most > open[top].most) top = k;
      if (open.length === 0) return -Infinity;
      const { patch, most, bendsAlongOutflow } = open[top];
      if (!enough || most <= enough() || splits === MAX_SPLITS_IN_A_SCAN) return most;
      const { outflowM3s, share, parts } = patch;
      const [one, other] = (parts[Number(bendsAlongOutflow)] ??= bendsAlongOutflow
        ? halves(outflowM3s).map((half) => this.patch(half, share))
        : halves(share).map((half) => this.patch(outflowM3s, half)));
      if (!one || !other) return most;
      open[top] = appraise(one, worthOf);
      open.push(appraise(other, worthOf));
    }
  }

  /** A point at which the units cannot run takes the place of one at which they can. */
  private patch(outflowM3s: Span, share: Span): Patch | undefined {
    const found = thirds(outflowM3s).flatMap((outflow) =>
      thirds(share).map((part) => this.point(outflow, part)),
    );
    const some = found.find(Boolean);
    return some && { outflowM3s, share, points: found.map((point) => point ?? some), parts: [] };
  }

  private point(outflowM3s: number, share: number): Operation | undefined {
    const key = `${outflowM3s} ${share}`;
    if (!this.known.has(key)) this.known.set(key, this.band.curves.split(outflowM3s, share, this.sense));
    return this.known.get(key);
  }
}
