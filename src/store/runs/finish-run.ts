import { scheduleSchema } from "../../model/schedule.ts";
import type { SolveResult } from "../../model/solve-result.ts";
import { scheduleCost } from "../../model/verifier/index.ts";
import type { Database } from "../database/index.ts";
import { loadCase } from "../revisions/load-cases.ts";
import { insertSchedule } from "../schedules/insert-schedule.ts";
import { cancelledEnding, closeRun, type Ending, type FailureCode } from "./close-run.ts";
import { finite } from "./finite.ts";
import { lockAttempt } from "./lock-run.ts";

export type RunOutcome = { result: SolveResult } | { failure: { code: FailureCode; message: string } };

const statuses = { SOLVED: "SUCCEEDED", INFEASIBLE: "INFEASIBLE", NOT_FOUND: "FAILED" } as const;

function endingOf(result: SolveResult): Ending {
  return {
    status: result.stopReason === "CANCELLED" ? "CANCELLED" : statuses[result.outcome],
    stopReason: result.stopReason,
    message: result.message,
    lowerBound: finite(result.lowerBound),
    elapsedSeconds: result.elapsedSeconds,
    conflicts: result.conflicts.map((conflict) => ({ ...conflict })),
    stages: result.stages.map((stage) => ({ ...stage })),
    families: result.families,
    multipliers: result.multipliers,
  };
}

/** Stores the outcome, with its schedule if it has one, in one transaction. False if the attempt is fenced out. */
export function finishRun(
  database: Database,
  runId: string,
  attempt: number,
  outcome: RunOutcome,
): Promise<boolean> {
  return database.$transaction(async (tx) => {
    const run = await lockAttempt(tx, runId, attempt);
    if (!run) return false;
    if ("failure" in outcome) {
      const { code, message } = outcome.failure;
      await closeRun(
        tx,
        run,
        run.cancelRequested ? cancelledEnding : { status: "FAILED", stopReason: code, message },
      );
      return true;
    }
    const { result } = outcome;
    if (result.schedule) {
      const schedule = scheduleSchema.parse(result.schedule);
      const { operatingCost } = scheduleCost(await loadCase(tx, run.revisionId), schedule);
      await insertSchedule(tx, runId, schedule, operatingCost);
    }
    if (result.convexified)
      await tx.convexified.createMany({ data: { runId, solution: { ...result.convexified } } });
    await closeRun(tx, run, endingOf(result));
    return true;
  });
}
