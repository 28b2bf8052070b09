import { amount, integer, windowAt } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  RP: { area: integer(5, 7), window: windowAt(10) },
  LM: { area: integer(5, 7), window: windowAt(10), reserveMw: amount(26, 35) },
};

export type ReserveRequirements = Rows<typeof RECORDS>;

export function readReserveRequirements(file: TextFile): ReserveRequirements {
  return readRecords(file, RECORDS);
}
