import { z } from "zod";
import { LIMITS } from "../model/limits.ts";
import { type Schedule, scheduleSchema } from "../model/schedule.ts";
import { multiplierKinds, type MultiplierSeries } from "../model/solve-result.ts";
import { Findings } from "../model/validation/problem.ts";
import { readShape } from "../model/validation/shape.ts";
import { parseJson } from "./json.ts";
import { decodeText, type TextOptions } from "./text.ts";

/** A hydro unit has three values in each period, and the lists around them add a few. */
const MAX_VALUES = 8 * LIMITS.itemPeriods;

const multipliersSchema = z.object({
  formatVersion: z.literal(1),
  multipliers: z.array(
    z.object({ kind: z.enum(multiplierKinds), names: z.array(z.string()), values: z.array(z.number()) }),
  ),
});

/** A well-formed schedule from JSON text or its bytes; whether it fits a case is the verifier's to say. Throws `CaseError`. */
export function parseSchedule(input: string | Uint8Array, options?: TextOptions): Schedule {
  return parseDocument(scheduleSchema, input, options);
}

/** The content of a file that `cascata solve --save-multipliers` wrote. Throws `CaseError`. */
export function parseMultipliers(input: string | Uint8Array): MultiplierSeries[] {
  return parseDocument(multipliersSchema, input).multipliers;
}

function parseDocument<T extends z.ZodType>(
  schema: T,
  input: string | Uint8Array,
  options?: TextOptions,
): z.infer<T> {
  const value = parseJson(decodeText(input, options, LIMITS.scheduleFileBytes).text, MAX_VALUES);
  const problems = new Findings(value);
  const document = readShape(schema, value, problems);
  problems.throwIfAny();
  return document as z.infer<T>;
}
