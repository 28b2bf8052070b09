import { formatClockTime, parseClockTime } from "../../model/clock.ts";
import { LIMITS } from "../../model/limits.ts";
import { Findings, type Path } from "../../model/validation/problem.ts";
import { fold, quote } from "../../model/wording.ts";
import { parseMoment } from "../table/dates.ts";
import { durationOf } from "../table/durations.ts";
import { cellText, headingKey, Labels } from "../table/labels.ts";
import { flagOf, NumberReader } from "../table/numbers.ts";
import { Places } from "../table/places.ts";
import { type CellValue, showCell, type TableOptions } from "../table/sheet.ts";
import { conversionFrom, scaled } from "../table/units.ts";
import { offsetMinutesIn, type Zone, zoneIn } from "../table/zones.ts";
import { type Column, type ReferredList, SERIES_MARK, valueAt } from "./layout.ts";

/** Builds a case, not yet validated, from cells, and remembers the cell of each part. */
export class CaseBuilder {
  readonly document: Record<string, unknown> = {};
  readonly problems = new Findings(this.document);
  readonly warnings = new Findings();
  readonly places = new Places();
  readonly numbers: NumberReader;
  readonly options: TableOptions;
  /** The cells of item sheets that stand for a series, by path. `isNumber` where the cell gives a constant. */
  readonly seriesCells = new Map<string, { path: Path; place: string; sheet: string; isNumber: boolean }>();
  /** The items read so far that others refer to. */
  readonly names = {
    subsystems: new Labels<string>("subsystem", []),
    reservoirs: new Labels<string>("reservoir", []),
    buses: new Labels<string>("bus", []),
  };
  readonly budget = { values: LIMITS.values };
  /** That which the heading of horizon.start names. */
  private startZone?: Zone;
  private readonly references: { path: Path; cell: string; list: ReferredList }[] = [];

  constructor(options: TableOptions) {
    this.options = options;
    this.numbers = new NumberReader(this.problems, options);
  }

  /** Makes the lists and objects on the way. Terms left empty before a coefficient are 0. */
  set(path: Path, value: unknown): void {
    let node = this.document as Record<string | number, unknown>;
    for (const [index, key] of path.slice(0, -1).entries())
      node = (node[key] ??= typeof path[index + 1] === "number" ? [] : {}) as typeof node;
    const key = path.at(-1)!;
    if (Array.isArray(node)) while (node.length < Number(key)) node.push(0);
    // Unlike an assignment, this keeps a reservoir named __proto__ for validation to refuse.
    Object.defineProperty(node, key, { value, enumerable: true, writable: true, configurable: true });
  }

  get currency(): string | undefined {
    return this.document.currency as string | undefined;
  }

  /** The column as its heading has it, which may be in another unit. */
  headed(column: Column, remark: string | undefined, place: string): Column {
    if (remark === undefined) return column;
    if (column.heading === "horizon.start") this.startZone = zoneIn(remark)?.zone;
    if ((column.type !== "number" && column.type !== "series") || column.isFlag) return column;
    const conversion = conversionFrom(remark, { unit: column.unit, currency: this.currency });
    if (!conversion)
      this.warnings.add(
        "HEADING_IGNORED",
        [],
        `${quote(remark)} is no unit that is known, and was ignored.`,
        place,
      );
    else if ("refusal" in conversion) this.problems.add("WRONG_UNIT", [], conversion.refusal, place);
    else return { ...column, factor: conversion.factor };
    return column;
  }

  readCell(column: Column, itemPath: Path, value: CellValue | undefined, place: string): void {
    const path = [...itemPath, ...column.path];
    this.places.set(path, place);
    if (value === undefined) return;
    const refuse = (expected: string): void =>
      this.problems.add("WRONG_TYPE", path, `Expected ${expected}, found ${showCell(value)}.`, place);
    const word = typeof value === "object" ? "" : fold(String(value));
    const isMark = column.type === "series" && (word === SERIES_MARK || word === "serie");
    if (column.seriesSheet)
      this.seriesCells.set(path.join(), { path, place, sheet: column.seriesSheet, isNumber: !isMark });

    if (column.type === "number" || column.type === "series") {
      if (!isMark) this.readNumber(column, path, value, place);
    } else if (column.type === "boolean") {
      if (flagOf(value) === undefined) refuse("TRUE or FALSE");
      else this.set(path, flagOf(value));
    } else if (column.type !== "text") {
      if (word !== column.type)
        refuse(`${column.type} or an empty cell; the values go in their own columns or sheet`);
      else if (valueAt(this.document, path) === undefined) this.set(path, JSON.parse(word));
    } else if (typeof value === "object") {
      refuse("text");
    } else {
      this.set(path, this.textOf(column, String(value), place));
      if (column.refersTo) this.references.push({ path, cell: String(value), list: column.refersTo });
    }
  }

  /** Spells each reference read so far as its item spells its own name. What matches none is left to validation. */
  resolveReferences(): void {
    for (const { path, cell, list } of this.references.splice(0)) {
      const name = this.names[list].find(cell);
      if (name !== undefined) this.set(path, name);
    }
  }

  private readNumber(
    { unit, isFlag, factor = 1 }: Column,
    path: Path,
    value: CellValue,
    place: string,
  ): void {
    const deliver = (number: number): void => this.set(path, scaled(number, factor));
    const duration = unit === "h" || unit === "min" ? durationOf(value, unit) : undefined;
    if (typeof duration === "number") this.set(path, duration);
    else if (duration) this.problems.add("INVALID_NUMBER", path, duration.refusal, place);
    else if (isFlag) this.numbers.readFlag(value, place, deliver);
    else this.numbers.read(value, place, deliver);
  }

  private textOf({ heading, choices }: Column, cell: string, place: string): string {
    const text = cellText(cell);
    if (choices) return choices.find((choice) => headingKey(choice) === headingKey(text)) ?? text;
    if (heading !== "horizon.start") return text;
    const start = this.startOf(text, place);
    const time = parseClockTime(start);
    if (!time || time.offsetMinutes !== undefined || this.startZone === undefined) return start;
    const utcMs = time.wallMs - offsetMinutesIn(this.startZone, time.wallMs) * 60_000;
    return formatClockTime({ ...time, offsetMinutes: offsetMinutesIn(this.startZone, utcMs) });
  }

  private startOf(text: string, place: string): string {
    if (parseClockTime(text)) return text;
    const { dateOrder } = this.options;
    const [dayFirst, monthFirst] = [
      parseMoment(text, dateOrder ?? "DAY_FIRST"),
      parseMoment(text, dateOrder ?? "MONTH_FIRST"),
    ];
    if (dayFirst && monthFirst && dayFirst.dayMs !== monthFirst.dayMs)
      this.problems.add(
        "AMBIGUOUS_DATE",
        ["horizon", "start"],
        `${showCell(text)} can be read day first or month first. Write it as year-month-day, or set the date order.`,
        place,
      );
    const { dayMs, timeMs = 0, offsetMinutes } = dayFirst ?? monthFirst ?? {};
    return dayMs === undefined ? text : formatClockTime({ wallMs: dayMs + timeMs, offsetMinutes });
  }
}
