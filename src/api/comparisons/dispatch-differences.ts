import { Float, Int, ObjectType } from "type-graphql";
import { DISPATCH_QUANTITIES, type DispatchQuantity } from "../../planning/comparing/schedules.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";

export const DispatchQuantityEnum = defineEnum(
  "DispatchQuantity",
  "A series of a schedule.",
  DISPATCH_QUANTITIES,
);

@ObjectType({
  description: "A series in which two schedules differ by more than 0.001. Periods are matched by number.",
})
export class DispatchDifference {
  @Prop(() => DispatchQuantityEnum, "Which series.") quantity!: DispatchQuantity;
  @Prop(() => String, "Whose series.") name!: string;
  @Prop(() => [Int], "The periods, from 1, in which it differs.") periods!: number[];
  @Prop(() => Float, "The largest difference, in the quantity's own unit. A missing value counts as 0.")
  maxDifference!: number;
  @Maybe(() => [Float], "The first run's values, in the quantity's own unit; null if it lacks the item.")
  before?: number[];
  @Maybe(() => [Float], "The second run's values, in the quantity's own unit; null if it lacks the item.")
  after?: number[];
}
