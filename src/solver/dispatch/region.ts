/** How far one LP may move the plants and the curved fuel costs from where they stand, and how finely it sees them. */
export interface Region {
  /** Where curves are sampled on each side of the centre, as shares of their range. */
  steps: number[];
  /** A limit on each plant's move. Within it, a curve is sampled at its edges. */
  radiusMw: number;
  /** From 1 down: how far spill and level may move, whose effect on the head is taken as linear. */
  reach: number;
  /** Whether the centre lies inside a segment rather than between two, so that it has a slope of its own. */
  straddles: boolean;
}

/** The whole range of each unit, sampled closer together near the centre. */
export function wideRegion(closeness: number, reach: number): Region {
  return { steps: [closeness, 4 * closeness], radiusMw: Infinity, reach, straddles: false };
}

export function narrowRegion(radiusMw: number): Region {
  return { steps: [], radiusMw, reach: 1, straddles: false };
}

/** For reading prices: the slope at the centre to a few parts in 10⁴, and room to move if it is not quite the optimum. */
export function pricingRegion(large: boolean): Region {
  return {
    steps: large ? [0.01, 0.07] : [0.0005, 0.002, 0.008, 0.03, 0.12],
    radiusMw: Infinity,
    reach: 1,
    straddles: true,
  };
}

/** The points at which to sample a range, in order, with the centre. */
export function knotsAround(
  { steps }: Region,
  from: number,
  to: number,
  centre: number,
  sameWithin: number,
): number[] {
  const knots = [centre];
  for (const knot of [
    from,
    to,
    ...steps.flatMap((step) => [centre - step * (to - from), centre + step * (to - from)]),
  ])
    if (knot >= from && knot <= to && knots.every((other) => Math.abs(other - knot) > sameWithin))
      knots.push(knot);
  return knots.sort((a, b) => a - b);
}

/** The bounds of a column that carries the part of a move from the centre that lies between two points. */
export function boundsOfStretch(from: number, to: number, centre: number): { lower: number; upper: number } {
  return {
    lower: Math.min(0, from - centre) - Math.min(0, to - centre),
    upper: Math.max(0, to - centre) - Math.max(0, from - centre),
  };
}
