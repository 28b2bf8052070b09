import { compareCases } from "../../planning/comparing/cases.ts";
import {
  compareSchedules,
  type ComparisonOptions,
  type DispatchQuantity,
} from "../../planning/comparing/schedules.ts";
import { explainPrices, explainSpill, explainUnit } from "../../planning/index.ts";
import { defineTask } from "../task-pool/task.ts";
import { storedCase, storedRun, type StoredRun } from "./stored-run.ts";

// Planning that reads a whole stored case or schedule.

export const compareCasesTask = defineTask({
  module: import.meta.url,
  doing: "comparing the cases",
  work: async ({ beforeId, afterId }: { beforeId: string; afterId: string }, tools) =>
    compareCases(await storedCase(beforeId, tools), await storedCase(afterId, tools)),
});

interface Comparison extends Omit<ComparisonOptions, "cases"> {
  runs: StoredRun[];
  quantities?: DispatchQuantity[] | null;
}

export const compareSchedulesTask = defineTask({
  module: import.meta.url,
  doing: "comparing the schedules",
  async work({ runs, quantities, ...options }: Comparison, tools) {
    const [first, before] = await storedRun(runs[0], tools);
    const [second, after] = await storedRun(runs[1], tools);
    return compareSchedules(before, after, quantities, { ...options, cases: [first, second] });
  },
});

export const explainPricesTask = defineTask({
  module: import.meta.url,
  doing: "explaining the prices",
  work: async ({ period, ...run }: StoredRun & { period: number }, tools) =>
    explainPrices(...(await storedRun(run, tools)), period),
});

export const explainUnitTask = defineTask({
  module: import.meta.url,
  doing: "explaining the unit's dispatch",
  work: async ({ name, ...run }: StoredRun & { name: string }, tools) =>
    explainUnit(...(await storedRun(run, tools)), name),
});

export const explainSpillTask = defineTask({
  module: import.meta.url,
  doing: "explaining the spill",
  work: async ({ name, ...run }: StoredRun & { name: string }, tools) =>
    explainSpill(...(await storedRun(run, tools)), name),
});
