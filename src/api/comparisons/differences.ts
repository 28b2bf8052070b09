import { Float, Int, ObjectType } from "type-graphql";
import type { Difference as CaseDifference } from "../../planning/comparing/cases.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";

type DifferenceKind = CaseDifference["kind"];

const DifferenceKindEnum = defineEnum<DifferenceKind>("DifferenceKind", "How a field or item differs.", {
  ADDED: "Only the second has it.",
  REMOVED: "Only the first has it.",
  CHANGED: "Its value differs.",
  REORDERED: "The items that both lists hold come in another order.",
});

@ObjectType({ description: "One field or item in which two cases, or two runs' options, differ." })
export class Difference implements CaseDifference {
  @Prop(() => DifferenceKindEnum, "How it differs.") kind!: DifferenceKind;

  @Prop(
    () => [String],
    'Fields and item names from the top, as ["reservoirs", "Furnas", "inflowM3s"]. Items with no name count from 1.',
  )
  path!: string[];

  @Maybe(() => String, "The first value, as JSON text.") before?: string;
  @Maybe(() => String, "The second value, as JSON text.") after?: string;
  @Maybe(() => [Float], "The first value if it is a number or numbers, in the field's own unit.")
  beforeValues?: number[];
  @Maybe(() => [Float], "The second value if it is a number or numbers, in the field's own unit.")
  afterValues?: number[];
  @Maybe(() => [Int], "For a series that both have: the periods, from 1, in which it differs.")
  periods?: number[];
}
