import { CsvError, parse } from "csv-parse/sync";
import { LIMITS } from "../../model/limits.ts";
import { grouped } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { type CellValue, countKnown, findHeader, type Row, type Sheet, trimCell } from "../table/sheet.ts";

/** The comma comes last: in a tie, as in a file of one column, it is more likely a decimal comma. */
const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_CHARACTERS = 2 ** 18;

/** Splits CSV text by the delimiter that a "sep=" line declares, or else by the one that shows the most known headings. */
export function readCsv(text: string, isKnownHeading: (heading: string) => boolean): Sheet {
  const declared = /^"?sep=([^"\r\n])"?[\t;|,]*(?=[\r\n])/i.exec(text);
  if (declared) return split(text.slice(declared[0].length), declared[1]);
  const scores = DELIMITERS.map((delimiter) => {
    const sample = split(text.slice(0, SAMPLE_CHARACTERS), delimiter, true);
    const header = sample.rows[findHeader(sample, isKnownHeading)];
    // Among headers that are known equally well, the one that the delimiter really parts.
    return header ? countKnown(header, isKnownHeading) + Math.min(header.cells.size, 2) / 4 : 0;
  });
  return split(text, DELIMITERS[scores.indexOf(Math.max(...scores))]);
}

function split(text: string, delimiter: string, isSample = false): Sheet {
  let cellsLeft = LIMITS.cells;
  for (const character of text) {
    if ((character === delimiter || character === "\n" || character === "\r") && --cellsLeft < 0)
      throw fileError("LIMIT_EXCEEDED", `The file holds more than ${grouped(LIMITS.cells)} cells.`);
  }

  const rows: Row[] = [];
  try {
    parse(text.replace(/\r\n?/g, "\n").replace(/\cZ$/, ""), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      // The library's own trimming would take the tabs that part empty cells.
      ltrim: delimiter !== "\t",
      on_record(record: string[], { records, empty_lines }) {
        const cells = new Map<number, CellValue>();
        record.map(trimCell).forEach((cell, column) => cell !== "" && cells.set(column, cell));
        if (cells.size > 0) rows.push({ number: records + empty_lines, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const place = `after row ${rows.at(-1)?.number ?? 0}`;
    if (!isSample)
      throw fileError("INVALID_CSV", "A cell opens a quote that is not closed where the cell ends.", place);
  }
  return { rows };
}
