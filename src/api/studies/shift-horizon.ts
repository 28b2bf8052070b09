import type { z } from "zod";
import { type Case, caseSchema } from "../../model/case.ts";
import { fieldsOf } from "../cases/field-shapes.ts";
import type { Fields } from "../cases/from-input.ts";
import { periodAt } from "../cases/periods.ts";
import { badInput } from "../errors.ts";
import { defineEnum } from "../schema-parts/decorators.ts";

export type SeriesExtension = "HOLD_LAST" | "REPEAT_LAST_DAY";

export const SeriesExtensionEnum = defineEnum<SeriesExtension>(
  "SeriesExtension",
  "How series go on past the old horizon.",
  {
    HOLD_LAST: "Each keeps its last value.",
    REPEAT_LAST_DAY: "Each repeats its last 24 hours.",
  },
);

function mapEverySeries(schema: z.ZodObject, item: Fields, change: (values: number[]) => number[]): void {
  for (const { key, shape } of fieldsOf(schema)) {
    const value = item[key];
    if (shape.kind === "series" && Array.isArray(value)) item[key] = change(value);
    if ((shape.kind === "item" || shape.kind === "items") && value)
      for (const child of [value].flat()) mapEverySeries(shape.schema, child as Fields, change);
  }
}

/** Drops a case's first `done` periods and gives it `periods` from there on. */
export function shiftHorizon(
  draft: Case,
  done: number,
  periods: number,
  extension: SeriesExtension | undefined,
): void {
  const { horizon } = draft;
  const known = horizon.periods;
  if (done + periods > known && !extension)
    badInput(
      `The run's series end ${known - done} periods on, but ${periods} are asked for. Say how to extend them with \`extension\`.`,
    );
  const cycle = extension === "REPEAT_LAST_DAY" ? (24 * 60) / horizon.periodMinutes : 1;
  if (!Number.isInteger(cycle) || cycle > known)
    badInput("REPEAT_LAST_DAY needs a horizon that holds a day of whole periods.");
  const sourceOf = (t: number): number => (t < known ? t : known - cycle + ((t - known) % cycle));
  mapEverySeries(caseSchema, draft, (values) =>
    Array.from({ length: periods }, (_, t) => values[sourceOf(done + t)]),
  );
  const { startsAt } = periodAt(horizon, done);
  draft.horizon = { ...horizon, periods, ...(startsAt && { start: startsAt }) };
}
