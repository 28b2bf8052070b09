import { TOLERANCE } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { flowsToLoad, NO_SHARE } from "../grid/buses.ts";
import type { GridReading } from "../grid/reading.ts";

/** A line with a price, and what it adds to the mean price of some subsystems. */
export interface CongestedLine {
  name: string;
  from: string;
  to: string;
  mw: number;
  /** Absent if it has no rating, and only a limit gives it a price. */
  maxMw?: number;
  /** Signed, per MWh: what one more MW from `from` to `to` costs. */
  linePrice: number;
  /** Per MWh. It is 0 for a line that raises some of their buses' prices just as much as it lowers others. */
  share: number;
}

/** What the grid does to the price of some subsystems in a period. Their price is the sum of the first three. */
export interface Congestion {
  energyPrice: number;
  congestionPrice: number;
  adjustment: number;
  cheapestBus: string;
  minPrice: number;
  dearestBus: string;
  maxPrice: number;
  /** Those with a share, and those with an end in these subsystems; the largest share first. */
  lines: CongestedLine[];
}

/** An interchange or a direct-current link at its limit, between two prices. */
export interface FullLink {
  /** Only a direct-current link has one. Its ends are buses, named in the direction in which it can carry no more. */
  name?: string;
  from: string;
  to: string;
  mw: number;
  /** The price where it arrives, less that where it leaves. */
  priceDifference: number;
}

/** The pairs of subsystems that a line or a link joins. */
export function joinedSubsystems(reading: GridReading, t: number): { from: string; to: string }[] {
  const { lines, grid } = reading;
  return [
    ...lines.filter(({ inService }) => at(inService, t, 1) === 1),
    ...(grid.links ?? []).filter(({ minMw, maxMw }) => at(minMw, t) < at(maxMw, t)),
  ]
    .map(({ from, to }) => ({ from: reading.subsystemOf(from), to: reading.subsystemOf(to) }))
    .filter(({ from, to }) => from !== to);
}

/** Each link that stands at a bound, in the direction of that bound. */
export function linksAtBounds(reading: GridReading, t: number): FullLink[] {
  const { marginalCost } = reading.pricesAt(t);
  return (reading.grid.links ?? []).flatMap(({ name, from, to, minMw, maxMw }) => {
    const mw = reading.valuesOf("LINK_MW", name)[t];
    const rise = marginalCost[reading.placeOf("bus", to)] - marginalCost[reading.placeOf("bus", from)];
    return [
      ...(mw >= at(maxMw, t) - TOLERANCE ? [{ name, from, to, mw, priceDifference: rise }] : []),
      ...(mw <= at(minMw, t) + TOLERANCE
        ? [{ name, from: to, to: from, mw: 0 - mw, priceDifference: -rise }]
        : []),
    ];
  });
}

/** The subsystems' buses, each with its weight in their price. */
function demandShares(
  { buses }: GridReading,
  subsystems: string[],
  t: number,
): { bus: number; share: number }[] {
  const members = buses.flatMap(({ subsystem, demandMw }, bus) =>
    subsystems.includes(subsystem) ? { bus, mw: at(demandMw, t) } : [],
  );
  const netMw = members.reduce((sum, { mw }) => sum + mw, 0);
  return members.map(({ bus, mw }) => ({
    bus,
    share: Math.abs(netMw) > TOLERANCE ? mw / netMw : 1 / members.length,
  }));
}

/** Undefined if the subsystems have no bus. */
export function congestionIn(
  reading: GridReading,
  subsystems: string[],
  meanPrice: number,
  t: number,
): Congestion | undefined {
  const { buses, lines } = reading;
  const members = demandShares(reading, subsystems, t);
  if (members.length === 0) return undefined;

  const { marginalCost, energy } = reading.pricesAt(t);
  const { islandOf } = reading.networks[t];
  const factors = flowsToLoad(reading, members, t);
  const priced = reading.statedPrices.lines.flatMap(({ name, price }): CongestedLine[] => {
    const line = reading.placeOf("line", name);
    const { from, to, maxMw } = lines[line];
    const share = Math.abs(price[t] * factors[line]) > NO_SHARE ? -price[t] * factors[line] : 0;
    const touches = [from, to].some((end) => subsystems.includes(reading.subsystemOf(end)));
    if (share === 0 && !(touches && Math.abs(price[t]) > NO_SHARE)) return [];
    const mw = reading.flowsMw(t)[line];
    return [
      {
        name,
        from,
        to,
        mw,
        maxMw: maxMw === undefined ? undefined : at(maxMw, t),
        linePrice: price[t],
        share,
      },
    ];
  });
  const rent = ({ linePrice, mw }: CongestedLine): number => Math.abs(linePrice * mw);
  const energyPrice = members.reduce((sum, { bus, share }) => sum + share * energy[islandOf[bus]], 0);
  const congestionPrice = priced.reduce((sum, { share }) => sum + share, 0);
  const { cheapest, dearest } = reading.extremes(
    members.map(({ bus }) => bus),
    t,
  );
  return {
    energyPrice,
    congestionPrice,
    adjustment: meanPrice - energyPrice - congestionPrice,
    cheapestBus: buses[cheapest].name,
    minPrice: marginalCost[cheapest],
    dearestBus: buses[dearest].name,
    maxPrice: marginalCost[dearest],
    lines: priced.sort((a, b) => Math.abs(b.share) - Math.abs(a.share) || rent(b) - rent(a)),
  };
}
