import { Float, InputType } from "type-graphql";
import type { Case } from "../../model/case.ts";
import { expand, type Series } from "../../model/series.ts";
import { counted } from "../../model/wording.ts";
import { nonEmptySpanOf, PeriodWindow } from "../cases/periods.ts";
import { badInput } from "../errors.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import { findNamed } from "./edit-kind.ts";

export type SeriesKind = "DEMAND" | "INFLOW" | "RENEWABLE";

export const SeriesKindEnum = defineEnum<SeriesKind>(
  "SeriesKind",
  "A forecast that changes from day to day.",
  {
    DEMAND: "A subsystem's demand, in MW.",
    INFLOW: "A reservoir's natural inflow, in m³/s.",
    RENEWABLE: "A renewable's output on offer, in MW.",
  },
);

const places = {
  DEMAND: { list: "subsystems", noun: "subsystem", field: "demandMw" },
  INFLOW: { list: "reservoirs", noun: "reservoir", field: "inflowM3s" },
  RENEWABLE: { list: "renewables", noun: "renewable", field: "maxMw" },
} as const;

type Holder = { name: string } & Partial<Record<(typeof places)[SeriesKind]["field"], Series>>;

/** Rewrites a forecast of the named items, or of all, inside a window. `offset` counts from the window's start. */
export function mapSeries(
  draft: Case,
  { kind, names, window }: { kind: SeriesKind; names?: string[] | null; window?: PeriodWindow | null },
  change: (value: number, offset: number) => number,
): void {
  const { list, noun, field } = places[kind];
  const all: Holder[] = draft[list] ?? [];
  const { start, end } = nonEmptySpanOf(draft.horizon, window);
  for (const item of names ? [...new Set(names)].map((name) => findNamed(all, name, noun)) : all) {
    const before = expand(item[field], draft.horizon.periods);
    const after = before.map((value, t) => (t >= start && t < end ? change(value, t - start) : value));
    if (after.some((value, t) => value !== before[t]))
      item[field] = after.every((value) => value === after[0]) ? after[0] : after;
  }
}

@InputType({ description: "New values of one forecast. Other series are fields of their items' changes." })
export class SeriesChange {
  @Prop(() => SeriesKindEnum, "Which forecast.") kind!: SeriesKind;
  @Prop(() => String, "The subsystem, reservoir or renewable.") name!: string;
  @Prop(() => [Float], "One value for the whole window, or one a period of it, in MW or m³/s.")
  values!: number[];
  @Maybe(() => PeriodWindow, "The periods to set. By default all.") window?: PeriodWindow | null;
}

export function setSeries(draft: Case, { kind, name, values, window }: SeriesChange): void {
  const { start, end } = nonEmptySpanOf(draft.horizon, window);
  if (values.length !== 1 && values.length !== end - start)
    badInput(
      `Give 1 value or ${end - start}, one for each period of the window, not ${counted(values.length, "value")}.`,
    );
  mapSeries(draft, { kind, names: [name], window }, (_, offset) => values[offset] ?? values[0]);
}
