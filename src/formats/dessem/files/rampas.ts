import { amount, flag, integer, optional, word } from "../fields.ts";
import { inBlocks, readRecords, type Rows, type TextFile } from "../records.ts";

const RECORDS = {
  RAMP: {
    plant: integer(1, 3),
    unit: integer(5, 7),
    /** A for a start, and D for a stop. */
    move: word(18, 18, ["A", "D"]),
    outputMw: amount(21, 30),
    hours: integer(32, 36, [0, 999]),
    halfHour: optional(flag(38)),
  },
};

export type Trajectories = Rows<typeof RECORDS>;

export function readTrajectories(file: TextFile): Trajectories {
  return readRecords(file, RECORDS, { kindOf: inBlocks(["RAMP"]) });
}
