import type { z } from "zod";
import { quote } from "../../model/wording.ts";
import { badInput } from "../errors.ts";
import { fieldsOf, isReplacedWhole, type Shape } from "./field-shapes.ts";
import type { WaterValue, Zone } from "./item-types.ts";

export type Fields = Record<string, unknown>;

function toWaterValues(values: WaterValue[]): Record<string, number> {
  const seen = new Set<string>();
  for (const { reservoir } of values) {
    if (seen.has(reservoir)) badInput(`A cut gives ${quote(reservoir)} two water values.`);
    seen.add(reservoir);
  }
  return Object.fromEntries(values.map(({ reservoir, value }) => [reservoir, value]));
}

function toFileForm(shape: Shape, value: unknown, current: unknown): unknown {
  switch (shape.kind) {
    case "series":
      return (value as number[]).length === 1 ? (value as number[])[0] : value;
    case "zones":
      return (value as Zone[]).map(({ minMw, maxMw }) => [minMw, maxMw]);
    case "waterValues":
      return toWaterValues(value as WaterValue[]);
    case "item":
      return applyInput(
        shape.schema,
        value as Fields,
        isReplacedWhole(shape.schema) ? {} : (current as Fields),
      );
    case "items":
      return (value as Fields[]).map((item) => applyInput(shape.schema, item));
    default:
      return value;
  }
}

/** Writes GraphQL input into an item in the case file's form: a null removes a field. Validation comes later. */
export function applyInput(schema: z.ZodObject, input: Fields, item: Fields = {}): Fields {
  for (const { key, shape } of fieldsOf(schema)) {
    const value = input[key];
    if (value === null) delete item[key];
    else if (value !== undefined) item[key] = toFileForm(shape, value, item[key]);
  }
  // A plant has one forebay, so giving one form drops the other.
  if (input.forebayM != null && input.forebayCurveM == null) delete item.forebayCurveM;
  if (input.forebayCurveM != null && input.forebayM == null) delete item.forebayM;
  return item;
}
