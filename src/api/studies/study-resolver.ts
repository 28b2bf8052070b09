import { Args, Authorized, Ctx, ID, Mutation, Query, Resolver } from "type-graphql";
import type { Study } from "../../store/generated/client.ts";
import { studyListing } from "../../store/listings/listings.ts";
import type { Context } from "../context.ts";
import { studyById } from "../loaders/rows.ts";
import { type Connection, connectionType, PageArgs } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { ScenarioChange } from "../scenarios/scenario-type.ts";
import { FILE_COST, plus } from "../schema-parts/costs.ts";
import { MaybeParam, Param } from "../schema-parts/decorators.ts";
import { RollArgs, rollScenario } from "./roll-scenario.ts";
import { startStudy, StudyArgs } from "./start-study.ts";
import { StudyType } from "./study-type.ts";

const StudyConnection = connectionType("Study", () => StudyType);
const studies = new Pager(studyListing);

@Resolver()
export class StudyResolver {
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
  startStudy(@Ctx() context: Context, @Args(() => StudyArgs) args: StudyArgs): Promise<Study> {
    return startStudy(context, args);
  }

  @Authorized("OPERATOR")
  @Mutation(() => ScenarioChange, {
    description:
      "Makes the next scenario from a run, with its volumes, travelling water and thermal states at a period.",
    complexity: plus(FILE_COST),
  })
  rollScenario(@Ctx() context: Context, @Args(() => RollArgs) args: RollArgs): Promise<ScenarioChange> {
    return rollScenario(context, args);
  }
}
