import { ArgsType, ID, Int } from "type-graphql";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { checkLabel, checkTags } from "../schema-parts/texts.ts";

@ArgsType()
export class NewScenarioArgs {
  @Maybe(() => String, "The new scenario's name. By default that of its case.") name?: string | null;
  @Maybe(() => [String], "The new scenario's tags.") tags?: string[] | null;
}

export function filingOf({ name, tags }: NewScenarioArgs): { name?: string; tags: string[] } {
  return { name: checkLabel(name, "name"), tags: checkTags(tags) };
}

@ArgsType()
export class RevisionArgs {
  @Prop(() => ID, "The scenario to change.") scenarioId!: string;

  @Prop(
    () => Int,
    "The number of the revision that the change was made from. If it is not the newest: CONFLICT.",
  )
  baseRevision!: number;

  @Maybe(() => String, "Why the change is made. By default a summary of it.") message?: string | null;
}
