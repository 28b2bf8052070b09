import { label } from "../fields.ts";
import { readRecords, type TextFile } from "../records.ts";

const TAILRACES = "HIDRELETRICA-CADASTRO-RESERVATORIO-CURVAJUSANTE";
const LATERAL_FLOWS = "HIDRELETRICA-CADASTRO-RESERVATORIO";
const ENTRY = { fileName: label(3) };

/** The names of the files that newer decks keep outside the main index. */
export function readLibraryIndex(file: TextFile): { tailraces?: string; lateralFlows?: string } {
  const rows = readRecords(file, { [TAILRACES]: ENTRY, [LATERAL_FLOWS]: ENTRY }, { isDelimited: true });
  return { tailraces: rows[TAILRACES].at(-1)?.fileName, lateralFlows: rows[LATERAL_FLOWS].at(-1)?.fileName };
}
