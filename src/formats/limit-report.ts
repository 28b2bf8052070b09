import type { Case, Limit } from "../model/case.ts";
import { isBroken, limitChecks, limitSpan, limitUnit } from "../model/limit-checks.ts";
import type { Schedule } from "../model/schedule.ts";

/** A price below this is the LP's rounding, and no sign that a limit binds. */
const LEAST_PRICE = 1e-6;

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
  const standings = limits.flatMap((limit): LimitStanding[] => {
    const { value, price } = stated.get(limit.name) ?? {};
    if (!value || !price) return [];
    const { start, end } = limitSpan(limit, horizon);
    const span = Array.from({ length: end - start }, (_, index) => start + index);
    const broken = limitChecks(limit, value, horizon).filter(isBroken);
    const priced = span.filter((period) => price[period] >= LEAST_PRICE);
    const periods = broken.length > 0 ? broken.flatMap(({ period }) => period ?? span) : priced;
    return [
      {
        limit,
        status: broken.length > 0 ? "broken" : priced.length > 0 ? "binding" : "slack",
        periods: periods.map((period) => period + 1),
        largestExcess: Math.max(0, ...broken.map(({ excess }) => excess)),
        penaltyCost: broken.reduce((sum, { cost }) => sum + cost, 0),
        highestPrice: Math.max(0, ...priced.map((period) => price[period])),
      },
    ];
  });
  return standings.sort(
    (a, b) =>
      Number(b.status === "broken") - Number(a.status === "broken") ||
      b.penaltyCost - a.penaltyCost ||
      b.highestPrice - a.highestPrice,
  );
}

/** That of the limit's penalty: money for a unit of the bounded figure, and for an hour unless it is a TOTAL. */
export function limitPriceUnit(limit: Limit, money: string): string {
  // A change per hour, kept up for an hour, is a change of the value itself.
  const unit = limitUnit({ ...limit, on: limit.on === "CHANGE" ? "PERIOD" : "TOTAL" });
  if (unit === "") return `${money}/unit`;
  return /[/·]/.test(unit) ? `${money}/(${unit})` : `${money}/${unit}`;
}
