import { ArgsType, ID, Int } from "type-graphql";
import type { SeriesExtension } from "../../planning/rolling/shift-horizon.ts";
import { StoreError } from "../../store/errors.ts";
import type { Context } from "../context.ts";
import { type EditInput, ScenarioEdit, toEdits } from "../edits/scenario-edit.ts";
import { runById, scheduleRowOfRun } from "../loaders/rows.ts";
import { NewScenarioArgs } from "../scenarios/scenario-args.ts";
import type { ScenarioChange } from "../scenarios/scenario-type.ts";
import { storeNewScenario } from "../scenarios/store-case.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";

const SeriesExtensionEnum = defineEnum<SeriesExtension>(
  "SeriesExtension",
  "How series and limits go on past the old horizon.",
  {
    HOLD_LAST: "Each keeps its last value.",
    REPEAT_LAST_DAY: "Each repeats its last 24 hours.",
  },
);

@ArgsType()
export class RollArgs extends NewScenarioArgs {
  @Prop(() => ID, "A finished run with a schedule.") runId!: string;

  @Prop(() => Int, "The run's period that becomes period 1: from 2 to one past its last.")
  fromPeriod!: number;

  @Maybe(
    () => Int,
    "The new horizon's length. By default what is left of the old one or, with `extension`, its whole length in time.",
  )
  periods?: number | null;

  @Maybe(
    () => SeriesExtensionEnum,
    "How series go on. Needed if the new horizon passes the end of the old one.",
  )
  extension?: SeriesExtension | null;

  @Maybe(() => [ScenarioEdit], "Changes to the new case, such as fresh forecasts and cuts.") edits?:
    EditInput[] | null;
}

export function rollScenario(context: Context, args: RollArgs): Promise<ScenarioChange> {
  const { loads } = context;
  const { runId, fromPeriod, periods, extension } = args;
  return storeNewScenario(context, args, async () => {
    const { number, status, revisionId } = await loads.require(runById, runId, "run");
    if (!(await loads.get(scheduleRowOfRun, runId)))
      throw new StoreError("INVALID_STATE", `Run ${number} is ${status} and has no schedule.`);
    return {
      roll: { fromPeriod, periods, extension, edits: toEdits(args.edits) },
      run: { id: runId, number },
      baseId: revisionId,
      action: "ROLL_SCENARIO",
      parentId: revisionId,
      sourceRunId: runId,
    };
  });
}
