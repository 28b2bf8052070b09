import * as XLSX from "@e965/xlsx";
import { zipSync } from "fflate";
import { formatClockTime } from "../../model/clock.ts";
import { LIMITS } from "../../model/limits.ts";
import { grouped } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { DAY_MS } from "../table/dates.ts";
import { type CellValue, type Row, type Sheet, trimCell } from "../table/sheet.ts";
import { damaged, unpack } from "./unpack.ts";

const MAX_SHEETS = 200;
const ERROR = "an error value, or a formula that was never calculated";

/** Every sheet of an .xlsx file. A formula counts as the value that was saved with it. */
export async function readXlsx(bytes: Uint8Array): Promise<Sheet[]> {
  const archive = bytes[0] === 0x50 ? await unpack(bytes) : new Map<string, Buffer>();
  const index = archive.get("xl/workbook.xml")?.toString();
  if (!index)
    throw fileError(
      "INVALID_WORKBOOK",
      "This is not an .xlsx workbook, or it has a password. Save it as a plain .xlsx file.",
    );
  if (occurrences(index, /<(\w+:)?sheet\s/g) > MAX_SHEETS)
    throw fileError("LIMIT_EXCEEDED", `The workbook has more than ${MAX_SHEETS} sheets.`);

  // SheetJS inflates without bound, so it gets only the checked parts, packed again without compression.
  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [name, content] of archive) {
    if (!/^(xl\/|_rels\/|docProps\/|\[Content_Types\])/.test(name)) continue;
    const sheetXml = /^xl\/worksheets\/[^/]+$/.test(name) ? tame(content.toString()) : undefined;
    cells += occurrences(sheetXml ?? "", /<(\w+:)?(v|is)>/g);
    parts[name] = sheetXml === undefined ? content : Buffer.from(sheetXml);
  }
  if (cells > LIMITS.cells)
    throw fileError("LIMIT_EXCEEDED", `The workbook holds more than ${grouped(LIMITS.cells)} cells.`);

  let book: XLSX.WorkBook;
  try {
    book = XLSX.read(zipSync(parts, { level: 0 }), {
      cellNF: true,
      cellFormula: false,
      cellHTML: false,
      cellText: false,
    });
  } catch (error) {
    throw damaged(error);
  }
  const epochMs = book.Workbook?.WBProps?.date1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
  return book.SheetNames.map((name) => {
    // SheetJS leaves out a sheet that it cannot parse, which must not pass for an empty one.
    if (!Object.hasOwn(book.Sheets, name)) throw damaged(`the sheet ${name} cannot be read`);
    return { name, rows: rowsOf(book.Sheets[name], epochMs) };
  });
}

function occurrences(text: string, pattern: RegExp): number {
  let count = 0;
  while (pattern.test(text)) count++;
  return count;
}

/**
 * Two things that SheetJS would get wrong: it makes a cell of every address that a hyperlink covers, which can be
 * billions, and it reads a formula with no saved value as empty.
 */
function tame(sheetXml: string): string {
  return sheetXml
    .replace(/<((?:\w+:)?)hyperlink\b/g, "<$1ignored")
    .replace(
      /<c (r="\w+")(?![^<>]*t="str")[^<>]*><f[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g,
      '<c $1 t="e"><v>#N/A</v></c>',
    );
}

function rowsOf(sheet: XLSX.WorkSheet, epochMs: number): Row[] {
  const rows = new Map<number, Row>();
  for (const address in sheet) {
    const value = address.startsWith("!") ? undefined : valueOf(sheet[address], epochMs);
    if (value === undefined) continue;
    const { r, c } = XLSX.utils.decode_cell(address);
    if (!rows.has(r)) rows.set(r, { number: r + 1, cells: new Map() });
    rows.get(r)!.cells.set(c, value);
  }
  return [...rows.values()].sort((a, b) => a.number - b.number);
}

function valueOf({ t: type, v: value, z: format }: XLSX.CellObject, epochMs: number): CellValue | undefined {
  if (type === "e") return { error: ERROR };
  if (typeof value === "string") return trimCell(value) || undefined;
  if (typeof value !== "number") return typeof value === "boolean" ? value : undefined;
  const isDate = typeof format === "string" && format !== "General" && XLSX.SSF.is_date(format);
  if (!isDate || !(value >= 0 && value < 2e6)) return value;
  // A date is a count of days, and sums of such fractions miss the second by a little.
  const iso = formatClockTime({ wallMs: epochMs + Math.round((value * DAY_MS) / 1000) * 1000 });
  return value < 1 ? iso.slice(11) : iso;
}
