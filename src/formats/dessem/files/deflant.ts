import { amount, integer, windowAt, word } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  DEFANT: {
    plant: integer(10, 12),
    kind: word(20, 20, ["H", "S"]),
    window: windowAt(25),
    flowM3s: amount(45, 54),
  },
};

export type PastOutflows = Rows<typeof RECORDS>;

export function readPastOutflows(file: TextFile): PastOutflows {
  return readRecords(file, RECORDS);
}
