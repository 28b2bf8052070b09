import { stringify } from "csv-stringify/sync";
import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { periodStarts, quantitiesOf, totalsOf } from "../schedule-quantities.ts";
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

/** Tidy CSV: a row for each item, quantity and period. With a decimal comma, semicolons part the cells. */
export function writeScheduleCsv(
  source: Case,
  schedule: Schedule,
  { decimalSeparator = "." }: Pick<TableOptions, "decimalSeparator"> = {},
): string {
  const starts = periodStarts(source);
  const totals = totalsOf(source, schedule).map(([quantity, value, unit]) => ({
    kind: "schedule",
    name: source.name,
    quantity,
    value,
    unit,
  }));
  const rows = quantitiesOf(source, schedule).flatMap(({ kind, quantity, unit, items }) =>
    items.flatMap(({ name, unitGroup, unitNumber, values, states }) =>
      values.map((value, period) => ({
        kind,
        name,
        unitGroup,
        unitNumber,
        period: period + 1,
        start: starts[period],
        quantity,
        value,
        unit,
        state: states?.[period],
      })),
    ),
  );
  return stringify([...totals, ...rows], {
    columns: COLUMNS,
    header: true,
    // Without the mark, Excel reads accents in the machine's code page.
    bom: true,
    delimiter: decimalSeparator === "," ? ";" : ",",
    // A spreadsheet in another locale splits at the other delimiter, which could start a cell in mid-name.
    quoted_match: /[,;\t\r]/,
    cast: {
      number: (value) => ({ value: String(value).replace(".", decimalSeparator), quoted_match: [] }),
      // The library's escape_formulas would guard negative numbers too.
      string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text),
    },
  });
}
