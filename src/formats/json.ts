import { printParseErrorCode, visit } from "jsonc-parser";
import { LIMITS } from "../model/limits.ts";
import { grouped, quote } from "../model/wording.ts";
import { fileError } from "./file-error.ts";

const CAUSES: Record<string, string> = {
  InvalidSymbol: "this is not a number, a text in double quotes, true, false or null",
  InvalidCommentToken: "JSON has no comments",
  PropertyNameExpected: "a field name in double quotes is expected (is there a comma too many?)",
  ValueExpected: "a value is expected (is there a comma too many?)",
  EndOfFileExpected: "more text follows the end of the document",
};

/**
 * A scan comes before `JSON.parse`, which names no line, lets a repeated key silently replace the first, and
 * builds the whole of an oversized document before anything can refuse it.
 */
export function parseJson(text: string, maxValues: number = LIMITS.values): unknown {
  if (!/\S/.test(text)) throw fileError("INVALID_JSON", "The file is empty.");
  const open: (Set<string> | undefined)[] = [];
  let values = 0;
  const place = (line: number, column: number): string => `line ${line + 1}, column ${column + 1}`;
  const count = (): void => {
    if (++values > maxValues)
      throw fileError("LIMIT_EXCEEDED", `The file holds more than ${grouped(maxValues)} values.`);
  };
  const enter = (keys: Set<string> | undefined, line: number, column: number): void => {
    count();
    if (open.push(keys) > LIMITS.nesting)
      throw fileError(
        "LIMIT_EXCEEDED",
        `The nesting is deeper than ${LIMITS.nesting} levels.`,
        place(line, column),
      );
  };

  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line, column) => enter(new Set(), line, column),
      onArrayBegin: (_offset, _length, line, column) => enter(undefined, line, column),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onLiteralValue: count,
      onObjectProperty(key, _offset, _length, line, column) {
        const keys = open.at(-1)!;
        if (keys.has(key))
          throw fileError(
            "DUPLICATE_FIELD",
            `${quote(key)} is given twice in one object.`,
            place(line, column),
          );
        keys.add(key);
      },
      onError(error, offset, length, line, column) {
        const code = printParseErrorCode(error);
        const cause = CAUSES[code] ?? code.replace(/\B[A-Z]/g, " $&").toLowerCase();
        const where =
          offset >= text.length
            ? "the file ends too early"
            : `at ${quote(text.slice(offset, offset + length))}, ${cause}`;
        throw fileError("INVALID_JSON", `Not valid JSON: ${where}.`, place(line, column));
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

/** Indented JSON that keeps each series, and each small object of plain values, on one line. */
export function formatJson(value: unknown): string {
  return `${formatValue(value, "")}\n`;
}

function formatValue(value: unknown, indent: string): string {
  const isPlain = (each: unknown): boolean => typeof each !== "object" || each === null;
  if (isPlain(value)) return JSON.stringify(value);
  const inner = `${indent}  `;
  if (Array.isArray(value)) {
    if (value.every(isPlain)) return `[${value.map((each) => JSON.stringify(each)).join(", ")}]`;
    return `[\n${value.map((each) => inner + formatValue(each, inner)).join(",\n")}\n${indent}]`;
  }
  const entries = Object.entries(value as object).filter(([, each]) => each !== undefined);
  const lines = entries.map(([key, each]) => `${JSON.stringify(key)}: ${formatValue(each, inner)}`);
  if (entries.length === 0) return "{}";
  if (entries.length <= 4 && entries.every(([, each]) => isPlain(each))) return `{ ${lines.join(", ")} }`;
  return `{\n${inner}${lines.join(`,\n${inner}`)}\n${indent}}`;
}
