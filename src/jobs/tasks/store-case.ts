import type { CheckedCase } from "../../store/revisions/insert-revision.ts";
import { createScenario, type NewScenario } from "../../store/scenarios/create-scenario.ts";
import { type Change, reviseScenario } from "../../store/scenarios/revise-scenario.ts";
import { defineTask } from "../task-pool/task.ts";
import { type CaseSource, makeCase } from "./make-case.ts";

// One process makes a case and stores it. To hash a large one and encode its rows takes as long as to read it.

export type ScenarioFields = Omit<NewScenario, keyof CheckedCase>;

/** The message is by default the summary of the change. */
type RevisionFields = Pick<Change, "base" | "actor"> & { message?: string };

export const createScenarioTask = defineTask({
  module: import.meta.url,
  doing: "making and storing the case",
  readsUpload: true,
  async work(input: CaseSource & ScenarioFields, tools) {
    const made = await makeCase(input, tools);
    return createScenario(await tools.database(), { message: made.summary, ...input, ...made });
  },
});

export const reviseScenarioTask = defineTask({
  module: import.meta.url,
  doing: "making and storing the revision",
  readsUpload: true,
  async work(input: CaseSource & RevisionFields, tools) {
    const made = await makeCase(input, tools);
    const { base, actor, message = made.summary ?? "Edited" } = input;
    const { number } = await reviseScenario(await tools.database(), { ...made, base, actor, message });
    return number;
  },
});
