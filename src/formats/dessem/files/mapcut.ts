import { fileError } from "../../file-error.ts";
import { type BinaryFile, bytePlace } from "./binary.ts";

export const MAP_RECORD_BYTES = 48_020;
const STAGES_RECORD = 20;

/** How DECOMP laid out its cuts. */
export interface CutMap {
  fileName: string;
  cutBytes: number;
  /** In the order of their coefficients. */
  plants: number[];
  /** By node, and so by week: the number of its last cut's record. */
  lastCuts: number[];
  stages: number;
  travelLags: number;
}

export function readCutMap({ name, bytes }: BinaryFile): CutMap {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  /** `record` counts from 1, and `index` its 32-bit integers from 0. */
  function integer(record: number, index: number, what: string, min: number, max: number): number {
    const at = (record - 1) * MAP_RECORD_BYTES + 4 * index;
    const value = at + 4 <= bytes.length ? view.getInt32(at, true) : undefined;
    if (value !== undefined && value >= min && value <= max) return value;
    const message = value === undefined ? `The file ends before ${what}.` : `${value} cannot be ${what}.`;
    throw fileError("INVALID_RECORD", message, bytePlace(name, record, 4 * index, 4));
  }
  const list = (length: number, read: (index: number) => number): number[] =>
    Array.from({ length }, (_, index) => read(index));

  const plantCount = integer(1, 3, "the number of plants", 1, 999);
  const nodes = integer(1, 4, "the number of nodes", 1, MAP_RECORD_BYTES / 4 - 5);
  return {
    fileName: name,
    cutBytes: integer(2, 0, "the length of a cut", 4 + 8 * (1 + plantCount), 2 ** 20),
    plants: list(plantCount, (index) => integer(3, index, "a plant's number", 1, 999)),
    lastCuts: list(nodes, (index) => integer(1, 5 + index, "a cut's record", 0, 2 ** 24)),
    stages: integer(STAGES_RECORD, 1, "the number of stages", 1, 99),
    travelLags: integer(STAGES_RECORD, 4, "the longest lag of travelling water", 0, 99),
  };
}
