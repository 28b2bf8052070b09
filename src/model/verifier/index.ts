import type { Case } from "../case.ts";
import { futureCost } from "../physics.ts";
import type { CostBreakdown, Schedule } from "../schedule.ts";
import { verifyBalance, verifyReserves, verifyTrade } from "./balance.ts";
import { verifyGrid, verifyStatedFlows } from "./grid.ts";
import { Ledger } from "./ledger.ts";
import { verifyLimit } from "./limits.ts";
import { type Decisions, matchEntries } from "./match.ts";
import { verifyStorage } from "./storage.ts";
import { verifyConfigurations, verifyThermalUnit } from "./thermal.ts";
import { Judge, type Violation } from "./violation.ts";
import { verifyWater } from "./water.ts";

export type { Decisions } from "./match.ts";
export { fuelCosts, spinningReserveMw, startCosts } from "./unit-figures.ts";
export { type Rule, rules, type Violation } from "./violation.ts";

export interface ScheduleCost {
  cost: CostBreakdown;
  /**
   * Fuel, starts, deficit and penalties, plus the size of the contracts' net cost and how far the future cost moves
   * from that of the initial volumes.
   */
  operatingCost: number;
  /** In the order of the case's limits: each one's value in every period. */
  limitValues: number[][];
  /** For a case with a grid: the flows, by period and line. */
  lineMw?: Float64Array[];
}

export interface Verification extends Omit<ScheduleCost, "limitValues" | "lineMw"> {
  feasible: boolean;
  violations: Violation[];
  /** (recomputed cost − stated lower bound) / operating cost. */
  gap: number;
}

/**
 * Applies every rule of the model to a schedule of a valid case, and recomputes its cost. A schedule that does
 * not fit the case gives only SHAPE violations, and NaN for each figure.
 */
export function verifySchedule(source: Case, schedule: Schedule): Verification {
  const judge = new Judge();
  const { violations } = judge;
  const decisions = matchEntries(source, schedule, judge, true);
  if (!decisions) {
    const cost = { total: NaN, fuel: NaN, startup: NaN, deficit: NaN, future: NaN };
    return { feasible: false, violations, cost, operatingCost: NaN, gap: NaN };
  }

  const { cost, operatingCost, limitValues, lineMw } = evaluate(source, decisions, judge);
  if (source.grid) verifyStatedFlows(source.grid, decisions.grid!.lines, lineMw!, judge);
  decisions.limits?.forEach(({ name, value }, index) =>
    limitValues[index].forEach((due, period) =>
      judge.within("STATED_LIMIT", name, period, value[period], due, due),
    ),
  );
  const stated = (value: unknown): number => (typeof value === "number" ? value : NaN);
  const [total, lowerBound] = [stated(schedule.cost?.total), stated(schedule.lowerBound)];
  const rounding = 1e-6 * Math.max(0, operatingCost) + 0.01;
  if (!(Math.abs(total - cost.total) <= rounding))
    judge.outside("STATED_COST", "cost", undefined, total, cost.total, cost.total);
  if (!(lowerBound <= cost.total + rounding))
    judge.outside("LOWER_BOUND", "cost", undefined, lowerBound, -Infinity, cost.total);
  const gap = operatingCost > 0 ? (cost.total - lowerBound) / operatingCost : 0;
  return { feasible: violations.length === 0, violations, cost, operatingCost, gap };
}

/** What a schedule's decisions cost, feasible or not. Throws if they do not fit the case. */
export function scheduleCost(source: Case, decisions: Decisions): ScheduleCost {
  const judge = new Judge();
  const matched = matchEntries(source, decisions, judge, false);
  if (!matched) throw new TypeError(`The schedule does not fit the case. ${judge.violations[0].message}`);
  return evaluate(source, matched, judge);
}

function evaluate(source: Case, decisions: Decisions, judge: Judge): ScheduleCost {
  const { thermalUnits = [], storages = [], contracts = [], limits = [], futureCost: cuts = [] } = source;
  const ledger = new Ledger(source, judge);
  thermalUnits.forEach((unit, index) => verifyThermalUnit(unit, decisions.thermalUnits[index], ledger));
  verifyConfigurations(thermalUnits, decisions.thermalUnits, ledger);
  const water = verifyWater(source, decisions, ledger);
  storages.forEach((storage, index) => verifyStorage(storage, decisions.storages![index], ledger));
  verifyTrade(source, decisions, ledger);
  const lineMw = source.grid && verifyGrid(source, source.grid, decisions, ledger);
  if (!source.grid) verifyBalance(source, decisions, ledger);
  verifyReserves(source, ledger);
  const limitValues = limits.map((limit) => verifyLimit(limit, ledger));

  const future = futureCost(cuts, (name) => water.get(name)!.finalHm3);
  const futureAtStart = futureCost(cuts, (name) => water.get(name)!.initialHm3);
  const [fuel, startup] = [ledger.fuelCosts, ledger.startCosts].map((costs) =>
    costs.reduce((sum, cost) => sum + cost, 0),
  );
  const { deficit, penalty, contracts: traded } = ledger.cost;
  const running = fuel + startup + deficit + penalty;
  return {
    cost: {
      total: running + traded + future,
      fuel,
      startup,
      deficit,
      ...((limits.length > 0 || source.grid) && { penalty }),
      ...(contracts.length > 0 && { contracts: traded }),
      future,
    },
    // Sales count by their size: as a negative cost they could bring the gap's denominator to 0.
    operatingCost: running + Math.abs(traded) + Math.abs(future - futureAtStart),
    limitValues,
    ...(lineMw && { lineMw }),
  };
}
