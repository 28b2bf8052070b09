import type { Deck } from "../deck.ts";
import type { DeckOptions } from "../options.ts";
import { faultIn, type Origin } from "../records.ts";
import type { Report } from "../report.ts";
import type { Calendar } from "./calendar.ts";

/** What every part of the mapping works from. */
export interface Study {
  deck: Deck;
  calendar: Calendar;
  report: Report;
  options: DeckOptions;
}

/** The code, such as SE, of the subsystem whose number a record gives. */
export function subsystemOf<R extends { origin: Origin }>(
  { deck, report }: Study,
  row: R,
  key: keyof R & string,
  number = row[key] as number,
): string {
  const found = deck.general.SIST.find((each) => each.number === number);
  if (!found) faultIn(report, row, key, `No SIST record gives subsystem ${number}.`);
  return found?.code ?? "";
}

/** Leaves out, with a note, records about an item that the study lacks. Official decks have such leftovers. */
export function ofStudy<R extends { origin: Origin }>(
  { report }: Study,
  rows: readonly R[],
  isKnown: (row: R) => boolean,
): R[] {
  return rows.filter((row) => {
    if (isKnown(row)) return true;
    report.skipped(row.origin, "It is about an item that is not in the study.");
    return false;
  });
}
