import { amount, integer, optional, real, windowAt, word } from "../fields.ts";
import { firstWord, readRecords, type Rows, type TextFile } from "../records.ts";

/** What an ELEM record's variable stands for. */
export const VARIABLES = {
  level: 1,
  usefulPercent: 2,
  turbined: 3,
  spill: 4,
  diverted: 5,
  outflow: 6,
  generation: 7,
  pumped: 8,
};

const constraint = integer(15, 19);

const RECORDS = {
  REST: {
    constraint,
    kind: word(22, 22, ["L", "V"]),
    interval: optional(word(24)),
    initial: optional(real(41, 50)),
    variationKind: optional(integer(52)),
    windowHours: optional(amount(56, 60)),
  },
  ELEM: { constraint, plant: integer(21, 23), variable: integer(41, 42), factor: real(44, 48) },
  LIM: { constraint, window: windowAt(21), min: optional(real(39, 48)), max: optional(real(49, 58)) },
  VAR: {
    constraint,
    window: windowAt(20),
    fallPercent: optional(amount(38, 47)),
    risePercent: optional(amount(48, 57)),
    fall: optional(real(58, 67)),
    rise: optional(real(68, 77)),
  },
};

export type HydraulicLimits = Rows<typeof RECORDS>;

export function readHydraulicLimits(file: TextFile): HydraulicLimits {
  return readRecords(file, RECORDS, {
    kindOf: (text) => firstWord(firstWord(text) === "OPERUH" ? text.slice(6, 13) : text),
  });
}
