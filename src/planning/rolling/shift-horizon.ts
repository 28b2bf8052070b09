import type { z } from "zod";
import { type Case, caseSchema, type Horizon } from "../../model/case.ts";
import { formatClockTime, periodStart } from "../../model/clock.ts";
import { LIMITS } from "../../model/limits.ts";
import { minutesIn, minutesUntil, SAME_TIME_HOURS } from "../../model/periods.ts";
import type { Fields } from "../edits/patch.ts";
import { fieldsOf } from "../field-shapes.ts";
import { refuse } from "../refusal.ts";

/** How series go on past the old horizon. */
export type SeriesExtension = "HOLD_LAST" | "REPEAT_LAST_DAY";

const DAY_MINUTES = 24 * 60;

function periodsInLastDay(horizon: Horizon): number {
  let [count, minutes] = [0, 0];
  while (count < horizon.periods && minutes < DAY_MINUTES - SAME_TIME_HOURS)
    minutes += minutesIn(horizon, horizon.periods - ++count);
  return Math.abs(minutes - DAY_MINUTES) <= 60 * SAME_TIME_HOURS
    ? count
    : refuse("REPEAT_LAST_DAY needs a horizon that holds a day of whole periods.");
}

/**
 * For each period of the new horizon, the old one that gives it its length and its values. By default the new horizon
 * is what is left of the old one or, with an extension, lasts as long as the old one did.
 */
export function sourcePeriods(
  horizon: Horizon,
  done: number,
  periods?: number,
  extension?: SeriesExtension,
): number[] {
  const known = horizon.periods;
  const cycle = extension === "REPEAT_LAST_DAY" ? periodsInLastDay(horizon) : 1;
  const sourceOf = (t: number): number => (t < known ? t : known - cycle + ((t - known) % cycle));
  function periodsForSameLength(): number {
    let count = 0;
    for (
      let left = minutesUntil(horizon, known);
      left > 60 * SAME_TIME_HOURS && count < LIMITS.periods;
      count++
    )
      left -= minutesIn(horizon, sourceOf(done + count));
    return count;
  }

  const length = periods ?? (extension || done === known ? periodsForSameLength() : known - done);
  if (!Number.isInteger(length) || length < 1 || length > LIMITS.periods)
    refuse(`A horizon has 1 to ${LIMITS.periods} periods, not ${length}.`);
  if (done + length > known && !extension)
    refuse(
      `The run's series end ${known - done} periods on, but ${length} are asked for. Say how to extend them with \`extension\`.`,
    );
  return Array.from({ length }, (_, t) => sourceOf(done + t));
}

function mapEverySeries(
  schema: z.ZodObject,
  item: Fields,
  change: (values: number[], key: string) => number[],
): void {
  for (const { key, shape } of fieldsOf(schema)) {
    const value = item[key];
    if (shape.kind === "series" && Array.isArray(value)) item[key] = change(value, key);
    if ((shape.kind === "item" || shape.kind === "items") && value)
      for (const child of [value].flat()) mapEverySeries(shape.schema, child as Fields, change);
  }
}

/** Drops a case's first `done` periods, and gives it those of `sources`. */
export function shiftHorizon(draft: Case, done: number, sources: number[]): void {
  const { horizon } = draft;
  mapEverySeries(caseSchema, draft, (values, key) =>
    // A trip is an event: it lasts, but does not come again each day.
    sources.map(
      (source, t) => values[key === "forcedOutage" ? Math.min(done + t, horizon.periods - 1) : source],
    ),
  );
  const { labels } = horizon;
  const start = periodStart(horizon, done);
  draft.horizon = {
    ...horizon,
    periods: sources.length,
    ...(start && { start: formatClockTime(start) }),
    ...(labels && { labels: sources.map((source) => labels[source]) }),
    ...(horizon.durationsMinutes && {
      durationsMinutes: sources.map((source) => minutesIn(horizon, source)),
    }),
  };
}
