import type { z } from "zod";
import { quote } from "../../model/wording.ts";
import type { Fields } from "../../planning/edits/patch.ts";
import { fieldsOf, type Shape } from "../../planning/field-shapes.ts";
import { badInput } from "../errors.ts";
import type { WaterValue, Zone } from "./item-types.ts";

function toWaterValues(values: WaterValue[]): Record<string, number> {
  const seen = new Set<string>();
  for (const { reservoir } of values) {
    if (seen.has(reservoir)) badInput(`A cut gives ${quote(reservoir)} two water values.`);
    seen.add(reservoir);
  }
  return Object.fromEntries(values.map(({ reservoir, value }) => [reservoir, value]));
}

function toFileForm(shape: Shape, value: unknown): unknown {
  switch (shape.kind) {
    case "series":
      return (value as number[]).length === 1 ? (value as number[])[0] : value;
    case "zones":
      return (value as Zone[]).map(({ minMw, maxMw }) => [minMw, maxMw]);
    case "waterValues":
      return toWaterValues(value as WaterValue[]);
    case "item":
      return inFileForm(shape.schema, value as Fields);
    case "items":
      return (value as Fields[]).map((item) => inFileForm(shape.schema, item));
    default:
      return value;
  }
}

/** GraphQL input as a patch in the case file's form. A null stays, since it removes a field. */
export function inFileForm(schema: z.ZodObject, input: Fields): Fields {
  return Object.fromEntries(
    fieldsOf(schema)
      .filter(({ key }) => input[key] !== undefined)
      .map(({ key, shape }) => [key, input[key] === null ? null : toFileForm(shape, input[key])]),
  );
}
