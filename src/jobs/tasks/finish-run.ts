import { finishRun, type RunOutcome } from "../../store/runs/finish-run.ts";
import { defineTask } from "../task-pool/task.ts";

export const finishRunTask = defineTask({
  module: import.meta.url,
  doing: "storing the result",
  work: async (
    { runId, attempt, outcome }: { runId: string; attempt: number; outcome: RunOutcome },
    { database },
  ) => finishRun(await database(), runId, attempt, outcome),
});
