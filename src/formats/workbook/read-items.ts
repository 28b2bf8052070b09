import type { Path } from "../../model/validation/problem.ts";
import { fileError } from "../file-error.ts";
import { textCell, headingKey, Labels, splitRemark } from "../table/labels.ts";
import { cellPlace, findHeader, isNote, type Row, type Sheet, sheetPlace, showCell } from "../table/sheet.ts";
import type { CaseBuilder } from "./case-builder.ts";
import { type Column, type Table, valueAt } from "./layout.ts";
import { columnsByKey, readHeader, unknownHeading } from "./read-header.ts";

/** An item that has been read, and the way to the items of its own lists. */
export interface ItemRef {
  path: Path;
  ownerNames: string[];
  name: string;
  children: ItemRef[];
  childLabels?: Labels<ItemRef>;
}

/** The sheet of the case's own fields runs downward, in the columns "field" and "value". */
export function readCaseSheet(sheet: Sheet, table: Table, builder: CaseBuilder): void {
  const headerIndex = findHeader(sheet, (heading) => ["field", "value"].includes(headingKey(heading)));
  const headings = [...(sheet.rows[headerIndex]?.cells ?? [])];
  const [fieldColumn, valueColumn] = ["field", "value"].map(
    (key) => headings.find(([, heading]) => headingKey(String(heading)) === key)?.[0],
  );
  if (fieldColumn === undefined || valueColumn === undefined)
    throw fileError("NO_HEADER", 'The sheet needs the columns "field" and "value".', sheetPlace(sheet));

  const columns = columnsByKey(table);
  const seen = new Map<Column, string>();
  for (const row of sheet.rows.slice(headerIndex + 1)) {
    const heading = row.cells.get(fieldColumn);
    if (isNote(heading) || (heading === undefined && !row.cells.has(valueColumn))) continue;
    const column = columns.get(headingKey(String(heading)));
    const place = cellPlace(sheet, row, fieldColumn);
    if (!column) {
      builder.problems.add("UNKNOWN_FIELD", [], unknownHeading(String(heading ?? ""), table), place);
    } else if (seen.has(column)) {
      builder.problems.add(
        "DUPLICATE_FIELD",
        [],
        `${seen.get(column)} already gives ${column.heading}.`,
        place,
      );
    } else {
      seen.set(column, place);
      const headed = builder.headed(column, splitRemark(String(heading)).remark, place);
      builder.readCell(headed, [], row.cells.get(valueColumn), cellPlace(sheet, row, valueColumn));
    }
  }
}

/** Reads a sheet with a row an item. `topItems` are those that the first owner column names. */
export function readItemSheet(
  sheet: Sheet,
  table: Table,
  topItems: Labels<ItemRef>,
  builder: CaseBuilder,
): ItemRef[] {
  const { problems, document } = builder;
  const header = readHeader(sheet, table, builder);
  if (!header) return [];
  const items: ItemRef[] = [];
  for (const row of header.rows) {
    if (problems.isFull) break;
    const filled = [...row.cells.keys()].filter((index) => header.columns.has(index));
    if (filled.length === 0 && !header.ownerColumns.some((index) => row.cells.has(index))) continue;
    const owner =
      header.ownerColumns.length > 0
        ? findOwner(sheet, row, header.ownerColumns, topItems, builder)
        : undefined;
    if (header.ownerColumns.length > 0 && !owner) continue;

    const listPath = [...(owner?.path ?? []), ...table.path];
    const path = [...listPath, (valueAt(document, listPath) as unknown[] | undefined)?.length ?? 0];
    const isRecord = typeof table.columns[0].path[0] === "string";
    builder.set(path, isRecord ? {} : table.columns[0].path.length > 0 ? [] : 0);
    if (table.byReservoir) builder.set([...path, table.byReservoir], {});
    builder.places.set(path, `${sheetPlace(sheet)}, row ${row.number}`);
    for (const [index, column] of table.byReservoir
      ? filled.map((each) => [each, header.columns.get(each)!] as const)
      : header.columns) {
      const place = cellPlace(sheet, row, index);
      if (!isRecord && !row.cells.has(index))
        problems.add("MISSING_FIELD", path, `${column.heading} is required.`, place);
      builder.readCell(column, path, row.cells.get(index), place);
    }
    const name = isRecord ? ((valueAt(document, [...path, "name"]) as string | undefined) ?? "") : "";
    const item = { path, name, ownerNames: owner ? [...owner.ownerNames, owner.name] : [], children: [] };
    if (name !== "") owner?.children.push(item);
    items.push(item);
  }
  return items;
}

export function labelsOf(noun: string, items: ItemRef[]): Labels<ItemRef> {
  return new Labels(
    noun,
    items.map((item) => [textCell(item.name), item]),
  );
}

function findOwner(
  sheet: Sheet,
  row: Row,
  ownerColumns: number[],
  topItems: Labels<ItemRef>,
  { problems }: CaseBuilder,
): ItemRef | undefined {
  let owner: ItemRef | undefined;
  for (const index of ownerColumns) {
    const labels: Labels<ItemRef> = owner
      ? (owner.childLabels ??= labelsOf("unit group of this plant", owner.children))
      : topItems;
    const value = row.cells.get(index);
    const isText = value !== undefined && typeof value !== "object";
    owner = isText ? labels.find(String(value)) : undefined;
    if (owner) continue;
    const { code, message } = isText
      ? labels.explain(String(value))
      : { code: "MISSING_FIELD", message: `Expected a name, found ${showCell(value)}.` };
    problems.add(code, [], message, cellPlace(sheet, row, index));
    return undefined;
  }
  return owner;
}
