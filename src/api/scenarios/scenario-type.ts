import { ID, ObjectType } from "type-graphql";
import type { Problem } from "../../model/validation/index.ts";
import type { Revision, Scenario } from "../../store/generated/client.ts";
import { ProblemType } from "../cases/problem-type.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { RevisionType } from "./revision-type.ts";

@ObjectType("Scenario", { description: "A case and its history: a chain of immutable revisions." })
export class ScenarioType {
  @Prop(() => ID, "Its id.") id!: string;
  @Prop(() => String, "The name that it is listed under.") name!: string;
  @Maybe(() => String, "Free text.") description?: string;
  @Prop(() => [String], "Its tags, sorted.") tags!: string[];
  @Prop(() => String, "The actor who created it.") createdBy!: string;
  @Prop(() => Date, "When it was created.") createdAt!: Date;
  @Prop(() => Date, "When it last changed.") updatedAt!: Date;
  @Maybe(() => Date, "When it was archived. An archived scenario keeps its runs and takes no new ones.")
  archivedAt?: Date;
}

@ObjectType({
  description: "The outcome of storing a case: either a revision, or problems and nothing stored.",
})
export class ScenarioChange {
  @Maybe(() => ScenarioType, "The scenario after the change; null if there are problems.")
  scenario?: Scenario;
  @Maybe(() => RevisionType, "The new revision; null if there are problems.") revision?: Revision;
  @Prop(() => [ProblemType], "Why nothing was stored; empty on success.") problems!: Problem[];
}
