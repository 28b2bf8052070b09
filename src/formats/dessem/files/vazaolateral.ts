import { amount, integer } from "../fields.ts";
import { readRecords, type Row, type TextFile } from "../records.ts";

const OWN = { plant: integer(2), turbinedFactor: amount(3), spillFactor: amount(4) };
const OTHER = { plant: integer(2), source: integer(3), factor: amount(4) };

const RECORDS = {
  "HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-DEFLUENCIA": OWN,
  "HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-USINA": OTHER,
  "HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-POSTO": OTHER,
};

/** The flows that raise a plant's tailrace. */
export interface LateralFlows {
  own: Row<typeof OWN>[];
  outflows: Row<typeof OTHER>[];
  inflows: Row<typeof OTHER>[];
}

export function readLateralFlows(file: TextFile): LateralFlows {
  const rows = readRecords(file, RECORDS, { isDelimited: true });
  return {
    own: rows["HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-DEFLUENCIA"],
    outflows: rows["HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-USINA"],
    inflows: rows["HIDRELETRICA-VAZAO-JUSANTE-INFLUENCIA-POSTO"],
  };
}
