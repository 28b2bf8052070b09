import { ArgsType, Float, InputType } from "type-graphql";
import { congestionCausesTask } from "../../../jobs/tasks/read-grid.ts";
import {
  BUS_ORDERS,
  type BusFilter,
  type BusResult,
  type BusSummary,
  causesWithin,
  type CongestionCause,
} from "../../../planning/grid/buses.ts";
import type { PriceSpread } from "../../../planning/grid/subsystems.ts";
import type { Span } from "../../../planning/windows.ts";
import { PageArgs } from "../../paging/connection.ts";
import { defineEnum, Maybe, Prop } from "../../schema-parts/decorators.ts";
import { addMethod } from "../../schema-parts/define-class.ts";
import type { Scheduled } from "../schedule-reader.ts";
import { defineScheduled, once, power } from "../scheduled-types.ts";

const BusOrderEnum = defineEnum("BusOrder", "An order of a schedule's buses.", BUS_ORDERS);

/** `summary` is that of the window in which the bus was listed. */
type Bus = Scheduled & { result: BusResult; summary: BusSummary };

export const busTypes = defineScheduled<Bus>({
  name: "Bus",
  subject: "A bus of the grid",
  constants: {
    name: [() => String, "Its name.", ({ result }) => result.name],
    subsystem: [() => String, "Its subsystem.", ({ result }) => result.subsystem],
  },
  quantities: {
    demandMw: power("Demand", "demandMwh", ({ result }) => result.demandMw),
    deficitMw: power("Demand not met", "deficitMwh", ({ result }) => result.deficitMw),
    injectionMw: power("Net flow into its lines", "injectionMwh", ({ result }) => result.injectionMw),
    marginalCost: {
      description:
        "What more demand here would cost, in $/MWh: `energyPrice` + `congestionPrice` + `adjustment`.",
      read: ({ result }) => result.marginalCost,
    },
    energyPrice: {
      description: "The price of a MWh that its island's buses share as they share its load, in $/MWh.",
      read: ({ result }) => result.energyPrice,
    },
    congestionPrice: {
      description: "What the lines' prices add here, in $/MWh. It is the sum of the shares of its `causes`.",
      read: ({ result }) => result.congestionPrice,
    },
    adjustment: {
      description:
        "In $/MWh. Below 0 where shedding the load is cheaper than serving it, above 0 where more load costs more than less load saves, and otherwise 0.",
      read: ({ result }) => result.adjustment,
    },
  },
  summaries: {
    isDead: [
      () => Boolean,
      "Whether its island has neither demand nor any item throughout the window. Its price is then only that of shedding a new load.",
      ({ summary }) => summary.isDead,
    ],
    meanPrice: [
      () => Float,
      "Its mean marginal cost over the window's time, in $/MWh.",
      ({ summary }) => summary.meanPrice,
    ],
    minPrice: [
      () => Float,
      "Its lowest marginal cost in the window, in $/MWh.",
      ({ summary }) => summary.minPrice,
    ],
    maxPrice: [
      () => Float,
      "Its highest marginal cost in the window, in $/MWh.",
      ({ summary }) => summary.maxPrice,
    ],
  },
});

const causeTypes = defineScheduled<Scheduled & { cause: CongestionCause }>({
  name: "CongestionCause",
  subject: "A line's part in the congestion price at a bus,",
  constants: {
    line: [() => String, "The line's name.", ({ cause }) => cause.line],
    from: [() => String, "The bus that its positive flow leaves.", ({ cause }) => cause.from],
    to: [() => String, "The bus that its positive flow reaches.", ({ cause }) => cause.to],
  },
  quantities: {
    linePrice: {
      description:
        "What one more MW from `from` to `to` costs, through its rating and any limits on it, in $/MWh.",
      read: ({ cause }) => cause.linePrice,
    },
    shiftFactor: {
      description:
        "The share of a MW that it carries, if that is put in at the bus and taken out by the island's load.",
      read: ({ cause }) => cause.shiftFactor,
    },
    share: {
      description: "What it adds to the bus's price, in $/MWh: −`linePrice` · `shiftFactor`.",
      read: ({ cause }) => cause.share,
    },
  },
});

/** A solve of the network for each period. */
const CAUSES_COST = 2_000;
/** About how many lines have a price in a national system's day. */
const PRICED_LINES = 100;

async function causesOf(bus: Bus, span: Span): Promise<(Scheduled & { cause: CongestionCause })[]> {
  const { reader, result } = bus;
  const all = await once(bus, "causes", () =>
    reader.offload(congestionCausesTask, { ...reader.stored, name: result.name }),
  );
  return causesWithin(all, reader.hours, span).map((cause) => ({ reader, cause }));
}

const causesOptions = {
  complexity: ({ childComplexity }: { childComplexity: number }) =>
    CAUSES_COST + PRICED_LINES * childComplexity,
};

addMethod(
  busTypes.series,
  "causes",
  [
    () => [causeTypes.series],
    "The lines behind its congestion price, the largest share in the window first.",
    causesOptions,
  ],
  [],
  async ({ item, span }) =>
    (await causesOf(item as Bus, span)).map((cause) => new causeTypes.series(cause, span)),
);

addMethod(
  busTypes.period,
  "causes",
  [
    () => [causeTypes.period],
    "The lines behind its congestion price, the largest share first.",
    causesOptions,
  ],
  [],
  async ({ item, index }) =>
    (await causesOf(item as Bus, { start: index, end: index + 1 })).map(
      (cause) => new causeTypes.period(cause, index),
    ),
);

export const priceSpreadTypes = defineScheduled<Scheduled & { spread: PriceSpread }>({
  name: "PriceSpread",
  subject: "The prices at a subsystem's buses, dead ones aside,",
  constants: { subsystem: [() => String, "The subsystem.", ({ spread }) => spread.subsystem] },
  quantities: {
    min: { description: "At its cheapest bus, in $/MWh.", read: ({ spread }) => spread.min },
    low: {
      description: "A tenth of its load pays this or less, in $/MWh.",
      read: ({ spread }) => spread.low,
    },
    median: {
      description: "Half of its load pays this or less, in $/MWh.",
      read: ({ spread }) => spread.median,
    },
    high: {
      description: "A tenth of its load pays this or more, in $/MWh.",
      read: ({ spread }) => spread.high,
    },
    max: { description: "At its dearest bus, in $/MWh.", read: ({ spread }) => spread.max },
    cheapestBus: { type: String, description: "Its cheapest bus.", read: ({ spread }) => spread.cheapestBus },
    dearestBus: { type: String, description: "Its dearest bus.", read: ({ spread }) => spread.dearestBus },
  },
});

@InputType({ description: "Each field that is given narrows the list." })
class BusScheduleFilter implements BusFilter {
  @Maybe(() => [String], "It has one of these names.") names?: string[] | null;
  @Maybe(() => String, "Its name holds each of these words, whatever the case and accents.") search?:
    string | null;
  @Maybe(() => String, "It lies in this subsystem.") subsystem?: string | null;
  @Maybe(() => Boolean, "Whether it has load in the window.") hasDemand?: boolean | null;
  @Maybe(() => Boolean, "Whether it sheds load in the window.") hasDeficit?: boolean | null;
}

@ArgsType()
export class BusArgs extends PageArgs {
  @Maybe(() => BusScheduleFilter, "Which buses. By default all.") filter?: BusFilter | null;
  @Prop(() => BusOrderEnum, "Their order.", { defaultValue: "CASE" }) orderBy!: keyof typeof BUS_ORDERS;
}
