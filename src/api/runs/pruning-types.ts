import { ArgsType, Int, ObjectType } from "type-graphql";
import type { Pruning } from "../../store/runs/prune-runs.ts";
import { Prop } from "../schema-parts/decorators.ts";

@ArgsType()
export class PruneRunsArgs {
  @Prop(() => Date, "Prune the runs that ended before this.") finishedBefore!: Date;
  @Prop(() => [String], "Spare a run if it, or its scenario, has one of these tags.") keepTags!: string[];
  @Prop(() => Boolean, "Only report what would be pruned.") dryRun!: boolean;
}

@ObjectType("Pruning", { description: "What `pruneRuns` deleted, or would delete." })
export class PruningType implements Pruning {
  @Prop(() => Boolean, "Whether nothing was deleted.") dryRun!: boolean;
  @Prop(() => [Int], "The runs' numbers, rising.") runNumbers!: number[];
  @Prop(() => Int, "The size of the deleted rows as stored, in KB, rounded up.") kilobytes!: number;
  @Prop(() => Int, "How many old runs a tag kept whole.") sparedCount!: number;
}
