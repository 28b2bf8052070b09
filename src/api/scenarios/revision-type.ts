import { ID, Int, ObjectType, Root } from "type-graphql";
import { groupProblems, type Problem } from "../../model/validation/index.ts";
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

  @Prop(
    () => [ProblemType],
    "The warnings, one for each code: the first of its kind, which counts the others.",
  )
  warningsByKind(@Root() { warnings }: { warnings: Problem[] }): Problem[] {
    return groupProblems(warnings);
  }

  @Prop(
    () => [ProblemType],
    "Each kind of record that the import of a deck skipped or approximated, with its count. Edits, clones and rolls keep the list.",
  )
  importNotes!: ProblemType[];
}
