import type { Horizon, Limit } from "./case.ts";
import { isBroken, limitChecks, limitSpan } from "./limit-checks.ts";
import { minutesIn } from "./periods.ts";
import { TOLERANCE } from "./physics.ts";
import type { Schedule } from "./schedule.ts";

/** A price below this is the LP's rounding. */
export const LEAST_PRICE = 1e-6;

/** The most pressing first. */
export const LIMIT_STATUSES = {
  BROKEN: "It is soft, and the schedule pays its penalty.",
  BINDING: "It holds, and easing it would save money.",
  SLACK: "It holds, and easing it would save nothing.",
  INACTIVE: "It does not apply in these periods.",
};
export type LimitStatus = keyof typeof LIMIT_STATUSES;

/** How a limit stands in one period. A TOTAL shows the same in each of its periods, and shares its cost by time. */
export interface LimitPeriod {
  status: LimitStatus;
  /** What is bounded: the value, its change per hour, or its total. Absent where the limit does not apply. */
  figure?: number;
  min?: number;
  max?: number;
  excess: number;
  penaltyCost: number;
  price: number;
  /** 1 where it presses from above, −1 from below; 0 where it is away from both bounds, or at both. */
  side: number;
}

export type LimitEntry = NonNullable<Schedule["limits"]>[number];

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

export function limitPeriods(limit: Limit, { value, price }: LimitEntry, horizon: Horizon): LimitPeriod[] {
  const periods = value.map((): LimitPeriod => ({
    status: "INACTIVE",
    excess: 0,
    penaltyCost: 0,
    price: 0,
    side: 0,
  }));
  const { start, end } = limitSpan(limit, horizon);
  for (const check of limitChecks(limit, value, horizon)) {
    const { figure, min, max } = check;
    const broken = isBroken(check);
    const covered = check.period === undefined ? [...value.keys()].slice(start, end) : [check.period];
    const minutes = covered.reduce((sum, t) => sum + minutesIn(horizon, t), 0);
    for (const t of covered)
      periods[t] = {
        status: broken ? "BROKEN" : price[t] >= LEAST_PRICE ? "BINDING" : "SLACK",
        figure,
        min: finite(min),
        max: finite(max),
        excess: broken ? check.excess : 0,
        penaltyCost: check.cost * (minutesIn(horizon, t) / minutes),
        price: price[t],
        side: Number(figure >= max - TOLERANCE) - Number(figure <= min + TOLERANCE),
      };
  }
  return periods;
}

/** How a limit stands over some periods. */
export interface LimitSummary {
  status: LimitStatus;
  brokenPeriods: number;
  bindingPeriods: number;
  maxExcess: number;
  maxPrice: number;
  penaltyCost: number;
}

const statuses = Object.keys(LIMIT_STATUSES) as LimitStatus[];

export function summariseLimit(periods: LimitPeriod[]): LimitSummary {
  const count = (status: LimitStatus): number => periods.filter((period) => period.status === status).length;
  return {
    status: statuses.find((status) => count(status) > 0) ?? "INACTIVE",
    brokenPeriods: count("BROKEN"),
    bindingPeriods: count("BINDING"),
    maxExcess: Math.max(0, ...periods.map(({ excess }) => excess)),
    maxPrice: Math.max(0, ...periods.map(({ price }) => price)),
    penaltyCost: periods.reduce((sum, { penaltyCost }) => sum + penaltyCost, 0),
  };
}

/** Broken limits by what they cost, then binding ones by their price. */
export function byPressure(a: LimitSummary, b: LimitSummary): number {
  const rank = statuses.indexOf(a.status) - statuses.indexOf(b.status);
  return rank || (a.status === "BROKEN" ? b.penaltyCost - a.penaltyCost : 0) || b.maxPrice - a.maxPrice;
}
