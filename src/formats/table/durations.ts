import { fold } from "../../model/wording.ts";
import type { CellValue } from "./sheet.ts";
import { tidy } from "./units.ts";

const CLOCK = /^(\d+):([0-5]\d)(?::([0-5]\d))?$/;
/** Such as 36 h, 1h30, 90 min, 1,5 horas or 2 dias. A fraction of three digits could be thousands. */
const AMOUNT = "(\\d+(?:[.,]\\d{1,2})?) ?";
const WORDED = new RegExp(
  `^(?=\\d.*[a-z])(?:${AMOUNT}d(?:ays?|ias?)? ?)?(?:${AMOUNT}h(?:rs?|ours?|oras?)? ?(?:(\\d\\d)$)?)?(?:${AMOUNT}min(?:s|ut[eo]s?)?)?$`,
);
/** 30:00 under minutes is thirty hours to a spreadsheet, and more likely thirty minutes to whoever typed it. */
const LEAST_DOUBTFUL_HOURS = 5;

/** A length of time that a cell gives with its own unit, in `unit`. Undefined for any other cell. */
export function durationOf(value: CellValue, unit: "h" | "min"): number | { refusal: string } | undefined {
  if (typeof value !== "string" || value.length > 40) return undefined;
  const number = (text = "0"): number => Number(text.replace(",", "."));
  const inUnit = (minutes: number): number => (unit === "h" ? minutes / 60 : tidy(minutes));
  const clock = CLOCK.exec(value);
  if (clock) {
    const [hours, minutes, seconds] = clock.slice(1).map(number);
    if (unit === "min" && hours >= LEAST_DOUBTFUL_HOURS)
      return {
        refusal: `"${value}" may be hours and minutes, or minutes and seconds. Give a plain number of minutes.`,
      };
    return inUnit(hours * 60 + minutes + seconds / 60);
  }
  const [days, hours, pastHour, minutes] = WORDED.exec(fold(value))?.slice(1).map(number) ?? [];
  return days === undefined ? undefined : inUnit((days * 24 + hours) * 60 + pastHour + minutes);
}
