import { ID, Int, ObjectType } from "type-graphql";
import { ProblemType } from "../cases/problem-type.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

@ObjectType("Revision", { description: "One immutable state of a scenario's case." })
export class RevisionType {
  @Prop(() => ID, "Its id.") id!: string;

  @Maybe(
    () => Int,
    "Its place in the scenario's chain, from 1. Null for a study's variation, which branches off it.",
  )
  number?: number;

  @Prop(() => String, "The actor who made it.") author!: string;
  @Prop(() => Date, "When it was made.") createdAt!: Date;
  @Prop(() => String, "What changed, or why.") message!: string;
  @Prop(() => String, "SHA-256, in hex, of the case as compact JSON with sorted keys.") contentHash!: string;
  @Prop(() => [ProblemType], "What validation found odd but allowed.") warnings!: ProblemType[];
}
