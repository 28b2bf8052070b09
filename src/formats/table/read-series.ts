import { periodStart } from "../../model/clock.ts";
import { LIMITS } from "../../model/limits.ts";
import type { Findings } from "../../model/validation/problem.ts";
import { counted, grouped, quote } from "../../model/wording.ts";
import { fileError } from "../file-error.ts";
import { type Labels, withoutBrackets } from "./labels.ts";
import { missingRowsMessage, placeRows } from "./periods.ts";
import { resample, type Share, sharesOf } from "./resample.ts";
import { type Block, type Entry, isSeriesHeading, layoutOf } from "./series-layout.ts";
import { type SeriesReading, warnOnce } from "./series-reading.ts";
import { conversionOf } from "./series-units.ts";
import { cellPlace, checkStrayCells, findHeader, isNote, type Row, type Sheet, sheetPlace } from "./sheet.ts";
import { readStamps, type Stamps, type TimeTable } from "./stamps.ts";
import { isTimeHeading } from "./time-headings.ts";
import { fits, type Placement, type Span, Timeline } from "./timeline.ts";
import { type Conversion, namesUnit, scaled } from "./units.ts";
import { HOUR_MS } from "./zones.ts";

export interface SeriesColumn<T = unknown> {
  item: T;
  forecast?: string;
  /** Complete only once the file's numbers have settled. */
  values: number[];
  /** The cell that names the item. */
  place: string;
  placeAt: (period: number) => string | undefined;
}

/** A row's times may be wrong in one way all down the table, and a few of them show it. */
const MOST_TIME_FAULTS = 5;

/** Reads a table that gives one value for each period of each item that it names. */
export function readSeries<T>(sheet: Sheet, labels: Labels<T>, reading: SeriesReading): SeriesColumn<T>[] {
  const { horizon, problems } = reading;
  const problemsBefore = problems.list.length;
  const hasFailed = (): boolean => problems.list.length > problemsBefore;
  const parts = splitSheet(sheet, labels, problems);
  if (!parts) return [];
  const { header, rows } = parts;
  const { timeColumns, blocks, remarks } = layoutOf({ ...reading, sheet, header, rows, labels });
  checkStrayCells(
    sheet,
    rows,
    (column) => header.cells.has(column) || timeColumns.includes(column),
    problems,
  );
  if (hasFailed()) return [];

  const table = { ...parts, titles: [...parts.titles, ...remarks], timeColumns };
  const stamps =
    timeColumns.length > 0
      ? readStamps(table, periodStart(horizon, 0), reading)
      : countRows(sheet, blocks, reading);
  if (hasFailed()) return [];
  const timeline = new Timeline(horizon, stamps);
  const series: SeriesColumn<T>[] = [];
  for (const block of blocks.filter(({ entries }) => entries.length > 0)) {
    spend(block.entries.length * horizon.periods, reading);
    const spans = placeBlock(sheet, block, stamps, timeline, reading);
    // The next block's rows are likely wrong in the same way.
    if (!spans) break;
    const shares = checkedShares(sheet, spans, timeline, reading);
    if (!shares) break;
    for (const entry of block.entries) {
      if (problems.isFull) break;
      const conversion = conversionOf(entry, table, reading);
      const forecast = block.forecast ?? entry.forecast;
      series.push({ ...readColumn(sheet, entry, spans, shares, conversion, reading), forecast });
    }
  }
  return series;
}

function spend(values: number, { budget }: SeriesReading): void {
  if ((budget.values -= values) < 0)
    throw fileError("LIMIT_EXCEEDED", `The file's series hold more than ${grouped(LIMITS.values)} values.`);
}

function splitSheet<T>(
  sheet: Sheet,
  labels: Labels<T>,
  problems: Findings,
): Omit<TimeTable, "timeColumns"> | undefined {
  if (sheet.rows.length === 0) return undefined;
  const headerIndex = findHeader(sheet, (heading) => isSeriesHeading(heading, labels));
  if (headerIndex < 0) {
    const message =
      'No header row was found. It holds "period", then the name of each item as the case has it.';
    problems.add("NO_HEADER", [], message, sheetPlace(sheet));
    return undefined;
  }
  const header = sheet.rows[headerIndex];
  const titles = sheet.rows
    .slice(0, headerIndex)
    .map(({ cells }) => [...cells.values()].join(" ").slice(0, 300));
  const rows = sheet.rows
    .slice(headerIndex + 1)
    .filter((row) => !isNote(row.cells.get(0)) || labels.has(String(row.cells.get(0))));
  const unitsRow = rows.length > 0 && isUnitsRow(rows[0], header, labels) ? rows.shift() : undefined;
  return { sheet, titles, header, unitsRow, rows };
}

function isUnitsRow<T>({ cells }: Row, header: Row, labels: Labels<T>): boolean {
  return [...cells].every(([column, value]) => {
    if (typeof value !== "string" || /^[\d.,]|^he ?\d/i.test(value)) return false;
    const heading = String(header.cells.get(column));
    const isFormat = isTimeHeading(heading) && !labels.has(heading) && !/\d{4}/.test(value);
    return isFormat || withoutBrackets(value) === "-" || namesUnit(withoutBrackets(value));
  });
}

/** With no period column, the rows are the periods in order. */
function countRows<T>(sheet: Sheet, blocks: Block<T>[], { horizon, problems }: SeriesReading): Stamps {
  const wrong = blocks.find(({ rows }) => rows.length !== horizon.periods);
  if (wrong)
    problems.add(
      "WRONG_LENGTH",
      [],
      `There is no period column, and ${counted(wrong.rows.length, "row")} for ${counted(horizon.periods, "period")}. Add a column with each row's time or date.`,
      sheetPlace(sheet),
    );
  const stamps = blocks.flatMap(({ rows }) =>
    rows.map((row, index) => ({ row, place: "", shown: "", number: index + 1 })),
  );
  return {
    byRow: new Map(stamps.map((stamp) => [stamp.row, stamp])),
    dateOrder: "DAY_FIRST",
    isHeadedHour: false,
  };
}

function placeBlock<T>(
  sheet: Sheet,
  block: Block<T>,
  { byRow, isHeadedHour }: Stamps,
  timeline: Timeline,
  reading: SeriesReading,
): Span[] | undefined {
  const stamps = block.rows.map((row) => byRow.get(row)!);
  const verdict = placeRows(stamps, timeline, { timeLabels: reading.options.timeLabels, isHeadedHour });
  if ("ambiguity" in verdict) reading.problems.add("AMBIGUOUS_TIME", [], verdict.ambiguity, stamps[0].place);
  else if (!fits(verdict)) reportFaults(sheet, block, verdict, timeline, reading.problems);
  else {
    for (const { code, message } of verdict.notes) warnOnce(reading, code, message, sheetPlace(sheet));
    return verdict.spans;
  }
  return undefined;
}

function reportFaults<T>(
  sheet: Sheet,
  block: Block<T>,
  placement: Placement,
  timeline: Timeline,
  problems: Findings,
): void {
  const [{ column, namePlace }] = block.entries;
  const { faults } = placement;
  if (faults.length === 0) {
    const forecast = block.forecast === undefined ? "" : ` The forecast is ${quote(block.forecast)}.`;
    problems.add("WRONG_LENGTH", [], missingRowsMessage(placement, timeline) + forecast, namePlace);
  }
  for (const [index, { stamp, earlier, message }] of faults.slice(0, MOST_TIME_FAULTS).entries()) {
    const left = index === MOST_TIME_FAULTS - 1 ? faults.length - MOST_TIME_FAULTS : 0;
    const more = left > 0 ? ` The time is wrong in ${counted(left, "more row")}.` : "";
    if (!earlier) {
      problems.add("INVALID_PERIOD", [], message + more, stamp.place);
      continue;
    }
    const isLocalTime = stamp.timeMs !== undefined && stamp.offsetMinutes === undefined;
    const hint = isLocalTime
      ? " If the clocks go back here, give each time its offset, as in 02:00+01:00."
      : "";
    const twice = `${message}; ${cellPlace(sheet, earlier.row, column)} has it too.${hint}${more}`;
    problems.add("INVALID_PERIOD", [], twice, cellPlace(sheet, stamp.row, column));
  }
}

function checkedShares(
  sheet: Sheet,
  spans: Span[],
  timeline: Timeline,
  reading: SeriesReading,
): Share[][] | undefined {
  const shares = sharesOf(spans, timeline);
  const mixed = shares.findIndex(({ length }) => length > 1);
  const place = sheetPlace(sheet);
  if (mixed >= 0 && !reading.allowsMeans) {
    const message = `Several rows fall in period ${mixed + 1}. Give one value for each period.`;
    reading.problems.add("INVALID_PERIOD", [], message, spans[shares[mixed][1].span].stamp.place);
    return undefined;
  }
  if (mixed >= 0)
    warnOnce(reading, "RESAMPLED", "A period that has several rows gets their mean over time.", place);
  else if (spans.length < shares.length)
    warnOnce(
      reading,
      "RESAMPLED",
      "The rows are longer than the periods, so each value holds in all the periods that its row covers.",
      place,
    );
  return shares;
}

function readColumn<T>(
  sheet: Sheet,
  { item, column, namePlace }: Entry<T>,
  spans: Span[],
  shares: Share[][],
  { factor, isPerInterval }: Conversion,
  { numbers, isFlag }: SeriesReading,
): SeriesColumn<T> {
  const values: number[] = [];
  const spanValues: number[] = [];
  let left = spans.length;
  for (const [index, { stamp, fromMs, toMs }] of spans.entries()) {
    const deliver = (value: number): void => {
      spanValues[index] = scaled(value, isPerInterval ? (factor * HOUR_MS) / (toMs - fromMs) : factor);
      if (--left === 0) values.push(...resample(spanValues.splice(0), shares));
    };
    const value = stamp.row.cells.get(column);
    if (typeof value === "number") deliver(value);
    else if (isFlag) numbers.readFlag(value, cellPlace(sheet, stamp.row, column), deliver);
    else numbers.read(value, cellPlace(sheet, stamp.row, column), deliver);
  }
  const placeAt = (period: number): string | undefined =>
    shares[period] && cellPlace(sheet, spans[shares[period][0].span].stamp.row, column);
  return { item, values, place: namePlace, placeAt };
}
