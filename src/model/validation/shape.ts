import { z } from "zod";
import { fieldNotes, unwrap } from "../field-types.ts";
import { LIMITS } from "../limits.ts";
import { counted, grouped, quote, suggestion } from "../wording.ts";
import { type Findings, isRecord, type Path } from "./problem.ts";

/** A value with each faulty part left undefined, so that the checks that follow can still judge the rest. */
export type Draft<T> = T extends object ? { [K in keyof T]?: Draft<T[K]> | undefined } : T;

export interface ShapeOptions {
  /** The length of a series, if the horizon could be read. */
  periods?: number;
  maxValues?: number;
}

/**
 * Checks a value against a schema and copies what is sound. It walks the schema itself and leaves only the
 * leaves to zod, whose own parse returns nothing of a faulty document and cannot stop at a number of issues.
 */
export function readShape<T extends z.ZodType>(
  schema: T,
  value: unknown,
  findings: Findings,
  options: ShapeOptions = {},
): Draft<z.infer<T>> | undefined {
  return new ShapeReader(findings, options).read(schema, value) as Draft<z.infer<T>> | undefined;
}

class ShapeReader {
  private readonly path: Path = [];
  private readonly findings: Findings;
  private readonly periods?: number;
  private valuesLeft: number;

  constructor(findings: Findings, { periods, maxValues = Infinity }: ShapeOptions) {
    this.findings = findings;
    this.periods = periods;
    this.valuesLeft = maxValues;
  }

  read(schema: z.ZodType, value: unknown): unknown {
    if (--this.valuesLeft === -1)
      this.refuse("LIMIT_EXCEEDED", `A case may hold ${grouped(LIMITS.values)} values; this one has more.`);
    if (this.valuesLeft < 0 || this.findings.isFull) return undefined;
    switch (schema.type) {
      case "object":
        return this.readObject(schema as z.ZodObject, value);
      case "record":
        return this.readRecord(schema as z.ZodRecord, value);
      case "array":
        return this.readList(schema as z.ZodArray<z.ZodType>, value);
      case "tuple":
        return this.readTuple(schema as z.ZodTuple, value);
      case "union":
        return this.readSeries((schema as z.ZodUnion).options[0] as z.ZodType, value);
      default:
        return this.readLeaf(schema, value);
    }
  }

  private readChild(key: string | number, schema: z.core.$ZodType, value: unknown): unknown {
    this.path.push(key);
    const result = this.read(schema as z.ZodType, value);
    this.path.pop();
    return result;
  }

  private refuse(code: string, message: string, ...keys: Path): undefined {
    this.findings.add(code, [...this.path, ...keys], message);
    return undefined;
  }

  private refuseType(expected: string, value: unknown): undefined {
    return this.refuse("WRONG_TYPE", `Expected ${expected}, found ${describe(value)}.`);
  }

  private refuseValue(allowed: unknown[], value: unknown): undefined {
    const words = allowed.filter((each) => typeof each === "string");
    const hint = typeof value === "string" ? suggestion(value, words) : "";
    const expected = allowed.map((each) => JSON.stringify(each)).join(" or ");
    return this.refuse("INVALID_VALUE", `Expected ${expected}, found ${describe(value)}.${hint}`);
  }

  private readObject({ shape, def }: z.ZodObject, value: unknown): unknown {
    if (!isRecord(value)) return this.refuseType("an object", value);
    const copy: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      if (value[key] === undefined || this.findings.isFull) continue;
      if (Object.hasOwn(shape, key)) copy[key] = this.readChild(key, unwrap(shape[key]), value[key]);
      else if (def.catchall)
        this.refuse(
          "UNKNOWN_FIELD",
          `Unknown field ${quote(key)}.${suggestion(key, Object.keys(shape))}`,
          key,
        );
    }
    for (const key in shape) {
      if (value[key] !== undefined || shape[key].type === "optional") continue;
      const meaning = fieldNotes.get(shape[key])?.description;
      if (shape[key].type === "default") copy[key] = shape[key].parse(undefined);
      else this.refuse("MISSING_FIELD", `"${key}" is required.${meaning ? ` ${meaning}` : ""}`, key);
    }
    return copy;
  }

  private readRecord({ valueType }: z.ZodRecord, value: unknown): unknown {
    if (!isRecord(value)) return this.refuseType("an object", value);
    // Unlike an assignment, fromEntries keeps a key "__proto__" as a key.
    return Object.fromEntries(
      Object.keys(value).map((key) => [key, this.readChild(key, valueType, value[key])]),
    );
  }

  private readList(schema: z.ZodArray<z.ZodType>, value: unknown): unknown {
    if (!Array.isArray(value)) return this.refuseType("a list", value);
    const { shortest, longest } = lengthRange(schema);
    if (value.length < shortest) return this.refuse("WRONG_LENGTH", "The list must not be empty.");
    if (value.length > longest)
      return this.refuse(
        "LIMIT_EXCEEDED",
        `The list has ${grouped(value.length)} entries; the limit is ${grouped(longest)}.`,
      );
    return Array.from(value, (entry, index) => this.readChild(index, schema.element, entry));
  }

  private readTuple({ def: { items } }: z.ZodTuple, value: unknown): unknown {
    if (!Array.isArray(value) || value.length !== items.length)
      return this.refuseType("a pair [min, max]", value);
    return items.map((item, index) => this.readChild(index, item, value[index]));
  }

  private readSeries(element: z.ZodType, value: unknown): unknown {
    if (typeof value === "number") return this.readLeaf(element, value);
    if (!Array.isArray(value)) return this.refuseType("a number, or a list with one number a period", value);
    if (this.periods !== undefined && value.length !== this.periods) {
      const sizes = `The series has ${counted(value.length, "value")} but the horizon has ${counted(this.periods, "period")}`;
      return this.refuse("WRONG_LENGTH", `${sizes}. Give one value a period, or a single number.`);
    }
    return Array.from(value, (entry, index) => this.readChild(index, element, entry));
  }

  private readLeaf(schema: z.ZodType, value: unknown): unknown {
    const result = schema.safeParse(value);
    if (result.success) {
      const unstorable = typeof value === "string" && /[\0\p{Cs}]/u.exec(value);
      if (!unstorable) return result.data;
      return this.refuse(
        "INVALID_TEXT",
        `The text holds ${quote(unstorable[0])}, which is not a character that can be stored.`,
      );
    }
    const [issue] = result.error.issues;
    if (issue.code === "invalid_type")
      return this.refuseType(TYPE_WORDS[issue.expected] ?? issue.expected, value);
    if (issue.code === "invalid_value") return this.refuseValue(issue.values, value);
    if (issue.code === "too_small" && typeof value === "string")
      return this.refuse("INVALID_TEXT", "The text must not be empty.");
    if (issue.code === "too_small")
      return this.refuse(
        "OUT_OF_RANGE",
        `Must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}, found ${value}.`,
      );
    if (issue.code !== "too_big") return this.refuse("INVALID_VALUE", issue.message);
    const limit = grouped(Number(issue.maximum));
    if (typeof value === "string")
      return this.refuse("LIMIT_EXCEEDED", `The text is longer than ${limit} characters.`);
    const code =
      schema.type === "number" && this.path.at(-1) === "periods" ? "LIMIT_EXCEEDED" : "OUT_OF_RANGE";
    return this.refuse(code, `Must be at most ${limit}, found ${value}.`);
  }
}

const TYPE_WORDS: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
};

function lengthRange(schema: z.ZodArray<z.ZodType>): { shortest: number; longest: number } {
  const range = { shortest: 0, longest: Infinity };
  for (const check of schema.def.checks ?? []) {
    const { minimum, maximum } = check._zod.def as { minimum?: number; maximum?: number };
    range.shortest = minimum ?? range.shortest;
    range.longest = maximum ?? range.longest;
  }
  return range;
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value === undefined) return "nothing";
  return isRecord(value) || typeof value === "function" ? "an object" : String(value);
}

/** The sound items of a list in a draft, each with its path. */
export function* itemsOf<T>(list: (T | undefined)[] | undefined, ...path: Path): Generator<[T, Path]> {
  for (const [index, item] of (list ?? []).entries()) if (item !== undefined) yield [item, [...path, index]];
}
