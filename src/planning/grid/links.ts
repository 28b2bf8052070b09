import { expand } from "../../model/series.ts";
import type { GridReading } from "./reading.ts";

/** A direct-current link, with one value for each period. */
export interface LinkResult {
  name: string;
  from: string;
  to: string;
  /** Positive from `from` to `to`. */
  mw: number[];
  minMw: number[];
  maxMw: number[];
  /** The price at `to`, less that at `from`. */
  priceDifference: number[];
}

export function linkResults(reading: GridReading): LinkResult[] {
  const { length } = reading.hours;
  const priceAt = (bus: string, t: number): number =>
    reading.pricesAt(t).marginalCost[reading.placeOf("bus", bus)];
  return (reading.grid.links ?? []).map(({ name, from, to, minMw, maxMw }) => ({
    name,
    from,
    to,
    mw: Array.from(reading.valuesOf("LINK_MW", name)),
    minMw: expand(minMw, length),
    maxMw: expand(maxMw, length),
    priceDifference: reading.hours.map((_, t) => priceAt(to, t) - priceAt(from, t)),
  }));
}
