import type { Findings } from "../../model/validation/problem.ts";
import { printable, quote } from "../../model/wording.ts";

/** Text is trimmed and never empty. A spreadsheet's date is ISO text, and its error value is an object. */
export type CellValue = string | number | boolean | { error: string };

export interface Row {
  /** Counted from 1, as a spreadsheet shows it. */
  number: number;
  /** By column, counted from 0. Empty cells are absent. */
  cells: Map<number, CellValue>;
}

/** A CSV file or one sheet of a workbook, without its empty rows. */
export interface Sheet {
  /** Absent for a CSV file. */
  name?: string;
  rows: Row[];
}

export interface TableOptions {
  /** Resolves numbers such as 1.234 where the file holds no other clue. */
  decimalSeparator?: "." | ",";
  /** How to read dates such as 02/03/2009. */
  dateOrder?: "DAY_FIRST" | "MONTH_FIRST";
  /** Whether a row's time or hour is the start or the end of its interval, where the file does not tell. */
  timeLabels?: "START" | "END";
}

export function columnLetters(column: number): string {
  return (
    (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26))
  );
}

export function cellPlace(sheet: Sheet, row: Row, column: number): string {
  const letters = columnLetters(column);
  return sheet.name === undefined
    ? `cell ${letters}${row.number}`
    : `${printable(sheet.name)}!${letters}${row.number}`;
}

export function sheetPlace(sheet: Sheet): string {
  return sheet.name === undefined ? "file" : `sheet ${quote(sheet.name)}`;
}

export function showCell(value: CellValue | undefined): string {
  if (value === undefined) return "an empty cell";
  return typeof value === "object" ? value.error : quote(String(value));
}

export function trimCell(text: string): string {
  return text.replace(/^[\s\u200b]+/, "").replace(/(?<![\s\u200b])[\s\u200b]+$/, "");
}

const HEADER_SEARCH_ROWS = 30;

/** The index of the row with the most known headings, which skips any title above it; −1 if there is none. */
export function findHeader(sheet: Sheet, isKnown: (heading: string) => boolean): number {
  const scores = sheet.rows.slice(0, HEADER_SEARCH_ROWS).map((row) => countKnown(row, isKnown));
  const best = Math.max(0, ...scores);
  return best > 0 ? scores.indexOf(best) : -1;
}

export function countKnown(row: Row, isKnown: (heading: string) => boolean): number {
  return [...row.cells.values()].filter((value) => typeof value !== "object" && isKnown(String(value)))
    .length;
}

/** A heading or a sheet name that begins with # marks a planner's own notes. */
export function isNote(heading: CellValue | undefined): boolean {
  return typeof heading === "string" && heading.startsWith("#");
}

/** A value under no heading would be lost, and in CSV it is the sign of an unquoted decimal comma. */
export function checkStrayCells(
  sheet: Sheet,
  rows: Row[],
  isHeaded: (column: number) => boolean,
  problems: Findings,
): void {
  const reported = new Set<number>();
  for (const row of rows) {
    for (const [column, value] of row.cells) {
      if (isHeaded(column) || reported.has(column)) continue;
      reported.add(column);
      const hint =
        sheet.name === undefined ? " If commas part the cells, numbers that hold a comma need quotes." : "";
      problems.add(
        "NO_HEADER",
        [],
        `${showCell(value)} is in a column with no heading.${hint}`,
        cellPlace(sheet, row, column),
      );
    }
  }
}
