import { InputType } from "type-graphql";
import { Maybe } from "../schema-parts/decorators.ts";

@InputType({ description: "Bounds on when an item was created." })
export abstract class TimeFilter {
  @Maybe(() => Date, "Created at or after this time.") createdFrom?: Date | null;
  @Maybe(() => Date, "Created before this time.") createdBefore?: Date | null;
}
