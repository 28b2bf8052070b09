import { quote, suggestion } from "../../model/wording.ts";
import { headingKey, splitRemark } from "../table/labels.ts";
import {
  cellPlace,
  checkStrayCells,
  findHeader,
  isNote,
  type Row,
  type Sheet,
  sheetPlace,
} from "../table/sheet.ts";
import type { CaseBuilder } from "./case-builder.ts";
import type { Column, Table } from "./layout.ts";

export function columnsByKey({ columns }: Table): Map<string, Column> {
  return new Map(columns.map((column) => [headingKey(column.heading), column]));
}

export function unknownHeading(heading: string, table: Table): string {
  const known = [...table.ownerHeadings, ...table.columns.map((column) => column.heading)];
  return `Unknown field ${quote(heading)}.${suggestion(heading, known)} Notes of your own may begin with #.`;
}

/** Which field each column of an item sheet holds, which columns name the owners, and the rows below. */
export function readHeader(
  sheet: Sheet,
  table: Table,
  builder: CaseBuilder,
): { columns: Map<number, Column>; ownerColumns: number[]; rows: Row[] } | undefined {
  const { problems, names } = builder;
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

    if (reservoir !== undefined) {
      const column: Column = {
        heading,
        path: [table.byReservoir!, reservoir],
        type: "number",
        unit: "$/hm³",
      };
      columns.set(index, builder.headed(column, names.reservoirs.remarkOf(heading), place));
    } else if (known.has(key))
      columns.set(index, builder.headed(known.get(key)!, splitRemark(heading).remark, place));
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
