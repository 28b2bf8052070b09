import { Ctx, Float, ID, Int, ObjectType, Root } from "type-graphql";
import type { CostBreakdown } from "../../model/schedule.ts";
import type {
  Revision,
  Run,
  RunStatus,
  Schedule,
  Study,
  StudyVariation,
} from "../../store/generated/client.ts";
import { isFinished } from "../../store/runs/close-run.ts";
import { costOf } from "../../store/schedules/load-schedules.ts";
import { costChange } from "../comparisons/run-comparison.ts";
import type { Context } from "../context.ts";
import type { Loads } from "../loaders/loads.ts";
import { revisionById, runById, scheduleRowOfRun, variationsOfStudy } from "../loaders/rows.ts";
import { RunStatusEnum, RunType } from "../runs/run-type.ts";
import { RevisionType } from "../scenarios/revision-type.ts";
import { CostBreakdownType, VerificationType, verifyStored } from "../schedules/verification.ts";
import { listCost, plus, TYPICAL_LENGTH, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";

@ObjectType({ description: "One variation of a study, with its result once its run has a schedule." })
class StudyRow {
  @Prop(() => String, "The variation's name.") readonly name: string;
  @Prop(() => String, "What differs from the study's revision and options.") readonly summary: string;
  @Prop(() => RunType, "Its run.") readonly run: Run;
  @Prop(() => RunStatusEnum, "Its run's status.") readonly status: RunStatus;
  @Maybe(() => CostBreakdownType, "Its schedule's cost.") readonly cost?: CostBreakdown;
  @Maybe(() => Float, "Its operating cost, in $.") readonly operatingCost?: number;
  @Maybe(() => Float, "Its lower bound, in $.") readonly lowerBound: number | null;
  @Maybe(() => Float, "Its gap, as a share of the operating cost.") readonly gap?: number;
  @Maybe(() => Float, "The time that the solver took, in s.") readonly elapsedSeconds: number | null;

  constructor(
    { name, summary }: StudyVariation,
    run: Run,
    schedule: Schedule | undefined,
    private readonly reference: { runId: string; revisionId: string },
  ) {
    this.name = name;
    this.summary = summary;
    this.run = run;
    this.status = run.status;
    this.cost = schedule && costOf(schedule);
    this.operatingCost = schedule?.operatingCost;
    this.lowerBound = schedule?.lowerBound ?? run.lowerBound;
    this.gap = schedule?.gap;
    this.elapsedSeconds = run.elapsedSeconds;
  }

  @Maybe(() => CostBreakdownType, "Its cost less that of the table's first row.")
  costChange(@Ctx() { loads }: Context): Promise<CostBreakdown | undefined> {
    return costChange(loads, this.reference.runId, this.run.id);
  }

  @Maybe(
    () => VerificationType,
    "Its schedule checked against the study's unvaried revision: what relaxed rules let through.",
    {
      complexity: plus(4 * WHOLE_CASE_COST),
    },
  )
  verificationAgainstBase(@Ctx() context: Context): Promise<VerificationType | undefined> {
    return verifyStored(context, this.run.id, this.reference.revisionId);
  }
}

async function rowsOf(loads: Loads, { id, revisionId }: Study): Promise<StudyRow[]> {
  const variations = await loads.get(variationsOfStudy, id);
  return Promise.all(
    variations.map(async (variation) => {
      const run = await loads.require(runById, variation.runId, "run");
      const schedule = isFinished(run) ? await loads.get(scheduleRowOfRun, run.id) : undefined;
      return new StudyRow(variation, run, schedule, { runId: variations[0].runId, revisionId });
    }),
  );
}

@ObjectType("Study", { description: "A batch of runs that vary one revision." })
export class StudyType {
  @Prop(() => ID, "Its id.") id!: string;
  @Prop(() => String, "Its name.") name!: string;
  @Prop(() => String, "Who started it.") actor!: string;
  @Prop(() => Date, "When it was started.") createdAt!: Date;

  @Prop(() => RevisionType, "The revision that it varies.")
  revision(@Root() study: Study, @Ctx() { loads }: Context): Promise<Revision | undefined> {
    return loads.get(revisionById, study.revisionId);
  }

  @Prop(() => Int, "How many of its runs have not ended. The table is complete at 0.")
  async pendingRuns(@Root() study: Study, @Ctx() { loads }: Context): Promise<number> {
    return (await rowsOf(loads, study)).filter((row) => !isFinished(row)).length;
  }

  @Prop(() => [StudyRow], "The comparison table, in the order of the variations.", {
    complexity: listCost(TYPICAL_LENGTH.variations),
  })
  rows(@Root() study: Study, @Ctx() { loads }: Context): Promise<StudyRow[]> {
    return rowsOf(loads, study);
  }
}
