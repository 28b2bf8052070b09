import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { nonEmptySpanOf, type PeriodWindow } from "../windows.ts";
import {
  type BUS_ORDERS,
  type BusFilter,
  busResult,
  type BusResult,
  type BusSummary,
  causesWithin,
  type CongestionCause,
  congestionCauses,
  selectBuses,
} from "./buses.ts";
import {
  type LINE_ORDERS,
  type LineFilter,
  lineResult,
  type LineResult,
  type LineSummary,
  selectLines,
} from "./lines.ts";
import { type LinkResult, linkResults } from "./links.ts";
import { GridReading } from "./reading.ts";
import { type Exchange, exchanges, type PriceSpread, priceSpreads } from "./subsystems.ts";

interface Listing<Order> {
  /** By default the case's order. */
  orderBy?: Order;
  /** The periods that the filter, the order and the summaries are about. By default all. */
  window?: PeriodWindow | null;
}

/** A schedule's flows and bus prices. Each series has one value for every period of the horizon. */
export interface GridResults {
  line(name: string): LineResult;
  bus(name: string): BusResult;
  /** The lines behind a bus's congestion price, the largest share within the window first. */
  causes(bus: string, window?: PeriodWindow | null): CongestionCause[];
  /** `{ orderBy: "CONGESTION" }` lists the most congested first. */
  lines(query?: LineFilter & Listing<keyof typeof LINE_ORDERS>): ({ name: string } & LineSummary)[];
  buses(query?: BusFilter & Listing<keyof typeof BUS_ORDERS>): ({ name: string } & BusSummary)[];
  links(): LinkResult[];
  priceSpreads(): PriceSpread[];
  exchanges(): Exchange[];
}

/**
 * Works out what a schedule leaves unsaid of its grid, as it is asked for. Neither argument may change while the
 * answer is in use. The buses' prices need the schedule's `grid.prices`.
 */
export function readGrid(source: Case, schedule: Schedule): GridResults {
  const reading = new GridReading(source, schedule);
  const { horizon } = source;
  return {
    line: (name) => lineResult(reading, reading.placeOf("line", name)),
    bus: (name) => busResult(reading, reading.placeOf("bus", name)),
    causes: (bus, window) =>
      causesWithin(
        congestionCauses(reading, reading.placeOf("bus", bus)),
        reading.hours,
        nonEmptySpanOf(horizon, window),
      ),
    lines: ({ orderBy = "CASE", window, ...filter } = {}) =>
      selectLines(reading, filter, orderBy, nonEmptySpanOf(horizon, window)).map(({ line, summary }) => ({
        name: reading.lines[line].name,
        ...summary,
      })),
    buses: ({ orderBy = "CASE", window, ...filter } = {}) =>
      selectBuses(reading, filter, orderBy, nonEmptySpanOf(horizon, window)).map(({ bus, summary }) => ({
        name: reading.buses[bus].name,
        ...summary,
      })),
    links: () => linkResults(reading),
    priceSpreads: () => priceSpreads(reading),
    exchanges: () => exchanges(reading),
  };
}
