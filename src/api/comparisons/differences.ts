import { isDeepStrictEqual } from "node:util";
import { Float, Int, ObjectType } from "type-graphql";
import { type Case, caseSchema } from "../../model/case.ts";
import { expand, type Series } from "../../model/series.ts";
import { type CaseField, fieldsOf, type Shape } from "../cases/field-shapes.ts";
import type { Fields } from "../cases/from-input.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";

type DifferenceKind = "ADDED" | "REMOVED" | "CHANGED" | "REORDERED";

const DifferenceKindEnum = defineEnum<DifferenceKind>("DifferenceKind", "How a field or item differs.", {
  ADDED: "Only the second has it.",
  REMOVED: "Only the first has it.",
  CHANGED: "Its value differs.",
  REORDERED: "The items that both lists hold come in another order.",
});

@ObjectType({ description: "One field or item in which two cases, or two runs' options, differ." })
export class Difference {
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

function numbersOf(value: unknown): number[] | undefined {
  const values = Array.isArray(value) ? value : [value];
  return values.every((each) => typeof each === "number") ? values : undefined;
}

export function compareValues(path: string[], before: unknown, after: unknown): Difference[] {
  if (isDeepStrictEqual(before, after)) return [];
  return [
    {
      kind: before === undefined ? "ADDED" : after === undefined ? "REMOVED" : "CHANGED",
      path,
      before: JSON.stringify(before),
      after: JSON.stringify(after),
      beforeValues: numbersOf(before),
      afterValues: numbersOf(after),
    },
  ];
}

export function compareRecords(path: string[], before: Fields, after: Fields): Difference[] {
  const [first, second] = [before, after].map((record) => new Map(Object.entries(record)));
  const keys = new Set([...first.keys(), ...second.keys()]);
  return [...keys].flatMap((key) => compareValues([...path, key], first.get(key), second.get(key)));
}

/** An item's identity in its list: its name, its two ends, or else its place. */
export function labelOf(item: { name?: unknown; from?: unknown; to?: unknown }, index: number): string {
  return String(item.name ?? (item.from === undefined ? index + 1 : `${item.from} → ${item.to}`));
}

/** Items are matched by name, so that one insertion does not show as a change of all that follow. */
export function compareCases(before: Case, after: Case): Difference[] {
  const periodCount = Math.max(before.horizon.periods, after.horizon.periods);

  function compareItems(path: string[], fields: CaseField[], first?: Fields, second?: Fields): Difference[] {
    if (!first || !second) return compareValues(path, first, second);
    return fields.flatMap(({ key, shape }) => compareField([...path, key], shape, first[key], second[key]));
  }

  function compareLists(path: string[], fields: CaseField[], lists: (Fields[] | undefined)[]): Difference[] {
    const [first, second] = lists.map((list) => new Map(list?.map((item, i) => [labelOf(item, i), item])));
    const [firstOrder, secondOrder] = [first, second].map((list) =>
      [...list.keys()].filter((label) => first.has(label) && second.has(label)),
    );
    return [
      ...compareValues(path, firstOrder, secondOrder).map((found): Difference => ({
        ...found,
        kind: "REORDERED",
      })),
      ...[...new Set([...first.keys(), ...second.keys()])].flatMap((label) =>
        compareItems([...path, label], fields, first.get(label), second.get(label)),
      ),
    ];
  }

  function compareField(path: string[], shape: Shape, first: unknown, second: unknown): Difference[] {
    if (shape.kind === "item")
      return compareItems(path, fieldsOf(shape.schema), first as Fields, second as Fields);
    if (shape.kind === "items")
      return compareLists(path, fieldsOf(shape.schema), [first, second] as Fields[][]);
    if (shape.kind === "waterValues") return compareRecords(path, first as Fields, second as Fields);
    const [found] = compareValues(path, first, second);
    if (shape.kind !== "series" || found?.kind !== "CHANGED") return found ? [found] : [];
    const [was, is] = [first, second].map((series) => expand(series as Series, periodCount));
    const periods = was.flatMap((value, t) => (value === is[t] ? [] : [t + 1]));
    return periods.length > 0 ? [{ ...found, periods }] : [];
  }

  return compareItems([], fieldsOf(caseSchema), before, after);
}
