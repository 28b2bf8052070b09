import { Args, Authorized, Ctx, FieldResolver, ID, Query, Resolver, Root } from "type-graphql";
import { multiplierKinds, type Stage } from "../../model/solve-result.ts";
import { StoreError } from "../../store/errors.ts";
import type { Convexified, Revision, Run, RunEvent, Scenario, Study } from "../../store/generated/client.ts";
import { runListing } from "../../store/listings/listings.ts";
import { isFinished } from "../../store/runs/close-run.ts";
import type { Context } from "../context.ts";
import { events, IterationEventConnection, RunEventConnection } from "../events/event-types.ts";
import { loadMultipliers, Multiplier, MultiplierArgs, multipliersCost } from "../events/multipliers.ts";
import {
  convexifiedOfRun,
  revisionById,
  runById,
  scenarioById,
  studyById,
  variationOfRun,
} from "../loaders/rows.ts";
import { type Connection, PageArgs } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { RevisionType } from "../scenarios/revision-type.ts";
import { ScenarioType } from "../scenarios/scenario-type.ts";
import { ScheduleReader } from "../schedules/schedule-reader.ts";
import { ScheduleType } from "../schedules/schedule-type.ts";
import { VerificationType, verifyStored } from "../schedules/verification.ts";
import { plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { MaybeParam, Param } from "../schema-parts/decorators.ts";
import { StudyType } from "../studies/study-type.ts";
import { ConvexifiedType } from "./convexified-type.ts";
import { ReplayReport, replayReport } from "./replay-report.ts";
import { StageEnum } from "./report-types.ts";
import { RunConnection, RunFilter, RunType } from "./run-type.ts";

const runs = new Pager(runListing);

@Resolver(() => RunType)
export class RunResolver {
  @Authorized("VIEWER")
  @Query(() => RunType, { nullable: true, description: "A run." })
  run(@Ctx() { loads }: Context, @Param("id", () => ID, "Its id.") id: string): Promise<Run | undefined> {
    return loads.get(runById, id);
  }

  @Authorized("VIEWER")
  @Query(() => RunConnection, { description: "Runs, newest first, those of archived scenarios too." })
  runs(
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("filter", () => RunFilter, "Which runs to list.") filter?: RunFilter | null,
  ): Promise<Connection<Run>> {
    return runs.connection(loads, page, filter ?? {});
  }

  @Authorized("VIEWER")
  @Query(() => VerificationType, {
    description: "Checks a run's stored schedule again, against every rule of the model.",
    complexity: plus(4 * WHOLE_CASE_COST),
  })
  async verifyRun(
    @Ctx() context: Context,
    @Param("id", () => ID, "The run's id.") id: string,
    @MaybeParam("revisionId", () => ID, "Check against this revision in place of the run's own.")
    revisionId?: string | null,
  ): Promise<VerificationType> {
    const run = await context.loads.require(runById, id, "run");
    const verification = await verifyStored(context, id, revisionId ?? run.revisionId);
    if (verification) return verification;
    throw new StoreError("INVALID_STATE", `Run ${run.number} is ${run.status} and has no schedule.`);
  }

  @FieldResolver(() => ScheduleType, {
    nullable: true,
    description: "Its verified schedule, once it has ended with one.",
  })
  async schedule(@Root() run: Run, @Ctx() context: Context): Promise<ScheduleType | undefined> {
    const reader = await ScheduleReader.open(context, run);
    return reader && new ScheduleType(reader);
  }

  @FieldResolver(() => ScenarioType, { description: "Its scenario." })
  scenario(@Root() run: Run, @Ctx() { loads }: Context): Promise<Scenario | undefined> {
    return loads.get(scenarioById, run.scenarioId);
  }

  @FieldResolver(() => RevisionType, { description: "The revision that it solves." })
  revision(@Root() run: Run, @Ctx() { loads }: Context): Promise<Revision | undefined> {
    return loads.get(revisionById, run.revisionId);
  }

  @FieldResolver(() => StudyType, { nullable: true, description: "The study that started it." })
  async study(@Root() run: Run, @Ctx() { loads }: Context): Promise<Study | undefined> {
    return loads.find(studyById, (await loads.get(variationOfRun, run.id))?.studyId);
  }

  @FieldResolver(() => RunType, { nullable: true, description: "The run whose multipliers it starts from." })
  startedFrom(@Root() run: Run, @Ctx() { loads }: Context): Promise<Run | undefined> {
    return loads.find(runById, run.startFromRunId);
  }

  @FieldResolver(() => ReplayReport, {
    nullable: true,
    description: "If `replayRun` started it: how it compares with the original.",
  })
  replay(@Root() run: Run, @Ctx() { loads }: Context): Promise<ReplayReport | undefined> {
    return replayReport(loads, run);
  }

  @FieldResolver(() => RunEventConnection, { description: "Its events so far, in order." })
  events(
    @Root() run: Run,
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Connection<RunEvent>> {
    return events.connection(loads, page, {}, run.id);
  }

  @FieldResolver(() => IterationEventConnection, {
    description: "Its iterations so far, in order, of every attempt.",
  })
  iterations(
    @Root() run: Run,
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("stage", () => StageEnum, "Only those of this stage.") stage?: Stage | null,
  ): Promise<Connection<RunEvent>> {
    return events.connection(loads, page, { iterationsOnly: true, stage }, run.id);
  }

  @FieldResolver(() => [Multiplier], {
    description: "The multipliers of its best bound, once it has ended.",
    complexity: multipliersCost,
  })
  async multipliers(
    @Root() run: Run,
    @Ctx() { loads }: Context,
    @Args(() => MultiplierArgs) args: MultiplierArgs,
  ): Promise<Multiplier[]> {
    const lastEvent = { runId: run.id, sequence: run.lastSequence, multiplierKinds: [...multiplierKinds] };
    return isFinished(run) ? loadMultipliers(loads, lastEvent, args) : [];
  }

  @FieldResolver(() => ConvexifiedType, {
    nullable: true,
    description: "The convexified solution of its dual stage, once it has ended.",
    complexity: plus(WHOLE_CASE_COST),
  })
  convexified(@Root() run: Run, @Ctx() { loads }: Context): Promise<Convexified | undefined> {
    return loads.get(convexifiedOfRun, run.id);
  }
}
