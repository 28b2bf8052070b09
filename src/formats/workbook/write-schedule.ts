import type { Case } from "../../model/case.ts";
import { limitUnit } from "../../model/limit-checks.ts";
import type { Schedule } from "../../model/schedule.ts";
import { at } from "../../model/series.ts";
import { periodRanges } from "../../model/wording.ts";
import { limitPriceUnit, limitStandings } from "../limit-report.ts";
import type { ScheduleOrigin } from "../../model/schedule-origin.ts";
import { lineStandings } from "../grid-report.ts";
import type { GridExportOptions } from "../grid-series.ts";
import { originFacts } from "../hand-over.ts";
import {
  currencyOf,
  periodLengths,
  periodStarts,
  type Quantity,
  quantitiesOf,
  totalsOf,
} from "../schedule-quantities.ts";
import { textCell } from "../table/labels.ts";
import { ITEMS_IN_SHEET, type OutputCell, type OutputSheet, writeXlsx } from "./write-xlsx.ts";

export interface ScheduleWorkbookOptions extends GridExportOptions {
  origin?: ScheduleOrigin;
}

/** A summary, then a sheet for each quantity with a row a period and a column an item. */
export function writeScheduleWorkbook(
  source: Case,
  schedule: Schedule,
  options: ScheduleWorkbookOptions = {},
): Uint8Array {
  return writeXlsx(sheetsOf(source, schedule, options));
}

function* sheetsOf(
  source: Case,
  schedule: Schedule,
  { origin, wholeGrid }: ScheduleWorkbookOptions,
): Generator<OutputSheet> {
  yield {
    name: "Summary",
    rows: [
      ["quantity", "value", "unit"],
      ["case", textCell(source.name)],
      ...totalsOf(source, schedule),
      ...(origin ? originFacts(origin) : []),
    ],
  };
  if (schedule.limits?.length) yield { name: "Limits", rows: limitRows(source, schedule) };
  if (source.grid?.lines?.length) yield { name: "Congestion", rows: lineRows(source, schedule) };
  const times = timeRows(source);
  for (const { title, stateTitle, items } of quantitiesOf(source, schedule, { wholeGrid })) {
    yield* quantitySheets(title, times, items, "values");
    if (stateTitle) yield* quantitySheets(stateTitle, times, items, "states");
  }
}

/** The leading columns of each quantity's sheet, with their headings. */
function timeRows(source: Case): OutputCell[][] {
  const lengths = periodLengths(source);
  const rows = periodStarts(source).map((start, period) => [period + 1, start, lengths?.[period]]);
  return [["period", "start", "minutes"], ...rows].map((row) =>
    row.filter((_, column) => rows[0][column] !== undefined),
  );
}

function* quantitySheets(
  title: string,
  [timeHeadings, ...times]: OutputCell[][],
  items: Quantity["items"],
  key: "values" | "states",
): Generator<OutputSheet> {
  for (let first = 0; first < items.length; first += ITEMS_IN_SHEET) {
    const part = items.slice(first, first + ITEMS_IN_SHEET);
    const headings = part.map(({ name, unitGroup, unitNumber, unit }) => {
      const label = unitGroup === undefined ? name : `${name} / ${unitGroup} / ${unitNumber}`;
      return textCell(key === "values" && unit ? `${label} (${unit})` : label);
    });
    const rows = times.map((cells, period) => cells.concat(part.map((item) => item[key]![period])));
    yield {
      name: first === 0 ? title : `${title} ${first / ITEMS_IN_SHEET + 1}`,
      rows: [[...timeHeadings, ...headings], ...rows],
    };
  }
}

function limitRows(source: Case, schedule: Schedule): OutputCell[][] {
  const money = currencyOf(source);
  return [
    ["limit", "status", "periods", "largestExcess", "unit", "penaltyCost", "highestPrice", "priceUnit"],
    ...limitStandings(source, schedule).map(({ limit, status, periods, ...figures }) => [
      textCell(limit.name),
      status,
      periods.length > 0 ? periodRanges(periods) : undefined,
      figures.largestExcess,
      limitUnit(limit) || undefined,
      figures.penaltyCost,
      figures.highestPrice,
      limitPriceUnit(limit, money),
    ]),
  ];
}

function lineRows(source: Case, schedule: Schedule): OutputCell[][] {
  const money = currencyOf(source);
  const figures = [
    "largestRating (MW)",
    "largestExcess (MW)",
    `penaltyCost (${money})`,
    `highestPrice (${money}/MWh)`,
  ];
  return [
    ["line", "from", "to", "status", "periods", ...figures],
    ...lineStandings(source, schedule).map(({ line, status, periods, ...standing }) => [
      ...[line.name, line.from, line.to].map((name) => textCell(name)),
      status,
      periodRanges(periods),
      Math.max(...periods.map((period) => at(line.maxMw, period - 1))),
      standing.largestExcessMw,
      standing.penaltyCost,
      standing.highestPrice,
    ]),
  ];
}
