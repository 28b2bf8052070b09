import { Args, Ctx, Float, Int, InterfaceType, ObjectType, Root } from "type-graphql";
import type { Stage, StepKind } from "../../model/solve-result.ts";
import type { Run, RunEvent, RunStatus, RunStatusChange } from "../../store/generated/client.ts";
import { eventListing } from "../../store/listings/listings.ts";
import type { Context } from "../context.ts";
import { runById } from "../loaders/rows.ts";
import { connectionType } from "../paging/connection.ts";
import { Pager } from "../paging/pager.ts";
import { StageEnum } from "../runs/report-types.ts";
import { RunStatusEnum, RunType } from "../runs/run-type.ts";
import { defineEnum, Maybe, Prop } from "../schema-parts/decorators.ts";
import { loadMultipliers, Multiplier, MultiplierArgs, multipliersCost } from "./multipliers.ts";

const StepKindEnum = defineEnum<StepKind>("StepKind", "What an iteration did.", {
  SERIOUS: "Bundle method: the bound rose enough, and the centre moved.",
  NULL: "Bundle method: the model grew, and the centre stayed.",
  PENALTY: "Augmented Lagrangian: one round of subproblems under the penalty.",
  DIVE: "Diving: some fractional units were fixed.",
  SEARCH: "Local search: other unit choices were tried.",
  REFINE: "Dispatch: an LP on the exact curves.",
});

const typeNames = { STARTED: "StartedEvent", ITERATION: "IterationEvent", FINISHED: "FinishedEvent" };

@InterfaceType("RunEvent", {
  description: "Something that happened in a run.",
  resolveType: (event: RunEvent) => typeNames[event.kind],
})
export abstract class RunEventType {
  @Prop(() => Int, "1, 2, 3 ... within the run, with no holes. Pass the last one seen as `after` to resume.")
  sequence!: number;
  @Prop(() => Int, "The attempt that it belongs to, from 1; 0 if the run was cancelled before any.")
  attempt!: number;
  @Prop(() => Date, "When it was stored.") createdAt!: Date;
}

@ObjectType({
  implements: RunEventType,
  description: "A worker took the run. After a lost worker, iterations start again from 1.",
})
export class StartedEvent {}

@ObjectType({ implements: RunEventType, description: "One iteration of the solver." })
export class IterationEvent {
  @Prop(() => StageEnum, "Its stage.") stage!: Stage;
  @Prop(() => Int, "1, 2, 3 ... within the stage and attempt.") iteration!: number;
  @Prop(() => StepKindEnum, "What it did.") step!: StepKind;
  @Prop(() => Float, "Time since the attempt's solve began, in s.") elapsedSeconds!: number;
  @Maybe(() => Float, "The dual function at this iteration's multipliers, in $.") dualValue?: number;
  @Maybe(() => Float, "The Euclidean norm of the relaxed rules' misses, in MW and m³/s together.")
  subgradientNorm?: number;
  @Maybe(() => Float, "The best lower bound so far, in $.") lowerBound?: number;
  @Maybe(() => Float, "The cost of the best verified schedule so far, in $.") bestCost?: number;
  @Maybe(() => Float, "Best cost less lower bound, as a share of the operating cost. The run stops on it.")
  gap?: number;
  @Maybe(() => Float, "The largest distance between a variable and its copy, in MW or m³/s.")
  maxMismatch?: number;
  @Maybe(() => Float, "The augmented Lagrangian's penalty on scaled mismatches, in the solver's own unit.")
  penalty?: number;

  @Prop(
    () => [Multiplier],
    "Its multipliers; none if the step sets no prices. They are read only when selected.",
    {
      complexity: multipliersCost,
    },
  )
  multipliers(
    @Root() event: RunEvent,
    @Ctx() { loads }: Context,
    @Args(() => MultiplierArgs) args: MultiplierArgs,
  ): Promise<Multiplier[]> {
    return loadMultipliers(loads, event, args);
  }
}

@ObjectType({
  implements: RunEventType,
  description: "The run ended, however it did. Always its last event.",
})
export class FinishedEvent {
  @Prop(() => RunType, "The finished run, with its schedule.")
  run(@Root() event: RunEvent, @Ctx() { loads }: Context): Promise<Run | undefined> {
    return loads.get(runById, event.runId);
  }
}

@ObjectType("RunStatusChange", { description: "A run entered a status." })
export class RunStatusChangeType {
  @Prop(() => Int, "Rises with each change of any run. Pass the last one seen as `after` to resume.", {
    name: "sequence",
  })
  number!: number;

  @Prop(() => RunStatusEnum, "The status that it entered.") status!: RunStatus;
  @Prop(() => Date, "When it did.") createdAt!: Date;

  @Prop(() => RunType, "The run as it is now, which may be further on.")
  run(@Root() change: RunStatusChange, @Ctx() { loads }: Context): Promise<Run | undefined> {
    return loads.get(runById, change.runId);
  }
}

export const RunEventConnection = connectionType("RunEvent", () => RunEventType);
export const IterationEventConnection = connectionType("IterationEvent", () => IterationEvent);
export const events = new Pager(eventListing);
