import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { CaseError, validateCase } from "../../model/validation/index.ts";
import { compareSchedules, type DispatchQuantity } from "../../planning/comparing/schedules.ts";
import { explainPrices, explainSpill, explainUnit, type Roll } from "../../planning/index.ts";
import { applyRoll } from "../../planning/rolling/roll.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { loadSchedule } from "../../store/schedules/load-schedules.ts";
import { defineTask, type TaskTools } from "../task-pool/task.ts";

// Planning that reads a whole stored schedule.

interface StoredRun {
  runId: string;
  revisionId: string;
}

async function load({ runId, revisionId }: StoredRun, { database }: TaskTools): Promise<[Case, Schedule]> {
  return [await loadCase(await database(), revisionId), await loadSchedule(await database(), runId)];
}

export const rollTask = defineTask({
  module: import.meta.url,
  doing: "rolling the case on",
  async work({ roll, ...run }: StoredRun & { roll: Roll }, tools) {
    const { draft, isExtended } = applyRoll(...(await load(run, tools)), roll);
    const { case: valid, problems, warnings } = validateCase(draft);
    if (!valid) throw new CaseError(problems);
    return { case: valid, warnings, isExtended };
  },
});

interface Comparison {
  runIds: [string, string];
  quantities?: DispatchQuantity[] | null;
}

export const compareSchedulesTask = defineTask({
  module: import.meta.url,
  doing: "comparing the schedules",
  async work({ runIds: [first, second], quantities }: Comparison, { database }) {
    const store = await database();
    return compareSchedules(await loadSchedule(store, first), await loadSchedule(store, second), quantities);
  },
});

export const explainPricesTask = defineTask({
  module: import.meta.url,
  doing: "explaining the prices",
  work: async ({ period, ...run }: StoredRun & { period: number }, tools) =>
    explainPrices(...(await load(run, tools)), period),
});

export const explainUnitTask = defineTask({
  module: import.meta.url,
  doing: "explaining the unit's dispatch",
  work: async ({ name, ...run }: StoredRun & { name: string }, tools) =>
    explainUnit(...(await load(run, tools)), name),
});

export const explainSpillTask = defineTask({
  module: import.meta.url,
  doing: "explaining the spill",
  work: async ({ name, ...run }: StoredRun & { name: string }, tools) =>
    explainSpill(...(await load(run, tools)), name),
});
