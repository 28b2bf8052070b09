import { TOLERANCE } from "../../model/physics.ts";
import { at, expand } from "../../model/series.ts";
import { searching } from "../pages.ts";
import type { Span } from "../windows.ts";
import type { GridReading } from "./reading.ts";

export const BUS_ORDERS = {
  CASE: "As the case lists them.",
  HIGHEST_PRICE: "By mean price, the dearest first and dead buses last.",
  LOWEST_PRICE: "By mean price, the cheapest first and dead buses last.",
  DEMAND: "By energy demanded, the largest first.",
  DEFICIT: "By energy not served, the largest first.",
};

/** Each field that is given narrows the list. */
export interface BusFilter {
  names?: string[] | null;
  /** Each word is in its name, whatever the letter case and accents. */
  search?: string | null;
  subsystem?: string | null;
  hasDemand?: boolean | null;
  hasDeficit?: boolean | null;
}

/** A bus over some periods. */
export interface BusSummary {
  demandMwh: number;
  deficitMwh: number;
  /** Over time. */
  meanPrice: number;
  minPrice: number;
  maxPrice: number;
  /** Its island has neither demand nor any item throughout, so its price is only that of shedding a new load. */
  isDead: boolean;
}

/** A bus, with one value for each period. Prices are per MWh: marginalCost = energy + congestion + adjustment. */
export interface BusResult {
  name: string;
  subsystem: string;
  demandMw: number[];
  deficitMw: number[];
  /** What it puts into its lines: supply, links and deficit, less demand. */
  injectionMw: number[];
  marginalCost: number[];
  /** The same at all buses of an island: the price of a MWh that they share as they share its load. */
  energyPrice: number[];
  /** What the lines' prices add here. Weighted by load, its mean over an island is 0. */
  congestionPrice: number[];
  /** Not 0 only where shedding the load is cheaper than serving it, or where more load costs more than less saves. */
  adjustment: number[];
}

/** A line's part in the congestion price at a bus, with one value for each period. */
export interface CongestionCause {
  line: string;
  from: string;
  to: string;
  /** Signed, per MWh: what one more MW from `from` to `to` costs, through its rating and any limits on it. */
  linePrice: number[];
  /** The MW that it gains for a MW put in at the bus, and taken out by the island's load. */
  shiftFactor: number[];
  /** −linePrice · shiftFactor. The shares of all lines add up to the congestion price. */
  share: number[];
}

/** Per MWh. Less is the rounding of the shift factors. */
export const NO_SHARE = 1e-7;

export function busResult(reading: GridReading, bus: number): BusResult {
  const { name, subsystem, demandMw } = reading.buses[bus];
  const prices = reading.hours.map((_, t) => reading.pricesAt(t));
  const energyPrice = prices.map(({ energy }, t) => energy[reading.networks[t].islandOf[bus]]);
  return {
    name,
    subsystem,
    demandMw: expand(demandMw, prices.length),
    deficitMw: expand(reading.deficitMw(bus), prices.length),
    injectionMw: prices.map((_, t) => reading.injectionMw(t)[bus]),
    marginalCost: prices.map(({ marginalCost }) => marginalCost[bus]),
    energyPrice,
    congestionPrice: prices.map(({ nodal }, t) => nodal[bus] - energyPrice[t]),
    adjustment: prices.map(({ marginalCost, nodal }) => marginalCost[bus] - nodal[bus]),
  };
}

/** By line: the flows of a MW that is put in at some buses, by their shares, and taken out by their islands' load. */
export function flowsToLoad(
  reading: GridReading,
  shares: { bus: number; share: number }[],
  t: number,
): Float64Array {
  const network = reading.networks[t];
  const { islandOf, references } = network;
  const islandShares = new Float64Array(references.length);
  for (const { bus, share } of shares) islandShares[islandOf[bus]] += share;
  const injection = reading.loadShares(t).map((weight, bus) => -weight * islandShares[islandOf[bus]]);
  for (const { bus, share } of shares) injection[bus] += share;
  return network.flowsMw(injection);
}

/** The lines that have a share in some period, in the schedule's order. */
export function congestionCauses(reading: GridReading, bus: number): CongestionCause[] {
  const priced = reading.statedPrices.lines;
  const places = priced.map(({ name }) => reading.placeOf("line", name));
  const factors = reading.hours.map((_, t) => {
    const flows = flowsToLoad(reading, [{ bus, share: 1 }], t);
    return places.map((line) => flows[line]);
  });
  return priced
    .map(({ name, price }, i) => {
      const { from, to } = reading.lines[places[i]];
      const shiftFactor = factors.map((ofPeriod) => ofPeriod[i]);
      const share = shiftFactor.map((factor, t) => 0 - price[t] * factor);
      return { line: name, from, to, linePrice: [...price], shiftFactor, share };
    })
    .filter(({ share }) => share.some((value) => Math.abs(value) > NO_SHARE));
}

/** Those that have a share within the span, the largest over time first. */
export function causesWithin(
  causes: CongestionCause[],
  hours: number[],
  { start, end }: Span,
): CongestionCause[] {
  return causes
    .filter(({ share }) => share.slice(start, end).some((value) => Math.abs(value) > NO_SHARE))
    .map((cause) => ({
      cause,
      size: cause.share
        .slice(start, end)
        .reduce((sum, value, i) => sum + Math.abs(value) * hours[start + i], 0),
    }))
    .sort((a, b) => b.size - a.size)
    .map(({ cause }) => cause);
}

export function busSummary(reading: GridReading, bus: number, { start, end }: Span): BusSummary {
  const [{ demandMw }, deficitMw] = [reading.buses[bus], reading.deficitMw(bus)];
  let [demandMwh, deficitMwh, hours, sum, minPrice, maxPrice] = [0, 0, 0, 0, Infinity, -Infinity];
  let isDead = true;
  for (let t = start; t < end; t++) {
    isDead &&= reading.isDead(bus, t);
    const price = reading.pricesAt(t).marginalCost[bus];
    hours += reading.hours[t];
    demandMwh += at(demandMw, t) * reading.hours[t];
    deficitMwh += at(deficitMw, t) * reading.hours[t];
    sum += price * reading.hours[t];
    minPrice = Math.min(minPrice, price);
    maxPrice = Math.max(maxPrice, price);
  }
  return { demandMwh, deficitMwh, meanPrice: sum / hours, minPrice, maxPrice, isDead };
}

/** Prices that differ only by rounding keep the case's order. */
const rounded = (price: number): number => Math.round(price * 1e6);

const RANKS: Record<keyof typeof BUS_ORDERS, (summary: BusSummary) => number> = {
  CASE: () => 0,
  HIGHEST_PRICE: ({ meanPrice, isDead }) => (isDead ? Number.MAX_VALUE : -rounded(meanPrice)),
  LOWEST_PRICE: ({ meanPrice, isDead }) => (isDead ? Number.MAX_VALUE : rounded(meanPrice)),
  DEMAND: ({ demandMwh }) => -demandMwh,
  DEFICIT: ({ deficitMwh }) => -deficitMwh,
};

/** The buses that pass a filter, in order. Both are by what happens within the span. */
export function selectBuses(
  reading: GridReading,
  { names, search, subsystem, hasDemand, hasDeficit }: BusFilter,
  orderBy: keyof typeof BUS_ORDERS,
  span: Span,
): { bus: number; summary: BusSummary }[] {
  const [wanted, isFound, isInside] = [
    names && new Set(names),
    searching(search),
    reading.insideOf(subsystem),
  ];
  const agrees = (
    wish: boolean | null | undefined,
    series: number | number[] | undefined,
    leastMw: number,
  ): boolean =>
    wish == null ||
    wish ===
      (Array.isArray(series) ? series.slice(span.start, span.end) : [series ?? 0]).some((mw) => mw > leastMw);
  return reading.buses
    .flatMap(({ name, demandMw }, bus) =>
      (wanted?.has(name) ?? true) &&
      isInside(bus) &&
      agrees(hasDemand, demandMw, 0) &&
      agrees(hasDeficit, reading.deficitMw(bus), TOLERANCE) &&
      isFound(name)
        ? { bus, summary: busSummary(reading, bus, span) }
        : [],
    )
    .sort((a, b) => RANKS[orderBy](a.summary) - RANKS[orderBy](b.summary));
}
