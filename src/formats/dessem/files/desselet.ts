import { label } from "../fields.ts";
import { readRecords, type TextFile } from "../records.ts";

/** The file names of the network's base cases, which make up the first block. */
export function readBaseCaseNames(file: TextFile): string[] {
  let isPastBlock = false;
  function kindOf(text: string): string | undefined {
    isPastBlock ||= text.startsWith("9999");
    return isPastBlock || text.startsWith("(") ? undefined : "BASE";
  }
  const { BASE } = readRecords(file, { BASE: { fileName: label(20, 59) } }, { kindOf });
  // The name is padded before its extension.
  return BASE.map(({ fileName }) => fileName.replace(/\s+/g, ""));
}
