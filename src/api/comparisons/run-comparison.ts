import { Authorized, Ctx, ID, Int, ObjectType, Query, Resolver } from "type-graphql";
import { compareSchedulesTask } from "../../jobs/tasks/plan.ts";
import type { CostBreakdown } from "../../model/schedule.ts";
import { compareRecords } from "../../planning/comparing/cases.ts";
import { compareCosts, type DispatchQuantity } from "../../planning/comparing/schedules.ts";
import type { Fields } from "../../planning/edits/patch.ts";
import type { Run } from "../../store/generated/client.ts";
import { costOf } from "../../store/schedules/load-schedules.ts";
import type { Context } from "../context.ts";
import { badInput } from "../errors.ts";
import type { Loads } from "../loaders/loads.ts";
import { runById, scheduleRowOfRun } from "../loaders/rows.ts";
import { MAX_PAGE_SIZE } from "../paging/connection.ts";
import { RunType } from "../runs/run-type.ts";
import { CostBreakdownType } from "../schedules/verification.ts";
import { plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";
import { type Names, NamesParam } from "../schema-parts/named.ts";
import { compareRevisions } from "./compare-revisions.ts";
import { Difference } from "./differences.ts";
import { DispatchDifference, DispatchQuantityEnum } from "./dispatch-differences.ts";

/** The second run's cost less the first's; undefined unless both have a schedule. */
export async function costChange(
  loads: Loads,
  beforeId: string,
  afterId: string,
): Promise<CostBreakdown | undefined> {
  const rows = await Promise.all([beforeId, afterId].map((id) => loads.get(scheduleRowOfRun, id)));
  const [before, after] = rows.map((row) => row && costOf(row));
  return before && after && compareCosts(before, after);
}

function pinned({ settings, solverVersion, startFromRunId }: Run): Fields {
  return { ...(settings as Fields), solverVersion, startFromRunId: startFromRunId ?? undefined };
}

@ObjectType({ description: "Two runs side by side." })
class RunComparison {
  @Prop(() => RunType, "The first run.") readonly before: Run;
  @Prop(() => RunType, "The second run.") readonly after: Run;

  constructor(before: Run, after: Run) {
    this.before = before;
    this.after = after;
  }

  @Prop(() => [Difference], "How their cases differ.", { complexity: plus(2 * WHOLE_CASE_COST) })
  inputs(@Ctx() context: Context): Promise<Difference[]> {
    return compareRevisions(context, this.before.revisionId, this.after.revisionId);
  }

  @Prop(() => [Difference], "How their options, solver versions and starting multipliers differ.")
  options(): Difference[] {
    return compareRecords([], pinned(this.before), pinned(this.after));
  }

  @Maybe(() => CostBreakdownType, "The second run's cost less the first's. Null unless both have a schedule.")
  costChange(@Ctx() { loads }: Context): Promise<CostBreakdown | undefined> {
    return costChange(loads, this.before.id, this.after.id);
  }

  @Maybe(
    () => [DispatchDifference],
    "The series that differ, by quantity and then largest first. Null unless both have a schedule.",
    {
      complexity: plus(10 * WHOLE_CASE_COST),
    },
  )
  async dispatch(
    @Ctx() { loads, offload }: Context,
    @MaybeParam("quantities", () => [DispatchQuantityEnum], "Only these series.")
    quantities: DispatchQuantity[] | null | undefined,
    @NamesParam() names: Names,
    @Param(
      "largest",
      () => Int,
      `Of a grid's LINE_FLOW, and of its BUS_PRICE: how many series to list, at most ${MAX_PAGE_SIZE}.`,
      100,
    )
    largest: number,
  ): Promise<DispatchDifference[] | undefined> {
    if (largest < 0 || largest > MAX_PAGE_SIZE) badInput(`largest is 0 to ${MAX_PAGE_SIZE}, not ${largest}.`);
    const runs = [this.before, this.after].map(({ id, revisionId }) => ({ runId: id, revisionId }));
    const rows = await Promise.all(runs.map(({ runId }) => loads.get(scheduleRowOfRun, runId)));
    return rows.every(Boolean)
      ? offload(compareSchedulesTask, { runs, quantities, names, largest })
      : undefined;
  }
}

@Resolver()
export class RunComparisonResolver {
  @Authorized("VIEWER")
  @Query(() => RunComparison, { description: "Compares two runs' inputs, options, costs and dispatch." })
  async compareRuns(
    @Ctx() { loads }: Context,
    @Param("before", () => ID, "The first run's id.") before: string,
    @Param("after", () => ID, "The second run's id.") after: string,
  ): Promise<RunComparison> {
    const [first, second] = await Promise.all([before, after].map((id) => loads.require(runById, id, "run")));
    return new RunComparison(first, second);
  }
}
