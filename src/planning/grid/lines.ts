import { TOLERANCE } from "../../model/physics.ts";
import { at } from "../../model/series.ts";
import { searching } from "../pages.ts";
import type { Span } from "../windows.ts";
import type { GridReading } from "./reading.ts";

export const LINE_STATUSES = {
  OVERLOADED: "Its flow passes its rating.",
  AT_RATING: "Its flow stands at its rating.",
  FREE: "It is below its rating, or has none.",
  OUT: "It is out of service.",
};
export type LineStatus = keyof typeof LINE_STATUSES;

export const LINE_ORDERS = {
  CASE: "As the case lists them.",
  CONGESTION:
    "Overloaded ones by the energy over their rating, then by congestion rent, then by highest loading.",
  LOADING: "By highest loading.",
  FLOW: "By largest flow, either way.",
};

/** Each field that is given narrows the list. */
export interface LineFilter {
  names?: string[] | null;
  /** Each word is in its name or in that of an end, whatever the letter case and accents. */
  search?: string | null;
  /** It ends at this bus. */
  bus?: string | null;
  /** It has an end in this subsystem. */
  subsystem?: string | null;
  /** Its most pressing status is one of these. */
  status?: LineStatus[] | null;
  /** Its highest loading is at least this. */
  minLoading?: number | null;
}

/** How hard a line is pressed in some periods. */
export interface LineSummary {
  worstStatus: LineStatus;
  /** At its rating or beyond. */
  congestedPeriods: number;
  /** Either way. */
  maxFlowMw: number;
  /** Absent if it has no rating. */
  maxLoading?: number;
  overloadMwh: number;
  maxPrice: number;
  /** Σ price · flow · hours: what the price differences that it causes take in. */
  congestionRent: number;
}

/** A line, with one value for each period. */
export interface LineResult {
  name: string;
  from: string;
  to: string;
  /** Positive from `from` to `to`. */
  mw: number[];
  /** Its rating; null if it has none. */
  maxMw: (number | null)[];
  /** The size of its flow, as a share of its rating; null if that is none or 0. */
  loading: (number | null)[];
  overloadMw: number[];
  /** What easing its rating would save, per MWh. */
  price: number[];
  status: LineStatus[];
}

/** The most pressing first. */
const STATUSES = Object.keys(LINE_STATUSES) as LineStatus[];

function statusOf(sizeMw: number, ratingMw: number, inService: number): LineStatus {
  if (inService === 0) return "OUT";
  if (sizeMw > ratingMw + TOLERANCE) return "OVERLOADED";
  return sizeMw >= ratingMw - TOLERANCE ? "AT_RATING" : "FREE";
}

const hasScale = (ratingMw: number): boolean => ratingMw > 0 && ratingMw < Infinity;

export function lineResult(reading: GridReading, line: number): LineResult {
  const { name, from, to, maxMw, inService } = reading.lines[line];
  const mw = reading.hours.map((_, t) => reading.flowsMw(t)[line]);
  const ratingsMw = mw.map((_, t) => at(maxMw, t, Infinity));
  const status = mw.map((flow, t) => statusOf(Math.abs(flow), ratingsMw[t], at(inService, t, 1)));
  return {
    name,
    from,
    to,
    mw,
    maxMw: ratingsMw.map((rating) => (rating < Infinity ? rating : null)),
    loading: mw.map((flow, t) => (hasScale(ratingsMw[t]) ? Math.abs(flow) / ratingsMw[t] : null)),
    overloadMw: mw.map((flow, t) => (status[t] === "OVERLOADED" ? Math.abs(flow) - ratingsMw[t] : 0)),
    price: mw.map((_, t) => reading.ratingPrice(line)?.[t] ?? 0),
    status,
  };
}

/** It makes no series, since an order needs it of every line. */
export function lineSummary(reading: GridReading, line: number, { start, end }: Span): LineSummary {
  const { maxMw, inService } = reading.lines[line];
  const prices = reading.ratingPrice(line);
  let [congestedPeriods, maxFlowMw, overloadMwh, maxPrice, congestionRent] = [0, 0, 0, 0, 0];
  let worst = start < end ? STATUSES.length - 1 : STATUSES.indexOf("FREE");
  let maxLoading: number | undefined;
  for (let t = start; t < end; t++) {
    const sizeMw = Math.abs(reading.flowsMw(t)[line]);
    const ratingMw = at(maxMw, t, Infinity);
    const status = statusOf(sizeMw, ratingMw, at(inService, t, 1));
    const price = prices?.[t] ?? 0;
    worst = Math.min(worst, STATUSES.indexOf(status));
    if (status === "OVERLOADED") overloadMwh += (sizeMw - ratingMw) * reading.hours[t];
    if (status === "OVERLOADED" || status === "AT_RATING") congestedPeriods++;
    if (hasScale(ratingMw)) maxLoading = Math.max(maxLoading ?? 0, sizeMw / ratingMw);
    maxFlowMw = Math.max(maxFlowMw, sizeMw);
    maxPrice = Math.max(maxPrice, price);
    congestionRent += price * sizeMw * reading.hours[t];
  }
  return {
    worstStatus: STATUSES[worst],
    congestedPeriods,
    maxFlowMw,
    maxLoading,
    overloadMwh,
    maxPrice,
    congestionRent,
  };
}

const byLoading = (a: LineSummary, b: LineSummary): number => (b.maxLoading ?? -1) - (a.maxLoading ?? -1);

const COMPARISONS: Record<keyof typeof LINE_ORDERS, (a: LineSummary, b: LineSummary) => number> = {
  CASE: () => 0,
  CONGESTION: (a, b) =>
    b.overloadMwh - a.overloadMwh || b.congestionRent - a.congestionRent || byLoading(a, b),
  LOADING: byLoading,
  FLOW: (a, b) => b.maxFlowMw - a.maxFlowMw,
};

/** The lines that pass a filter, in order. Statuses and order are those within the span. */
export function selectLines(
  reading: GridReading,
  { names, search, bus, subsystem, status, minLoading }: LineFilter,
  orderBy: keyof typeof LINE_ORDERS,
  span: Span,
): { line: number; summary: LineSummary }[] {
  const [wanted, isFound] = [names && new Set(names), searching(search)];
  if (bus != null) reading.placeOf("bus", bus);
  const isInside = reading.insideOf(subsystem);
  const hasEndInside = (...ends: string[]): boolean =>
    subsystem == null || ends.some((end) => isInside(reading.placeOf("bus", end)));
  return reading.lines
    .flatMap(({ name, from, to }, line) =>
      (wanted?.has(name) ?? true) &&
      (bus == null || from === bus || to === bus) &&
      hasEndInside(from, to) &&
      isFound(name, from, to)
        ? { line, summary: lineSummary(reading, line, span) }
        : [],
    )
    .filter(
      ({ summary: { worstStatus, maxLoading = -Infinity } }) =>
        (status?.includes(worstStatus) ?? true) && (minLoading == null || maxLoading >= minLoading),
    )
    .sort((a, b) => COMPARISONS[orderBy](a.summary, b.summary));
}
