import type { Case } from "../case.ts";
import { futureCost } from "../physics.ts";
import type { CostBreakdown, Schedule } from "../schedule.ts";
import { verifyBalance } from "./balance.ts";
import { openLedger } from "./ledger.ts";
import { type Decisions, matchEntries } from "./match.ts";
import { verifyThermalUnit } from "./thermal.ts";
import { Judge, type Violation } from "./violation.ts";
import { verifyWater } from "./water.ts";

export type { Decisions } from "./match.ts";
export { spinningReserveMw, startCosts } from "./unit-figures.ts";
export { type Rule, rules, type Violation } from "./violation.ts";

export interface ScheduleCost {
  cost: CostBreakdown;
  /** Fuel, starts and deficit, plus how far the future cost moves from that of the initial volumes. */
  operatingCost: number;
}

export interface Verification extends ScheduleCost {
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
  const result = evaluate(source, schedule, judge);
  if (!result) {
    const cost = { total: NaN, fuel: NaN, startup: NaN, deficit: NaN, future: NaN };
    return { feasible: false, violations, cost, operatingCost: NaN, gap: NaN };
  }

  const { cost, operatingCost } = result;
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
  const result = evaluate(source, decisions, judge);
  if (!result) throw new TypeError(`The schedule does not fit the case. ${judge.violations[0].message}`);
  return result;
}

function evaluate(source: Case, schedule: unknown, judge: Judge): ScheduleCost | undefined {
  const decisions = matchEntries(source, schedule, judge);
  if (!decisions) return undefined;
  const ledger = openLedger(source, judge);
  source.thermalUnits?.forEach((unit, index) =>
    verifyThermalUnit(unit, decisions.thermalUnits[index], ledger),
  );
  const finalHm3 = verifyWater(source, decisions, ledger);
  verifyBalance(source, decisions, ledger);

  const initialHm3 = new Map(
    source.reservoirs?.map(({ name, initialVolumeHm3 }) => [name, initialVolumeHm3]),
  );
  const [future, futureAtStart] = [finalHm3, initialHm3].map((volumes) =>
    futureCost(source.futureCost ?? [], (name) => volumes.get(name)!),
  );
  const { fuel, deficit } = ledger.cost;
  const startup = ledger.startCosts.reduce((sum, cost) => sum + cost, 0);
  const present = fuel + startup + deficit;
  return {
    cost: { total: present + future, fuel, startup, deficit, future },
    operatingCost: present + Math.abs(future - futureAtStart),
  };
}
