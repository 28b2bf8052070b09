import { Authorized, Ctx, ID, Mutation, Resolver } from "type-graphql";
import type { Scenario } from "../../store/generated/client.ts";
import { updateScenario } from "../../store/scenarios/update-scenario.ts";
import type { Context } from "../context.ts";
import { MaybeParam, Param } from "../schema-parts/decorators.ts";
import { changeTags, checkLabel, checkText } from "../schema-parts/texts.ts";
import { ScenarioType } from "./scenario-type.ts";

const ScenarioId = (): ParameterDecorator => Param("id", () => ID, "The scenario's id.");

@Resolver()
export class FilingMutations {
  @Authorized("OPERATOR")
  @Mutation(() => ScenarioType, { description: "Renames or describes a scenario. Its case stays as it is." })
  updateScenario(
    @Ctx() { database, actor }: Context,
    @ScenarioId() id: string,
    @MaybeParam("name", () => String, "The new name.") name?: string | null,
    @MaybeParam("description", () => String, "The new description; null removes it.")
    description?: string | null,
  ): Promise<Scenario> {
    const data = { name: checkLabel(name, "name"), description: checkText(description, "description") };
    return updateScenario(database, { id, actor: actor.name, action: "UPDATE_SCENARIO" }, (current) => ({
      data,
      summary: `Set ${JSON.stringify(data)} on "${current.name}"`,
    }));
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioType, { description: "Adds and removes tags." })
  tagScenario(
    @Ctx() { database, actor }: Context,
    @ScenarioId() id: string,
    @Param("add", () => [String], "Tags to add.", []) add: string[],
    @Param("remove", () => [String], "Tags to remove.", []) remove: string[],
  ): Promise<Scenario> {
    return updateScenario(database, { id, actor: actor.name, action: "TAG_SCENARIO" }, (current) => {
      const tags = changeTags(current.tags, add, remove);
      return {
        data: { tags },
        summary: `Tags of "${current.name}": ${JSON.stringify(current.tags)} to ${JSON.stringify(tags)}`,
      };
    });
  }

  @Authorized("ADMIN")
  @Mutation(() => ScenarioType, {
    description: "Hides a scenario from the list and closes it to edits and runs. Its runs stay.",
  })
  archiveScenario(@Ctx() { database, actor }: Context, @ScenarioId() id: string): Promise<Scenario> {
    return updateScenario(database, { id, actor: actor.name, action: "ARCHIVE_SCENARIO" }, (current) => ({
      data: { archivedAt: current.archivedAt ?? new Date() },
      summary: `Archived "${current.name}"`,
    }));
  }

  @Authorized("ADMIN")
  @Mutation(() => ScenarioType, { description: "Takes a scenario out of the archive." })
  restoreScenario(@Ctx() { database, actor }: Context, @ScenarioId() id: string): Promise<Scenario> {
    return updateScenario(database, { id, actor: actor.name, action: "RESTORE_SCENARIO" }, (current) => ({
      data: { archivedAt: null },
      summary: `Restored "${current.name}"`,
    }));
  }
}
