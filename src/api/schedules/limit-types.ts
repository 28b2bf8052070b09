import { ArgsType, Int, ObjectType } from "type-graphql";
import { limitPriceUnit } from "../../formats/limit-report.ts";
import { limitUnit } from "../../model/limit-checks.ts";
import {
  byPressure,
  LIMIT_STATUSES,
  type LimitPeriod,
  limitPeriods,
  type LimitStatus,
  type LimitSummary,
  summariseLimit,
} from "../../model/limit-periods.ts";
import { searching } from "../../planning/pages.ts";
import type { Span } from "../../planning/windows.ts";
import { itemTypes } from "../cases/item-types.ts";
import { badInput } from "../errors.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import type { Names } from "../schema-parts/named.ts";
import type { Dispatched, ScheduleReader } from "./schedule-reader.ts";
import { defineScheduled, once, type Quantity } from "./scheduled-types.ts";

type Limit = Dispatched<"limits">;

const LimitStatusEnum = defineEnum<LimitStatus>(
  "LimitStatus",
  "How a limit stands, the most pressing first.",
  LIMIT_STATUSES,
);

const LimitOrderEnum = defineEnum("LimitOrder", "An order of limits.", {
  CASE: "As the case lists them.",
  PRESSURE: "Broken ones by what they cost, then binding ones by their highest price, then the rest.",
});

function periodsOf(limit: Limit): LimitPeriod[] {
  const { spec, dispatch, reader } = limit;
  return once(limit, "standing", () => limitPeriods(spec, dispatch, reader.horizon)) as LimitPeriod[];
}

function summaryOf(limit: Limit, { start, end }: Span): LimitSummary {
  return once(limit, `summary ${start} ${end}`, () =>
    summariseLimit(periodsOf(limit).slice(start, end)),
  ) as LimitSummary;
}

function standing(
  key: keyof LimitPeriod,
  description: string,
  more?: Partial<Quantity<Limit>>,
): Quantity<Limit> {
  return { description, read: (limit) => periodsOf(limit).map((period) => period[key]), ...more };
}

const summed = (key: keyof LimitSummary) => (limit: Limit, span: Span) => summaryOf(limit, span)[key];

export const limitTypes = defineScheduled<Limit>({
  name: "Limit",
  subject: "An operating limit",
  constants: {
    name: [() => String, "Its name.", ({ spec }) => spec.name],
    limit: [
      () => itemTypes.limits.output,
      "As the case states it.",
      ({ spec, reader }) => new itemTypes.limits.output(spec, reader.horizon.periods),
    ],
    unit: [
      () => String,
      'The unit of `figure`, such as "MW/h"; empty where the terms\' units differ.',
      ({ spec }) => limitUnit(spec),
    ],
    priceUnit: [
      () => String,
      "The unit of `price`, which is that of its penalty.",
      ({ spec, reader }) => limitPriceUnit(spec, reader.revision.currency ?? "$"),
    ],
  },
  quantities: {
    value: {
      description: "The sum of coefficient · quantity, in its own unit.",
      read: ({ dispatch }) => dispatch.value,
    },
    figure: standing(
      "figure",
      "What is bounded, in its own unit: the value, its change per hour, or its total. Null where the limit does not apply.",
      { nullable: true },
    ),
    min: standing("min", "The lower bound, in its own unit; null where there is none.", { nullable: true }),
    max: standing("max", "The upper bound, in its own unit; null where there is none.", { nullable: true }),
    excess: standing("excess", "How far the figure lies outside its bounds, in its own unit."),
    price: standing("price", "What easing it a little would save, in $ for each unit, as its penalty is."),
    penaltyCost: standing(
      "penaltyCost",
      "The penalty paid in the period, in $. A TOTAL's is shared by time.",
      {
        total: { name: "totalPenaltyCost", description: "The penalty paid in the window, in $." },
      },
    ),
    status: standing("status", "How it stands.", { type: LimitStatusEnum }),
  },
  summaries: {
    worstStatus: [() => LimitStatusEnum, "Its most pressing status in the window.", summed("status")],
    brokenPeriods: [() => Int, "In how many periods of the window it is broken.", summed("brokenPeriods")],
    bindingPeriods: [() => Int, "In how many periods of the window it binds.", summed("bindingPeriods")],
    maxExcess: [() => Number, "Its largest excess in the window, in its own unit.", summed("maxExcess")],
    maxPrice: [() => Number, "Its highest price in the window, in $ for each unit.", summed("maxPrice")],
  },
});

@ArgsType()
export class LimitArgs {
  @Maybe(() => [String], "Keep only the items with these names.") names?: Names;
  @Maybe(() => [LimitStatusEnum], "Keep only those whose most pressing status is one of these.")
  status?: LimitStatus[] | null;
  @Maybe(
    () => String,
    "Keep only those whose name or terms hold each of these words, whatever the case and accents.",
  )
  search?: string | null;
  @Prop(() => LimitOrderEnum, "Their order.", { defaultValue: "CASE" }) orderBy!: keyof typeof LimitOrderEnum;
  @Prop(() => Int, "How many to skip, after filtering and ordering.", { defaultValue: 0 }) offset!: number;
  @Maybe(() => Int, "The most to list. By default all.") limit?: number | null;
}

/** Statuses and order are those within the span. */
export async function selectLimits(
  reader: ScheduleReader,
  args: Partial<LimitArgs>,
  span: Span,
): Promise<Limit[]> {
  const { names, status, search, orderBy, offset = 0, limit: most } = args;
  if (offset < 0 || (most ?? 0) < 0) badInput("offset and limit are 0 or more.");
  const isFound = searching(search);
  const all = await once(reader, `limits ${JSON.stringify([names, search])}`, () =>
    reader.items("limits", names, ({ name, terms }) =>
      isFound(name, terms.map((term) => term.name).join(" ")),
    ),
  );
  const kept = all.filter((limit) => status?.includes(summaryOf(limit, span).status) ?? true);
  if (orderBy === "PRESSURE") kept.sort((a, b) => byPressure(summaryOf(a, span), summaryOf(b, span)));
  return kept.slice(offset, offset + (most ?? Infinity));
}

@ObjectType({ description: "How many limits have each status as their most pressing." })
export class LimitCounts {
  @Prop(() => Int, "All of them.") total!: number;
  @Prop(() => Int, "The broken ones.") broken!: number;
  @Prop(() => Int, "The binding ones.") binding!: number;
}

export function countLimits(limits: Limit[], span: Span): LimitCounts {
  const count = (status: LimitStatus): number =>
    limits.filter((limit) => summaryOf(limit, span).status === status).length;
  return { total: limits.length, broken: count("BROKEN"), binding: count("BINDING") };
}
