import { Int, ObjectType } from "type-graphql";
import type { Problem } from "../../model/validation/index.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

@ObjectType("Problem", { description: "A fault in a case or file, or a warning about it." })
export class ProblemType implements Problem {
  @Prop(() => String, "A stable code, such as UNKNOWN_FIELD.") code!: string;
  @Prop(() => [String], "Keys and indices (from 0) from the top of the case file.") path!: Problem["path"];
  @Prop(() => String, "Where to look: the path as text, a line or a cell.") place!: string;
  @Maybe(() => String, "The name of the item at that place.") item?: string;
  @Prop(() => String, "The cause.") message!: string;
  @Maybe(() => Int, "How many records or findings it stands for; null for a single place.") count?: number;
}
