import type { Case } from "../../model/case.ts";
import type { Schedule } from "../../model/schedule.ts";
import { scheduleCost } from "../../model/verifier/index.ts";
import { applyEdits, type Edit } from "../edits/apply-edits.ts";
import { refuse } from "../refusal.ts";
import { carryOver } from "./carry-over.ts";
import { holdReturningUnits, rollLimits } from "./roll-limits.ts";
import { type SeriesExtension, shiftHorizon, sourcePeriods } from "./shift-horizon.ts";

export interface Roll {
  /** The period that becomes period 1: from 2 to one past the last. */
  fromPeriod: number;
  /** By default what is left of the old horizon or, with `extension`, as many as last as long as it did. */
  periods?: number | null;
  /** Needed if the new horizon passes the end of the old one. */
  extension?: SeriesExtension | null;
  /** Changes to the new case, such as fresh forecasts and cuts. */
  edits?: Edit[] | null;
}

/** The case that goes on from a point of a schedule, not yet validated. */
export function applyRoll(
  source: Case,
  schedule: Schedule,
  roll: Roll,
): { draft: Case; isExtended: boolean } {
  const { horizon } = source;
  const { fromPeriod } = roll;
  if (!Number.isInteger(fromPeriod) || fromPeriod < 2 || fromPeriod > horizon.periods + 1)
    refuse(`fromPeriod is 2 to ${horizon.periods + 1} for this run, not ${fromPeriod}.`);
  const done = fromPeriod - 1;
  const sources = sourcePeriods(horizon, done, roll.periods ?? undefined, roll.extension ?? undefined);
  const { limitValues } = scheduleCost(source, schedule);

  const draft = structuredClone(source);
  carryOver(draft, schedule, done);
  shiftHorizon(draft, done, sources);
  rollLimits(draft, limitValues, { horizon, done, sources });
  holdReturningUnits(draft);
  applyEdits(draft, roll.edits ?? []);
  return { draft, isExtended: done + sources.length > horizon.periods };
}
