import { type Field, FieldFault } from "./fields.ts";
import type { RecordKind, Report } from "./report.ts";

export interface TextFile {
  /** As the deck's index spells it. */
  name: string;
  lines: string[];
  report: Report;
}

/** A kind of record, as a table of its fields. */
export type Layout = Record<string, Field<unknown>>;

/** Where a record was read, so that a later step can name the place of a fault. */
export interface Origin extends RecordKind {
  line: number;
  text: string;
  layout: Layout;
  isDelimited: boolean;
}

export type Row<L extends Layout> = { [K in keyof L]: ReturnType<L[K]["parse"]> } & { origin: Origin };
export type Rows<T extends Record<string, Layout>> = { [K in keyof T]: Row<T[K]>[] };

export interface Syntax {
  /** The kind of record on a line, or undefined for a line that holds none. By default, its first word. */
  kindOf?(text: string, line: number): string | undefined;
  /** Fields are cells parted by semicolons. */
  isDelimited?: boolean;
  /** Kinds that are known and not used, each with the reason. */
  skipped?: Record<string, string>;
}

const END_MARK = /^\s*(FIM|9{4,})\s*$/i;

/** Not a comment, a blank line, or the bare semicolons that a spreadsheet leaves of one. */
export function holdsData(text: string): boolean {
  return !/^[\s;]*(&|$)/.test(text);
}

export function firstWord(text: string): string {
  return /^\s*([^\s;]{0,80})/.exec(text)![1].toUpperCase();
}

/** The one reader of a deck's text files. Faults go to the file's report, and their records are left out. */
export function readRecords<T extends Record<string, Layout>>(
  { name, lines, report }: TextFile,
  layouts: T,
  { kindOf = firstWord, isDelimited = false, skipped = {} }: Syntax = {},
): Rows<T> {
  const rows = new Map<string, unknown[]>(Object.keys(layouts).map((record) => [record, []]));
  lines.forEach((text, index) => {
    if (!holdsData(text)) return;
    const line = index + 1;
    const record = kindOf(text, line);
    if (record === undefined || END_MARK.test(text)) return;
    const origin = { file: name, record, line, text, layout: layouts[record], isDelimited };
    if (rows.has(record)) {
      const row = readRow(origin, report);
      if (row) rows.get(record)!.push(row);
    } else if (Object.hasOwn(skipped, record)) report.skipped(origin, skipped[record]);
    else if (/^[A-Z][\w -]*$/.test(record)) report.unknown(origin, line);
    else
      report.fault(
        "INVALID_RECORD",
        `${name}, line ${line}, ${columnsText(1, Math.max(1, record.length))}`,
        "The line does not begin with the name of a record, nor with the & of a comment.",
      );
  });
  return Object.fromEntries(rows) as Rows<T>;
}

/** For files whose records stand in blocks, each opened by its name and closed by FIM. */
export function inBlocks(
  blocks: string[],
  outside: (text: string) => string | undefined = firstWord,
): Syntax["kindOf"] {
  let block: string | undefined;
  return (text) => {
    const word = firstWord(text);
    if (blocks.includes(word)) block = word;
    else if (word === "FIM") block = undefined;
    else return block ?? outside(text);
    return undefined;
  };
}

function readRow(origin: Origin, report: Report): object | undefined {
  const { text, layout, isDelimited } = origin;
  const cells = isDelimited ? text.split(";") : undefined;
  const row: Record<string, unknown> = { origin };
  for (const key in layout) {
    const field = layout[key];
    const { from, to } = field;
    const content = cells ? cells.slice(from - 1, to).join(";") : text.slice(from - 1, to);
    try {
      if (!cells && text.lastIndexOf("\t", to - 1) >= 0 && /\S/.test(text.slice(text.indexOf("\t"))))
        throw new FieldFault("a tab has put the columns out of line");
      row[key] = field.parse(content);
    } catch (error) {
      if (!(error instanceof FieldFault)) throw error;
      const isShort = (cells ?? text.trimEnd()).length < from;
      const cause = isShort ? "the line ends before it" : error.message;
      const name = key
        .replace(/(Mw|M3s|Hm3|M)$/, "")
        .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      report.fault(
        "INVALID_RECORD",
        placeIn(origin, key),
        `Cannot read the ${name}: ${cause}.`,
        origin.record,
      );
      return undefined;
    }
    if (!cells && field.isNumber && overflows(origin, field))
      report.warn(
        "NUMBER_CUT",
        placeIn(origin, key),
        `The number runs past its columns, and is read as ${content.trim() || "a blank"}.`,
      );
  }
  return row;
}

/** Whether a digit that would change the number's size stands next to it, in a column that no field reads. */
function overflows({ text, layout }: Origin, { from, to }: Field<unknown>): boolean {
  const isStray = (column: number): boolean =>
    Object.values(layout).every((other) => column < other.from || column > other.to);
  const pair = (column: number): string => text.slice(column - 1, column + 1);
  if (from > 1 && /^[\d-][\d.]$/.test(pair(from - 1)) && isStray(from - 1)) return true;
  return /^\d\d$/.test(pair(to)) && !text.slice(from - 1, to).includes(".") && isStray(to + 1);
}

function columnsText(from: number, to: number): string {
  return to > from ? `columns ${from}-${to}` : `column ${from}`;
}

function placeIn({ file, line, text, layout, isDelimited }: Origin, key: string): string {
  const { from, to } = layout[key];
  const lengthOf = (cells: number): number => text.split(";", cells).join(";").length;
  const columns = isDelimited ? columnsText(lengthOf(from - 1) + 2, lengthOf(to)) : columnsText(from, to);
  return `${file}, line ${line}, ${columns}`;
}

/** A fault in a record that reads well but does not fit the rest of the deck. */
export function faultIn<R extends { origin: Origin }>(
  report: Report,
  row: R,
  key: keyof R & string,
  message: string,
): void {
  report.fault("INVALID_RECORD", placeIn(row.origin, key), message, row.origin.record);
}
