import type { ComplexityEstimator } from "graphql-query-complexity";
import { Args, ObjectType } from "type-graphql";
import {
  type BusListing,
  countLinesTask,
  type LineListing,
  linksTask,
  listBusesTask,
  listLinesTask,
  priceSpreadsTask,
} from "../../../jobs/tasks/read-grid.ts";
import type { Exchange } from "../../../planning/grid/subsystems.ts";
import type { Page } from "../../../planning/pages.ts";
import type { Span } from "../../../planning/windows.ts";
import { type Connection, connectionType, PageArgs } from "../../paging/connection.ts";
import { listConnection, rangeOf } from "../../paging/list-page.ts";
import { pageCost, plus, TYPICAL_LENGTH, WHOLE_CASE_COST } from "../../schema-parts/costs.ts";
import { Param, Prop } from "../../schema-parts/decorators.ts";
import { named, type Names, NamesParam } from "../../schema-parts/named.ts";
import type { Scheduled, ScheduleReader } from "../schedule-reader.ts";
import { defineScheduled, power, type ScheduledTypes } from "../scheduled-types.ts";
import { BusArgs, busTypes, priceSpreadTypes } from "./bus-types.ts";
import { LineArgs, LineCounts, lineTypes, linkTypes } from "./line-types.ts";

const LineConnection = connectionType("LineSchedule", () => lineTypes.series);
const BusConnection = connectionType("BusSchedule", () => busTypes.series);

const exchangeTypes = defineScheduled<Scheduled & { exchange: Exchange }>({
  name: "Exchange",
  subject: "The lines and links between two subsystems",
  constants: {
    from: [() => String, "The subsystem that a positive flow leaves.", ({ exchange }) => exchange.from],
    to: [() => String, "The subsystem that a positive flow reaches.", ({ exchange }) => exchange.to],
  },
  quantities: { mw: power("Net flow", "energyMwh", ({ exchange }) => exchange.mw) },
});

/** Each field goes through the whole grid once. */
const overGrid =
  (length: number): ComplexityEstimator =>
  ({ childComplexity }) =>
    WHOLE_CASE_COST + length * childComplexity;
const listingCost = pageCost(WHOLE_CASE_COST);

type Query<Listing extends LineListing | BusListing> = Pick<
  Listing,
  "filter" | "orderBy" | "range" | "isLookUp"
>;

const lookUp = (name: string): Query<LineListing & BusListing> => ({
  filter: { names: [name] },
  orderBy: "CASE",
  range: { size: 1 },
  isLookUp: true,
});

@ObjectType("GridSchedule", {
  description:
    "The grid's flows and prices over a window, worked out on demand. Filters, orders and summaries are those within the window.",
})
export class GridScheduleType {
  constructor(
    private readonly reader: ScheduleReader,
    private readonly span: Span,
  ) {}

  @Prop(() => LineConnection, "The lines. `orderBy: CONGESTION` puts the most congested first.", {
    complexity: listingCost,
  })
  async lines(@Args(() => LineArgs) { filter, orderBy, ...page }: LineArgs): Promise<Connection<object>> {
    return listConnection(
      "line",
      await this.listLines({ filter: { ...filter }, orderBy, range: rangeOf("line", page) }),
    );
  }

  @Prop(() => lineTypes.series, "One line.", { complexity: plus(WHOLE_CASE_COST) })
  async line(@Param("name", () => String, "Its name.") name: string): Promise<object> {
    return (await this.listLines(lookUp(name))).items[0];
  }

  @Prop(() => LineCounts, "How many lines are overloaded, and how many reach their rating.", {
    complexity: plus(WHOLE_CASE_COST),
  })
  lineCounts(): Promise<LineCounts> {
    return this.reader.offload(countLinesTask, { ...this.reader.stored, span: this.span });
  }

  @Prop(() => BusConnection, "The buses, with their prices.", { complexity: listingCost })
  async buses(@Args(() => BusArgs) { filter, orderBy, ...page }: BusArgs): Promise<Connection<object>> {
    return listConnection(
      "bus",
      await this.listBuses({ filter: { ...filter }, orderBy, range: rangeOf("bus", page) }),
    );
  }

  @Prop(() => busTypes.series, "One bus.", { complexity: plus(WHOLE_CASE_COST) })
  async bus(@Param("name", () => String, "Its name.") name: string): Promise<object> {
    return (await this.listBuses(lookUp(name))).items[0];
  }

  @Prop(() => BusConnection, "The buses that shed load, the most first.", { complexity: listingCost })
  deficits(@Args(() => PageArgs) page: PageArgs): Promise<Connection<object>> {
    return this.buses({ ...page, filter: { hasDeficit: true }, orderBy: "DEFICIT" });
  }

  @Prop(() => [linkTypes.series], "The direct-current links.", { complexity: overGrid(TYPICAL_LENGTH.links) })
  async links(@NamesParam() names: Names): Promise<object[]> {
    const { reader } = this;
    return named(await reader.offload(linksTask, reader.stored), names).map((result) =>
      this.view(linkTypes, { result }),
    );
  }

  @Prop(() => [exchangeTypes.series], "The net flow between each two subsystems that the grid joins.", {
    complexity: overGrid(TYPICAL_LENGTH.interchanges),
  })
  async exchanges(): Promise<object[]> {
    const { reader } = this;
    return (await reader.exchanges()).map((exchange) => this.view(exchangeTypes, { exchange }));
  }

  @Prop(() => [priceSpreadTypes.series], "How the buses' prices spread in each subsystem that has buses.", {
    complexity: overGrid(TYPICAL_LENGTH.subsystems),
  })
  async priceSpreads(): Promise<object[]> {
    const { reader } = this;
    const spreads = await reader.offload(priceSpreadsTask, reader.stored);
    return spreads.map((spread) => this.view(priceSpreadTypes, { spread }));
  }

  private view(types: ScheduledTypes, parts: object): object {
    return new types.series({ reader: this.reader, ...parts }, this.span);
  }

  private async listLines(query: Query<LineListing>): Promise<Page<object>> {
    const { reader, span } = this;
    const page = await reader.offload(listLinesTask, { ...reader.stored, ...query, span });
    return { ...page, items: page.items.map((line) => this.view(lineTypes, line)) };
  }

  private async listBuses(query: Query<BusListing>): Promise<Page<object>> {
    const { reader, span } = this;
    const page = await reader.offload(listBusesTask, { ...reader.stored, ...query, span });
    return { ...page, items: page.items.map((bus) => this.view(busTypes, bus)) };
  }
}
