import type { CaseSource } from "../../jobs/tasks/make-case.ts";
import { createScenarioTask, reviseScenarioTask, type ScenarioFields } from "../../jobs/tasks/store-case.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { assertNewest } from "../../store/scenarios/revise-scenario.ts";
import { catchingProblems } from "../cases/check-case.ts";
import type { Context } from "../context.ts";
import { checkText } from "../schema-parts/texts.ts";
import type { NewScenarioArgs, RevisionArgs } from "./scenario-args.ts";
import { filingOf } from "./scenario-args.ts";
import type { ScenarioChange } from "./scenario-type.ts";

type Awaitable<T> = T | Promise<T>;

export function storeNewScenario(
  { database, actor, offload }: Context,
  args: NewScenarioArgs,
  describe: () => Awaitable<CaseSource & Omit<ScenarioFields, "actor">>,
): Promise<ScenarioChange> {
  const filing = filingOf(args);
  return catchingProblems(async () => {
    const { id } = await offload(createScenarioTask, { ...(await describe()), ...filing, actor: actor.name });
    return findRevision(database, id, 1);
  });
}

/** `describe` gets the id of the base revision, and may give the default message. */
export function storeRevision(
  { database, actor, offload }: Context,
  { scenarioId, baseRevision, message }: RevisionArgs,
  describe: (baseId: string) => Awaitable<CaseSource & { message?: string }>,
): Promise<ScenarioChange> {
  checkText(message, "message");
  return catchingProblems(async () => {
    const { scenario, revision: base } = await findRevision(database, scenarioId);
    assertNewest(scenario, baseRevision);
    const source = await describe(base.id);
    const number = await offload(reviseScenarioTask, {
      ...source,
      base,
      actor: actor.name,
      message: message ?? source.message,
    });
    return findRevision(database, scenarioId, number);
  });
}
