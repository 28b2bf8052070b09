import { formatClockTime } from "../../model/clock.ts";
import { DAY_MS } from "../table/dates.ts";
import { visitXml } from "./xml-parts.ts";

/** What a cell's format makes of its number, which is then a count of days. */
export type TimeFormat = "DATE" | "DATE_TIME" | "TIME";

/** The formats that a workbook refers to by number alone (ECMA-376, part 1, 18.8.30). */
const BUILT_IN: [TimeFormat, number[]][] = [
  ["DATE", [14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58]],
  ["TIME", [18, 19, 20, 21, 32, 33, 45, 46, 47]],
  ["DATE_TIME", [22]],
];
/** A time that counts more days than this has a date, which its format hides. */
const LONGEST_DURATION_DAYS = 10_000;
const LAST_DAY = 2e6;

/** By the index that a cell gives as its style. */
export function readTimeFormats(stylesXml: string): (TimeFormat | undefined)[] {
  const byId = new Map<number, TimeFormat | undefined>(
    BUILT_IN.flatMap(([kind, ids]) => ids.map((id) => [id, kind] as const)),
  );
  const ids: number[] = [];
  let list = "";
  visitXml(stylesXml, {
    open(name, { numFmtId, formatCode = "" }) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (name === "numFmt" && list === "numFmts") byId.set(Number(numFmtId), kindOf(formatCode));
      else if (name === "xf" && list === "cellXfs") ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return ids.map((id) => byId.get(id));
}

function kindOf(code: string): TimeFormat | undefined {
  // Quoted text, escaped characters, colours and locales are not part of the pattern; [h] is.
  const pattern = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|am\/pm/gi, "");
  // As in 0.0 h, where the letter is a unit.
  if (/[#?]|0(?<!s[.,]0+)/i.test(pattern)) return undefined;
  const hasTime = /[hs]|\[m/i.test(pattern);
  if (/[dy]|mmm/i.test(pattern)) return hasTime ? "DATE_TIME" : "DATE";
  return hasTime ? "TIME" : undefined;
}

/** A count of days as text, close to what the cell shows: 3 Mar 2025, 2025-03-03T14:00:00 or 36:00:00. */
export function timeText(days: number, format: TimeFormat, epochMs: number): string | undefined {
  if (!(Math.abs(days) < LAST_DAY)) return undefined;
  // Sums of fractions of a day miss the second by a little.
  const seconds = Math.round((Math.abs(days) * DAY_MS) / 1000);
  if (days < (format === "TIME" ? LONGEST_DURATION_DAYS : 1)) {
    const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
    return (days < 0 ? "-" : "") + parts.map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
  }
  const wallMs = epochMs + seconds * 1000;
  const isWholeDay = format === "DATE" && (seconds * 1000) % DAY_MS === 0;
  return isWholeDay ? new Date(wallMs).toUTCString().slice(5, 16) : formatClockTime({ wallMs });
}
