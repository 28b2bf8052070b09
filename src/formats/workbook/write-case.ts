import type { Case } from "../../model/case.ts";
import { QUANTITIES } from "../../model/quantities.ts";
import { periodLengths, periodStarts } from "../schedule-quantities.ts";
import { textCell } from "../table/labels.ts";
import {
  type Column,
  GUIDE_SHEET,
  reservoirHeading,
  SERIES_MARK,
  seriesLabels,
  type Table,
  TABLES,
  valueAt,
} from "./layout.ts";
import { SHEET_NAMES } from "./sheet-names.ts";
import { ITEMS_IN_SHEET, type OutputCell, type OutputSheet, writeXlsx } from "./write-xlsx.ts";

interface Item {
  value: unknown;
  ownerNames: string[];
}

interface CaseSheet extends OutputSheet {
  isUsed: boolean;
}

/** A workbook that `readCaseFile` reads back as the same case. Sheets that the case does not use are there to fill. */
export function writeCaseWorkbook(source: Case): Uint8Array {
  const itemSheets: CaseSheet[] = [];
  const seriesSheets: CaseSheet[] = [];
  const times = timeRows(source);
  for (const table of TABLES) {
    const items = itemsOf(source, table);
    const rows = itemRows(source, table, items);
    // Lengths and labels are lists like any other, but a planner looks them up by period.
    const isByPeriod = table.path[0] === "horizon";
    itemSheets.push({
      name: table.sheet,
      rows: isByPeriod ? rows.map((row, index) => [index || "# period", ...row]) : rows,
      isUsed: items.length > 0,
    });
    for (const { seriesSheet, path } of table.columns) {
      if (!seriesSheet) continue;
      const series = seriesLabels(items).flatMap((label, index) => {
        const values = valueAt(items[index].value, path);
        return Array.isArray(values) ? [{ label, values }] : [];
      });
      seriesSheets.push({ name: seriesSheet, rows: seriesRows(times, series), isUsed: series.length > 0 });
    }
  }
  const sheets = [...itemSheets, ...seriesSheets];
  return writeXlsx([
    ...sheets.filter(({ isUsed }) => isUsed),
    { name: GUIDE_SHEET, rows: guideRows() },
    ...sheets.filter(({ isUsed }) => !isUsed),
  ]);
}

function itemsOf(source: Case, { parent, path }: Table): Item[] {
  if (!parent) return [{ value: source, ownerNames: [] }];
  return itemsOf(source, parent).flatMap((owner) => {
    const ownerNames = parent.parent ? [...owner.ownerNames, valueAt(owner.value, ["name"]) as string] : [];
    return ((valueAt(owner.value, path) ?? []) as unknown[]).map((value) => ({ value, ownerNames }));
  });
}

function cellOf({ value: item }: Item, { path, type }: Column): OutputCell {
  const value = valueAt(item, path);
  if (typeof value === "string") return textCell(value);
  if (typeof value !== "object") return value as OutputCell;
  if (type === "series") return SERIES_MARK;
  return Object.keys(value!).length === 0 ? type : undefined;
}

function isContainer({ type }: Column): boolean {
  return type === "[]" || type === "{}";
}

function itemRows(source: Case, table: Table, items: Item[]): OutputCell[][] {
  const columns = table.columns.filter(
    (column) => !isContainer(column) || items.some((item) => cellOf(item, column)),
  );
  if (!table.parent)
    return [["field", "value"], ...columns.map((column) => [column.heading, cellOf(items[0], column)])];

  const reservoirs = table.byReservoir ? (source.reservoirs ?? []).map(({ name }) => name) : [];
  const header = [
    ...table.ownerHeadings,
    ...columns.map(({ heading }) => heading),
    ...reservoirs.map(reservoirHeading),
  ];
  const rows = items.map((item) => {
    const values = new Map(
      table.byReservoir
        ? Object.entries(valueAt(item.value, [table.byReservoir]) as Record<string, number>)
        : [],
    );
    return [
      ...item.ownerNames.map((name) => textCell(name)),
      ...columns.map((column) => cellOf(item, column)),
      ...reservoirs.map((name) => values.get(name)),
    ];
  });
  return [header, ...rows];
}

/** The leading columns of a series sheet, with their headings. Notes show unequal periods, whose numbers say little. */
function timeRows(source: Case): OutputCell[][] {
  const lengths = periodLengths(source);
  const rows = periodStarts(source).map((start, period) => [period + 1, lengths && start, lengths?.[period]]);
  return [["period", "# start", "# minutes"], ...rows].map((row) =>
    row.filter((_, column) => rows[0][column] !== undefined),
  );
}

function seriesRows(
  [headings, ...times]: OutputCell[][],
  series: { label: string; values: number[] }[],
): OutputCell[][] {
  if (series.length > ITEMS_IN_SHEET)
    return [
      ["period", "name", "value"],
      ...series.flatMap(({ label, values }) => values.map((value, period) => [period + 1, label, value])),
    ];
  return [
    [...headings, ...series.map(({ label }) => label)],
    ...times.map((cells, period) => cells.concat(series.map(({ values }) => values[period]))),
  ];
}

function guideRows(): OutputCell[][] {
  const rows = TABLES.flatMap(({ sheet, columns, byReservoir }) => [
    ...columns
      .filter((column) => !isContainer(column))
      .map(({ heading, note, seriesSheet }) => {
        const series =
          seriesSheet && `A number, or "${SERIES_MARK}" and a column on the sheet ${seriesSheet}.`;
        return [sheet, heading, note?.unit, note?.absent ?? "required", note?.description, series];
      }),
    ...(byReservoir ? [[sheet, "a reservoir's name", "$/hm³", "0", "That reservoir's water value."]] : []),
  ]);
  const quantities = Object.entries(QUANTITIES).map(([quantity, { unit, description }]) => [
    SHEET_NAMES["limits.terms"],
    `quantity: ${quantity}`,
    unit || undefined,
    undefined,
    description,
  ]);
  return [["sheet", "column", "unit", "if left empty", "meaning", "series"], ...rows, ...quantities];
}
