import { posix } from "node:path";
import { parseClockTime } from "../../model/clock.ts";
import { LIMITS } from "../../model/limits.ts";
import { grouped } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { DAY_MS, SPREADSHEET_EPOCH_MS } from "../table/dates.ts";
import { type CellValue, type Row, type Sheet, trimCell } from "../table/sheet.ts";
import { readTimeFormats, type TimeFormat, timeText } from "./cell-formats.ts";
import { damaged, unpack } from "./unpack.ts";
import { MOST_INDEX_ELEMENTS, visitXml, XmlParts } from "./xml-parts.ts";

// SheetJS was tried: it makes objects of all that a file holds, styles included, before anything can be counted.

const INDEX = "xl/workbook.xml";
const MOST = {
  sheets: 200,
  cells: LIMITS.cells,
  /** A row costs as much memory as several cells. */
  rows: LIMITS.cells / 2,
  /** Each use of a shared text counts, since each is compared with names. */
  "characters of text": LIMITS.unpackedBytes,
};
const ERROR = { error: "an error value, or a formula that was never calculated" };

/** What the cells of every sheet refer to, and how much the sheets have held so far. */
interface Book {
  texts: string[];
  formats: (TimeFormat | undefined)[];
  epochMs: number;
  counts: Record<keyof typeof MOST, number>;
}

/** Every sheet of an .xlsx file. A formula counts as the value that was saved with it. */
export async function readXlsx(bytes: Uint8Array): Promise<Sheet[]> {
  const parts = new XmlParts(bytes[0] === 0x50 ? await unpack(bytes) : new Map());
  if (!parts.has(INDEX))
    throw fileError(
      "INVALID_WORKBOOK",
      "This is not an .xlsx workbook, or it has a password. Save it as a plain .xlsx file.",
    );
  const { sheets, epochMs, stylesPath, textsPath } = readIndex(parts);
  // All is counted before any is parsed, so that a file past a limit is refused at once.
  const stylesXml = parts.has(stylesPath) && parts.measure(stylesPath, MOST_INDEX_ELEMENTS);
  const textsXml = parts.has(textsPath) && parts.measure(textsPath);
  const sheetXmls = sheets.map(({ path }) => parts.measure(path));
  checkCount("cells", occurrences(sheetXmls, /<(?:[^\s<>:]+:)?(?:v|is)[\s>]/g));
  checkCount("cells", occurrences([textsXml || ""], /<(?:[^\s<>:]+:)?si[\s/>]/g));

  const book: Book = {
    texts: textsXml ? readTexts(textsXml) : [],
    formats: stylesXml ? readTimeFormats(stylesXml) : [],
    epochMs,
    counts: { sheets: 0, cells: 0, rows: 0, "characters of text": 0 },
  };
  return sheets.map(({ name }, index) => ({ name, rows: readRows(sheetXmls[index], book) }));
}

function checkCount(what: keyof typeof MOST, count: number): void {
  if (count > MOST[what])
    throw fileError("LIMIT_EXCEEDED", `The workbook holds more than ${grouped(MOST[what])} ${what}.`);
}

function occurrences(texts: string[], pattern: RegExp): number {
  let count = 0;
  for (const text of texts) while (pattern.test(text)) count++;
  return count;
}

function readIndex(parts: XmlParts): {
  sheets: { name: string; path: string }[];
  epochMs: number;
  stylesPath: string;
  textsPath: string;
} {
  const [pathsById, pathsByKind] = [new Map<string, string>(), new Map<string, string>()];
  visitXml(parts.measure("xl/_rels/workbook.xml.rels", MOST_INDEX_ELEMENTS), {
    open(name, { Id = "", Type = "", Target = "" }) {
      if (name !== "Relationship") return;
      const path = posix.resolve("/xl", Target).slice(1);
      pathsById.set(Id, path);
      pathsByKind.set(posix.basename(Type), path);
    },
  });
  const sheets: { name: string; path: string }[] = [];
  let epochMs = SPREADSHEET_EPOCH_MS;
  visitXml(parts.measure(INDEX, MOST_INDEX_ELEMENTS), {
    open(name, attributes) {
      if (name === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? ""))
        epochMs = Date.UTC(1904, 0, 1);
      if (name !== "sheet") return;
      const [, id = ""] = Object.entries(attributes).find(([key]) => key.endsWith(":id")) ?? [];
      const sheetName = unescaped(attributes.name ?? "").slice(0, LIMITS.nameLength);
      const path = pathsById.get(id);
      if (path === undefined) throw damaged(`the sheet ${sheetName} cannot be found`);
      checkCount("sheets", sheets.push({ name: sheetName, path }));
    },
  });
  return {
    sheets,
    epochMs,
    stylesPath: pathsByKind.get("styles") ?? "xl/styles.xml",
    textsPath: pathsByKind.get("sharedStrings") ?? "xl/sharedStrings.xml",
  };
}

/** Undoes the format's own escape, _xHHHH_. */
function unescaped(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

function cleanText(text: string): string {
  return trimCell(unescaped(text).replaceAll("\r\n", "\n"));
}

/** A text may come in runs of different fonts, and with a guide to its pronunciation (rPh), which is left out. */
function readTexts(xml: string): string[] {
  const texts: string[] = [];
  let [whole, run] = ["", ""];
  visitXml(xml, {
    close(name, text) {
      if (name === "t") [whole, run] = [whole + run, text];
      else if (name === "rPh") run = "";
      else if (name === "si") {
        texts.push(cleanText(whole + run));
        whole = run = "";
      }
    },
  });
  return texts;
}

interface RawCell {
  type: string;
  style: number;
  content: string;
  hasFormula: boolean;
}

function readRows(xml: string, book: Book): Row[] {
  const rows = new Map<number, Row>();
  const count = (what: keyof typeof MOST, more = 1): void => checkCount(what, (book.counts[what] += more));
  // A row or a cell that gives no address follows the one before it.
  let [number, column] = [0, -1];
  let cell: RawCell | undefined;
  let run = "";
  visitXml(xml, {
    open(name, { r: address, t: type = "n", s: style }) {
      if (name === "c") {
        [number, column] = address === undefined ? [number, column + 1] : placeOf(address);
        cell = { type, style: Number(style ?? 0), content: "", hasFormula: false };
      } else if (name === "row") {
        [number, column] = [Number(address) || number + 1, -1];
      }
    },
    close(name, text) {
      if (!cell) return;
      if (name === "v") cell.content = text;
      else if (name === "t") [cell.content, run] = [cell.content + run, text];
      else if (name === "rPh") run = "";
      else if (name === "f") cell.hasFormula = true;
      if (name !== "c") return;
      cell.content += run;
      const value = valueOf(cell, book);
      [cell, run] = [undefined, ""];
      if (value === undefined) return;
      count("cells");
      if (typeof value === "string") count("characters of text", value.length);
      if (!rows.has(number)) {
        count("rows");
        rows.set(number, { number, cells: new Map() });
      }
      rows.get(number)!.cells.set(column, value);
    },
  });
  return [...rows.values()].sort((a, b) => a.number - b.number);
}

/** The row, from 1, and the column, from 0, of an address such as AB12. */
function placeOf(address: string): [number, number] {
  let [column, at] = [0, 0];
  for (; at < 3 && address[at] >= "A" && address[at] <= "Z"; at++)
    column = column * 26 + address.charCodeAt(at) - 64;
  const row = Number(address.slice(at));
  if (column === 0 || !Number.isInteger(row) || row < 1) throw damaged(`a cell has the address ${address}`);
  return [row, column - 1];
}

function valueOf({ type, style, content, hasFormula }: RawCell, book: Book): CellValue | undefined {
  if (type === "e") return ERROR;
  if (type === "str" || type === "inlineStr") return cleanText(content) || undefined;
  if (content.trim() === "") return hasFormula ? ERROR : undefined;
  if (type === "b") return /^\s*(1|true)\s*$/i.test(content);
  if (type === "s") {
    const text = book.texts[Number(content)] as string | undefined;
    if (text === undefined) throw damaged("a cell refers to a text that is missing");
    return text || undefined;
  }
  const value =
    type === "d" ? ((parseClockTime(content)?.wallMs ?? NaN) - book.epochMs) / DAY_MS : Number(content);
  if (!Number.isFinite(value)) return cleanText(content);
  const format = book.formats[style] ?? (type === "d" ? "DATE_TIME" : undefined);
  return (format && timeText(value, format, book.epochMs)) ?? value;
}
