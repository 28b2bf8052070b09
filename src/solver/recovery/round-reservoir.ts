import { locate, type Point } from "../subproblems/hydro/chain.ts";
import type { Frontier, Vertex } from "../subproblems/hydro/frontier.ts";
import { Ladder } from "../subproblems/hydro/ladder.ts";

const BEAM_WIDTH = 16;

/** One period of a reservoir, around a reference solution. Volumes are in m³/s held for a period. */
export interface RoundingPeriod {
  frontier: Frontier;
  reference: Point;
  /** Whether the plant may have to produce less than it can at its outflow. */
  wasteful: boolean;
  /** Water that arrives beyond the reference's. */
  extraWater: number;
  /** How far the volume may end below (a negative number) and above the reference's. */
  roomBelow: number;
  roomAbove: number;
  storedPrice: number;
  /** What the reservoirs downstream gain from this much more outflow. */
  releaseGain: (extraM3s: number) => number;
  /** What the system gains from this much more output, and the change that it gains most from. */
  outputGain: (extraMw: number) => number;
  wantedMw: number;
}

interface Label {
  /** Volume beyond the reference's. */
  drift: number;
  gain: number;
  rank: number;
  operation?: Vertex;
  previous?: Label;
}

/** The outflows worth trying whatever the volume: the reference, and the ends and corners of the bands near it. */
function anchorsOf({ frontier, reference }: RoundingPeriod): number[] {
  const anchors = new Set([reference.outflowM3s]);
  const { vertices } = frontier.side(1);
  const edge = locate(vertices, reference.outflowM3s);
  for (const { outflowM3s } of vertices.slice(edge, edge + 2)) anchors.add(outflowM3s);
  const { rungs } = Ladder.of(frontier);
  const rung = locate(rungs, reference.outflowM3s);
  const near = new Set(rungs.slice(Math.max(0, rung - 2), rung + 3).map(({ band }) => band));
  for (const band of near)
    anchors.add(band.fromM3s).add(band.clamp(band.fullM3s)).add(band.clamp(reference.outflowM3s));
  // Where a band touches the hull it runs at its best.
  vertices.forEach(({ band, outflowM3s }, i) => {
    if (near.has(band) && (vertices[i - 1]?.band !== band || vertices[i + 1]?.band !== band))
      anchors.add(outflowM3s);
  });
  return [...anchors];
}

function operationAt(period: RoundingPeriod, outflowM3s: number): Vertex | undefined {
  const ladder = Ladder.of(period.frontier);
  return period.wasteful
    ? ladder.nearest(outflowM3s, period.reference.mw + period.wantedMw)
    : ladder.best(outflowM3s);
}

/**
 * Picks a real operation for each period of one reservoir, by a beam search over its volume. Rounding period by
 * period would overfill or empty a small reservoir; this carries the difference forward and pays it back.
 * `breachPrice` is charged for water beyond the volume limits, which the dispatch must then find elsewhere.
 */
export function roundReservoir(periods: RoundingPeriod[], finalPrice: number, breachPrice: number): Vertex[] {
  let labels: Label[] = [{ drift: 0, gain: 0, rank: 0 }];
  periods.forEach((period, t) => {
    const { reference, extraWater, roomBelow, roomAbove, releaseGain, outputGain } = period;
    const storedPrice = periods[t + 1]?.storedPrice ?? finalPrice;
    const anchored = anchorsOf(period).flatMap((outflowM3s) => operationAt(period, outflowM3s) ?? []);
    const outflows = anchored.map(({ outflowM3s }) => outflowM3s);
    const cell = Math.max(
      1e-6,
      Math.min(roomAbove - roomBelow, Math.max(...outflows) - Math.min(...outflows)) / 64,
    );
    const best = new Map<number, Label>();
    const extend = (previous: Label, operation: Vertex | undefined): void => {
      if (!operation) return;
      const released = operation.outflowM3s - reference.outflowM3s;
      const wanted = previous.drift + extraWater - released;
      const drift = Math.max(roomBelow, Math.min(roomAbove, wanted));
      const breach = Math.max(0, Math.abs(wanted - drift) - 1e-6);
      const gain =
        previous.gain +
        outputGain(operation.mw - reference.mw) +
        releaseGain(released) -
        breachPrice * breach;
      // Prices hold only near the reference, so of two equal labels the nearer is the safer.
      const rank = gain + storedPrice * drift - 1e-9 * breachPrice * Math.abs(drift);
      const key = Math.round(drift / cell);
      if (rank > (best.get(key)?.rank ?? -Infinity))
        best.set(key, { drift, gain, rank, operation, previous });
    };
    for (const label of labels) {
      for (const operation of anchored) extend(label, operation);
      const level = reference.outflowM3s + label.drift + extraWater;
      extend(label, operationAt(period, level));
      for (const room of [roomBelow, roomAbove]) {
        if (room !== 0 && Math.abs(room - label.drift) < 256 * cell)
          extend(label, operationAt(period, level - room));
      }
    }
    const ranked = [...best.values()].sort((a, b) => b.rank - a.rank);
    labels = ranked.slice(0, BEAM_WIDTH);
    // The reference meets every later limit, so a label on it is the way out if the others run into one.
    const onReference = best.get(0);
    if (onReference && !labels.includes(onReference)) labels.push(onReference);
  });
  const operations: Vertex[] = [];
  for (let label = labels[0]; label.operation; label = label.previous!) operations.push(label.operation);
  return operations.reverse();
}
