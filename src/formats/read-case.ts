import type { Case } from "../model/case.ts";
import { CaseError, type Problem, validateCase } from "../model/validation/index.ts";
import type { DeckOptions } from "./dessem/options.ts";
import { fileError } from "./file-error.ts";
import { parseJson } from "./json.ts";
import { fromPglib, isPglib } from "./pglib.ts";
import type { TableOptions } from "./table/sheet.ts";
import { decodeText, type TextOptions } from "./text.ts";

export interface ReadCase {
  case: Case;
  warnings: Problem[];
}

export interface ReadCaseOptions extends TextOptions, TableOptions, DeckOptions {
  /** For a pglib-uc instance, which has no name of its own. */
  name?: string;
}

/** A valid case from JSON text, its bytes or its parsed value; a pglib-uc instance is converted. Throws `CaseError`. */
export function parseCase(input: string | Uint8Array | object): Case {
  return readJsonCase(input).case;
}

/** As `parseCase`, with the warnings, and for workbooks and zipped DESSEM decks too. The content tells which kind a file is. */
export async function readCaseFile(
  input: string | Uint8Array,
  options: ReadCaseOptions = {},
): Promise<ReadCase> {
  if (!isWorkbook(input)) return readJsonCase(input, options);
  const { namesDeckFile, zipEntries } = await import("./dessem/source/zip.ts");
  if (namesDeckFile(input as Uint8Array)) {
    const { readDeck } = await import("./dessem/index.ts");
    return readDeck(await zipEntries(input as Uint8Array), options);
  }
  // The spreadsheet library takes longer to load than a small case takes to read.
  const { readCaseWorkbook } = await import("./workbook/read-case.ts");
  return readCaseWorkbook(input as Uint8Array, options);
}

/** As `readCaseFile`, for the folder of a DESSEM deck. A folder that cannot be listed throws the system's error. */
export async function readCaseFolder(path: string, options: ReadCaseOptions = {}): Promise<ReadCase> {
  const [{ readDeck }, { folderEntries }] = await Promise.all([
    import("./dessem/index.ts"),
    import("./dessem/source/folder.ts"),
  ]);
  return readDeck(await folderEntries(path), options);
}

/** By the opening of a ZIP archive, or of the container that holds .xls files and workbooks with a password. */
export function isWorkbook(input: unknown): boolean {
  return (
    input instanceof Uint8Array &&
    /^(504b0304|d0cf11e0)/.test(Buffer.from(input.subarray(0, 4)).toString("hex"))
  );
}

function readJsonCase(input: string | Uint8Array | object, options: ReadCaseOptions = {}): ReadCase {
  if (isWorkbook(input))
    throw fileError("INVALID_JSON", "This is a workbook or a zip, which readCaseFile reads.");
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
