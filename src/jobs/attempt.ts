import type { Logger } from "pino";
import type { Iteration, SolveResult } from "../model/solve-result.ts";
import { type Database, isUnavailable } from "../store/database/index.ts";
import { appendIterations } from "../store/runs/append-iterations.ts";
import type { RunOutcome } from "../store/runs/finish-run.ts";
import { heartbeat } from "../store/runs/heartbeat.ts";
import { loadRunInputs } from "../store/runs/load-run-inputs.ts";
import type { Release } from "../store/runs/release-run.ts";
import type { OutcomeWriter } from "./outcome-writer.ts";
import { persist } from "./persist.ts";
import { repeat } from "./repeat.ts";
import { requeueRun } from "./requeue-run.ts";
import type { SolveEnding, SolverProcess } from "./solver-process/index.ts";

/** The heartbeat also reads the cancel flag, so this bounds how long a cancel goes unseen. */
const HEARTBEAT_MS = 400;
/** How long a solver that is stuck in one call gets, after a cancel and after its time limit. */
const CANCEL_GRACE_MS = { withSchedule: 15_000, withNothingToLose: 1000 };
const TIME_LIMIT_GRACE_MS = 120_000;
const ITERATIONS_PER_WRITE = 25;

export interface AttemptReport {
  ending: "finished" | "failed" | "lost" | "handed_back" | "taken_over";
  result?: SolveResult;
}

export interface AttemptContext {
  database: Database;
  /** With a deadline well inside the lease, so that one dead connection does not cost the run. */
  heartbeats: Database;
  writeOutcome: OutcomeWriter;
  solver: SolverProcess;
  threads: number;
  log: Logger;
}

/** One worker's turn at a run, from loading its case to storing how it ended. */
export class Attempt {
  private readonly unwritten: Iteration[] = [];
  private writtenCount = 0;
  private writing: Promise<void> = Promise.resolve();
  private writeError?: unknown;
  private solving = false;
  private hasSchedule = false;
  private cancelRequested = false;
  private readonly killTimers: NodeJS.Timeout[] = [];
  /** Why this worker has stopped the solver, if it has. */
  private interruption?: "handed_back" | "taken_over" | "stuck" | "write_failed";

  constructor(
    private readonly context: AttemptContext,
    private readonly runId: string,
    private readonly attempt: number,
  ) {}

  async run(): Promise<AttemptReport> {
    const { log } = this.context;
    const stopHeartbeat = repeat(
      HEARTBEAT_MS,
      () => this.beat(),
      (err) => log.debug({ err }, "heartbeat failed"),
    );
    try {
      return await this.store(await this.solve());
    } catch (err) {
      // Only a shutdown gives up on the database. The lease then returns the run to the queue.
      if (isUnavailable(err)) return { ending: "lost" };
      log.error({ err }, "run failed in the worker");
      const message = "The worker could not load the run or store its result. The worker's log says why.";
      return await this.finish({ failure: { code: "INTERNAL_ERROR", message } });
    } finally {
      await stopHeartbeat();
    }
  }

  /** Returns the run to the queue at no cost to its attempts. A result already in hand is still stored. */
  handBack(): void {
    this.interrupt("handed_back");
  }

  private async solve(): Promise<SolveEnding | undefined> {
    const { database, solver, threads } = this.context;
    const { settings, initialMultipliers, ...inputs } = await this.persist(() =>
      loadRunInputs(database, this.runId),
    );
    if (this.interruption || this.cancelRequested) return undefined;

    this.solving = true;
    const request = { case: inputs.case, options: { ...settings, initialMultipliers, threads } };
    const solved = solver.solve(request, (iteration) => this.record(iteration));
    this.context.log.info({ solverPid: solver.pid }, "solve started");
    this.killAfter(settings.timeLimitSeconds * 1000 + TIME_LIMIT_GRACE_MS);
    const ending = await solved;
    this.solving = false;
    this.killTimers.forEach(clearTimeout);

    await this.writing;
    if (this.writeError) throw this.writeError;
    return ending;
  }

  private async store(ending: SolveEnding | undefined): Promise<AttemptReport> {
    if (ending?.kind === "result") return this.finish({ result: ending.result });
    if (this.interruption === "stuck") {
      const message = "The solver did not stop when it was due to, and was ended.";
      return this.finish({ failure: { code: "SOLVER_ERROR", message } });
    }
    if (!ending || this.interruption) return this.release({ lost: false, reason: "Its worker stopped." });
    this.context.log.error({ detail: ending.detail }, ending.message);
    if (ending.kind === "error")
      return this.finish({ failure: { code: "SOLVER_ERROR", message: ending.message } });
    return this.release({
      lost: true,
      reason: ending.message,
      code: ending.outOfMemory ? "OUT_OF_MEMORY" : "WORKER_LOST",
    });
  }

  private async finish(outcome: RunOutcome): Promise<AttemptReport> {
    const stored = await this.persist(() => this.context.writeOutcome(this.runId, this.attempt, outcome));
    if (!stored) return { ending: "taken_over" };
    return "result" in outcome ? { ending: "finished", result: outcome.result } : { ending: "failed" };
  }

  private async release(release: Omit<Release, "maxLostAttempts">): Promise<AttemptReport> {
    const status = await this.persist(() =>
      this.context.database.$transaction((tx) => requeueRun(tx, this.runId, this.attempt, release)),
    );
    if (!status) return { ending: "taken_over" };
    if (status === "CANCELLED") return { ending: "finished" };
    return { ending: release.lost ? "lost" : "handed_back" };
  }

  private async beat(): Promise<void> {
    const run = await heartbeat(this.context.heartbeats, this.runId, this.attempt);
    if (!run) return this.interrupt("taken_over");
    if (!run.cancelRequested || this.cancelRequested) return;
    this.cancelRequested = true;
    if (!this.solving) return;
    this.context.solver.cancel();
    this.killAfter(this.hasSchedule ? CANCEL_GRACE_MS.withSchedule : CANCEL_GRACE_MS.withNothingToLose);
  }

  /** Iterations that arrive during a write share the next one. */
  private record(iteration: Iteration): void {
    this.unwritten.push(iteration);
    this.hasSchedule ||= Number.isFinite(iteration.bestCost);
    this.writing = this.writing
      .then(() => this.writeIterations())
      .catch((error: unknown) => {
        this.writeError = error;
        this.interrupt("write_failed");
      });
  }

  private async writeIterations(): Promise<void> {
    const batch = this.unwritten.splice(0, ITERATIONS_PER_WRITE);
    if (batch.length === 0 || this.writeError || this.interruption === "taken_over") return;
    const { database } = this.context;
    const stored = await this.persist(() =>
      appendIterations(database, this.runId, this.attempt, batch, this.writtenCount),
    );
    if (stored) this.writtenCount += batch.length;
    else this.interrupt("taken_over");
  }

  private killAfter(delayMs: number): void {
    this.killTimers.push(setTimeout(() => this.interrupt("stuck"), delayMs));
  }

  private interrupt(reason: NonNullable<Attempt["interruption"]>): void {
    this.interruption = reason;
    if (this.solving) this.context.solver.kill();
  }

  private persist<T>(operation: () => Promise<T>): Promise<T> {
    return persist(operation, () => this.interruption !== "handed_back");
  }
}
