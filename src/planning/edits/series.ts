import type { Case } from "../../model/case.ts";
import { listIn } from "../../model/lists.ts";
import { SERIES_KINDS, type SeriesKind, seriesKinds } from "../../model/series-kinds.ts";
import { expand, type Series } from "../../model/series.ts";
import { shareDemand } from "../../model/share-demand.ts";
import { counted, quote } from "../../model/wording.ts";
import { findNamed, refuse } from "../refusal.ts";
import { holds, nonEmptySpanOf, type PeriodWindow, type Span } from "../windows.ts";

export type { SeriesKind };

/** What a series is where it is left out, if not 0. */
const ABSENT: Partial<Record<SeriesKind, number>> = { LINE_RATING: Infinity, LINE_IN_SERVICE: 1 };

export interface SeriesChange {
  kind: SeriesKind;
  /** On a grid, demand is a subsystem's, which its buses share in their present proportions, or else a bus's. */
  name: string;
  /** One value for the whole window, or one a period of it. */
  values: Series;
  window?: PeriodWindow | null;
}

/** `offset` counts from the span's start. */
type Change = (value: number, offset: number) => number;
type Holder = { name: string } & Partial<Record<(typeof SERIES_KINDS)[SeriesKind]["field"], Series>>;

/** Leaves a series that does not change as it was written, so that the case keeps its hash. Tells if it changed. */
export function mapSeries<K extends string>(
  item: Partial<Record<K, Series>>,
  field: K,
  { periods, ...span }: Span & { periods: number },
  change: Change,
  absent = 0,
): boolean {
  const before = expand(item[field], periods, absent);
  const after = before.map((value, t) => (holds(span, t) ? change(value, t - span.start) : value));
  if (after.every((value, t) => value === before[t])) return false;
  item[field] = after.every((value) => value === after[0]) ? after[0] : after;
  return true;
}

/** What holds the demand that goes by a name on a grid: a subsystem's buses, or else one bus. */
function loadsNamed({ subsystems = [], grid }: Case, name: string): Holder[] {
  const buses = grid?.buses ?? [];
  const found = findNamed<Holder>([...subsystems, ...buses], name, "subsystem or bus");
  return (subsystems as Holder[]).includes(found)
    ? buses.filter(({ subsystem }) => subsystem === name)
    : [found];
}

/** Rewrites a forecast of the named items, or of all, inside a window. Tells if any changed. */
export function mapForecast(
  draft: Case,
  { kind, names, window }: { kind: SeriesKind; names?: string[] | null; window?: PeriodWindow | null },
  change: Change,
): boolean {
  if (!Object.hasOwn(SERIES_KINDS, kind))
    refuse(`The kind is one of ${seriesKinds.join(", ")}, not ${quote(String(kind))}.`);
  const { list, noun, field } = SERIES_KINDS[kind];
  const isByBus = kind === "DEMAND" && draft.grid !== undefined;
  const all: Holder[] = (isByBus ? draft.grid?.buses : listIn(draft, list)) ?? [];
  const find = (name: string): Holder[] => (isByBus ? loadsNamed(draft, name) : [findNamed(all, name, noun)]);
  const where = { ...nonEmptySpanOf(draft.horizon, window), periods: draft.horizon.periods };
  const items = names ? [...new Set(names.flatMap(find))] : all;
  const unrated =
    kind === "LINE_RATING" &&
    where.end - where.start < where.periods &&
    items.find(({ maxMw }) => maxMw === undefined);
  if (unrated)
    refuse(`The line ${quote(unrated.name)} has no rating yet. Give it one for the whole horizon first.`);
  return items.filter((item) => mapSeries(item, field, where, change, ABSENT[kind])).length > 0;
}

export function setSeries(draft: Case, { kind, name, window, ...change }: SeriesChange): void {
  const values = [change.values].flat();
  const { start, end } = nonEmptySpanOf(draft.horizon, window);
  if (values.length !== 1 && values.length !== end - start)
    refuse(
      `Give 1 value or ${end - start}, one for each period of the window, not ${counted(values.length, "value")}.`,
    );
  const valueAt = (offset: number): number => values[offset] ?? values[0];
  if (kind === "DEMAND" && draft.grid && draft.subsystems?.some((subsystem) => subsystem.name === name)) {
    const totalsMw = Array.from({ length: end }, (_, t) => (t < start ? undefined : valueAt(t - start)));
    const obstacle = shareDemand(draft, name, totalsMw);
    if (obstacle) refuse(obstacle);
  } else mapForecast(draft, { kind, names: [name], window }, (_, offset) => valueAt(offset));
}
