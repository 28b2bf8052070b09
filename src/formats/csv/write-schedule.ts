import { stringify } from "csv-stringify/sync";
import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import type { ScheduleOrigin } from "../../model/schedule-origin.ts";
import type { GridExportOptions } from "../grid-series.ts";
import { originFacts } from "../hand-over.ts";
import { periodLengths, periodStarts, quantitiesOf, totalsOf } from "../schedule-quantities.ts";
import type { TableOptions } from "../table/sheet.ts";

const COLUMNS = [
  "kind",
  "name",
  "unitGroup",
  "unitNumber",
  "period",
  "start",
  "quantity",
  "value",
  "unit",
  "state",
];

export interface ScheduleCsvOptions extends Pick<TableOptions, "decimalSeparator">, GridExportOptions {
  origin?: ScheduleOrigin;
}

/** Tidy CSV: a row for each item, quantity and period. With a decimal comma, semicolons part the cells. */
export function writeScheduleCsv(source: Case, schedule: Schedule, options: ScheduleCsvOptions = {}): string {
  return [...csvPieces(source, schedule, options)].join("");
}

/** The same in UTF-8, which takes half the memory of a string that begins with a byte-order mark. */
export function scheduleCsvBytes(
  source: Case,
  schedule: Schedule,
  options: ScheduleCsvOptions = {},
): Uint8Array {
  return Buffer.concat(Array.from(csvPieces(source, schedule, options), (piece) => Buffer.from(piece)));
}

/** The library quotes each text once. Rows are joined here, since a million of them hold only a few thousand texts. */
function* csvPieces(
  source: Case,
  schedule: Schedule,
  { decimalSeparator = ".", origin, wholeGrid }: ScheduleCsvOptions,
): Generator<string> {
  const delimiter = decimalSeparator === "," ? ";" : ",";
  const number = (value: number): string =>
    decimalSeparator === "." ? `${value}` : `${value}`.replace(".", ",");
  const text = textQuoter();
  const line = (...cells: (string | number)[]): string => `${cells.join(delimiter)}\n`;
  const fact = (kind: string, name: string, quantity: string, value: number, unit = ""): string =>
    line(kind, text(name), "", "", "", "", quantity, number(value), text(unit), "");

  // Without the mark, Excel reads accents in the machine's code page.
  yield `\ufeff${line(...COLUMNS)}`;
  for (const [quantity, value, unit] of totalsOf(source, schedule))
    yield fact("schedule", source.name, quantity, value, unit);
  // Texts stand under "name", so that "value" stays a column of numbers.
  if (origin)
    for (const [label, value] of originFacts(origin))
      yield fact("run", String(value), label, typeof value === "number" ? value : origin.runNumber);

  const times = periodStarts(source).map((start, period) => [period + 1, start, ""].join(delimiter));
  for (const [period, minutes] of (periodLengths(source) ?? []).entries())
    yield line("period", "", "", "", `${times[period]}durationMinutes`, number(minutes), "min", "");
  for (const { kind, quantity, items } of quantitiesOf(source, schedule, { wholeGrid })) {
    for (const { name, unitGroup = "", unitNumber = "", unit, values, states } of items) {
      const opening = [kind, text(name), text(unitGroup), unitNumber, ""].join(delimiter);
      const [beforeValue, afterValue] = [quantity + delimiter, delimiter + text(unit) + delimiter];
      let rows = "";
      for (let period = 0; period < values.length; period++)
        rows += `${opening}${times[period]}${beforeValue}${number(values[period])}${afterValue}${states?.[period] ?? ""}\n`;
      yield rows;
    }
  }
}

function textQuoter(): (text: string) => string {
  const cells = new Map<string, string>();
  return (text) => {
    if (!cells.has(text)) {
      const guarded = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text;
      // A spreadsheet in another locale splits at the other delimiter, which could start a cell in mid-name.
      cells.set(text, stringify([[guarded]], { quoted_match: /[,;\t\r]/, eof: false }));
    }
    return cells.get(text)!;
  };
}
