import { constants, deflateRawSync } from "node:zlib";
import { Zip, ZipPassThrough } from "fflate";
import { columnLetters } from "../table/sheet.ts";

// Written as a stream, a row at a time. SheetJS was tried: it holds every cell as an object, and then as text.

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml";
export const WORKBOOK_MEDIA_TYPE = `${MEDIA}.sheet`;

/** Excel opens no sheet of more than 16,384 columns, and a case may have more hydro units. */
export const ITEMS_IN_SHEET = 16_000;
/** Large enough to compress well, small enough to stay out of the garbage collector's old space. */
const CHUNK_CHARACTERS = 2 ** 17;
/** Columns are made as wide as their text in this many rows. */
const WIDTH_SAMPLE_ROWS = 200;

export type OutputCell = string | number | boolean | undefined;

export interface OutputSheet {
  name: string;
  /** The first is the header. */
  rows: OutputCell[][];
}

/** Style 1 is the Text format, which keeps a name such as =A1 from turning into a formula when its cell is edited. */
const STYLES =
  `<styleSheet ${MAIN}><fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
  '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
  '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
  '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
  '<cellXfs count="2"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>' +
  '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>' +
  '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>';

const FROZEN_HEADER =
  '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews>';

/** A part of the archive that Node's zlib compresses, several times faster than fflate's own JavaScript. */
class Part extends ZipPassThrough {
  override compression = 8;

  protected override process(chunk: Uint8Array, final: boolean): void {
    const finishFlush = final ? constants.Z_FINISH : constants.Z_SYNC_FLUSH;
    this.ondata(null, deflateRawSync(chunk, { level: 3, finishFlush }), final);
  }
}

/** Text goes into text cells, so no name can become a formula. Only one sheet is held at a time. */
export function writeXlsx(sheets: Iterable<OutputSheet>): Uint8Array {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  function add(path: string, pieces: Iterable<string>): void {
    const part = new Part(path);
    zip.add(part);
    let xml = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
    for (const piece of pieces) {
      xml += piece;
      if (xml.length < CHUNK_CHARACTERS) continue;
      part.push(Buffer.from(xml));
      xml = "";
    }
    part.push(Buffer.from(xml), true);
  }

  const names: string[] = [];
  const texts = new Map<string, number>();
  add("_rels/.rels", [relationsXml([["officeDocument", "xl/workbook.xml"]])]);
  for (const { name, rows } of sheets)
    add(`xl/worksheets/sheet${names.push(name)}.xml`, sheetXml(rows, texts));
  const textsXml = [...texts.keys()].map((text) => `<si><t xml:space="preserve">${escaped(text)}</t></si>`);
  add("xl/sharedStrings.xml", [`<sst ${MAIN}>`, ...textsXml, "</sst>"]);
  add("xl/styles.xml", [STYLES]);
  for (const [path, xml] of indexParts(names)) add(path, [xml]);
  zip.end();
  return Buffer.concat(chunks);
}

function indexParts(names: string[]): [path: string, xml: string][] {
  const parts: [kind: string, target: string][] = [
    ...names.map((_, index): [string, string] => ["worksheet", `worksheets/sheet${index + 1}.xml`]),
    ["sharedStrings", "sharedStrings.xml"],
    ["styles", "styles.xml"],
  ];
  const sheets = names.map(
    (name, index) => `<sheet name="${escaped(name)}" sheetId="${index + 1}" r:id="rId${index + 1}"/>`,
  );
  const types = [["sheet.main", "workbook.xml"], ...parts].map(
    ([kind, target]) => `<Override PartName="/xl/${target}" ContentType="${MEDIA}.${kind}+xml"/>`,
  );
  return [
    [
      "xl/workbook.xml",
      `<workbook ${MAIN} xmlns:r="${RELATION}"><bookViews><workbookView/></bookViews><sheets>${sheets.join("")}</sheets></workbook>`,
    ],
    ["xl/_rels/workbook.xml.rels", relationsXml(parts)],
    [
      "[Content_Types].xml",
      `<Types xmlns="${PACKAGE}/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
        `<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${types.join("")}</Types>`,
    ],
  ];
}

function relationsXml(parts: [kind: string, target: string][]): string {
  const relations = parts.map(
    ([kind, target], index) =>
      `<Relationship Id="rId${index + 1}" Type="${RELATION}/${kind}" Target="${target}"/>`,
  );
  return `<Relationships xmlns="${PACKAGE}/relationships">${relations.join("")}</Relationships>`;
}

function* sheetXml(rows: OutputCell[][], texts: Map<string, number>): Generator<string> {
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), 1);
  const letters = Array.from({ length: width }, (_, column) => columnLetters(column));
  const sample = rows.slice(0, WIDTH_SAMPLE_ROWS);
  const columns = letters.map(
    (_, column) =>
      `<col min="${column + 1}" max="${column + 1}" width="${widthOf(sample, column)}" customWidth="1"/>`,
  );
  yield `<worksheet ${MAIN}><dimension ref="A1:${letters.at(-1)}${rows.length}"/>${FROZEN_HEADER}`;
  yield `<cols>${columns.join("")}</cols><sheetData>`;
  for (const [index, row] of rows.entries()) {
    let xml = `<row r="${index + 1}">`;
    const addressEnd = `${index + 1}"`;
    for (let column = 0; column < row.length; column++) {
      const value = row[column];
      if (value !== undefined)
        xml += `<c r="${letters[column]}${addressEnd}${contentXml(value, texts)}</v></c>`;
    }
    yield `${xml}</row>`;
  }
  yield "</sheetData></worksheet>";
}

function contentXml(value: string | number | boolean, texts: Map<string, number>): string {
  if (typeof value === "number") return Number.isFinite(value) ? `><v>${value}` : ' t="e"><v>#NUM!';
  if (typeof value === "boolean") return ` t="b"><v>${Number(value)}`;
  if (!texts.has(value)) texts.set(value, texts.size);
  return `${/^[=+\-@]/.test(value) ? ' s="1"' : ""} t="s"><v>${texts.get(value)}`;
}

/** What XML cannot hold goes in the format's own escape, _xHHHH_. */
function escaped(text: string): string {
  return text
    .replace(/_(?=x[0-9a-f]{4}_)|[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/giu, (character) => {
      return `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;
    })
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function widthOf(rows: OutputCell[][], column: number): number {
  let longest = 0;
  for (const { [column]: cell } of rows)
    longest = Math.max(longest, typeof cell === "string" ? cell.length : 10);
  return Math.min(60, longest + 2);
}
