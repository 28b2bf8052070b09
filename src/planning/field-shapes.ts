import { z } from "zod";
import { fieldNotes, unwrap } from "../model/field-types.ts";

/** The form of a field of the case file, for code that walks any case. */
export type Shape =
  | { kind: "value" | "values" | "series"; schema: z.ZodType }
  | { kind: "item" | "items"; schema: z.ZodObject }
  | { kind: "zones" | "waterValues" };

export interface CaseField {
  key: string;
  shape: Shape;
  description: string;
  /** What holds when it is left out; undefined if it is required. */
  absent?: string;
}

function shapeOf(schema: z.ZodType): Shape {
  if (schema instanceof z.ZodUnion) return { kind: "series", schema: schema.options[0] as z.ZodType };
  if (schema instanceof z.ZodObject) return { kind: "item", schema };
  if (schema instanceof z.ZodRecord) return { kind: "waterValues" };
  if (!(schema instanceof z.ZodArray)) return { kind: "value", schema };
  const { element } = schema;
  if (element instanceof z.ZodTuple) return { kind: "zones" };
  return element instanceof z.ZodObject
    ? { kind: "items", schema: element }
    : { kind: "values", schema: element as z.ZodType };
}

const fileOnly = ["$schema", "formatVersion"];
const known = new WeakMap<z.ZodObject, CaseField[]>();

export function fieldsOf(object: z.ZodObject): CaseField[] {
  const fields =
    known.get(object) ??
    Object.entries<z.ZodType>(object.shape)
      .filter(([key]) => !fileOnly.includes(key))
      .map(([key, schema]): CaseField => {
        const { description = "", unit, absent } = fieldNotes.get(schema) ?? {};
        return {
          key,
          shape: shapeOf(unwrap(schema)),
          description: unit ? `${description} In ${unit}.` : description,
          absent,
        };
      });
  known.set(object, fields);
  return fields;
}

/** An item whose fields are all optional offers alternatives, so a change replaces it and does not merge. */
export function isReplacedWhole(object: z.ZodObject): boolean {
  return fieldsOf(object).every(({ absent }) => absent !== undefined);
}
