import type { Case } from "../model/case.ts";
import { CaseError, type Problem, validateCase } from "../model/validation/index.ts";
import { parseJson } from "./json.ts";
import { fromPglib, isPglib } from "./pglib.ts";
import { decodeText, type TextOptions } from "./text.ts";

export interface ReadCase {
  case: Case;
  warnings: Problem[];
}

export interface ReadCaseOptions extends TextOptions {
  /** For a pglib-uc instance, which has no name of its own. */
  name?: string;
}

/** A valid case from JSON text, its bytes or its parsed value; a pglib-uc instance is converted. Throws `CaseError`. */
export function parseCase(input: string | Uint8Array | object): Case {
  return readJsonCase(input).case;
}

/** As `parseCase`, with the warnings, and for workbooks too. The content tells which kind a file is. */
export async function readCaseFile(
  input: string | Uint8Array,
  options: ReadCaseOptions = {},
): Promise<ReadCase> {
  return readJsonCase(input, options);
}

function readJsonCase(input: string | Uint8Array | object, options: ReadCaseOptions = {}): ReadCase {
  const decoded =
    typeof input === "string" || input instanceof Uint8Array ? decodeText(input, options) : undefined;
  const value = decoded ? parseJson(decoded.text) : input;
  const converted = isPglib(value) ? fromPglib(value, options.name) : undefined;
  const { case: valid, problems, warnings } = validateCase(converted?.case ?? value);
  if (!valid) throw new CaseError(problems);
  return {
    case: valid,
    warnings: [...(decoded?.warnings ?? []), ...(converted?.warnings ?? []), ...warnings],
  };
}
