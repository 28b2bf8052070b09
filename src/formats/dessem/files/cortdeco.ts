import { counted } from "../../../model/wording.ts";
import { fileError } from "../../file-error.ts";
import { type BinaryFile, bytePlace, recordsOf } from "./binary.ts";
import type { CutMap } from "./mapcut.ts";

/** What DECOMP writes, unless the map says otherwise. */
export const CUT_BYTES = 26_976;

export interface RawCut {
  /** Counted from 1. */
  record: number;
  /** The constant and then the coefficients, in thousands of R$. */
  values: number[];
}

export interface WeekCuts {
  fileName: string;
  /** How many weeks have cuts. */
  weeks: number;
  cuts: RawCut[];
}

export function valuePlace(fileName: string, { record }: RawCut, index: number): string {
  return bytePlace(fileName, record, 4 + 8 * index, 8);
}

/**
 * The cuts for the end of one week, counted from 1. Each record begins with the number of the week's previous cut.
 * The weeks take turns, last week first, so the first records are those with no previous cut.
 */
export function readCuts(file: BinaryFile, week: number, map?: CutMap): WeekCuts {
  const records = recordsOf(file, map?.cutBytes ?? CUT_BYTES);
  const previous = records.map((record, index) => {
    const number = record.getInt32(0, true);
    if (number >= 0 && number <= index) return number;
    const message = `The previous cut cannot be record ${number}. This is not a file of DECOMP's cuts.`;
    throw fileError("INVALID_RECORD", message, bytePlace(file.name, index + 1, 0, 4));
  });
  const firstChained = previous.findIndex((number) => number > 0);
  const weeks = firstChained < 0 ? records.length : firstChained;
  const last = map ? (map.lastCuts[week - 1] ?? 0) : lastOfChain(previous, weeks - week + 1);
  if (week > weeks || last < 1 || last > records.length)
    throw fileError(
      "CUTS_DO_NOT_FIT",
      `The study needs the cuts of week ${week}${map ? `, which end at record ${last} of this file by ${map.fileName}` : ""}, but it has ${counted(records.length, "record")} for ${counted(weeks, "week")}.`,
      file.name,
    );

  const cuts: RawCut[] = [];
  for (let record = last; record > 0; record = previous[record - 1]) {
    const view = records[record - 1];
    const length = Math.floor((view.byteLength - 4) / 8);
    const cut = {
      record,
      values: Array.from({ length }, (_, index) => view.getFloat64(4 + 8 * index, true)),
    };
    const garbled = cut.values.findIndex((value) => !Number.isFinite(value));
    if (garbled >= 0)
      throw fileError("INVALID_RECORD", "This is not a number.", valuePlace(file.name, cut, garbled));
    cuts.unshift(cut);
  }
  return { fileName: file.name, weeks, cuts };
}

function lastOfChain(previous: number[], first: number): number {
  return previous.reduce((last, number, index) => (number === last ? index + 1 : last), first);
}
