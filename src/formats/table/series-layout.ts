import { quote } from "../../model/wording.ts";
import { parseMoment } from "./dates.ts";
import { headingKey, type Labels } from "./labels.ts";
import { isTimeHeading, type Reading } from "./periods.ts";
import { cellPlace, isNote, type Row, type Sheet, showCell } from "./sheet.ts";

const NAME_HEADINGS = new Set([
  "name",
  "nome",
  "item",
  "subsystem",
  "subsistema",
  "reservoir",
  "reservatorio",
  "renewable",
  "usina",
]);

/** Where a table keeps what. A wide table has a column an item; a long one has a row an item and period. */
interface Layout<T> {
  timeColumns: number[];
  entriesOf: (row: Row) => { item: T; column: number; namePlace: string }[];
}

export function isSeriesHeading<T>(heading: string, labels: Labels<T>): boolean {
  return (
    isTimeHeading(heading) ||
    NAME_HEADINGS.has(headingKey(heading)) ||
    (labels.has(heading) && !/^[\d.,]+$/.test(heading))
  );
}

export function layoutOf<T>(
  sheet: Sheet,
  header: Row,
  rows: Row[],
  labels: Labels<T>,
  { problems, warnings }: Reading,
): Layout<T> {
  const headings = new Map(
    [...header.cells].map(([column, value]) => [
      column,
      typeof value === "object" ? value.error : String(value),
    ]),
  );
  const timeColumns: number[] = [];
  for (const [column, heading] of headings) {
    // An item may be named like a time column; it is the item once a time column has been met.
    const isTime = isTimeHeading(heading) && (timeColumns.length === 0 || !labels.has(heading));
    if (isTime) timeColumns.push(column);
    if (isTime || (isNote(heading) && !labels.has(heading))) headings.delete(column);
  }
  const [first] = rows[0]?.cells ?? [];
  if (
    timeColumns.length === 0 &&
    first &&
    !labels.has(headings.get(first[0]) ?? "") &&
    looksLikeTime(rows, first[0])
  ) {
    timeColumns.push(first[0]);
    headings.delete(first[0]);
  }

  const itemAt = (row: Row, column: number): T | undefined => {
    const value = row.cells.get(column);
    const label = typeof value === "string" || typeof value === "number" ? String(value) : undefined;
    const item = label === undefined ? undefined : labels.find(label);
    if (item !== undefined || problems.isFull) return item;
    const { code, message } =
      label === undefined
        ? { code: "UNKNOWN_NAME", message: `Expected a name, found ${showCell(value)}.` }
        : labels.explain(label);
    problems.add(code, [], message, cellPlace(sheet, row, column));
    return undefined;
  };

  const nameColumn = [...headings].find(
    ([, heading]) => NAME_HEADINGS.has(headingKey(heading)) && !labels.has(heading),
  )?.[0];
  if (nameColumn !== undefined) {
    const [column] = [...headings.keys()].filter((each) => each !== nameColumn);
    if (headings.size !== 2 || timeColumns.length === 0)
      problems.add(
        "NO_HEADER",
        [],
        "A table with a name column needs a period column and exactly one column of values.",
        cellPlace(sheet, header, nameColumn),
      );
    const entriesOf: Layout<T>["entriesOf"] = (row) => {
      const item = itemAt(row, nameColumn);
      return item === undefined ? [] : [{ item, column, namePlace: cellPlace(sheet, row, nameColumn) }];
    };
    return { timeColumns, entriesOf };
  }

  const entries = new Map<T, { item: T; column: number; namePlace: string }>();
  for (const [column, heading] of headings) {
    const namePlace = cellPlace(sheet, header, column);
    if (warnings.isFull) problems.add("LIMIT_EXCEEDED", [], "Too many columns name no item.", namePlace);
    if (problems.isFull || warnings.isFull) break;
    if (!labels.has(heading) && !rows.some((row) => /^[-+−]?[\d.,]/.test(String(row.cells.get(column))))) {
      warnings.add(
        "COLUMN_IGNORED",
        [],
        `The column ${quote(heading)} names no item and holds no numbers, so it was not read.`,
        namePlace,
      );
      continue;
    }
    const item = itemAt(header, column);
    if (item === undefined) continue;
    const earlier = entries.get(item);
    if (earlier)
      problems.add(
        "DUPLICATE_NAME",
        [],
        `${quote(heading)} names the same item as ${earlier.namePlace}.`,
        namePlace,
      );
    else entries.set(item, { item, column, namePlace });
  }
  return { timeColumns, entriesOf: () => [...entries.values()] };
}

/** For a first column under a heading that is not known, or none: it counts up from 0 or 1, or holds times. */
function looksLikeTime(rows: Row[], column: number): boolean {
  const texts = rows.map((row) => String(row.cells.get(column)));
  const first = Number(texts[0]);
  const counts = (first === 0 || first === 1) && texts.every((text, index) => Number(text) === first + index);
  return (
    counts ||
    parseMoment(texts[0], "DAY_FIRST") !== undefined ||
    parseMoment(texts[0], "MONTH_FIRST") !== undefined
  );
}
