import type { Horizon, Limit } from "./case.ts";
import { minutesIn } from "./periods.ts";
import { TOLERANCE } from "./physics.ts";
import { QUANTITIES } from "./quantities.ts";
import { at } from "./series.ts";

/** One comparison of a limit with its bounds: one for each of its periods, or a single one for a TOTAL. */
export interface LimitCheck {
  /** Counted from 0; absent for a TOTAL. */
  period?: number;
  /** What is bounded: the value, its change per hour, or its total. */
  figure: number;
  /** An open end is infinite. */
  min: number;
  max: number;
  /** How far the figure is outside its bounds; never negative. */
  excess: number;
  /** What the excess costs; 0 for a hard limit. */
  cost: number;
}

/** The periods in which a limit holds, counted from 0, `end` excluded. */
export function limitSpan(
  limit: Limit,
  { periods }: Pick<Horizon, "periods">,
): { start: number; end: number } {
  const hasNoPrevious = limit.on === "CHANGE" && limit.initial === undefined;
  return {
    start: Math.max((limit.firstPeriod ?? 1) - 1, hasNoPrevious ? 1 : 0),
    end: limit.lastPeriod ?? periods,
  };
}

/** `value` is the sum of coefficient · quantity in every period of the horizon. */
export function limitChecks(limit: Limit, value: ArrayLike<number>, horizon: Horizon): LimitCheck[] {
  const { start, end } = limitSpan(limit, horizon);
  function check(period: number | undefined, figure: number, hours: number): LimitCheck {
    const min = at(limit.min, period ?? 0, -Infinity);
    const max = at(limit.max, period ?? 0, Infinity);
    const excess = Math.max(0, min - figure, figure - max);
    return { period, figure, min, max, excess, cost: (limit.penalty ?? 0) * excess * hours };
  }

  const checks: LimitCheck[] = [];
  let total = 0;
  for (let period = start; period < end; period++) {
    const hours = minutesIn(horizon, period) / 60;
    if (limit.on === "TOTAL") total += value[period] * hours;
    else if (limit.on === "CHANGE")
      checks.push(
        check(period, (value[period] - (period > 0 ? value[period - 1] : limit.initial!)) / hours, hours),
      );
    else checks.push(check(period, value[period], hours));
  }
  return limit.on === "TOTAL" ? [check(undefined, total, 1)] : checks;
}

export function isBroken({ excess }: LimitCheck): boolean {
  return excess > TOLERANCE;
}

/** The unit of the bounded figure, such as "MW/h" for a CHANGE; "" where the terms' units differ. */
export function limitUnit({ terms, on }: Limit): string {
  const { unit } = QUANTITIES[terms[0].quantity];
  if (terms.some(({ quantity }) => QUANTITIES[quantity].unit !== unit)) return "";
  if (on === "CHANGE") return unit === "m³/s" ? "m³/s per h" : `${unit || "1"}/h`;
  if (on === "TOTAL") return unit === "MW" || unit === "" ? `${unit}h` : `${unit}·h`;
  return unit;
}
