import type { Case, Limit } from "../model/case.ts";
import { limitUnit } from "../model/limit-checks.ts";
import { byPressure, limitPeriods, summariseLimit } from "../model/limit-periods.ts";
import type { Schedule } from "../model/schedule.ts";

/** How one limit fares over a whole schedule. */
export interface LimitStanding {
  limit: Limit;
  status: "broken" | "binding" | "slack";
  /** Those in which it is broken or, if none, in which it has a price. Counted from 1. */
  periods: number[];
  largestExcess: number;
  penaltyCost: number;
  highestPrice: number;
}

/** Broken limits first, by their cost, and then the others, by their price. */
export function limitStandings({ limits = [], horizon }: Case, schedule: Schedule): LimitStanding[] {
  const stated = new Map(schedule.limits?.map((each) => [each.name, each]));
  const read = limits.flatMap((limit) => {
    const entry = stated.get(limit.name);
    const periods = entry && limitPeriods(limit, entry, horizon);
    return periods ? { limit, periods, ...summariseLimit(periods) } : [];
  });
  return read.sort(byPressure).map(({ limit, periods, status, maxExcess, maxPrice, penaltyCost }) => {
    const shown = status === "BROKEN" ? "broken" : status === "BINDING" ? "binding" : "slack";
    return {
      limit,
      status: shown,
      periods:
        shown === "slack" ? [] : periods.flatMap((period, t) => (period.status === status ? t + 1 : [])),
      largestExcess: maxExcess,
      penaltyCost: shown === "broken" ? penaltyCost : 0,
      highestPrice: shown === "slack" ? 0 : maxPrice,
    };
  });
}

/** That of the limit's penalty: money for a unit of the bounded figure, and for an hour unless it is a TOTAL. */
export function limitPriceUnit(limit: Limit, money: string): string {
  // A change per hour, kept up for an hour, is a change of the value itself.
  const unit = limitUnit({ ...limit, on: limit.on === "CHANGE" ? "PERIOD" : "TOTAL" });
  if (unit === "") return `${money}/unit`;
  return /[/·]/.test(unit) ? `${money}/(${unit})` : `${money}/${unit}`;
}
