import type { Iteration, Stage, StageReport, StageStopReason, StepKind } from "../model/solve-result.ts";
import type { Control } from "./control.ts";

export type SolveListener = (iteration: Iteration) => void;

type Details = Partial<Pick<Iteration, "dualValue" | "subgradientNorm" | "maxMismatch" | "penalty">> & {
  /** A function, because nobody may be listening. */
  multipliers?: () => Iteration["multipliers"];
};

export function gapOf({ cost, operatingCost }: NonNullable<Progress["best"]>, bound: number): number {
  return operatingCost > 0 ? Math.max(0, cost.total - bound) / operatingCost : 0;
}

/** Numbers the iterations, tells the listener, and keeps each stage's account. */
export class Progress {
  lowerBound?: number;
  best?: { cost: { total: number }; operatingCost: number };
  private readonly reports = new Map<Stage, StageReport>();
  private current?: StageReport;
  private chargedSeconds = 0;

  constructor(
    private readonly control: Control,
    private readonly listener?: SolveListener,
  ) {}

  get stages(): StageReport[] {
    return [...this.reports.values()];
  }

  /** Stages may nest: time goes to the innermost. A stage that throws is left as INTERRUPTED. */
  async during(stage: Stage, work: () => Promise<StageStopReason>): Promise<StageStopReason> {
    const outer = this.current;
    const report = this.reports.get(stage) ?? { stage, iterations: 0, seconds: 0, stopReason: "INTERRUPTED" };
    this.reports.set(stage, report);
    if (outer) this.charge();
    this.current = report;
    report.stopReason = "INTERRUPTED";
    try {
      return (report.stopReason = await work());
    } finally {
      this.charge();
      this.current = outer;
    }
  }

  raiseBound(bound: number): void {
    if (Number.isFinite(bound)) this.lowerBound = Math.max(bound, this.lowerBound ?? -Infinity);
  }

  step(step: StepKind, { multipliers, ...details }: Details = {}): void {
    const report = this.current!;
    const { best, lowerBound } = this;
    const bestCost = best?.cost.total;
    report.iterations++;
    this.listener?.({
      stage: report.stage,
      iteration: report.iterations,
      step,
      elapsedSeconds: this.control.elapsedSeconds,
      ...details,
      // A schedule may lean on the feasibility tolerance and so cost a hair less than the bound.
      lowerBound: lowerBound === undefined ? undefined : Math.min(lowerBound, bestCost ?? Infinity),
      bestCost,
      gap: best && lowerBound !== undefined ? gapOf(best, lowerBound) : undefined,
      multipliers: multipliers?.() ?? [],
    });
  }

  private charge(): void {
    const now = this.control.elapsedSeconds;
    this.current!.seconds += now - this.chargedSeconds;
    this.chargedSeconds = now;
  }
}
