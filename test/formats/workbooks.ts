import * as XLSX from "@e965/xlsx";
import { strFromU8, unzipSync, zipSync } from "fflate";
import { writeCaseWorkbook } from "../../src/formats/index.ts";
import { everyFieldCase, tinyCase } from "../support/cases.ts";

// SheetJS reads and writes these, so that the project's reader and writer are each tried against another program.

/** The workbook of a case after a change to its sheets, given as rows of cells by sheet name. */
export function changed(change, source = everyFieldCase()) {
  const original = XLSX.read(writeCaseWorkbook(source));
  const sheets = Object.fromEntries(
    original.SheetNames.map((name) => [name, XLSX.utils.sheet_to_json(original.Sheets[name], { header: 1 })]),
  );
  const book = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(change(sheets) ?? sheets))
    XLSX.utils.book_append_sheet(book, XLSX.utils.aoa_to_sheet(rows), name);
  return XLSX.write(book, { type: "buffer" });
}

export const withCells = (cells, source?) =>
  changed((sheets) => {
    for (const [place, value] of Object.entries(cells)) {
      const [name, address] = place.split("!");
      const { r, c } = XLSX.utils.decode_cell(address);
      (sheets[name][r] ??= [])[c] = value;
    }
  }, source);

/** The workbook of a small case after changes to its XML, by the name of the part. */
export function withXml(changes: Record<string, (xml: string) => string | Uint8Array>) {
  const parts = unzipSync(writeCaseWorkbook(tinyCase()));
  for (const [name, change] of Object.entries(changes)) {
    const content = change(strFromU8(parts[name]));
    parts[name] = typeof content === "string" ? Buffer.from(content) : content;
  }
  return zipSync(parts, { level: 0 });
}

export const withSubsystemsXml = (change) => withXml({ "xl/worksheets/sheet2.xml": change });
