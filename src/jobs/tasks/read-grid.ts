import {
  type BUS_ORDERS,
  type BusFilter,
  busResult,
  type BusResult,
  type BusSummary,
  congestionCauses,
  selectBuses,
} from "../../planning/grid/buses.ts";
import {
  type LINE_ORDERS,
  type LineFilter,
  lineResult,
  type LineResult,
  type LineSummary,
  selectLines,
} from "../../planning/grid/lines.ts";
import { linkResults } from "../../planning/grid/links.ts";
import { exchanges, priceSpreads } from "../../planning/grid/subsystems.ts";
import { type Page, pageOf, type PageRange } from "../../planning/pages.ts";
import type { Span } from "../../planning/windows.ts";
import { defineTask } from "../task-pool/task.ts";
import { storedGrid, type StoredRun } from "./stored-run.ts";

// What follows from a stored schedule of a grid. Each answer is a page or a summary, never all of its million numbers.

interface Listing<Filter, Order> extends StoredRun {
  filter: Filter;
  orderBy: Order;
  span: Span;
  range: PageRange;
  /** Refuses a name in the filter that the grid lacks. */
  isLookUp?: boolean;
}

export type LineListing = Listing<LineFilter, keyof typeof LINE_ORDERS>;
export type BusListing = Listing<BusFilter, keyof typeof BUS_ORDERS>;

export const listLinesTask = defineTask({
  module: import.meta.url,
  doing: "working out the lines' flows",
  async work(listing: LineListing, tools): Promise<Page<{ result: LineResult; summary: LineSummary }>> {
    const { filter, orderBy, span, range, isLookUp } = listing;
    const reading = await storedGrid(listing, tools);
    if (isLookUp) filter.names?.forEach((name) => reading.placeOf("line", name));
    const page = pageOf(selectLines(reading, filter, orderBy, span), range);
    return {
      ...page,
      items: page.items.map(({ line, summary }) => ({ result: lineResult(reading, line), summary })),
    };
  },
});

export const listBusesTask = defineTask({
  module: import.meta.url,
  doing: "working out the buses' prices",
  async work(listing: BusListing, tools): Promise<Page<{ result: BusResult; summary: BusSummary }>> {
    const { filter, orderBy, span, range, isLookUp } = listing;
    const reading = await storedGrid(listing, tools);
    if (isLookUp) filter.names?.forEach((name) => reading.placeOf("bus", name));
    const page = pageOf(selectBuses(reading, filter, orderBy, span), range);
    return {
      ...page,
      items: page.items.map(({ bus, summary }) => ({ result: busResult(reading, bus), summary })),
    };
  },
});

export const countLinesTask = defineTask({
  module: import.meta.url,
  doing: "counting the congested lines",
  async work({ span, ...run }: StoredRun & { span: Span }, tools) {
    const summaries = selectLines(await storedGrid(run, tools), {}, "CASE", span).map(
      ({ summary }) => summary,
    );
    return {
      total: summaries.length,
      overloaded: summaries.filter(({ worstStatus }) => worstStatus === "OVERLOADED").length,
      atRating: summaries.filter(({ worstStatus }) => worstStatus === "AT_RATING").length,
      overloadMwh: summaries.reduce((sum, { overloadMwh }) => sum + overloadMwh, 0),
    };
  },
});

export const congestionCausesTask = defineTask({
  module: import.meta.url,
  doing: "splitting a bus's price",
  async work({ name, ...run }: StoredRun & { name: string }, tools) {
    const reading = await storedGrid(run, tools);
    return congestionCauses(reading, reading.placeOf("bus", name));
  },
});

export const linksTask = defineTask({
  module: import.meta.url,
  doing: "reading the links",
  work: async (run: StoredRun, tools) => linkResults(await storedGrid(run, tools)),
});

export const priceSpreadsTask = defineTask({
  module: import.meta.url,
  doing: "working out the spread of prices",
  work: async (run: StoredRun, tools) => priceSpreads(await storedGrid(run, tools)),
});

export const exchangesTask = defineTask({
  module: import.meta.url,
  doing: "summing the flows between subsystems",
  work: async (run: StoredRun, tools) => exchanges(await storedGrid(run, tools)),
});

export const unitPricesTask = defineTask({
  module: import.meta.url,
  doing: "working out the prices at the thermal units",
  async work(run: StoredRun, tools) {
    const reading = await storedGrid(run, tools);
    const { thermalUnits = [] } = reading.source;
    return new Map(
      thermalUnits.map(({ name }) => [
        name,
        reading.hours.map((_, t) => reading.priceOf("THERMAL_MW", name, t)),
      ]),
    );
  },
});
