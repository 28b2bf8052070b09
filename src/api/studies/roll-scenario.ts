import { ArgsType, ID, Int } from "type-graphql";
import { LIMITS } from "../../model/limits.ts";
import { StoreError } from "../../store/errors.ts";
import { loadCase } from "../../store/revisions/load-cases.ts";
import { checkCase } from "../cases/check-case.ts";
import type { Context } from "../context.ts";
import { applyEdits, type Edit, ScenarioEdit } from "../edits/scenario-edit.ts";
import { badInput } from "../errors.ts";
import { scheduleOfRun } from "../loaders/dispatch.ts";
import { runById } from "../loaders/rows.ts";
import { NewScenarioArgs } from "../scenarios/scenario-args.ts";
import type { ScenarioChange } from "../scenarios/scenario-type.ts";
import { storeNewScenario } from "../scenarios/store-case.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { carryOver } from "./carry-over.ts";
import { type SeriesExtension, SeriesExtensionEnum, shiftHorizon } from "./shift-horizon.ts";

@ArgsType()
export class RollArgs extends NewScenarioArgs {
  @Prop(() => ID, "A finished run with a schedule.") runId!: string;

  @Prop(() => Int, "The run's period that becomes period 1: from 2 to one past its last.")
  fromPeriod!: number;

  @Maybe(
    () => Int,
    "The new horizon's length. By default what is left of the old one or, with `extension`, its whole length.",
  )
  periods?: number | null;

  @Maybe(
    () => SeriesExtensionEnum,
    "How series go on. Needed if the new horizon passes the end of the old one.",
  )
  extension?: SeriesExtension | null;

  @Maybe(() => [ScenarioEdit], "Changes to the new case, such as fresh forecasts and cuts.") edits?:
    Edit[] | null;
}

export function rollScenario(context: Context, args: RollArgs): Promise<ScenarioChange> {
  const { database, loads } = context;
  const { runId, fromPeriod, extension } = args;
  return storeNewScenario(context, args, async () => {
    const run = await loads.require(runById, runId, "run");
    const schedule = await loads.get(scheduleOfRun, runId);
    if (!schedule)
      throw new StoreError("INVALID_STATE", `Run ${run.number} is ${run.status} and has no schedule.`);
    const draft = await loadCase(database, run.revisionId);
    const known = draft.horizon.periods;
    if (fromPeriod < 2 || fromPeriod > known + 1)
      badInput(`fromPeriod is 2 to ${known + 1} for this run, not ${fromPeriod}.`);
    const done = fromPeriod - 1;
    const periods = args.periods ?? (extension || done === known ? known : known - done);
    if (periods < 1 || periods > LIMITS.periods)
      badInput(`A horizon has 1 to ${LIMITS.periods} periods, not ${periods}.`);

    carryOver(draft, schedule, done);
    shiftHorizon(draft, done, periods, extension ?? undefined);
    applyEdits(draft, args.edits ?? []);
    const extended = done + periods > known ? `, series extended by ${extension}` : "";
    return {
      ...checkCase(draft),
      action: "ROLL_SCENARIO",
      message: `Rolled from period ${fromPeriod} of run ${run.number}${extended}`,
      parentId: run.revisionId,
      sourceRunId: runId,
    };
  });
}
