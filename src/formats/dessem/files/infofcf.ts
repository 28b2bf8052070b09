import { amount, integer } from "../fields.ts";
import { firstWord, readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  "MAPFCF TVIAG": { plant: integer(21, 23) },
  "MAPFCF SISGNL": { subsystem: integer(20, 22), loadLevels: integer(28, 30, [1, 9]) },
  "MAPFCF DURPAT": { lag: integer(16, 18), loadLevel: integer(20, 22), hours: amount(25, 34) },
  "FCFFIX USIT": {
    plant: integer(15, 17),
    lag: integer(26, 28),
    loadLevel: integer(30, 32, [1, 9]),
    outputMw: amount(34, 43),
  },
};

export type CutTerms = Rows<typeof RECORDS>;

export function readCutTerms(file: TextFile): CutTerms {
  // The column ruler of official files lacks its &.
  const kindOf = (text: string): string | undefined =>
    /^X+ /.test(text) ? undefined : `${firstWord(text)} ${firstWord(text.slice(6))}`;
  return readRecords(file, RECORDS, { kindOf });
}
