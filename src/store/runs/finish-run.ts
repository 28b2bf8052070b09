import { type Schedule, scheduleSchema } from "../../model/schedule.ts";
import type { SolveResult } from "../../model/solve-result.ts";
import { scheduleCost } from "../../model/verifier/index.ts";
import { contentHash } from "../content-hash.ts";
import type { Database } from "../database/index.ts";
import { loadCase } from "../revisions/load-cases.ts";
import { insertSchedule, type SummarisedSchedule } from "../schedules/insert-schedule.ts";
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
    warnings: result.warnings,
    conflicts: result.conflicts.map((conflict) => ({ ...conflict })),
    stages: result.stages.map((stage) => ({ ...stage })),
    families: result.families,
    multipliers: result.multipliers,
  };
}

async function summarise(database: Database, runId: string, found: Schedule): Promise<SummarisedSchedule> {
  const { revisionId } = await database.run.findUniqueOrThrow({ where: { id: runId } });
  const schedule = scheduleSchema.parse(found);
  const { operatingCost } = scheduleCost(await loadCase(database, revisionId), schedule);
  return { schedule, operatingCost, contentHash: contentHash(schedule) };
}

/** Stores the outcome, with its schedule if it has one, in one transaction. False if the attempt is fenced out. */
export async function finishRun(
  database: Database,
  runId: string,
  attempt: number,
  outcome: RunOutcome,
): Promise<boolean> {
  // Before the lock, which allows only short pauses.
  const solved =
    "result" in outcome &&
    outcome.result.schedule &&
    (await summarise(database, runId, outcome.result.schedule));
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
    if (solved) await insertSchedule(tx, runId, solved);
    if (result.convexified)
      await tx.convexified.createMany({ data: { runId, solution: { ...result.convexified } } });
    await closeRun(tx, run, endingOf(result));
    return true;
  });
}
