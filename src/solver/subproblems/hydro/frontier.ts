import type { Band } from "./band.ts";
import { bestVertex, hullOf, interpolateMw, type Point, simplify } from "./chain.ts";
import type { Sense } from "./unit-curve.ts";

/** The margin that refinement aims for, as a share of the plant's capacity. */
const RELATIVE_MARGIN = 2e-6;
const OUTLINE_TOLERANCE = 0.004;

export interface Vertex extends Point {
  band: Band;
}

/** One side of the convex hull of everything a plant can do. No operation lies more than the margin beyond it. */
export interface Side {
  vertices: Vertex[];
  marginMw: number;
}

/** A stretch of one band's curve, with its middle sampled. */
type Stretch = [from: Vertex, middle: Vertex, to: Vertex];

/**
 * Bisects each stretch until it provably stays within the margin of the hull. A concave curve that stands d from
 * its chord at the middle stands at most 2d from it anywhere, and a convex one lies under its chord.
 */
function traceSide(bands: readonly Band[], sense: Sense, targetMw: number): Side {
  let fresh: Vertex[] = [];
  let open: Stretch[] = [];
  const bisect = (from: Vertex, to: Vertex): void => {
    const { band } = from;
    const outflowM3s = (from.outflowM3s + to.outflowM3s) / 2;
    const middle = { outflowM3s, mw: band.limitMw(outflowM3s, sense), band };
    if (Number.isNaN(middle.mw)) return;
    fresh.push(middle);
    open.push([from, middle, to]);
  };
  for (const band of bands) {
    const points = band.sampled(sense).map((point) => ({ ...point, band }));
    fresh.push(...points);
    for (let i = 1; i < points.length; i++) bisect(points[i - 1], points[i]);
  }

  let vertices: Vertex[] = [];
  let marginMw = 0;
  while (fresh.length > 0) {
    vertices = hullOf(vertices.concat(fresh), sense);
    const stretches = open;
    [fresh, open] = [[], []];
    for (const [from, middle, to] of stretches) {
      const beyondMw = Math.max(
        sense * (from.mw - interpolateMw(vertices, from.outflowM3s)),
        sense * (to.mw - interpolateMw(vertices, to.outflowM3s)),
      );
      const excessMw = beyondMw + Math.abs(2 * middle.mw - from.mw - to.mw);
      if (excessMw > targetMw && to.outflowM3s - from.outflowM3s > 1e-6) {
        bisect(from, middle);
        bisect(middle, to);
      } else {
        marginMw = Math.max(marginMw, excessMw);
      }
    }
  }
  return { vertices, marginMw };
}

/**
 * The hydro unit commitment of one plant, solved for all prices at once. Turbined and spilled water go the same
 * way, so only outflow and output are priced, and the best operation is a vertex of the hull in that plane.
 */
export class Frontier {
  readonly capacityMw: number;
  private readonly outlines: [Vertex[]?, Vertex[]?] = [];
  private readonly sides: [Side?, Side?] = [];

  /** `bands` is in the order of their combinations. If it is empty the plant cannot operate. */
  constructor(readonly bands: readonly Band[]) {
    this.capacityMw = bands.reduce((most, band) => Math.max(most, band.combination.topMw), 0);
  }

  side(sense: Sense): Side {
    return (this.sides[sense > 0 ? 0 : 1] ??= traceSide(
      this.bands,
      sense,
      RELATIVE_MARGIN * this.capacityMw + 1e-6,
    ));
  }

  /** A few vertices that follow a side closely enough for a first LP. */
  outline(sense: Sense): Vertex[] {
    return (this.outlines[sense > 0 ? 0 : 1] ??= simplify(
      this.side(sense).vertices,
      OUTLINE_TOLERANCE * this.capacityMw,
    ));
  }

  /** The best operation found, and how much more than it any operation could earn. */
  solve(energyPrice: number, waterPrice: number): { point: Vertex; margin: number } {
    const { vertices, marginMw } = this.side(energyPrice >= 0 ? 1 : -1);
    return { point: bestVertex(vertices, energyPrice, waterPrice), margin: Math.abs(energyPrice) * marginMw };
  }
}
