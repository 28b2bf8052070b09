import { quote } from "../../model/wording.ts";

/**
 * One field of a record. `from` and `to` count from 1 and include both ends: columns in a fixed-column file, and cells
 * in a file parted by semicolons.
 */
export interface Field<T> {
  from: number;
  to: number;
  isNumber?: boolean;
  /** Throws `FieldFault`. */
  parse(text: string): T;
}

export class FieldFault extends Error {}

/** Fortran's forms too: `5.`, `-.31E-17`, `1.0D+02`. */
const REAL = /^[+-]?(\d+\.?\d*|\.\d+)([ED][+-]?\d+)?$/i;
const INTEGER = /^[+-]?\d+$/;

function expected(what: string, text: string): FieldFault {
  return new FieldFault(
    text === "" ? `${what} is expected, but the field is blank` : `${quote(text)} is not ${what}`,
  );
}

export function parseReal(field: string): number {
  const text = field.trim();
  const value = REAL.test(text) ? Number(text.replace(/D/i, "E")) : NaN;
  if (!Number.isFinite(value)) throw expected("a number", text);
  return value;
}

function parseInteger(field: string, min: number, max: number, what: string): number {
  const text = field.trim();
  if (!INTEGER.test(text) || Number(text) < min || Number(text) > max) throw expected(what, text);
  return Number(text);
}

export function real(from: number, to = from): Field<number> {
  return { from, to, isNumber: true, parse: parseReal };
}

/** A number that cannot be negative. */
export function amount(from: number, to = from): Field<number> {
  function parse(text: string): number {
    const value = parseReal(text);
    if (value < 0) throw expected("a number of 0 or more", text.trim());
    return value;
  }
  return { from, to, isNumber: true, parse };
}

export function integer(from: number, to = from, range?: [min: number, max: number]): Field<number> {
  const [min, max] = range ?? [0, Number.MAX_SAFE_INTEGER];
  const what = range ? `a whole number from ${min} to ${max}` : "a whole number";
  return { from, to, isNumber: true, parse: (text) => parseInteger(text, min, max, what) };
}

export function flag(column: number): Field<boolean> {
  return { from: column, to: column, parse: (text) => parseInteger(text, 0, 1, "0 or 1") === 1 };
}

/** Free text, which may be blank. */
export function label(from: number, to = from): Field<string> {
  return { from, to, parse: (text) => text.replace(/\p{Cc}/gu, " ").trim() };
}

/** A code such as SE, in upper case. */
export function word<const T extends string = string>(from: number, to = from, choices?: T[]): Field<T> {
  function parse(field: string): T {
    const text = field.trim().toUpperCase() as T;
    if (choices ? !choices.includes(text) : !/^[\w.-]+$/.test(text))
      throw expected(choices ? `one of ${choices.join(", ")}` : "a code", field.trim());
    return text;
  }
  return { from, to, parse };
}

/** A blank means "not given", and so does the lone point that some decks write. */
export function optional<T>(field: Field<T>): Field<T | undefined> {
  return { ...field, parse: (text) => (/^\s*\.?\s*$/.test(text) ? undefined : field.parse(text)) };
}

/** A day of the month with the half-hours since its midnight, or the start (I) or end (F) of the study. */
export type Time = { day: number; halfHours: number } | "I" | "F";

/** Its start is included and its end is not. */
export interface Window {
  start: Time;
  end: Time;
}

function parseTime(day: string, hour: string, half: string): Time {
  const letter = day.trim().toUpperCase();
  if (letter === "I" || letter === "F") return letter;
  const orZero = (text: string, max: number, what: string): number =>
    text.trim() === "" ? 0 : parseInteger(text, 0, max, what);
  return {
    day: parseInteger(day, 1, 31, "a day of the month, I or F"),
    halfHours: 2 * orZero(hour, 24, "an hour") + orZero(half, 1, "a half-hour, 0 or 1"),
  };
}

/** `dd hh m dd hh m` in 15 columns. */
export function windowAt(from: number): Field<Window> {
  function parse(field: string): Window {
    const text = field.padEnd(15);
    if ([2, 5, 7, 10, 13].some((gap) => /\d/.test(text[gap])))
      throw new FieldFault(`${quote(field)} is out of line with "dd hh m dd hh m"`);
    const timeAt = (at: number): Time =>
      parseTime(text.slice(at, at + 2), text.slice(at + 3, at + 5), text[at + 6]);
    return { start: timeAt(0), end: timeAt(8) };
  }
  return { from, to: from + 14, parse };
}

/** The same six values, each in its own cell. */
export function windowCells(from: number): Field<Window> {
  function parse(text: string): Window {
    const [day, hour = "", half = "", endDay = "", endHour = "", endHalf = ""] = text.split(";");
    return { start: parseTime(day, hour, half), end: parseTime(endDay, endHour, endHalf) };
  }
  return { from, to: from + 5, parse };
}
