import type { Schedule } from "./schedule.ts";

export const stages = ["DUAL", "RECOVERY", "DISPATCH"] as const;
export type Stage = (typeof stages)[number];

/** SERIOUS and NULL are the bundle method's steps; PENALTY is the augmented Lagrangian's. */
export const stepKinds = ["SERIOUS", "NULL", "PENALTY", "DIVE", "SEARCH", "REFINE"] as const;
export type StepKind = (typeof stepKinds)[number];

/**
 * What a multiplier prices, and whose names it goes by:
 * ENERGY (subsystem), SPINNING_RESERVE (reserve), THERMAL_OUTPUT (thermal unit) and PLANT_OUTPUT (reservoir)
 * per MWh; TURBINED_FLOW, SPILL and WATER (reservoir) per hm³; LIMIT (limit) in the unit of its penalty.
 */
export const multiplierKinds = [
  "ENERGY",
  "SPINNING_RESERVE",
  "THERMAL_OUTPUT",
  "PLANT_OUTPUT",
  "TURBINED_FLOW",
  "SPILL",
  "WATER",
  "LIMIT",
] as const;
export type MultiplierKind = (typeof multiplierKinds)[number];

/** One value a period. Items whose multipliers are equal share an entry, which keeps large cases small. */
export interface MultiplierSeries {
  kind: MultiplierKind;
  names: string[];
  values: number[];
}

export interface Iteration {
  stage: Stage;
  /** 1, 2, 3 ... within the stage. */
  iteration: number;
  step: StepKind;
  elapsedSeconds: number;
  dualValue?: number;
  subgradientNorm?: number;
  lowerBound?: number;
  bestCost?: number;
  /** (best cost − lower bound) / operating cost, on which the solve stops; absent until there is a schedule. */
  gap?: number;
  /** The largest distance between a variable and its copy, in MW or m³/s. */
  maxMismatch?: number;
  penalty?: number;
  /** Empty where the step sets no prices. */
  multipliers: MultiplierSeries[];
}

export const stopReasons = [
  "GAP_REACHED",
  "SEARCH_EXHAUSTED",
  "STALLED",
  "TIME_LIMIT",
  "CANCELLED",
  "PROVEN_INFEASIBLE",
] as const;
export type StopReason = (typeof stopReasons)[number];

export const stageStopReasons = [
  "CONVERGED",
  "ITERATION_LIMIT",
  "STALLED",
  "INTERRUPTED",
  "INFEASIBLE",
] as const;
export type StageStopReason = (typeof stageStopReasons)[number];

export interface StageReport {
  stage: Stage;
  iterations: number;
  seconds: number;
  stopReason: StageStopReason;
}

/** MASTER is the LP that holds the demand and hydraulic subproblems whole. */
export const subproblemFamilies = ["MASTER", "DEMAND", "HYDRAULIC", "HYDRO_UNITS", "THERMAL_UNITS"] as const;
export type SubproblemFamily = (typeof subproblemFamilies)[number];

export const conflictKinds = [
  "SUPPLY_SHORT",
  "SUPPLY_SURPLUS",
  "RESERVE_SHORT",
  "WATER_SHORT",
  "WATER_SURPLUS",
  "THERMAL_UNIT",
  "PLANT",
  "LIMIT",
  "STORAGE",
  "LINE",
] as const;
export type ConflictKind = (typeof conflictKinds)[number];

/** One reason why a case has no schedule. */
export interface Conflict {
  kind: ConflictKind;
  /** The subsystem, reserve, reservoir, thermal unit, limit, storage or line; an island goes by its first bus. */
  name: string;
  /** Counted from 1. */
  periods: number[];
  /** The largest miss in MW, or the total in hm³ for water; absent where rules exclude each other outright. */
  amount?: number;
  message: string;
}

/** The mix of subproblem solutions that the dual stage ends with. It meets demand, but no unit can follow it. */
export interface ConvexifiedSolution {
  thermalUnits: { name: string; onShare: number[]; mw: number[] }[];
  reservoirs: {
    name: string;
    mw: number[];
    turbinedM3s: number[];
    spillM3s: number[];
    volumeHm3: number[];
  }[];
}

export interface SolveResult {
  /** NOT_FOUND proves nothing: the solve ended before it had a schedule or a proof that there is none. */
  outcome: "SOLVED" | "INFEASIBLE" | "NOT_FOUND";
  stopReason: StopReason;
  /** The outcome in a sentence. */
  message: string;
  /** The best verified schedule; present exactly when the outcome is SOLVED, also after a cancel. */
  schedule?: Schedule;
  lowerBound?: number;
  conflicts: Conflict[];
  /** What to know before following the schedule, and what went wrong without spoiling it. */
  warnings: string[];
  /** Those of the best bound. Pass them as `initialMultipliers` to start a similar case. */
  multipliers: MultiplierSeries[];
  convexified?: ConvexifiedSolution;
  stages: StageReport[];
  families: { family: SubproblemFamily; seconds: number }[];
  elapsedSeconds: number;
}
