import type { Path } from "../../model/validation/problem.ts";
import { quote, suggestion } from "../../model/wording.ts";
import { textCell, headingKey, Labels } from "../table/labels.ts";
import {
  cellPlace,
  checkStrayCells,
  findHeader,
  isNote,
  type Row,
  type Sheet,
  sheetPlace,
  showCell,
} from "../table/sheet.ts";
import type { CaseBuilder } from "./case-builder.ts";
import { type Column, type Table, valueAt } from "./layout.ts";

/** An item that has been read, and the way to the items of its own lists. */
export interface ItemRef {
  path: Path;
  ownerNames: string[];
  name: string;
  children: ItemRef[];
  childLabels?: Labels<ItemRef>;
}

function columnsByKey({ columns }: Table): Map<string, Column> {
  return new Map(columns.map((column) => [headingKey(column.heading), column]));
}

function unknownHeading(heading: string, table: Table): string {
  const known = [...table.ownerHeadings, ...table.columns.map((column) => column.heading)];
  return `Unknown field ${quote(heading)}.${suggestion(heading, known)} Notes of your own may begin with #.`;
}

/** The sheet of the case's own fields runs downward: a field's name, and its value in the next cell. */
export function readCaseSheet(sheet: Sheet, table: Table, builder: CaseBuilder): void {
  const columns = columnsByKey(table);
  const seen = new Map<Column, string>();
  for (const row of sheet.rows) {
    const [[nameColumn, heading]] = row.cells;
    const column = columns.get(headingKey(String(heading)));
    const place = cellPlace(sheet, row, nameColumn);
    if (isNote(heading)) continue;
    if (!column) {
      const isTitle = seen.size === 0 && (row.cells.size === 1 || headingKey(String(heading)) === "field");
      if (!isTitle) builder.problems.add("UNKNOWN_FIELD", [], unknownHeading(String(heading), table), place);
    } else if (seen.has(column)) {
      builder.problems.add(
        "DUPLICATE_FIELD",
        [],
        `${seen.get(column)} already gives ${column.heading}.`,
        place,
      );
    } else {
      seen.set(column, place);
      builder.readCell(column, [], row.cells.get(nameColumn + 1), cellPlace(sheet, row, nameColumn + 1));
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

function readHeader(
  sheet: Sheet,
  table: Table,
  { problems, names }: CaseBuilder,
): { columns: Map<number, Column>; ownerColumns: number[]; rows: Row[] } | undefined {
  const known = columnsByKey(table);
  const ownerKeys = table.ownerHeadings.map(headingKey);
  const headerIndex = findHeader(
    sheet,
    (heading) => known.has(headingKey(heading)) || ownerKeys.includes(headingKey(heading)),
  );
  if (headerIndex < 0) {
    const first = table.ownerHeadings[0] ?? table.columns[0].heading;
    if (sheet.rows.length > 0)
      problems.add("NO_HEADER", [], `No header row was found. It begins with "${first}".`, sheetPlace(sheet));
    return undefined;
  }

  const problemsBefore = problems.list.length;
  const header = sheet.rows[headerIndex];
  const columns = new Map<number, Column>();
  const ownerColumns = ownerKeys.map(() => -1);
  const seen = new Map<string, string>();
  for (const [index, value] of header.cells) {
    const heading = typeof value === "object" ? value.error : String(value);
    const place = cellPlace(sheet, header, index);
    const key = heading.startsWith('"') || isNote(heading) ? "" : headingKey(heading);
    const reservoir = table.byReservoir && !known.has(key) ? names.reservoirs.find(heading) : undefined;
    const identity = reservoir === undefined ? key : `reservoir ${reservoir}`;
    if (reservoir === undefined && isNote(heading)) continue;
    if (identity !== "" && seen.has(identity))
      problems.add(
        "DUPLICATE_FIELD",
        [],
        `${quote(heading)} is already the heading in ${seen.get(identity)}.`,
        place,
      );
    seen.set(identity, place);

    if (reservoir !== undefined)
      columns.set(index, { heading, path: [table.byReservoir!, reservoir], type: "number" });
    else if (known.has(key)) columns.set(index, known.get(key)!);
    else if (ownerKeys.includes(key)) ownerColumns[ownerKeys.indexOf(key)] = index;
    else if (table.byReservoir)
      problems.add(
        names.reservoirs.explain(heading).code,
        [],
        names.reservoirs.explain(heading).message,
        place,
      );
    else problems.add("UNKNOWN_FIELD", [], unknownHeading(heading, table), place);
    if (problems.isFull) break;
  }
  const valueHeadings =
    typeof table.columns[0].path[0] === "string" ? [] : table.columns.map(({ heading }) => heading);
  for (const heading of [...table.ownerHeadings, ...valueHeadings])
    if (!seen.has(headingKey(heading)))
      problems.add("MISSING_FIELD", [], `The column "${heading}" is missing.`, sheetPlace(sheet));
  const rows = sheet.rows.slice(headerIndex + 1);
  checkStrayCells(sheet, rows, (index) => header.cells.has(index), problems);
  return problems.list.length > problemsBefore && ownerColumns.includes(-1)
    ? undefined
    : { columns, ownerColumns, rows };
}
