import { ArgsType, Float, InputType, Int, ObjectType } from "type-graphql";
import {
  LINE_ORDERS,
  LINE_STATUSES,
  type LineFilter,
  type LineResult,
  type LineStatus,
  type LineSummary,
} from "../../../planning/grid/lines.ts";
import type { LinkResult } from "../../../planning/grid/links.ts";
import { PageArgs } from "../../paging/connection.ts";
import { defineEnum, Maybe, Prop } from "../../schema-parts/decorators.ts";
import type { Scheduled } from "../schedule-reader.ts";
import { defineScheduled } from "../scheduled-types.ts";

const LineStatusEnum = defineEnum("LineStatus", "How a line stands, the most pressing first.", LINE_STATUSES);
const LineOrderEnum = defineEnum("LineOrder", "An order of a schedule's lines.", LINE_ORDERS);

/** `summary` is that of the window in which the line was listed. */
type Line = Scheduled & { result: LineResult; summary: LineSummary };

export const lineTypes = defineScheduled<Line>({
  name: "Line",
  subject: "A line of the grid",
  constants: {
    name: [() => String, "Its name.", ({ result }) => result.name],
    from: [() => String, "The bus that a positive flow leaves.", ({ result }) => result.from],
    to: [() => String, "The bus that a positive flow reaches.", ({ result }) => result.to],
  },
  quantities: {
    mw: { description: "Flow, in MW; negative from `to` to `from`.", read: ({ result }) => result.mw },
    maxMw: {
      description: "Its rating, in MW; null if it has none.",
      nullable: true,
      read: ({ result }) => result.maxMw,
    },
    loading: {
      description: "The size of its flow, as a share of its rating; null if that is none or 0.",
      nullable: true,
      read: ({ result }) => result.loading,
    },
    overloadMw: {
      description: "Flow beyond its rating, in MW.",
      read: ({ result }) => result.overloadMw,
      total: {
        name: "overloadMwh",
        description: "Flow beyond its rating over the window, in MWh.",
        timesHours: true,
      },
    },
    price: {
      description: "What easing its rating would save, in $/MWh.",
      read: ({ result }) => result.price,
    },
    status: { type: LineStatusEnum, description: "How it stands.", read: ({ result }) => result.status },
  },
  summaries: {
    worstStatus: [
      () => LineStatusEnum,
      "Its most pressing status in the window.",
      ({ summary }) => summary.worstStatus,
    ],
    congestedPeriods: [
      () => Int,
      "In how many periods of the window it is at its rating or beyond.",
      ({ summary }) => summary.congestedPeriods,
    ],
    maxFlowMw: [
      () => Float,
      "Its largest flow in the window, either way, in MW.",
      ({ summary }) => summary.maxFlowMw,
    ],
    maxLoading: [
      () => Float,
      "Its highest loading in the window, as a share of its rating; null if it has none.",
      ({ summary }) => summary.maxLoading,
      { nullable: true },
    ],
    maxPrice: [() => Float, "Its highest price in the window, in $/MWh.", ({ summary }) => summary.maxPrice],
    congestionRent: [
      () => Float,
      "Its price times its flow over the window, in $.",
      ({ summary }) => summary.congestionRent,
    ],
  },
});

export const linkTypes = defineScheduled<Scheduled & { result: LinkResult }>({
  name: "Link",
  subject: "A direct-current link",
  constants: {
    name: [() => String, "Its name.", ({ result }) => result.name],
    from: [() => String, "The bus that a positive flow leaves.", ({ result }) => result.from],
    to: [() => String, "The bus that a positive flow reaches.", ({ result }) => result.to],
  },
  quantities: {
    mw: {
      description: "Flow, in MW; negative from `to` to `from`.",
      read: ({ result }) => result.mw,
      total: { name: "energyMwh", description: "Net flow over the window, in MWh.", timesHours: true },
    },
    minMw: { description: "Least flow allowed, in MW.", read: ({ result }) => result.minMw },
    maxMw: { description: "Largest flow allowed, in MW.", read: ({ result }) => result.maxMw },
    priceDifference: {
      description: "The price at `to`, less that at `from`, in $/MWh.",
      read: ({ result }) => result.priceDifference,
    },
  },
});

@InputType({ description: "Each field that is given narrows the list." })
class LineScheduleFilter implements LineFilter {
  @Maybe(() => [String], "It has one of these names.") names?: string[] | null;
  @Maybe(() => String, "Its name or its ends hold each of these words, whatever the case and accents.")
  search?: string | null;
  @Maybe(() => String, "It ends at this bus.") bus?: string | null;
  @Maybe(() => String, "It has an end in this subsystem.") subsystem?: string | null;
  @Maybe(() => [LineStatusEnum], "Its most pressing status is one of these.") status?: LineStatus[] | null;
  @Maybe(() => Float, "Its highest loading is at least this share of its rating.") minLoading?: number | null;
}

@ArgsType()
export class LineArgs extends PageArgs {
  @Maybe(() => LineScheduleFilter, "Which lines. By default all.") filter?: LineFilter | null;
  @Prop(() => LineOrderEnum, "Their order.", { defaultValue: "CASE" }) orderBy!: keyof typeof LINE_ORDERS;
}

@ObjectType({ description: "How many lines have each status as their most pressing." })
export class LineCounts {
  @Prop(() => Int, "All of them.") total!: number;
  @Prop(() => Int, "Those that pass their rating.") overloaded!: number;
  @Prop(() => Int, "Those that reach it, and never pass it.") atRating!: number;
  @Prop(() => Float, "All flow beyond the ratings, in MWh.") overloadMwh!: number;
}
