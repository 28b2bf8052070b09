import highsModule, { type Highs } from "highs";
import type { Case } from "../../../src/model/case.ts";
import { formulate } from "./formulation.ts";

const loadHighs = highsModule as unknown as () => Promise<Highs>;
let loading: Promise<Highs> | undefined;

export interface MilpLimits {
  timeLimitSeconds: number;
  /** HiGHS stops once cost − bound is at most this. */
  absoluteGap: number;
}

/** What is known so far; each report holds only what it adds. */
export interface MilpReport {
  rows?: number;
  columns?: number;
  cost?: number;
  bound?: number;
  outcome?: string;
}

/** Solves the case as one MILP, with HiGHS's own settings but for the limits. */
export async function solveMilp(
  source: Case,
  { timeLimitSeconds, absoluteGap }: MilpLimits,
  report: (news: MilpReport) => void = () => {},
): Promise<MilpReport> {
  const highs = await (loading ??= loadHighs());
  const { callbackType, modelStatus } = highs.constants;
  const { program, constant } = formulate(source);
  const data = program.data();
  report({ rows: data.numRows, columns: data.numCols });
  const total = (objective?: number): number | undefined =>
    Number.isFinite(objective) ? objective! + constant : undefined;

  const model = highs.createModel(data);
  model.options.set({
    output_flag: false,
    time_limit: timeLimitSeconds,
    mip_rel_gap: 0,
    mip_abs_gap: absoluteGap,
  });
  let lastBound: number | undefined;
  model.run({
    [callbackType.mipImprovingSolution]({ data }) {
      report({ cost: total(data.objective_function_value) });
    },
    [callbackType.mipInterrupt]({ data }) {
      const bound = total(data.mip_dual_bound);
      if (bound !== lastBound) report({ bound: (lastBound = bound) });
    },
  });
  const status = model.getModelStatus();
  const outcomes: Record<number, string> = {
    [modelStatus.optimal]: "gap reached",
    [modelStatus.timeLimit]: "timed out",
    [modelStatus.infeasible]: "infeasible",
  };
  const info = (name: string): number => Number(model.raw.getInfoValue(name).value);
  const feasible = info("primal_solution_status") === 2;
  const result = {
    outcome: outcomes[status] ?? `ended with HiGHS status ${status}`,
    cost: feasible ? total(model.getObjectiveValue()) : undefined,
    bound: total(info("mip_dual_bound")),
  };
  model.dispose();
  return result;
}
