import type { z } from "zod";
import { fieldsOf, isReplacedWhole, type Shape } from "../field-shapes.ts";

export type Fields = Record<string, unknown>;

/** Changes to an item, in the case file's form: a field left out stays, and null removes it. */
export type Patch<T> = {
  [K in keyof T]?:
    (NonNullable<T[K]> extends unknown[] | string | number | boolean ? T[K] : Patch<T[K]>) | null;
};

function merged(shape: Shape, value: unknown, current: unknown): unknown {
  if (shape.kind === "item")
    return applyPatch(
      shape.schema,
      value as Fields,
      isReplacedWhole(shape.schema) ? {} : (current as Fields),
    );
  if (shape.kind === "items" && Array.isArray(value))
    return value.map((item) => applyPatch(shape.schema, item));
  return structuredClone(value);
}

/** Changes the item in place, or makes a new one. Validation comes later, and finds mistyped fields too. */
export function applyPatch(schema: z.ZodObject, patch: Fields, item: Fields = {}): Fields {
  const shapes = new Map(fieldsOf(schema).map(({ key, shape }) => [key, shape]));
  for (const [key, value] of Object.entries(patch)) {
    const shape = shapes.get(key);
    if (value === null) delete item[key];
    else if (value !== undefined && key !== "__proto__")
      item[key] = shape ? merged(shape, value, item[key]) : value;
  }
  // A plant has one forebay, so giving one form drops the other.
  if (patch.forebayM != null && patch.forebayCurveM == null) delete item.forebayCurveM;
  if (patch.forebayCurveM != null && patch.forebayM == null) delete item.forebayM;
  return item;
}
