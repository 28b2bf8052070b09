import { type Case, caseSchema, type Horizon } from "../../model/case.ts";
import { listIn } from "../../model/lists.ts";
import { NOUNS, QUANTITIES, termNameOf } from "../../model/quantities.ts";
import { quote, suggestion } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import type { ReadCase } from "../read-case.ts";
import { textCell, headingKey, Labels } from "../table/labels.ts";
import { readSeries } from "../table/read-series.ts";
import { isNote, type Sheet, sheetPlace, type TableOptions } from "../table/sheet.ts";
import { CaseBuilder } from "./case-builder.ts";
import {
  CASE_SHEET,
  type Column,
  GUIDE_SHEET,
  type ReferredList,
  SERIES_MARK,
  seriesLabels,
  type Table,
  TABLES,
  valueAt,
} from "./layout.ts";
import { type ItemRef, labelsOf, readCaseSheet, readItemSheet } from "./read-items.ts";
import { readXlsx } from "./read-xlsx.ts";
import { GRID_SHEET_NAMES } from "./sheet-names.ts";

const SHEET_NAMES = TABLES.flatMap(({ sheet, columns }) => [
  sheet,
  ...columns.flatMap((column) => column.seriesSheet ?? []),
]);

export async function readCaseWorkbook(bytes: Uint8Array, options: TableOptions): Promise<ReadCase> {
  const builder = new CaseBuilder(options);
  const sheets = knownSheets(await readXlsx(bytes), builder);
  if (!sheets.has(CASE_SHEET))
    throw fileError(
      "INVALID_WORKBOOK",
      `The workbook has no sheet named "${CASE_SHEET}". Export a case as a workbook to see the layout.`,
    );
  readCaseSheet(sheets.get(CASE_SHEET)!, TABLES[0], builder);

  const items = new Map<Table, ItemRef[]>();
  for (const table of TABLES.slice(1)) {
    let top = table;
    while (top.parent!.parent) top = top.parent!;
    const topItems = labelsOf(`item of the sheet ${top.sheet}`, items.get(top) ?? []);
    const sheet = sheets.get(table.sheet);
    items.set(table, sheet ? readItemSheet(sheet, table, topItems, builder) : []);
    const list = table.path.at(-1) as ReferredList;
    if (top === table && list in builder.names)
      builder.names[list] = new Labels(
        NOUNS[list],
        items.get(table)!.map(({ name }) => [textCell(name), name]),
      );
  }
  builder.resolveReferences();
  resolveTerms(builder.document);
  builder.numbers.deliverCertain();

  // Series cannot be placed without a sound horizon, so they get a stand-in and validation says what is wrong.
  const horizon = caseSchema.shape.horizon.safeParse(builder.document.horizon).data;
  if (horizon) readAllSeries(sheets, items, horizon, builder);
  else for (const { path } of builder.seriesCells.values()) builder.set(path, 0);
  builder.numbers.settle();
  builder.problems.throwIfAny();
  return builder.places.validate(builder.document, builder.warnings);
}

/** Spells each term's name as its item does, in the list that the term's quantity is of. */
function resolveTerms(document: Partial<Case>): void {
  const labels = new Map<string, Labels<string>>();
  for (const term of document.limits?.flatMap(({ terms }) => terms ?? []) ?? []) {
    if (!Object.hasOwn(QUANTITIES, term.quantity) || typeof term.name !== "string") continue;
    const { list } = QUANTITIES[term.quantity];
    if (!labels.has(list)) {
      const names = (listIn(document, list) ?? []).map(termNameOf);
      labels.set(
        list,
        new Labels(
          list,
          names.map((name) => [textCell(name), name]),
        ),
      );
    }
    // A remark in brackets may be what tells a missing item from one that is there.
    const label = textCell(term.name);
    if (labels.get(list)!.remarkOf(label) === undefined)
      term.name = labels.get(list)!.find(label) ?? term.name;
  }
}

function knownSheets(sheets: Sheet[], { problems, warnings }: CaseBuilder): Map<string, Sheet> {
  const known = new Map<string, Sheet>();
  const nameOf = (sheet: Sheet): string | undefined =>
    SHEET_NAMES.find((name) => headingKey(name) === headingKey(sheet.name!));
  const candidates = sheets.filter(
    ({ name }) => !isNote(name) && headingKey(name!) !== headingKey(GUIDE_SHEET),
  );
  for (const sheet of candidates) {
    const name = nameOf(sheet);
    if (name === undefined) continue;
    if (known.has(name))
      problems.add(
        "DUPLICATE_NAME",
        [],
        `This sheet and ${quote(known.get(name)!.name!)} both stand for ${name}.`,
        sheetPlace(sheet),
      );
    else known.set(name, sheet);
  }
  // In a workbook with none of the grid's sheets, one named "Grid" or "Line" is the user's own.
  const gridSheets = Object.values(GRID_SHEET_NAMES);
  const expected = gridSheets.some((name) => known.has(name))
    ? SHEET_NAMES
    : SHEET_NAMES.filter((name) => !gridSheets.includes(name));
  for (const sheet of candidates.filter((each) => nameOf(each) === undefined && each.rows.length > 0)) {
    // A near miss of a sheet that is absent is a slip that would drop its items.
    const hint = suggestion(
      sheet.name!,
      expected.filter((name) => !known.has(name)),
    );
    if (hint)
      problems.add(
        "UNKNOWN_SHEET",
        [],
        `No sheet of a case has this name.${hint} The name of a sheet of your own may begin with #.`,
        sheetPlace(sheet),
      );
    else
      warnings.add(
        "UNKNOWN_SHEET",
        [],
        "No sheet of a case has this name, so it was not read.",
        sheetPlace(sheet),
      );
  }
  return known;
}

function readAllSeries(
  sheets: Map<string, Sheet>,
  items: Map<Table, ItemRef[]>,
  horizon: Horizon,
  builder: CaseBuilder,
): void {
  for (const [table, tableItems] of items) {
    for (const column of table.columns) {
      const sheet = column.seriesSheet === undefined ? undefined : sheets.get(column.seriesSheet);
      if (sheet) readSeriesSheet(sheet, table, column, tableItems, horizon, builder);
    }
  }
  for (const { path, place, sheet, isNumber } of builder.seriesCells.values())
    if (!isNumber)
      builder.problems.add(
        "MISSING_FIELD",
        path,
        `The cell says "${SERIES_MARK}", but the sheet ${sheet} has no column for this item.`,
        place,
      );
}

function readSeriesSheet(
  sheet: Sheet,
  table: Table,
  column: Column,
  items: ItemRef[],
  horizon: Horizon,
  builder: CaseBuilder,
): void {
  const { document, problems, warnings, numbers, options, seriesCells, currency, budget } = builder;
  const headings = seriesLabels(
    items.map(({ ownerNames, path }) => ({ ownerNames, value: valueAt(document, path) })),
  );
  const labels = new Labels(
    `item of the sheet ${table.sheet}`,
    items.map((item, index) => [headings[index], item]),
  );
  const problemsBefore = problems.list.length;
  const { unit, isFlag } = column;
  const reading = { horizon, options, numbers, problems, warnings, unit, currency, isFlag, budget };
  for (const series of readSeries(sheet, labels, reading)) {
    const path = [...series.item.path, ...column.path];
    const cell = seriesCells.get(path.join());
    if (cell?.isNumber)
      problems.add(
        "CONFLICTING_FIELDS",
        path,
        `The cell gives one number, and ${series.place} gives a series. Write "${SERIES_MARK}" here, or remove that column.`,
        cell.place,
      );
    seriesCells.delete(path.join());
    builder.set(path, series.values);
    builder.places.set(path, series);
  }
  // The columns of a sheet that could not be read are not missing as well.
  if (problems.list.length > problemsBefore)
    for (const { path } of items) seriesCells.delete([...path, ...column.path].join());
}
