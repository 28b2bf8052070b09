import type { Case } from "../../model/case.ts";
import { textCell } from "../table/labels.ts";
import {
  type Column,
  GUIDE_SHEET,
  reservoirHeading,
  SERIES_MARK,
  seriesLabel,
  type Table,
  TABLES,
  valueAt,
} from "./layout.ts";
import { type OutputCell, type OutputSheet, writeXlsx } from "./write-xlsx.ts";

interface Item {
  value: unknown;
  ownerNames: string[];
}

/** A workbook that `readCaseFile` reads back as the same case. Sheets that the case does not use are there to fill. */
export function writeCaseWorkbook(source: Case): Uint8Array {
  const itemSheets: OutputSheet[] = [];
  const seriesSheets: OutputSheet[] = [];
  for (const table of TABLES) {
    const items = itemsOf(source, table);
    itemSheets.push({ name: table.sheet, rows: itemRows(source, table, items) });
    for (const column of table.columns)
      if (column.seriesSheet)
        seriesSheets.push({ name: column.seriesSheet, rows: seriesRows(source, column, items) });
  }
  const sheets = [...itemSheets, ...seriesSheets];
  const isUsed = ({ rows }: OutputSheet): boolean => rows.length > 1 && rows[0].length > 1;
  return writeXlsx([
    ...sheets.filter(isUsed),
    { name: GUIDE_SHEET, rows: guideRows() },
    ...sheets.filter((sheet) => !isUsed(sheet)),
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

function seriesRows({ horizon }: Case, { path }: Column, items: Item[]): OutputCell[][] {
  const varying = items.filter(({ value }) => Array.isArray(valueAt(value, path)));
  const series = varying.map(({ value }) => valueAt(value, path) as number[]);
  const rows = Array.from({ length: horizon.periods }, (_, period) => [
    period + 1,
    ...series.map((values) => values[period]),
  ]);
  return [["period", ...varying.map(({ ownerNames, value }) => seriesLabel(ownerNames, value))], ...rows];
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
  return [["sheet", "column", "unit", "if left empty", "meaning", "series"], ...rows];
}
