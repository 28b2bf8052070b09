import { amount, integer, windowAt } from "../fields.ts";
import { firstWord, readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  "PTOPER USIT GERA": { plant: integer(15, 17), window: windowAt(26), outputMw: amount(42, 51) },
};

export type FixedOutputs = Rows<typeof RECORDS>["PTOPER USIT GERA"];

export function readFixedOutputs(file: TextFile): FixedOutputs {
  const kindOf = (text: string): string =>
    [text, text.slice(7, 13), text.slice(18, 24)].map(firstWord).join(" ");
  return readRecords(file, RECORDS, { kindOf })["PTOPER USIT GERA"];
}
