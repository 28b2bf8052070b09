import type { Case } from "../../model/case.ts";
import { limitUnit } from "../../model/limit-checks.ts";
import type { Schedule } from "../../model/schedule.ts";
import { periodRanges } from "../../model/wording.ts";
import { limitPriceUnit, limitStandings } from "../limit-report.ts";
import type { ScheduleOrigin } from "../../model/schedule-origin.ts";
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

/** A summary, then a sheet for each quantity with a row a period and a column an item. */
export function writeScheduleWorkbook(
  source: Case,
  schedule: Schedule,
  { origin }: { origin?: ScheduleOrigin } = {},
): Uint8Array {
  return writeXlsx(sheetsOf(source, schedule, origin));
}

function* sheetsOf(source: Case, schedule: Schedule, origin?: ScheduleOrigin): Generator<OutputSheet> {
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
  const times = timeRows(source);
  for (const { title, stateTitle, items } of quantitiesOf(source, schedule)) {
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
