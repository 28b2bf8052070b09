import { availableParallelism } from "node:os";
import type { Case } from "../model/case.ts";
import type { Schedule } from "../model/schedule.ts";
import { type SolveSettings, solveSettingsSchema, withStallDefault } from "../model/solve-options.ts";
import type { MultiplierSeries, SolveResult, StopReason } from "../model/solve-result.ts";
import { burstWarnings } from "./bursts.ts";
import { Control } from "./control.ts";
import { Interruption, SolverError } from "./errors.ts";
import { Team } from "./parallel/team.ts";
import { Pipeline } from "./pipeline.ts";
import { gapOf, Progress, type SolveListener } from "./progress.ts";
import type { Candidate } from "./recovery/completion.ts";

export interface SolveOptions extends Partial<SolveSettings> {
  /** By default the machine's cores, up to 4. It changes the time, never the result. */
  threads?: number;
  /** On abort the solve resolves with the best schedule so far. */
  signal?: AbortSignal;
  /** The `multipliers` of an earlier result. They are matched by name and period, and only speed up the dual stage. */
  initialMultipliers?: readonly MultiplierSeries[];
}

const causes: Record<StopReason, string> = {
  GAP_REACHED: "the target gap was reached",
  SEARCH_EXHAUSTED: "no choice of units was left to try",
  STALLED: "the search stopped improving",
  TIME_LIMIT: "the time limit was reached",
  CANCELLED: "the solve was cancelled",
  PROVEN_INFEASIBLE: "the case is infeasible",
};

function scheduleOf(best: Candidate, bound: number): Schedule {
  const { decisions, cost } = best;
  const { formatVersion, ...lists } = decisions;
  return { formatVersion, cost, lowerBound: Math.min(bound, cost.total), gap: gapOf(best, bound), ...lists };
}

function outcomeOf(
  { best, conflicts }: Pipeline,
  stopReason: StopReason,
  bound: number | undefined,
): Pick<SolveResult, "outcome" | "message" | "schedule" | "lowerBound"> {
  if (best) {
    const schedule = scheduleOf(best, bound!);
    const message = `Found a feasible schedule within ${(100 * schedule.gap).toFixed(4)} % of the optimum; ${causes[stopReason]}.`;
    return { outcome: "SOLVED", message, schedule, lowerBound: schedule.lowerBound };
  }
  if (stopReason === "PROVEN_INFEASIBLE") {
    const more = conflicts.length > 1 ? ` There are ${conflicts.length} conflicts in all.` : "";
    return {
      outcome: "INFEASIBLE",
      message: `The case has no feasible schedule. ${conflicts[0]?.message ?? ""}${more}`.trim(),
    };
  }
  const message = `No schedule was found before ${causes[stopReason]}. This does not show that the case is infeasible.`;
  return { outcome: "NOT_FOUND", message, lowerBound: bound };
}

/**
 * Schedules a validated case. It blocks its thread, but returns to the event loop often enough to see an abort.
 * Throws a SolverError if HiGHS fails before there is a schedule.
 */
export async function solve(
  source: Case,
  options: SolveOptions = {},
  listener?: SolveListener,
): Promise<SolveResult> {
  const {
    threads = Math.min(4, availableParallelism()),
    signal,
    initialMultipliers = [],
    ...chosen
  } = options;
  const settings = solveSettingsSchema.parse(withStallDefault(chosen));
  if (!Number.isInteger(threads) || threads < 1)
    throw new RangeError(`threads must be a whole number from 1, not ${threads}`);
  const control = new Control(settings.timeLimitSeconds, signal);
  const progress = new Progress(control, listener);
  const team = new Team(source, control, threads);
  const pipeline = new Pipeline(source, settings, control, progress, team);
  const warnings: string[] = [];
  let stopReason: StopReason;
  try {
    stopReason = await pipeline.run(initialMultipliers);
  } catch (error) {
    const failed = error instanceof SolverError && pipeline.best !== undefined;
    if (!failed && !(error instanceof Interruption)) throw error;
    if (failed) warnings.push(`The search ended early, with the best schedule so far. ${error.message}`);
    stopReason = error instanceof Interruption ? error.reason : "STALLED";
  } finally {
    pipeline.dispose();
    await team.dispose();
  }
  const outcome = outcomeOf(pipeline, stopReason, progress.lowerBound);
  if (outcome.schedule) warnings.push(...burstWarnings(source, outcome.schedule));
  return {
    ...outcome,
    stopReason,
    conflicts: pipeline.conflicts,
    warnings,
    multipliers: pipeline.dual.multipliers(),
    convexified: pipeline.dual.convexified,
    stages: progress.stages,
    families: [...control.familySeconds].map(([family, seconds]) => ({ family, seconds })),
    elapsedSeconds: control.elapsedSeconds,
  };
}
