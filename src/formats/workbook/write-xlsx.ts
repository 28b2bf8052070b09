import * as XLSX from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";

export const WORKBOOK_MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

export type OutputCell = string | number | boolean | undefined;

/** Its first row is the header. */
export interface OutputSheet {
  name: string;
  rows: OutputCell[][];
}

const FROZEN_HEADER =
  '<sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView>';

/** Text goes into text cells, so no name can become a formula. */
export function writeXlsx(sheets: OutputSheet[]): Uint8Array {
  const book = XLSX.utils.book_new();
  for (const { name, rows } of sheets) {
    const sheet = XLSX.utils.aoa_to_sheet(
      rows.map((row) => row.map(toCell)),
      { dense: true },
    );
    sheet["!cols"] = rows[0].map((_, column) => ({ wch: widthOf(rows, column) }));
    XLSX.utils.book_append_sheet(book, sheet, name);
  }
  // SheetJS has no option for frozen panes, without which a wide sheet is hard to edit.
  const parts = unzipSync(XLSX.write(book, { type: "buffer", bookType: "xlsx", bookSST: true }));
  for (const name of Object.keys(parts).filter((each) => each.startsWith("xl/worksheets/")))
    parts[name] = Buffer.from(
      Buffer.from(parts[name]).toString().replace('<sheetView workbookViewId="0"/>', FROZEN_HEADER),
    );
  return zipSync(parts);
}

/** The Text format keeps a name such as =A1 from turning into a formula when someone edits its cell. */
function toCell(value: OutputCell): OutputCell | XLSX.CellObject {
  return typeof value === "string" && /^[=+\-@]/.test(value) ? { t: "s", v: value, z: "@" } : value;
}

function widthOf(rows: OutputCell[][], column: number): number {
  const lengths = rows
    .slice(0, 200)
    .map((row) => (typeof row[column] === "string" ? row[column].length : 10));
  return Math.min(60, Math.max(...lengths) + 2);
}
