import { fold } from "../../model/wording.ts";
import type { DateOrder } from "./dates.ts";
import { headingKey, splitRemark } from "./labels.ts";
import type { TableOptions } from "./sheet.ts";
import { looksLikeZone, type Zone, zoneIn } from "./zones.ts";

export type Side = NonNullable<TableOptions["timeLabels"]>;

/** What a time column's heading says of its cells. */
export interface TimeHeading {
  /** What a whole number means there. Under "time" it may well be a period's number; under "hour", less so. */
  counts: "periods" | "hours" | "hoursOrPeriods" | "minutes" | "days";
  side?: Side;
  zone?: Zone;
  dateOrder?: DateOrder;
  /** A remark that seems to name a time zone, but none that is known. */
  unknownZone?: string;
  /** Any other remark that is not understood. It could be a zone too, as "Tokyo" is. */
  unknownRemark?: string;
}

/** These head a time column even where an item has the same name. */
const PLAIN_HEADINGS = new Set(
  "hour hora time horario period periodo start inicio date data datetime datahora timestamp instante dininstante".split(
    " ",
  ),
);

const words = (list: string): Set<string> => new Set(list.split(" "));
const HOURS = words("hour hours hora horas hr hrs h he hb hourending hourbeginning");
const MINUTES = words("minute minuto min");
const DAYS = words("day dia");
const ENDS = words("end ending ended he hourending fim final termino ate to until");
const STARTS = words("start starting begin beginning hb hourbeginning inicio inicial from");
const HALVES = words("half meia quarter quarto");
const OTHER_TIMES = words("interval intervalo mtu de");
const FILLERS = words("do da e of the and local din settlement delivery trading operating opr referencia");

const LONGEST_HEADING = 80;

function wordsOf(text: string): string[] {
  return fold(text).match(/[a-z0-9]+/g) ?? [];
}

/** Parts the words of "HourEnding" and "timeUTC". */
function spaced(heading: string): string {
  return heading.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
}

export function isPlainTimeHeading(heading: string): boolean {
  return !heading.startsWith('"') && PLAIN_HEADINGS.has(headingKey(heading));
}

export function isTimeHeading(heading: string): boolean {
  if (isPlainTimeHeading(heading)) return true;
  if (heading.startsWith('"') || heading.length > LONGEST_HEADING) return false;
  const name = spaced(splitRemark(heading).name);
  const zoned = zoneIn(name);
  const found = wordsOf(zoned?.rest ?? name).filter((word) => !FILLERS.has(word) && !HALVES.has(word));
  // A zone alone is a time's heading if it is UTC; "São Paulo" is more likely an item.
  if (found.length === 0) return zoned !== undefined && /utc|gmt/i.test(name);
  return found.every(isTimeWord);
}

function isTimeWord(word: string): boolean {
  return [PLAIN_HEADINGS, HOURS, MINUTES, DAYS, ENDS, STARTS, OTHER_TIMES].some((set) => set.has(word));
}

/** Of a remark such as "dd/mm/aaaa", "1 a 24" or "start of the hour". */
function isPlainWord(word: string): boolean {
  return isTimeWord(word) || FILLERS.has(word) || /^(\d.*|[aydmhst]+|pm|iso|no?|number|numero)$/.test(word);
}

/** `below` is the column's cell in a row of units. */
export function readTimeHeading(heading: string, below = ""): TimeHeading {
  const { name, remark = "" } = splitRemark(heading.slice(0, LONGEST_HEADING));
  const remarks = [remark, below.slice(0, LONGEST_HEADING)];
  const nameWords = wordsOf(spaced(name));
  const allWords = [...nameWords, ...remarks.flatMap(wordsOf)];
  const zone = [...remarks, spaced(name)].map(zoneIn).find(Boolean)?.zone;
  const has = (set: Set<string>, list: string[]): boolean => list.some((word) => set.has(word));
  const endsInRemark = allWords.filter((word) => word !== "to" && word !== "ate");
  const isEnd = has(ENDS, nameWords) || has(ENDS, endsInRemark);
  const isStart = has(STARTS, allWords) || fold(name) === "de";
  const format = fold(remarks.join(" "));
  return {
    counts: countsOf(nameWords),
    side: isEnd === isStart ? undefined : isEnd ? "END" : "START",
    zone,
    dateOrder: /^\W*mm?\W?dd?\W/.test(format)
      ? "MONTH_FIRST"
      : /^\W*dd?\W?mm?\W/.test(format)
        ? "DAY_FIRST"
        : undefined,
    unknownZone: zone === undefined ? remarks.find(looksLikeZone) : undefined,
    unknownRemark: zone === undefined ? remarks.find((each) => !wordsOf(each).every(isPlainWord)) : undefined,
  };
}

function countsOf(nameWords: string[]): TimeHeading["counts"] {
  const has = (set: Set<string>): boolean => nameWords.some((word) => set.has(word));
  if (has(HALVES)) return "periods";
  if (has(HOURS)) return "hours";
  if (has(MINUTES)) return "minutes";
  if (nameWords.includes("time") || nameWords.includes("horario")) return "hoursOrPeriods";
  return has(DAYS) && !nameWords.some((word) => word.startsWith("period")) ? "days" : "periods";
}
