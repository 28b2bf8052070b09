import { integer, word } from "../fields.ts";
import { inBlocks, readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  AREA: { area: integer(1, 3) },
  USINA: { area: integer(1, 3), kind: word(8), plant: integer(10, 12) },
};

export type ReserveAreas = Rows<typeof RECORDS>;

export function readReserveAreas(file: TextFile): ReserveAreas {
  return readRecords(file, RECORDS, { kindOf: inBlocks(Object.keys(RECORDS)) });
}
