import { Args, ArgsType, Authorized, Ctx, ID, Int, Mutation, Resolver } from "type-graphql";
import { assertQueueRoom, queueRun } from "../../jobs/queue.ts";
import { solveSettingsSchema } from "../../model/solve-options.ts";
import { contentHash } from "../../store/content-hash.ts";
import { StoreError } from "../../store/errors.ts";
import type { Run } from "../../store/generated/client.ts";
import { findRevision } from "../../store/revisions/find-revision.ts";
import { cancelRun } from "../../store/runs/cancel-run.ts";
import { claimIdempotencyKey } from "../../store/runs/claim-idempotency-key.ts";
import { isFinished } from "../../store/runs/close-run.ts";
import { pruneRuns, type Pruning } from "../../store/runs/prune-runs.ts";
import { tagRun } from "../../store/runs/tag-run.ts";
import { assertActive } from "../../store/scenarios/lock-scenario.ts";
import type { Context } from "../context.ts";
import { runById } from "../loaders/rows.ts";
import { plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, Param, Prop } from "../schema-parts/decorators.ts";
import { changeTags, checkLabel, checkTags } from "../schema-parts/texts.ts";
import { PruneRunsArgs, PruningType } from "./pruning-types.ts";
import { assertHasMultipliers } from "./queue-run.ts";
import { RunType } from "./run-type.ts";
import { type GivenOptions, resolveOptions, SolveOptionsInput } from "./solve-options.ts";

@ArgsType()
class StartRunArgs {
  @Prop(() => ID, "The scenario to solve.") scenarioId!: string;
  @Maybe(() => SolveOptionsInput, "How to solve it.") options?: GivenOptions;

  @Maybe(
    () => String,
    "Calls with one key give one run, so a retry is safe. The key with other arguments is a CONFLICT.",
  )
  idempotencyKey?: string | null;

  @Maybe(() => Int, "The revision to solve. By default the newest.") revision?: number | null;
  @Maybe(() => [String], "Tags to find the run by.") tags?: string[] | null;
  @Maybe(() => ID, "Start from the multipliers of this finished run of a similar case.") startFromRunId?:
    string | null;
}

const complexity = plus(WHOLE_CASE_COST);

@Resolver()
export class RunMutations {
  @Authorized("OPERATOR")
  @Mutation(() => RunType, { description: "Queues a solve. Follow it with `runEvents`.", complexity })
  startRun(
    @Ctx() { database, actor, limits }: Context,
    @Args(() => StartRunArgs) args: StartRunArgs,
  ): Promise<Run> {
    const { scenarioId, revision: number, startFromRunId } = args;
    const request = { settings: resolveOptions(args.options), tags: checkTags(args.tags), startFromRunId };
    const idempotencyKey = checkLabel(args.idempotencyKey, "idempotency key");
    const requestHash = contentHash([scenarioId, number, request.settings, request.tags, startFromRunId]);
    return database.$transaction(async (tx) => {
      const earlier = idempotencyKey && (await claimIdempotencyKey(tx, idempotencyKey, requestHash));
      if (earlier) return earlier;
      const { scenario, revision } = await findRevision(tx, scenarioId, number);
      assertActive(scenario);
      if (startFromRunId != null) await assertHasMultipliers(tx, startFromRunId);
      await assertQueueRoom(tx, 1, limits.maxQueuedRuns);
      return queueRun(
        tx,
        { ...request, revision, actor: actor.name, idempotencyKey, requestHash },
        { action: "START_RUN", summary: `revision ${revision.number} of "${scenario.name}"` },
      );
    });
  }

  @Authorized("OPERATOR")
  @Mutation(() => RunType, {
    description:
      "Stops a run. A queued one ends at once; a running one within a second or two. A finished one stays as it is.",
  })
  cancelRun(
    @Ctx() { database, actor }: Context,
    @Param("id", () => ID, "The run's id.") id: string,
  ): Promise<Run> {
    return cancelRun(database, id, actor.name);
  }

  @Authorized("OPERATOR")
  @Mutation(() => RunType, {
    description:
      "Queues a finished run's revision and options again. The new run's `replay` says if the result is the same.",
    complexity,
  })
  async replayRun(
    @Ctx() { database, actor, limits, loads }: Context,
    @Param("id", () => ID, "The run to repeat.") id: string,
  ): Promise<Run> {
    const original = await loads.require(runById, id, "run");
    if (!isFinished(original))
      throw new StoreError(
        "INVALID_STATE",
        `Run ${original.number} is ${original.status}. Replay it once it has ended.`,
      );
    const run = {
      revision: { id: original.revisionId, scenarioId: original.scenarioId },
      settings: solveSettingsSchema.parse(original.settings),
      startFromRunId: original.startFromRunId,
      replayOfId: id,
      actor: actor.name,
    };
    return database.$transaction(async (tx) => {
      await assertQueueRoom(tx, 1, limits.maxQueuedRuns);
      return queueRun(tx, run, { action: "REPLAY_RUN", summary: `replay of run ${original.number}` });
    });
  }

  @Authorized("OPERATOR")
  @Mutation(() => RunType, {
    description: "Adds and removes tags of a finished run, say to mark it as official.",
  })
  tagRun(
    @Ctx() { database, actor }: Context,
    @Param("id", () => ID, "The run's id.") id: string,
    @Param("add", () => [String], "Tags to add.", []) add: string[],
    @Param("remove", () => [String], "Tags to remove.", []) remove: string[],
  ): Promise<Run> {
    return tagRun(database, id, actor.name, (current) => changeTags(current, add, remove));
  }

  @Authorized("ADMIN")
  @Mutation(() => PruningType, {
    description:
      "Deletes the dispatch, multipliers and convexified solution of old runs, for good. Each keeps its record, costs and hashes.",
    complexity,
  })
  pruneRuns(
    @Ctx() { database, actor }: Context,
    @Args(() => PruneRunsArgs) args: PruneRunsArgs,
  ): Promise<Pruning> {
    return pruneRuns(database, { ...args, keepTags: checkTags(args.keepTags), actor: actor.name });
  }
}
