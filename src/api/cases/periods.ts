import { Float, InputType, Int, ObjectType } from "type-graphql";
import type { Horizon } from "../../model/case.ts";
import { formatClockTime, periodStart } from "../../model/clock.ts";
import { minutesIn } from "../../model/periods.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

export const STARTS_AT =
  "When the period begins, in ISO 8601 on the horizon's own clock. Null if the horizon has no start.";

@ObjectType({ description: "A period of the horizon." })
export class Period {
  @Prop(() => Int, "Its number, from 1.") period!: number;
  @Maybe(() => String, STARTS_AT) startsAt?: string;
  @Prop(() => Float, "Its length, in h.") hours!: number;
  @Maybe(() => String, "The name of its kind, such as peak, if the horizon has labels.") label?: string;
}

/** `index` counts from 0. */
export function periodAt(horizon: Horizon, index: number): Period {
  const start = periodStart(horizon, index);
  return {
    period: index + 1,
    startsAt: start && formatClockTime(start),
    hours: minutesIn(horizon, index) / 60,
    label: horizon.labels?.[index],
  };
}

@InputType({ description: "A stretch of the horizon. Each bound that is given narrows it." })
export class PeriodWindow {
  @Maybe(() => Int, "The first period, counted from 1.") fromPeriod?: number | null;
  @Maybe(() => Int, "The last period, included.") toPeriod?: number | null;

  @Maybe(
    () => String,
    "Periods that end after this ISO 8601 time. With no offset it is on the horizon's clock.",
  )
  fromTime?: string | null;

  @Maybe(() => String, "Periods that begin before this ISO 8601 time.")
  toTime?: string | null;
}
