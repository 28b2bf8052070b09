import { Args, Authorized, Ctx, ID, Int, Mutation, Resolver } from "type-graphql";
import { createScenarioTask } from "../../jobs/tasks/store-case.ts";
import { caseSchema } from "../../model/case.ts";
import type { Problem } from "../../model/validation/index.ts";
import { applyPatch, type Fields } from "../../planning/edits/patch.ts";
import type { Scenario } from "../../store/generated/client.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { inFileForm } from "../cases/from-input.ts";
import { CaseInput } from "../cases/item-types.ts";
import type { Context } from "../context.ts";
import { type EditInput, ScenarioEdit, toEdits } from "../edits/scenario-edit.ts";
import { badInput } from "../errors.ts";
import { FILE_COST, plus } from "../schema-parts/costs.ts";
import { MaybeParam, Param } from "../schema-parts/decorators.ts";
import { filingOf, NewScenarioArgs, RevisionArgs } from "./scenario-args.ts";
import { ScenarioChange, ScenarioType } from "./scenario-type.ts";
import { storeNewScenario, storeRevision } from "./store-case.ts";

const complexity = plus(FILE_COST);

@Resolver()
export class CaseMutations {
  @Authorized("OPERATOR")
  @Mutation(() => ScenarioType, {
    description:
      "Makes a scenario from JSON. Fails with INVALID_CASE and `extensions.problems` if it is not valid.",
    complexity,
  })
  async importScenario(
    @Ctx() { actor, offload }: Context,
    @Param("document", () => String, "A case file or a pglib-uc instance.") document: string,
    @MaybeParam("name", () => String, "The new scenario's name. By default that of its case.")
    name?: string | null,
  ): Promise<Scenario> {
    const filing = filingOf({ name });
    const options = { name: filing.name };
    return offload(createScenarioTask, { caseFile: document, options, ...filing, actor: actor.name });
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, { description: "Makes a scenario from typed input.", complexity })
  createScenario(
    @Ctx() context: Context,
    @Param("case", () => CaseInput, "Its case.") input: Fields,
    @Args(() => NewScenarioArgs) args: NewScenarioArgs,
  ): Promise<ScenarioChange> {
    return storeNewScenario(context, args, () => ({
      draft: applyPatch(caseSchema, inFileForm(caseSchema, input), { formatVersion: 1 }),
      action: "CREATE_SCENARIO",
      message: "Created",
    }));
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioType, {
    description: "Makes a scenario with the case of another's revision.",
    complexity,
  })
  async cloneScenario(
    @Ctx() { database, actor, offload }: Context,
    @Param("id", () => ID, "The scenario to copy.") id: string,
    @MaybeParam("revision", () => Int, "The revision to copy. By default the newest.")
    number: number | null | undefined,
    @Args(() => NewScenarioArgs) args: NewScenarioArgs,
  ): Promise<Scenario> {
    const filing = filingOf(args);
    const { scenario, revision } = await findRevision(database, id, number);
    return offload(createScenarioTask, {
      ...filing,
      copyOf: revision.id,
      warnings: revision.warnings as unknown as Problem[],
      actor: actor.name,
      action: "CLONE_SCENARIO",
      message: `Cloned from revision ${revision.number} of "${scenario.name}"`,
      parentId: revision.id,
    });
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description: "Applies edits in order as one revision: all of them or none.",
    complexity,
  })
  editScenario(
    @Ctx() context: Context,
    @Args(() => RevisionArgs) args: RevisionArgs,
    @Param("edits", () => [ScenarioEdit], "The steps. The case is validated after the last.")
    edits: EditInput[],
  ): Promise<ScenarioChange> {
    if (edits.length === 0) badInput("Give at least one edit.");
    return storeRevision(context, args, (baseId) => ({ baseId, edits: toEdits(edits) }));
  }
}
