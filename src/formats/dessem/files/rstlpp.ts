import { integer, optional, real, word } from "../fields.ts";
import { readRecords, type Rows, type TextFile } from "../records.ts";

const CONTROL = {
  constraint: integer(16, 19),
  /** 1 where the limited quantity is an RE, and blank or 0 where it is a flow of the bus network. */
  targetKind: optional(integer(20)),
  target: integer(21, 24),
  kind: word(26, 30),
  item: word(32, 36),
};

const RECORDS = {
  RSTSEG: CONTROL,
  ADICRS: CONTROL,
  PARAM: { constraint: integer(7, 10), kind: word(12, 16), item: word(18, 22) },
  VPARM: { constraint: integer(7, 10), band: integer(12, 13), from: real(15, 24) },
  RESLPP: {
    constraint: integer(8, 11),
    band: integer(13),
    plane: integer(14, 15),
    slope1: optional(real(17, 26)),
    constant: optional(real(28, 37)),
    slope2: optional(real(39, 48)),
    slope3: optional(real(50, 59)),
    slope4: optional(real(61, 70)),
    slope5: optional(real(72, 81)),
    slope6: optional(real(83, 92)),
  },
};

export type PiecewiseLimits = Rows<typeof RECORDS>;

export function readPiecewiseLimits(file: TextFile): PiecewiseLimits {
  return readRecords(file, RECORDS);
}
