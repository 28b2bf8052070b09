import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { periodStarts, type Quantity, quantitiesOf, totalsOf } from "../schedule-quantities.ts";
import { textCell } from "../table/labels.ts";
import { type OutputCell, type OutputSheet, writeXlsx } from "./write-xlsx.ts";

/** Excel has 16,384 columns, and a case may have more hydro units. */
const ITEMS_IN_SHEET = 16_000;

/** A summary, then a sheet for each quantity with a row a period and a column an item. */
export function writeScheduleWorkbook(source: Case, schedule: Schedule): Uint8Array {
  const starts = periodStarts(source);
  const hasStart = starts[0] !== undefined;
  const sheets: OutputSheet[] = [
    {
      name: "Summary",
      rows: [["quantity", "value", "unit"], ["case", textCell(source.name)], ...totalsOf(source, schedule)],
    },
  ];

  function addSheets(title: string, items: Quantity["items"], key: "values" | "states", unit?: string): void {
    for (let first = 0; first < items.length; first += ITEMS_IN_SHEET) {
      const part = items.slice(first, first + ITEMS_IN_SHEET);
      const headings = part.map(({ name, unitGroup, unitNumber }) => {
        const label = unitGroup === undefined ? name : `${name} / ${unitGroup} / ${unitNumber}`;
        return textCell(unit ? `${label} (${unit})` : label);
      });
      const rows = starts.map((start, period): OutputCell[] => [
        period + 1,
        ...(hasStart ? [start] : []),
        ...part.map((item) => item[key]![period]),
      ]);
      sheets.push({
        name: first === 0 ? title : `${title} ${first / ITEMS_IN_SHEET + 1}`,
        rows: [["period", ...(hasStart ? ["start"] : []), ...headings], ...rows],
      });
    }
  }

  for (const { title, stateTitle, items, unit } of quantitiesOf(source, schedule)) {
    addSheets(title, items, "values", unit);
    if (stateTitle) addSheets(stateTitle, items, "states");
  }
  return writeXlsx(sheets);
}
