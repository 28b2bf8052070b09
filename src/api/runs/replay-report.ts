import { Float, ObjectType } from "type-graphql";
import type { Run } from "../../store/generated/client.ts";
import { isFinished } from "../../store/runs/close-run.ts";
import type { Loads } from "../loaders/loads.ts";
import { runById, scheduleRowOfRun } from "../loaders/rows.ts";
import { Maybe, Prop } from "../schema-parts/decorators.ts";
import { RunType } from "./run-type.ts";

@ObjectType({ description: "How a replay compares with the run that it repeats." })
export class ReplayReport {
  @Prop(() => RunType, "The run that is repeated.") original!: Run;

  @Maybe(
    () => Boolean,
    "Whether both ended alike, with every number of the schedule equal. Null until the replay ends.",
  )
  same?: boolean;

  @Maybe(() => Float, "The replay's total cost less the original's, in $. Null unless both have a schedule.")
  costDifference?: number;

  @Prop(() => String, "The verdict in a sentence, with what may explain a difference.") message!: string;
}

function excuses(original: Run, replay: Run): string[] {
  const stoppedBy = (reason: string): boolean =>
    [original, replay].some(({ stopReason }) => stopReason === reason);
  return [
    original.solverVersion !== replay.solverVersion &&
      `The solver went from version ${original.solverVersion} to ${replay.solverVersion}.`,
    stoppedBy("TIME_LIMIT") && "A run that the time limit stops depends on the machine's speed.",
    stoppedBy("CANCELLED") && "A cancelled run depends on when it was cancelled.",
  ].filter((excuse) => excuse !== false);
}

export async function replayReport(loads: Loads, replay: Run): Promise<ReplayReport | undefined> {
  const original = await loads.find(runById, replay.replayOfId);
  if (!original) return undefined;
  if (!isFinished(replay)) return { original, message: "The replay has not ended yet." };
  const [before, after] = await Promise.all(
    [original, replay].map(({ id }) => loads.get(scheduleRowOfRun, id)),
  );
  const sameEnding = original.status === replay.status;
  const same =
    sameEnding &&
    before?.contentHash === after?.contentHash &&
    (!!before || original.stopReason === replay.stopReason);
  const difference = sameEnding
    ? "The results differ."
    : `The original is ${original.status}, the replay ${replay.status}.`;
  return {
    original,
    same,
    costDifference: before && after && after.totalCost - before.totalCost,
    message: same ? "The replay gave the same result." : [difference, ...excuses(original, replay)].join(" "),
  };
}
