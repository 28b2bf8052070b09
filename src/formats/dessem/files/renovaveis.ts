import { amount, flag, integer, optional, windowCells, word } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

const code = integer(2);

const RECORDS = {
  EOLICA: { code, maxMw: optional(amount(4)), capacityFactor: optional(amount(5)), curtailable: flag(6) },
  EOLICASUBM: { code, subsystem: word(3) },
  "EOLICA-GERACAO": { code, window: windowCells(3), outputMw: amount(9) },
};

export type Renewables = Rows<typeof RECORDS>;

export function readRenewables(file: TextFile): Renewables {
  return readRecords(file, RECORDS, {
    isDelimited: true,
    skipped: { EOLICABARRA: "A renewable is placed by its subsystem, not its bus." },
  });
}
