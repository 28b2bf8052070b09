import {
  Args,
  Authorized,
  Ctx,
  FieldResolver,
  ID,
  InputType,
  Int,
  Query,
  Resolver,
  Root,
} from "type-graphql";
import { caseDocumentTask } from "../../jobs/tasks/write-files.ts";
import { notFound } from "../../store/errors.ts";
import type { Revision, Run, Scenario } from "../../store/generated/client.ts";
import { revisionListing, scenarioListing, scenarioRunListing } from "../../store/listings/listings.ts";
import { CaseView } from "../cases/case-type.ts";
import { compareRevisions } from "../comparisons/compare-revisions.ts";
import { Difference } from "../comparisons/differences.ts";
import type { Context } from "../context.ts";
import type { Loads } from "../loaders/loads.ts";
import { revisionByNumber, scenarioById } from "../loaders/rows.ts";
import { type Connection, connectionType, PageArgs } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { TimeFilter } from "../paging/time-filter.ts";
import { RunConnection, RunFilter } from "../runs/run-type.ts";
import { plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam, Param } from "../schema-parts/decorators.ts";
import { checkLabel } from "../schema-parts/texts.ts";
import { RevisionType } from "./revision-type.ts";
import { ScenarioType } from "./scenario-type.ts";

@InputType({ description: "Conditions that a scenario must all meet." })
class ScenarioFilter extends TimeFilter {
  @Maybe(
    () => String,
    "Words that must all occur in its name, description or tags, in any letter case or accents.",
  )
  search?: string | null;

  @Maybe(() => [String], "It has all of these tags.") tags?: string[] | null;
  @Maybe(() => String, "It was created by this actor.") createdBy?: string | null;

  @Maybe(() => Boolean, "True for archived scenarios, false for the others, null for both.", {
    defaultValue: false,
  })
  archived?: boolean | null;
}

const ScenarioConnection = connectionType("Scenario", () => ScenarioType);
const RevisionConnection = connectionType("Revision", () => RevisionType);
const scenarios = new Pager(scenarioListing);
const revisions = new Pager(revisionListing);
const runs = new Pager(scenarioRunListing);

export async function headOf(loads: Loads, { id, headNumber }: Scenario): Promise<Revision> {
  return (
    (await loads.get(revisionByNumber, { scenarioId: id, number: headNumber })) ?? notFound("scenario", id)
  );
}

@Resolver(() => ScenarioType)
export class ScenarioResolver {
  @Authorized("VIEWER")
  @Query(() => ScenarioType, { nullable: true, description: "A scenario, archived or not." })
  scenario(
    @Ctx() { loads }: Context,
    @Param("id", () => ID, "Its id.") id: string,
  ): Promise<Scenario | undefined> {
    return loads.get(scenarioById, id);
  }

  @Authorized("VIEWER")
  @Query(() => ScenarioConnection, {
    description: "Scenarios, newest first. Archived ones only if the filter asks.",
  })
  scenarios(
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("filter", () => ScenarioFilter, "Which scenarios to list.") filter?: ScenarioFilter | null,
  ): Promise<Connection<Scenario>> {
    checkLabel(filter?.search?.trim() || null, "search text");
    return scenarios.connection(loads, page, filter ?? {});
  }

  @Authorized("VIEWER")
  @Query(() => [Difference], {
    description: "Every field in which the newest revisions of two scenarios differ.",
    complexity: plus(2 * WHOLE_CASE_COST),
  })
  async compareScenarios(
    @Ctx() context: Context,
    @Param("before", () => ID, "The first scenario's id.") before: string,
    @Param("after", () => ID, "The second scenario's id.") after: string,
  ): Promise<Difference[]> {
    const { loads } = context;
    const [first, second] = await Promise.all(
      [before, after].map(async (id) => headOf(loads, await loads.require(scenarioById, id, "scenario"))),
    );
    return compareRevisions(context, first.id, second.id);
  }

  @FieldResolver(() => String, {
    description: "The case file of its newest revision, in JSON.",
    complexity: WHOLE_CASE_COST,
  })
  async document(@Root() scenario: Scenario, @Ctx() { loads, offload }: Context): Promise<string> {
    return offload(caseDocumentTask, { revisionId: (await headOf(loads, scenario)).id });
  }

  @FieldResolver(() => CaseView, { description: "The case of its newest revision, typed." })
  async case(@Root() scenario: Scenario, @Ctx() { loads }: Context): Promise<CaseView> {
    return new CaseView(await headOf(loads, scenario));
  }

  @FieldResolver(() => RevisionType, { description: "Its newest revision." })
  head(@Root() scenario: Scenario, @Ctx() { loads }: Context): Promise<Revision> {
    return headOf(loads, scenario);
  }

  @FieldResolver(() => RevisionType, { nullable: true, description: "One of its revisions." })
  revision(
    @Root() scenario: Scenario,
    @Ctx() { loads }: Context,
    @Param("number", () => Int, "The revision's number, from 1.") number: number,
  ): Promise<Revision | undefined> {
    return loads.get(revisionByNumber, { scenarioId: scenario.id, number });
  }

  @FieldResolver(() => RevisionConnection, { description: "Its revisions, newest first." })
  revisions(
    @Root() scenario: Scenario,
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Connection<Revision>> {
    return revisions.connection(loads, page, {}, scenario.id);
  }

  @FieldResolver(() => RunConnection, { description: "Its runs, newest first." })
  runs(
    @Root() scenario: Scenario,
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("filter", () => RunFilter, "Which runs to list.") filter?: RunFilter | null,
  ): Promise<Connection<Run>> {
    return runs.connection(loads, page, filter ?? {}, scenario.id);
  }
}
