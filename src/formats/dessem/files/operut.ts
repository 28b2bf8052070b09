import { amount, flag, integer, optional, windowAt } from "../fields.ts";
import { firstWord, inBlocks, readRecords, type Rows, type TextFile } from "../records.ts";

/** Of an INIT record. */
export const TRAJECTORY_FLAGS = { starting: 1, stopping: 2 };

const plant = integer(1, 3);

const RECORDS = {
  INIT: {
    plant,
    unit: integer(19, 21),
    state: integer(25, 26, [0, 1]),
    outputMw: optional(amount(30, 39)),
    hours: optional(amount(42, 46)),
    halfHour: optional(flag(49)),
    trajectory: optional(integer(52, 52, [0, 2])),
  },
  OPER: {
    plant,
    unit: integer(17, 19),
    window: windowAt(21),
    minMw: optional(amount(37, 46)),
    maxMw: optional(amount(47, 56)),
    price: amount(57, 66),
  },
};

export type ThermalOperation = Rows<typeof RECORDS>;

export function readThermalOperation(file: TextFile): ThermalOperation {
  // Older decks keep DESSEM's solver options outside the blocks.
  const outside = (text: string): string => (/^[A-Z]/.test(firstWord(text)) ? "options" : firstWord(text));
  return readRecords(file, RECORDS, {
    kindOf: inBlocks(Object.keys(RECORDS), outside),
    skipped: { options: "DESSEM's own solver options do not apply." },
  });
}
