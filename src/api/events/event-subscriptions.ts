import {
  Authorized,
  ID,
  Int,
  Resolver,
  Root,
  type SubscribeResolverData,
  Subscription,
  Args,
  ArgsType,
} from "type-graphql";
import { RUN_EVENTS_CHANNEL, RUN_STATUS_CHANNEL } from "../../store/events/channels.ts";
import type { RunEvent, RunStatusChange } from "../../store/generated/client.ts";
import { statusChangeListing } from "../../store/listings/listings.ts";
import { isFinished } from "../../store/runs/close-run.ts";
import type { Context } from "../context.ts";
import { badInput } from "../errors.ts";
import { runById } from "../loaders/rows.ts";
import { Pager } from "../paging/pager.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { events, RunEventType, RunStatusChangeType } from "./event-types.ts";
import { FEED_PAGE_SIZE, follow } from "./follow.ts";

@ArgsType()
class RunEventsArgs {
  @Prop(() => ID, "The run to follow.") runId!: string;
  @Prop(() => Int, "Start after the event with this sequence.", { defaultValue: 0 }) after!: number;
}

@ArgsType()
class StatusChangesArgs {
  @Maybe(() => Int, "Start after the change with this sequence. By default only changes from now on.")
  after?: number | null;
  @Maybe(() => ID, "Only the runs of this scenario.") scenarioId?: string | null;
}

const statusChanges = new Pager(statusChangeListing);
const page = { limit: FEED_PAGE_SIZE, backward: false };

function checkCursor(after: number | null | undefined): void {
  if ((after ?? 0) < 0) badInput(`after is a sequence, 0 or more, not ${after}.`);
}

async function followRun({
  args,
  context,
}: SubscribeResolverData<unknown, RunEventsArgs, Context>): Promise<AsyncIterable<RunEvent>> {
  const { runId, after } = args;
  const { loads } = context;
  checkCursor(after);
  await loads.require(runById, runId, "run");
  return follow<RunEvent>(context, {
    channel: RUN_EVENTS_CHANNEL,
    concerns: (payload) => payload === runId,
    isLast: ({ kind }) => kind === "FINISHED",
    async read(previous) {
      const rows = await events.rows(loads, {}, { ...page, after: previous?.sequence ?? after }, runId);
      if (previous || rows.length > 0) return rows;
      // A cursor at or past the last event would otherwise wait for ever.
      const run = await loads.require(runById, runId, "run");
      return isFinished(run) && run.lastSequence <= after ? "ended" : rows;
    },
  });
}

async function followStatuses({
  args: { after, scenarioId },
  context,
}: SubscribeResolverData<unknown, StatusChangesArgs, Context>): Promise<AsyncIterable<RunStatusChange>> {
  const { loads } = context;
  checkCursor(after);
  const start = after ?? (await statusChanges.rows(loads, {}, { limit: 1, backward: true }))[0]?.number;
  return follow<RunStatusChange>(context, {
    channel: RUN_STATUS_CHANNEL,
    concerns: () => true,
    isLast: () => false,
    read: (previous) =>
      statusChanges.rows(loads, { scenarioId }, { ...page, after: previous?.number ?? start }),
  });
}

@Resolver()
export class EventSubscriptions {
  @Authorized("VIEWER")
  @Subscription(() => RunEventType, {
    description: "Replays a run's events, follows it live, and ends after its FinishedEvent.",
    subscribe: followRun,
  })
  runEvents(@Args(() => RunEventsArgs) _args: RunEventsArgs, @Root() event: RunEvent): RunEvent {
    return event;
  }

  @Authorized("VIEWER")
  @Subscription(() => RunStatusChangeType, {
    description:
      "Follows the status changes of all runs, in the order in which they were stored. It never ends.",
    subscribe: followStatuses,
  })
  runStatusChanges(
    @Args(() => StatusChangesArgs) _args: StatusChangesArgs,
    @Root() change: RunStatusChange,
  ): RunStatusChange {
    return change;
  }
}
