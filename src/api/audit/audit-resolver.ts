import {
  Args,
  Authorized,
  Ctx,
  FieldResolver,
  ID,
  InputType,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
} from "type-graphql";
import type { AuditAction } from "../../store/audit/record-audit.ts";
import type { AuditEntry, Revision, Run, Scenario, Study } from "../../store/generated/client.ts";
import { auditListing } from "../../store/listings/listings.ts";
import type { Context } from "../context.ts";
import { revisionById, runById, scenarioById, studyById } from "../loaders/rows.ts";
import { type Connection, connectionType, PageArgs } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { TimeFilter } from "../paging/time-filter.ts";
import { RunType } from "../runs/run-type.ts";
import { RevisionType } from "../scenarios/revision-type.ts";
import { ScenarioType } from "../scenarios/scenario-type.ts";
import { defineEnum, Maybe, MaybeParam, Prop } from "../schema-parts/decorators.ts";
import { StudyType } from "../studies/study-type.ts";

const AuditActionEnum = defineEnum<AuditAction>("AuditAction", "The kind of a logged change.", {
  CREATE_SCENARIO: "A scenario was made from typed input.",
  IMPORT_SCENARIO: "A scenario was made from a file.",
  CLONE_SCENARIO: "A scenario was made from another's revision.",
  ROLL_SCENARIO: "A scenario was made from the state of a finished run.",
  EDIT_SCENARIO: "A scenario got a new revision.",
  UPDATE_SCENARIO: "A scenario's name or description changed.",
  TAG_SCENARIO: "A scenario's tags changed.",
  ARCHIVE_SCENARIO: "A scenario was archived.",
  RESTORE_SCENARIO: "A scenario left the archive.",
  START_RUN: "A run was queued, alone or by a study.",
  CANCEL_RUN: "A run was asked to stop.",
  REPLAY_RUN: "A run was queued to repeat an earlier one.",
  TAG_RUN: "A finished run's tags changed.",
  PRUNE_RUN: "The bulk of an old run was deleted.",
  START_STUDY: "A study was started.",
  CREATE_KEY: "An API key was made.",
  REVOKE_KEY: "An API key was revoked.",
});

@ObjectType("AuditEntry", {
  description: "One change, written in the change's own transaction and never altered.",
})
class AuditEntryType {
  @Prop(() => Int, "Its place in the log.") number!: number;
  @Prop(() => Date, "When the change was made.") createdAt!: Date;
  @Prop(() => String, "The name of the API key that made it.") actor!: string;
  @Prop(() => AuditActionEnum, "The kind of change.") action!: AuditAction;
  @Prop(() => String, "The change in a sentence.") summary!: string;
}

@InputType({ description: "Conditions that a log entry must all meet." })
class AuditFilter extends TimeFilter {
  @Maybe(() => String, "Made by this actor.") actor?: string | null;
  @Maybe(() => [AuditActionEnum], "Of one of these kinds.") actions?: AuditAction[] | null;
  @Maybe(() => ID, "About this scenario or its runs.") scenarioId?: string | null;
  @Maybe(() => ID, "About this run.") runId?: string | null;
}

const AuditEntryConnection = connectionType("AuditEntry", () => AuditEntryType);
const entries = new Pager(auditListing);

@Resolver(() => AuditEntryType)
export class AuditResolver {
  @Authorized("VIEWER")
  @Query(() => AuditEntryConnection, { description: "The log of changes, newest first." })
  auditLog(
    @Ctx() { loads }: Context,
    @Args(() => PageArgs) page: PageArgs,
    @MaybeParam("filter", () => AuditFilter, "Which entries to list.") filter?: AuditFilter | null,
  ): Promise<Connection<AuditEntry>> {
    return entries.connection(loads, page, filter ?? {});
  }

  @FieldResolver(() => ScenarioType, { nullable: true, description: "The scenario that it concerns." })
  scenario(@Root() entry: AuditEntry, @Ctx() { loads }: Context): Promise<Scenario | undefined> {
    return loads.find(scenarioById, entry.scenarioId);
  }

  @FieldResolver(() => RevisionType, { nullable: true, description: "The revision that it made or used." })
  revision(@Root() entry: AuditEntry, @Ctx() { loads }: Context): Promise<Revision | undefined> {
    return loads.find(revisionById, entry.revisionId);
  }

  @FieldResolver(() => RunType, { nullable: true, description: "The run that it concerns." })
  run(@Root() entry: AuditEntry, @Ctx() { loads }: Context): Promise<Run | undefined> {
    return loads.find(runById, entry.runId);
  }

  @FieldResolver(() => StudyType, { nullable: true, description: "The study that it concerns." })
  study(@Root() entry: AuditEntry, @Ctx() { loads }: Context): Promise<Study | undefined> {
    return loads.find(studyById, entry.studyId);
  }
}
