import type { Findings } from "../../model/validation/problem.ts";
import { fold, quote } from "../../model/wording.ts";
import { type CellValue, showCell, type TableOptions } from "./sheet.ts";

type Separator = "." | ",";

const WORDS = { ".": "a decimal point", ",": "a decimal comma" };

function pattern(decimal: Separator, thousands: Separator): RegExp {
  const whole = `\\d*|[1-9]\\d{0,2}(?:[${thousands}]\\d{3})+|[1-9]\\d{0,2}(?:[\\s'’]\\d{3})+`;
  return new RegExp(`^([+-]?)\\s?(?=[${decimal}]?\\d)(${whole})(?:[${decimal}](\\d*))?(e[+-]?\\d+)?$`, "i");
}

const PATTERNS = { ".": pattern(".", ","), ",": pattern(",", ".") };

function parseNumber(text: string, decimal: Separator): number | undefined {
  const signed = text.replace(/^[−–]/, "-").replace(/^\((.+)\)$/, "-$1");
  const [, sign, whole, fraction = "", exponent = ""] = PATTERNS[decimal].exec(signed) ?? [];
  if (whole === undefined || (exponent && /\D/.test(whole))) return undefined;
  return Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}${exponent}`);
}

const YES = /^(true|yes|y|verdadeiro|sim|s|on|ligad[oa]|1([.,]0{1,2})?)$/;
const NO = /^(false|no|n|falso|nao|off|desligad[oa]|0([.,]0{1,2})?)$/;

/** A flag as spreadsheets and people write it, in English or Portuguese. */
export function flagOf(value: CellValue | undefined): boolean | undefined {
  const word = typeof value === "object" ? "" : fold(String(value));
  return YES.test(word) ? true : NO.test(word) ? false : undefined;
}

interface Pending {
  text: string;
  place: string;
  readings: Record<Separator, number | undefined>;
  deliver: (value: number) => void;
}

/**
 * Reads the numbers of one file. What 1.234 means depends on the file's other numbers, so a number that holds
 * a separator is delivered only by `settle`, when all have been seen.
 */
export class NumberReader {
  private readonly pending: Pending[] = [];
  private readonly problems: Findings;
  private readonly setting?: Separator;

  constructor(problems: Findings, { decimalSeparator }: TableOptions) {
    this.problems = problems;
    this.setting = decimalSeparator;
  }

  read(value: CellValue | undefined, place: string, deliver: (value: number) => void): void {
    if (typeof value === "number") return deliver(value);
    const text = typeof value === "string" ? value : "";
    const readings = { ".": parseNumber(text, "."), ",": parseNumber(text, ",") };
    if (readings["."] !== readings[","]) this.pending.push({ text, place, readings, deliver });
    else if (readings["."] !== undefined) deliver(readings["."]);
    else this.problems.add("INVALID_NUMBER", [], `Expected a number, found ${showCell(value)}.`, place);
  }

  /** For a field that holds 0 or 1. */
  readFlag(value: CellValue | undefined, place: string, deliver: (value: number) => void): void {
    // Under forcedOutage, "off" could as well be said of the unit.
    const flag = /^(on|off|(des)?ligad.)$/i.test(String(value)) ? undefined : flagOf(value);
    if (flag === undefined) this.read(value, place, deliver);
    else deliver(Number(flag));
  }

  /** Delivers early those that have only one reading, for values that the rest of the reading depends on. */
  deliverCertain(): void {
    for (const { readings, deliver } of this.pending) {
      const values = this.setting ? [readings[this.setting]] : Object.values(readings);
      const possible = values.filter((value) => value !== undefined);
      if (possible.length === 1) deliver(possible[0]);
    }
  }

  settle(): void {
    const clue = this.pending.find(
      ({ readings }) => readings["."] === undefined || readings[","] === undefined,
    );
    const separator = this.setting ?? (clue && (clue.readings["."] === undefined ? "," : "."));
    if (separator === undefined) return this.reportAmbiguity();
    const reason = this.setting ? "the setting is" : `${clue!.place} (${quote(clue!.text)}) has`;
    for (const { text, place, readings, deliver } of this.pending) {
      const value = readings[separator];
      if (value !== undefined) deliver(value);
      else
        this.problems.add(
          "INVALID_NUMBER",
          [],
          `${quote(text)} has ${WORDS[separator === "." ? "," : "."]}, but ${reason} ${WORDS[separator]}.`,
          place,
        );
    }
  }

  /** Only the first cell is named, since one setting resolves them all. */
  private reportAmbiguity(): void {
    if (this.pending.length === 0) return;
    const [{ text, place, readings }] = this.pending;
    const choices = `${quote(text)} is ambiguous: ${readings["."]} with ${WORDS["."]}, ${readings[","]} with ${WORDS[","]}`;
    this.problems.add(
      "AMBIGUOUS_NUMBER",
      [],
      `${choices}, and no other number in the file tells which. Set the decimal separator.`,
      place,
    );
  }
}
