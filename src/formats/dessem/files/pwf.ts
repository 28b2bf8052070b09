import { integer, optional } from "../fields.ts";
import { firstWord, readRecords, type TextFile } from "../records.ts";

const RECORDS = { DBAR: { bus: integer(1, 5), subsystem: optional(integer(97, 100)) } };

/** The subsystem numbers of some buses of a network case, which is in the power-flow format of ANAREDE. */
export function readBusSubsystems(file: TextFile, buses: Set<number>): Map<number, number> {
  let isInBlock = false;
  function kindOf(text: string): string | undefined {
    if (firstWord(text) === "DBAR") isInBlock = true;
    else if (text.startsWith("99999")) isInBlock = false;
    return isInBlock && buses.has(Number(text.slice(0, 5))) ? "DBAR" : undefined;
  }
  const { DBAR } = readRecords(file, RECORDS, { kindOf });
  return new Map(DBAR.flatMap(({ bus, subsystem }) => (subsystem === undefined ? [] : [[bus, subsystem]])));
}
