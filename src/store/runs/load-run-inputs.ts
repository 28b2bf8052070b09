import type { Case } from "../../model/case.ts";
import { type SolveSettings, solveSettingsSchema } from "../../model/solve-options.ts";
import { multiplierKinds, type MultiplierSeries } from "../../model/solve-result.ts";
import type { Transaction } from "../database/index.ts";
import { notFound } from "../errors.ts";
import { unpackMultipliers } from "../events/multiplier-rows.ts";
import { loadCase } from "../revisions/load-cases.ts";

export interface RunInputs {
  case: Case;
  settings: SolveSettings;
  initialMultipliers?: MultiplierSeries[];
}

export async function loadRunInputs(tx: Transaction, runId: string): Promise<RunInputs> {
  const run = (await tx.run.findUnique({ where: { id: runId } })) ?? notFound("run", runId);
  const inputs = {
    case: await loadCase(tx, run.revisionId),
    settings: solveSettingsSchema.parse(run.settings),
  };
  if (run.startFromRunId === null) return inputs;
  const rows = await tx.multiplierSet.findMany({
    where: { runId: run.startFromRunId, event: { kind: "FINISHED" } },
  });
  const inFixedOrder = multiplierKinds.flatMap((kind) => rows.filter((row) => row.kind === kind));
  return { ...inputs, initialMultipliers: inFixedOrder.flatMap(unpackMultipliers) };
}
