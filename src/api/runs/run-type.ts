import { Float, ID, InputType, Int, ObjectType } from "type-graphql";
import type { RunStatus } from "../../store/generated/client.ts";
import { connectionType } from "../paging/connection.ts";
import { TimeFilter } from "../paging/time-filter.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import { ConflictType, FamilyReport, StageReportType, StopReasonEnum } from "./report-types.ts";
import { ResolvedOptions } from "./solve-options.ts";

export const RunStatusEnum = defineEnum<RunStatus>(
  "RunStatus",
  "Where a run stands. The last four are final.",
  {
    QUEUED: "Waits for a worker, also after its worker was lost.",
    RUNNING: "A worker is solving it.",
    SUCCEEDED: "It has a verified schedule. `stopReason` says whether the gap asked for was reached.",
    INFEASIBLE: "No schedule exists. `conflicts` says why.",
    FAILED: "It ended with no schedule and no proof that there is none. `stopReason` and `message` say why.",
    CANCELLED: "It was stopped, and keeps the best schedule that it had found.",
  },
);

@ObjectType("Run", {
  description: "One solve of one revision. Once finished it can only be tagged or pruned.",
})
export class RunType {
  @Prop(() => ID, "Its id.") id!: string;
  @Prop(() => Int, "A short number for people, which rises with each run.") number!: number;
  @Prop(() => RunStatusEnum, "Where it stands.") status!: RunStatus;
  @Prop(() => String, "Who started it.") actor!: string;
  @Prop(() => [String], "Given at its start, or by `tagRun`.") tags!: string[];
  @Prop(() => ResolvedOptions, "The options that it is solved with.", { name: "options" }) settings!: object;
  @Prop(() => String, "The version of the solver that runs it.") solverVersion!: string;
  @Maybe(() => String, "The key that it was started with.") idempotencyKey?: string;
  @Prop(() => Date, "When it was queued.") createdAt!: Date;
  @Maybe(() => Date, "When a worker first took it.") startedAt?: Date;
  @Maybe(() => Date, "When it ended.") finishedAt?: Date;
  @Maybe(
    () => Date,
    "When `pruneRuns` deleted its dispatch. Its schedule then has only its costs, gap and hash.",
  )
  prunedAt?: Date;
  @Prop(() => Int, "How many times a worker has taken it.") attempt!: number;
  @Prop(() => Boolean, "Whether it was asked to stop.") cancelRequested!: boolean;
  @Prop(() => Int, "The sequence of its newest event; 0 if it has none.") lastSequence!: number;
  @Maybe(() => StopReasonEnum, "Why it ended.") stopReason?: string;
  @Maybe(() => String, "Its outcome in a sentence.") message?: string;
  @Maybe(() => Float, "No schedule costs less than this, in $. A run may have one without a schedule.")
  lowerBound?: number;
  @Maybe(() => Float, "The time that the solver took in the last attempt, in s.") elapsedSeconds?: number;
  @Prop(
    () => [String],
    "What to know before following the schedule, and what went wrong without spoiling it.",
  )
  warnings!: string[];
  @Prop(() => [ConflictType], "Why it is infeasible; otherwise empty.") conflicts!: ConflictType[];
  @Prop(() => [StageReportType], "Iterations and time by stage, once it has ended.")
  stages!: StageReportType[];
  @Prop(() => [FamilyReport], "Time by kind of subproblem, once it has ended.") families!: FamilyReport[];
}

export const RunConnection = connectionType("Run", () => RunType);

@InputType({ description: "Conditions that a run must all meet." })
export class RunFilter extends TimeFilter {
  @Maybe(() => ID, "It solves a revision of this scenario.") scenarioId?: string | null;
  @Maybe(() => ID, "It belongs to this study.") studyId?: string | null;
  @Maybe(() => [RunStatusEnum], "It has one of these statuses.") status?: RunStatus[] | null;
  @Maybe(() => String, "It, or its scenario, has this tag.") tag?: string | null;
  @Maybe(() => String, "It was started by this actor.") actor?: string | null;
}
