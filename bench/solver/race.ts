import type { Case } from "../../src/model/case.ts";
import { factor, seconds } from "./markdown.ts";
import type { Incumbent } from "./process.ts";
import type { BaselineRun } from "./run-baseline.ts";
import type { CascataRun } from "./run-cascata.ts";

export function hasApproximateCurves({ reservoirs = [], thermalUnits = [] }: Case): boolean {
  return reservoirs.some(({ plant }) => plant) || thermalUnits.some(({ cost }) => cost.polynomial?.[2]);
}

function timeTo(incumbents: Incumbent[], cost: number): number | undefined {
  return incumbents.find((incumbent) => incumbent.cost <= cost)?.seconds;
}

/** When each first had a cost as low as its goal, and how many times sooner Cascata was. */
export function race(ours: CascataRun, theirs: BaselineRun, ourGoal: number, theirGoal = ourGoal): string {
  const [ourSeconds, theirSeconds] = [timeTo(ours.incumbents, ourGoal), timeTo(theirs.incumbents, theirGoal)];
  const show = (value?: number): string => (value === undefined ? "never" : seconds(value));
  const times = `${show(ourSeconds)} / ${show(theirSeconds)}`;
  if (ourSeconds === undefined) return times;
  if (theirSeconds !== undefined) return `${times} (${factor(theirSeconds / ourSeconds)})`;
  // Only a run that used up its time shows that the goal takes longer than that.
  return theirs.outcome.startsWith("timed out")
    ? `${times} (> ${factor(theirs.seconds / ourSeconds)})`
    : times;
}

/** The race to within a share of the operating cost from the best cost known. */
export function raceWithin(source: Case, ours: CascataRun, theirs: BaselineRun, share: number): string {
  const { cost, operatingCost } = ours.schedule!;
  const margin = share * operatingCost;
  if (!hasApproximateCurves(source))
    return race(ours, theirs, Math.min(cost, theirs.cost ?? Infinity) + margin);
  // The MILP's curves may not allow Cascata's cost at all. It is then held only to its own bound.
  return race(ours, theirs, cost + margin, Math.max(cost, theirs.bound ?? -Infinity) + margin);
}
