import type { Case } from "../../model/case.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import type { CheckedCase } from "../../store/revisions/insert-revision.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { createScenario, type NewScenario } from "../../store/scenarios/create-scenario.ts";
import { assertNewest, reviseScenario } from "../../store/scenarios/revise-scenario.ts";
import { catchingProblems } from "../cases/check-case.ts";
import type { Context } from "../context.ts";
import { checkText } from "../schema-parts/texts.ts";
import type { NewScenarioArgs, RevisionArgs } from "./scenario-args.ts";
import { filingOf } from "./scenario-args.ts";
import type { ScenarioChange } from "./scenario-type.ts";

export function storeNewScenario(
  { database, actor }: Context,
  args: NewScenarioArgs,
  build: () => Promise<Omit<NewScenario, "actor">>,
): Promise<ScenarioChange> {
  const filing = filingOf(args);
  return catchingProblems(async () => {
    const { id } = await createScenario(database, { ...(await build()), ...filing, actor: actor.name });
    return findRevision(database, id, 1);
  });
}

/** `change` gets a copy of the base's case that it may alter, and gives the default message. */
export function storeRevision(
  { database, actor }: Context,
  { scenarioId, baseRevision, message }: RevisionArgs,
  change: (draft: Case) => Promise<CheckedCase & { message: string }>,
): Promise<ScenarioChange> {
  checkText(message, "message");
  return catchingProblems(async () => {
    const { scenario, revision: base } = await findRevision(database, scenarioId);
    assertNewest(scenario, baseRevision);
    const changed = await change(await loadCase(database, base.id));
    const { number } = await reviseScenario(database, {
      ...changed,
      base,
      actor: actor.name,
      message: message ?? changed.message,
    });
    return findRevision(database, scenarioId, number);
  });
}
