import { integer, optional, real, windowAt } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

export const INFLOW_KINDS = { incremental: 1, total: 2, regularised: 3 };

const RECORDS = {
  DATE: {
    hour: optional(integer(1, 2, [0, 23])),
    day: integer(5, 6, [1, 31]),
    month: integer(9, 10, [1, 12]),
    year: integer(13, 16, [1900, 2999]),
  },
  WEEK: { cutWeek: optional(integer(3, 3, [1, 6])) },
  INFLOW: {
    plant: integer(1, 3),
    kind: integer(20, 20, [1, 3]),
    window: windowAt(25),
    flowM3s: real(45, 53),
  },
};

/** The heading is known by the numbers of its lines alone. */
const HEADING: Record<number, string> = { 10: "DATE", 13: "WEEK" };
const FIRST_INFLOW_LINE = 17;

export type Inflows = Rows<typeof RECORDS>;

export function readInflows(file: TextFile): Inflows {
  return readRecords(file, RECORDS, {
    kindOf: (_, line) => (line < FIRST_INFLOW_LINE ? HEADING[line] : "INFLOW"),
  });
}
