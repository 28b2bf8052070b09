import type { Band } from "./band.ts";
import { interpolateMw, locate } from "./chain.ts";
import type { Frontier, Vertex } from "./frontier.ts";

const GRID_STEPS = 128;

function holds(band: Band, outflowM3s: number): boolean {
  return outflowM3s >= band.fromM3s - 1e-7 && outflowM3s <= band.toM3s + 1e-7;
}

/** The plant's true, non-convex curve: which band gives the most output at each outflow. Read from samples. */
export class Ladder {
  /** Where the best band changes, in order of outflow. */
  readonly rungs: Vertex[] = [];

  private constructor(private readonly bands: readonly Band[]) {
    const turbinedM3s = Math.max(...bands.map((band) => band.clamp(band.fullM3s)));
    const knots = bands.flatMap(({ fromM3s, toM3s }) => [fromM3s, toM3s]);
    for (let step = 1; step <= GRID_STEPS; step++) knots.push((turbinedM3s * step) / GRID_STEPS);
    for (const outflowM3s of new Set(knots.sort((a, b) => a - b))) {
      const best = this.search(outflowM3s);
      if (best && best.band !== this.rungs.at(-1)?.band) this.rungs.push(best);
    }
  }

  private static readonly built = new WeakMap<Frontier, Ladder>();

  static of(frontier: Frontier): Ladder {
    if (!Ladder.built.has(frontier)) Ladder.built.set(frontier, new Ladder(frontier.bands));
    return Ladder.built.get(frontier)!;
  }

  /** The operation with the most output at this outflow; undefined if no band can release it. */
  best(outflowM3s: number): Vertex | undefined {
    const rung = locate(this.rungs, outflowM3s);
    const near = this.rungs.slice(rung, rung + 2).map(({ band }) => band);
    return this.search(outflowM3s, holds(near[0], outflowM3s) ? near : this.bands);
  }

  /** The operation at this outflow whose output is nearest to the target. Of equals, the one with most room. */
  nearest(outflowM3s: number, targetMw: number): Vertex | undefined {
    let best: Vertex | undefined;
    let bestRoomMw = -Infinity;
    for (const band of this.bands) {
      if (!holds(band, outflowM3s)) continue;
      const leastMw = interpolateMw(band.reached(-1), outflowM3s);
      const mostMw = interpolateMw(band.reached(1), outflowM3s);
      const roomMw = Math.min(targetMw - leastMw, mostMw - targetMw);
      if (roomMw <= bestRoomMw) continue;
      bestRoomMw = roomMw;
      best = { outflowM3s, mw: Math.max(leastMw, Math.min(mostMw, targetMw)), band };
    }
    return best;
  }

  private search(outflowM3s: number, bands = this.bands): Vertex | undefined {
    let best: Band | undefined;
    let bestMw = -Infinity;
    for (const band of bands) {
      if (!holds(band, outflowM3s)) continue;
      const mw = interpolateMw(band.reached(1), outflowM3s);
      if (mw > bestMw + 1e-9) [best, bestMw] = [band, mw];
    }
    return best && { outflowM3s, mw: bestMw, band: best };
  }
}
