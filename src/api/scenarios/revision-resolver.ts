import { Authorized, Ctx, FieldResolver, ID, Query, Resolver, Root } from "type-graphql";
import { caseDocumentTask, caseFileTask } from "../../jobs/tasks/write-files.ts";
import type { Revision, Run, Scenario } from "../../store/generated/client.ts";
import { CaseView } from "../cases/case-type.ts";
import { compareRevisions } from "../comparisons/compare-revisions.ts";
import { Difference } from "../comparisons/differences.ts";
import type { Context } from "../context.ts";
import { CaseFormatEnum, type CaseFormat, FileType } from "../files/exports.ts";
import { revisionById, runById, scenarioById } from "../loaders/rows.ts";
import { RunType } from "../runs/run-type.ts";
import { FILE_COST, plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Param } from "../schema-parts/decorators.ts";
import { RevisionType } from "./revision-type.ts";
import { ScenarioType } from "./scenario-type.ts";

@Resolver(() => RevisionType)
export class RevisionResolver {
  @Authorized("VIEWER")
  @Query(() => RevisionType, { nullable: true, description: "A revision of any scenario." })
  revision(
    @Ctx() { loads }: Context,
    @Param("id", () => ID, "Its id.") id: string,
  ): Promise<Revision | undefined> {
    return loads.get(revisionById, id);
  }

  @Authorized("VIEWER")
  @Query(() => [Difference], {
    name: "compareRevisions",
    description: "Every field in which two revisions differ, of one scenario or of two.",
    complexity: plus(2 * WHOLE_CASE_COST),
  })
  compare(
    @Ctx() context: Context,
    @Param("before", () => ID, "The first revision's id.") before: string,
    @Param("after", () => ID, "The second revision's id.") after: string,
  ): Promise<Difference[]> {
    return compareRevisions(context, before, after);
  }

  @FieldResolver(() => ScenarioType, { description: "The scenario that it belongs to." })
  scenario(@Root() revision: Revision, @Ctx() { loads }: Context): Promise<Scenario | undefined> {
    return loads.get(scenarioById, revision.scenarioId);
  }

  @FieldResolver(() => RevisionType, {
    nullable: true,
    description: "The revision that it was edited, cloned or rolled from.",
  })
  parent(@Root() revision: Revision, @Ctx() { loads }: Context): Promise<Revision | undefined> {
    return loads.find(revisionById, revision.parentId);
  }

  @FieldResolver(() => RunType, {
    nullable: true,
    description: "The run whose state it starts from, if it was rolled.",
  })
  rolledFrom(@Root() revision: Revision, @Ctx() { loads }: Context): Promise<Run | undefined> {
    return loads.find(runById, revision.sourceRunId);
  }

  @FieldResolver(() => [Difference], {
    description: "How it differs from its parent; empty if it has none.",
    complexity: plus(2 * WHOLE_CASE_COST),
  })
  async changes(@Root() { id, parentId }: Revision, @Ctx() context: Context): Promise<Difference[]> {
    return parentId ? compareRevisions(context, parentId, id) : [];
  }

  @FieldResolver(() => CaseView, { description: "Its case, typed." })
  case(@Root() revision: Revision): CaseView {
    return new CaseView(revision);
  }

  @FieldResolver(() => String, { description: "Its case file, in JSON.", complexity: WHOLE_CASE_COST })
  document(@Root() revision: Revision, @Ctx() { offload }: Context): Promise<string> {
    return offload(caseDocumentTask, { revisionId: revision.id });
  }

  @FieldResolver(() => FileType, { description: "Its case as a file to download.", complexity: FILE_COST })
  file(
    @Root() revision: Revision,
    @Ctx() { offload }: Context,
    @Param("format", () => CaseFormatEnum, "The kind of file.", "JSON") format: CaseFormat,
  ): Promise<FileType> {
    return offload(caseFileTask, { revisionId: revision.id, format });
  }
}
