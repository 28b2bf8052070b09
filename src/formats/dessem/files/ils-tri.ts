import { type Field, integer, parseReal } from "../fields.ts";
import { firstWord, readRecords, type TextFile } from "../records.ts";

/** Official tables do not keep to their own columns, so here alone blanks part the values. */
const values: Field<number[]> = {
  from: 4,
  to: 200,
  parse: (text) => text.trim().split(/\s+/).map(parseReal),
};

const RECORDS = { NIV: { levelsM: values }, FLOWS: { difference: integer(1, 3), flowsM3s: values } };
const LIMITS_OF_FLOW = "The canal's flow is taken from the table of level differences alone.";

/** The flow of the canal, by the higher lake's level and the difference between the two. */
export interface CanalTable {
  levelsM: number[];
  /** A short row lacks the lowest levels, at which the lakes cannot differ by so much. */
  rows: { differenceCm: number; flowsM3s: number[] }[];
}

export function readCanalTable(file: TextFile): CanalTable {
  const { NIV, FLOWS } = readRecords(file, RECORDS, {
    kindOf: (text) => (/^\s*\d/.test(text) ? "FLOWS" : firstWord(text)),
    skipped: { NOR: LIMITS_OF_FLOW, MAX: LIMITS_OF_FLOW },
  });
  return {
    levelsM: NIV.at(-1)?.levelsM ?? [],
    rows: FLOWS.map(({ difference, flowsM3s }) => ({ differenceCm: difference, flowsM3s })),
  };
}
