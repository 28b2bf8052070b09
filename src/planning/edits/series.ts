import type { Case } from "../../model/case.ts";
import { expand, type Series } from "../../model/series.ts";
import { counted, quote } from "../../model/wording.ts";
import { findNamed, refuse } from "../refusal.ts";
import { holds, nonEmptySpanOf, type PeriodWindow, type Span } from "../windows.ts";

const FORECASTS = {
  DEMAND: { list: "subsystems", noun: "subsystem", field: "demandMw" },
  INFLOW: { list: "reservoirs", noun: "reservoir", field: "inflowM3s" },
  RENEWABLE: { list: "renewables", noun: "renewable", field: "maxMw" },
} as const;

/** A forecast that changes from day to day. */
export type SeriesKind = keyof typeof FORECASTS;

export interface SeriesChange {
  kind: SeriesKind;
  name: string;
  /** One value for the whole window, or one a period of it. */
  values: Series;
  window?: PeriodWindow | null;
}

/** `offset` counts from the span's start. */
type Change = (value: number, offset: number) => number;
type Holder = { name: string } & Partial<Record<(typeof FORECASTS)[SeriesKind]["field"], Series>>;

/** Leaves a series that does not change as it was written, so that the case keeps its hash. Tells if it changed. */
export function mapSeries<K extends string>(
  item: Partial<Record<K, Series>>,
  field: K,
  { periods, ...span }: Span & { periods: number },
  change: Change,
): boolean {
  const before = expand(item[field], periods);
  const after = before.map((value, t) => (holds(span, t) ? change(value, t - span.start) : value));
  if (after.every((value, t) => value === before[t])) return false;
  item[field] = after.every((value) => value === after[0]) ? after[0] : after;
  return true;
}

/** Rewrites a forecast of the named items, or of all, inside a window. Tells if any changed. */
export function mapForecast(
  draft: Case,
  { kind, names, window }: { kind: SeriesKind; names?: string[] | null; window?: PeriodWindow | null },
  change: Change,
): boolean {
  if (!Object.hasOwn(FORECASTS, kind))
    refuse(`The kind is DEMAND, INFLOW or RENEWABLE, not ${quote(String(kind))}.`);
  const { list, noun, field } = FORECASTS[kind];
  const all: Holder[] = draft[list] ?? [];
  const where = { ...nonEmptySpanOf(draft.horizon, window), periods: draft.horizon.periods };
  const items = names ? [...new Set(names)].map((name) => findNamed(all, name, noun)) : all;
  return items.filter((item) => mapSeries(item, field, where, change)).length > 0;
}

export function setSeries(draft: Case, { kind, name, window, ...change }: SeriesChange): void {
  const values = [change.values].flat();
  const { start, end } = nonEmptySpanOf(draft.horizon, window);
  if (values.length !== 1 && values.length !== end - start)
    refuse(
      `Give 1 value or ${end - start}, one for each period of the window, not ${counted(values.length, "value")}.`,
    );
  mapForecast(draft, { kind, names: [name], window }, (_, offset) => values[offset] ?? values[0]);
}
