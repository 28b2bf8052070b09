import type { Case } from "../../../model/case.ts";
import { periodStart } from "../../../model/clock.ts";
import { printable } from "../../../model/wording.ts";

/** A column of one of DESSEM's tables. Its heading fills it, and so gives its width. */
export interface Column<Row> {
  heading: string[];
  /** The blanks between a value and its semicolon. Text that is `flushLeft` has one before it instead. */
  gap?: number;
  flushLeft?: boolean;
  /** A number gets two decimals, and undefined stands for "none". */
  value(row: Row): string | number | undefined;
}

function plain(text: string): string {
  // A semicolon would shift the columns, and a spreadsheet would run what begins like a formula.
  return printable(text)
    .replaceAll(";", ",")
    .replace(/^\s*[=+@-]/, "'$&");
}

function cell<Row>({ heading, gap = 1, flushLeft, value }: Column<Row>, row: Row): string {
  const width = heading[0].length;
  const content = value(row);
  if (content === undefined) return "-".padStart(Math.floor(width / 2)).padEnd(width);
  const text = typeof content === "number" ? content.toFixed(2).replace(/^-(0\.00)$/, "$1") : plain(content);
  return flushLeft ? ` ${text}`.padEnd(width) : (text + " ".repeat(gap)).padStart(width);
}

/** A table under a heading that names Cascata. Readers find it by its rule of dashes, and end it at a blank line. */
export function tableText<Row>(source: Case, title: string, columns: Column<Row>[], rows: Row[]): string {
  const line = (cells: string[]): string => cells.map((each) => `${each};`).join("");
  const rule = line(columns.map(({ heading }) => "-".repeat(heading[0].length)));
  const start = periodStart(source.horizon, 0);
  const date = start && new Date(start.wallMs).toISOString().slice(0, 10).split("-").reverse().join("/");
  return [
    "*".repeat(71),
    `*  ${"Cascata - a schedule in the column layout of DESSEM's tables".padEnd(67)}*`,
    "*".repeat(71),
    "",
    `  Caso: ${plain(source.name)}${date ? ` - Data do Caso: ${date}` : ""}`,
    "",
    title,
    "",
    rule,
    ...columns[0].heading.map((_, index) => line(columns.map(({ heading }) => heading[index]))),
    rule,
    ...rows.map((row) => line(columns.map((column) => cell(column, row)))),
    "",
  ].join("\n");
}
