import { Args, Authorized, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from "type-graphql";
import type { Run, Study } from "../../store/generated/client.ts";
import { studyListing } from "../../store/listings/listings.ts";
import type { Context } from "../context.ts";
import { type SeriesKind, SeriesKindEnum } from "../edits/series-edit.ts";
import { FileInput } from "../files/file-input.ts";
import { studyById, variationOfRun } from "../loaders/rows.ts";
import { type Connection, connectionType, PageArgs } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { RunType } from "../runs/run-type.ts";
import { ScenarioChange } from "../scenarios/scenario-type.ts";
import { FILE_COST, plus } from "../schema-parts/costs.ts";
import { MaybeParam, Param } from "../schema-parts/decorators.ts";
import { ForecastStudy, startForecastStudy } from "./forecast-study.ts";
import { RollArgs, rollScenario } from "./roll-scenario.ts";
import { loadStudyBase, MAX_VARIATIONS, startStudy, StudyArgs } from "./start-study.ts";
import { StudyType } from "./study-type.ts";
import { Variation } from "./variation.ts";

const StudyConnection = connectionType("Study", () => StudyType);
const studies = new Pager(studyListing);

@Resolver(() => RunType)
export class StudyResolver {
  @FieldResolver(() => String, {
    nullable: true,
    description: "Its name in its study, if it belongs to one.",
  })
  async variation(@Root() run: Run, @Ctx() { loads }: Context): Promise<string | undefined> {
    return (await loads.get(variationOfRun, run.id))?.name;
  }

  @Authorized("VIEWER")
  @Query(() => StudyType, { nullable: true, description: "A study." })
  study(@Ctx() { loads }: Context, @Param("id", () => ID, "Its id.") id: string): Promise<Study | undefined> {
    return loads.get(studyById, id);
  }

  @Authorized("VIEWER")
  @Query(() => StudyConnection, { description: "Studies, newest first." })
  studies(
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("scenarioId", () => ID, "Only those of this scenario.") scenarioId?: string | null,
  ): Promise<Connection<Study>> {
    return studies.connection(loads, page, { scenarioId });
  }

  @Authorized("OPERATOR")
  @Mutation(() => StudyType, {
    description:
      "Queues a run for each variation: all, or none if one is not valid. The scenario stays as it is.",
    complexity: plus(FILE_COST),
  })
  async startStudy(
    @Ctx() context: Context,
    @Args(() => StudyArgs) args: StudyArgs,
    @Param(
      "variations",
      () => [Variation],
      `1 to ${MAX_VARIATIONS} runs. The others are compared with the first, which may be just a name.`,
    )
    variations: Variation[],
  ): Promise<Study> {
    return startStudy(context, args, await loadStudyBase(context, args), variations);
  }

  @Authorized("OPERATOR")
  @Mutation(() => ForecastStudy, {
    description:
      'Starts a study with a run for each forecast of a CSV file, after one named "Base": the revision as it is, unless a forecast has that name.',
    complexity: plus(FILE_COST),
  })
  startForecastStudy(
    @Ctx() context: Context,
    @Args(() => StudyArgs) args: StudyArgs,
    @Param("kind", () => SeriesKindEnum, "What the file holds.") kind: SeriesKind,
    @Param("file", () => FileInput, "The CSV file.") file: FileInput,
  ): Promise<ForecastStudy> {
    return startForecastStudy(context, args, kind, file);
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description:
      "Makes the next scenario from a run, with its volumes, travelling water, stored energy, unit states and what is left of its limits at a period.",
    complexity: plus(FILE_COST),
  })
  rollScenario(@Ctx() context: Context, @Args(() => RollArgs) args: RollArgs): Promise<ScenarioChange> {
    return rollScenario(context, args);
  }
}
