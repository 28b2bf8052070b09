import type { Iteration } from "../../model/solve-result.ts";
import type { Database } from "../database/index.ts";
import { appendEvents, type NewEvent } from "../events/append-events.ts";
import { finite } from "./finite.ts";
import { lockAttempt } from "./lock-run.ts";

function toEvent({ stage, iteration, step, elapsedSeconds, multipliers, ...figures }: Iteration): NewEvent {
  return {
    kind: "ITERATION",
    stage,
    iteration,
    step,
    elapsedSeconds,
    multipliers,
    dualValue: finite(figures.dualValue),
    subgradientNorm: finite(figures.subgradientNorm),
    lowerBound: finite(figures.lowerBound),
    bestCost: finite(figures.bestCost),
    gap: finite(figures.gap),
    maxMismatch: finite(figures.maxMismatch),
    penalty: finite(figures.penalty),
  };
}

/**
 * False if the attempt is fenced out. `offset` counts the attempt's iterations before these, so that a retry
 * of a call whose commit did land stores nothing twice.
 */
export function appendIterations(
  database: Database,
  runId: string,
  attempt: number,
  iterations: Iteration[],
  offset: number,
): Promise<boolean> {
  return database.$transaction(async (tx) => {
    const run = await lockAttempt(tx, runId, attempt);
    if (!run) return false;
    const stored = await tx.runEvent.count({ where: { runId, attempt, kind: "ITERATION" } });
    const fresh = iterations.slice(Math.max(0, stored - offset));
    if (fresh.length > 0) await appendEvents(tx, run, fresh.map(toEvent));
    return true;
  });
}
