import type { Limit } from "../case.ts";
import { limitChecks, limitUnit } from "../limit-checks.ts";
import { at } from "../series.ts";
import type { Ledger } from "./ledger.ts";

const MEASURES = { PERIOD: "value", CHANGE: "change", TOTAL: "total" };

/** Runs when the ledger holds every quantity. Returns the limit's value in each period. */
export function verifyLimit(limit: Limit, ledger: Ledger): number[] {
  const { judge, periods, horizon } = ledger;
  const value = new Array<number>(periods).fill(0);
  for (const { quantity, name, coefficient } of limit.terms) {
    const figures = ledger.recorded(quantity, name);
    if (!figures) continue;
    for (let period = 0; period < periods; period++)
      value[period] += at(coefficient, period, 1) * figures[period];
  }
  const wording = { measure: MEASURES[limit.on ?? "PERIOD"], unit: limitUnit(limit) };
  for (const { period, figure, min, max, cost } of limitChecks(limit, value, horizon)) {
    if (limit.penalty === undefined) judge.within("LIMIT", limit.name, period, figure, min, max, wording);
    else ledger.cost.penalty += cost;
  }
  return value;
}
