import { z } from "zod";
import { LIMITS } from "./limits.ts";

export const name = z.string().min(1).max(LIMITS.nameLength);
export const text = z.string().max(LIMITS.textLength);
export const number = z.number().min(-LIMITS.quantity).max(LIMITS.quantity);
export const amount = z.number().min(0).max(LIMITS.quantity);
export const money = z.number().min(-LIMITS.money).max(LIMITS.money);
export const price = z.number().min(0).max(LIMITS.money);
export const count = z.int().min(0).max(LIMITS.hydroUnits);

export function listOf<T extends z.ZodType>(item: T, longest: number = LIMITS.listLength): z.ZodArray<T> {
  return z.array(item).max(longest);
}

/** A series is the only union in a case, which is how readers of the schema know one. */
export function seriesOf<T extends z.ZodType<number>>(value: T): z.ZodUnion<[T, z.ZodArray<T>]> {
  return z.union([value, z.array(value)]);
}

/** What the JSON Schema, the workbook and the manual say of a field. */
export interface FieldNote {
  description: string;
  unit?: string;
  /** What holds when an optional field is left out. */
  absent?: string;
}

export const fieldNotes = z.registry<FieldNote>();

export function field<T extends z.ZodType>(schema: T, description: string, unit?: string): T {
  const copy: z.ZodType = schema.clone();
  fieldNotes.add(copy, { description, unit });
  return copy as T;
}

export function optional<T extends z.ZodType>(
  schema: T,
  absent: string,
  description: string,
  unit?: string,
): z.ZodOptional<T> {
  const wrapped = schema.optional();
  fieldNotes.add(wrapped as z.ZodType, { description, unit, absent });
  return wrapped;
}

export const ownName = field(name, "Unique within its list; other items refer to it.");
export const amounts = seriesOf(amount);
export const numbers = seriesOf(number);
export const flags = seriesOf(z.int().min(0).max(1));

/** The schema under `optional` or `default`. */
export function unwrap(schema: z.core.$ZodType): z.ZodType {
  const wraps = schema instanceof z.ZodOptional || schema instanceof z.ZodDefault;
  return (wraps ? schema.unwrap() : schema) as z.ZodType;
}
