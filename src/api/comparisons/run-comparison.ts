import { Authorized, Ctx, ID, ObjectType, Query, Resolver } from "type-graphql";
import { compareSchedulesTask } from "../../jobs/tasks/plan.ts";
import type { CostBreakdown } from "../../model/schedule.ts";
import { compareRecords } from "../../planning/comparing/cases.ts";
import { compareCosts, type DispatchQuantity } from "../../planning/comparing/schedules.ts";
import type { Fields } from "../../planning/edits/patch.ts";
import type { Run } from "../../store/generated/client.ts";
import { costOf } from "../../store/schedules/load-schedules.ts";
import type { Context } from "../context.ts";
import type { Loads } from "../loaders/loads.ts";
import { runById, scheduleRowOfRun } from "../loaders/rows.ts";
import { RunType } from "../runs/run-type.ts";
import { compareRevisions } from "../scenarios/revision-resolver.ts";
import { CostBreakdownType } from "../schedules/verification.ts";
import { plus, WHOLE_CASE_COST } from "../schema-parts/costs.ts";
import { Maybe, MaybeParam, Param, Prop } from "../schema-parts/decorators.ts";
import { named, type Names, NamesParam } from "../schema-parts/named.ts";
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
  inputs(@Ctx() { loads }: Context): Promise<Difference[]> {
    return compareRevisions(loads, this.before.revisionId, this.after.revisionId);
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
  ): Promise<DispatchDifference[] | undefined> {
    const runIds: [string, string] = [this.before.id, this.after.id];
    const rows = await Promise.all(runIds.map((id) => loads.get(scheduleRowOfRun, id)));
    return rows.every(Boolean)
      ? named(await offload(compareSchedulesTask, { runIds, quantities }), names)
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
