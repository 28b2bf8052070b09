import { isDeepStrictEqual } from "node:util";
import { type Case, caseSchema } from "../../model/case.ts";
import { expand, type Series } from "../../model/series.ts";
import type { Fields } from "../edits/patch.ts";
import { type CaseField, fieldsOf, type Shape } from "../field-shapes.ts";

/** One field or item in which two cases differ. */
export interface Difference {
  kind: "ADDED" | "REMOVED" | "CHANGED" | "REORDERED";
  /** Fields and item names from the top, as ["reservoirs", "Furnas", "inflowM3s"]. */
  path: string[];
  /** As JSON text. */
  before?: string;
  after?: string;
  /** Where the value is a number or numbers. */
  beforeValues?: number[];
  afterValues?: number[];
  /** For a series that both have: the periods, from 1, in which it differs. */
  periods?: number[];
}

function numbersOf(value: unknown): number[] | undefined {
  const values = Array.isArray(value) ? value : [value];
  return values.every((each) => typeof each === "number") ? values : undefined;
}

function compareValues(path: string[], before: unknown, after: unknown): Difference[] {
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

/** An item's identity in its list: its name, its bus, its two ends, or else its place. A limit's terms may repeat a name. */
function byLabel(items: Fields[] = []): Map<string, Fields> {
  const labelled = new Map<string, Fields>();
  items.forEach((item, index) => {
    const { quantity, name, bus, from, to } = item;
    const own = String(name ?? bus ?? (from === undefined ? index + 1 : `${from} → ${to}`));
    const label = quantity === undefined ? own : `${quantity} ${own}`;
    labelled.set(labelled.has(label) ? `${label} (${index + 1})` : label, item);
  });
  return labelled;
}

/** Items are matched by name, so that one insertion does not show as a change of all that follow. */
export function compareCases(before: Case, after: Case): Difference[] {
  const periodCount = Math.max(before.horizon.periods, after.horizon.periods);

  function compareItems(path: string[], fields: CaseField[], first?: Fields, second?: Fields): Difference[] {
    if (!first || !second) return compareValues(path, first, second);
    return fields.flatMap(({ key, shape }) => compareField([...path, key], shape, first[key], second[key]));
  }

  function compareLists(path: string[], fields: CaseField[], lists: (Fields[] | undefined)[]): Difference[] {
    const [first, second] = lists.map((list) => byLabel(list));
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
