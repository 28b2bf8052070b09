import type { SubproblemFamily } from "../../model/solve-result.ts";
import { NO_RESTRICTIONS } from "../dual/relaxation.ts";
import type { Candidate } from "./completion.ts";
import type { Lane, LaneSettings } from "./lane.ts";
import { NeighbourhoodSearch } from "./neighbourhood.ts";
import { randomStream } from "./random.ts";
import { Tree } from "./tree.ts";

/** Up to this many item-periods, the whole tree is worth searching for the sake of the bound. */
const SMALL_CASE = 400;
/** Up to this many, it is searched as long as each round raises the bound by this share of the distance. */
const LARGE_CASE = 5000;
const LEAST_BOUND_PROGRESS = 0.05;
/** After that it still gets one round in this many. */
const TREE_EVERY = 4;
const ROUNDS_IN_WINDOW = 7;
const MAX_WINDOWS = 2;
/** The search has stalled when a window of rounds closes less than this share of the distance to the bound. */
const LEAST_PROGRESS = 0.01;

/** One round of the second lane's search. */
export interface SearchTask {
  settings: LaneSettings;
  priceScale: number;
  /** Left out when the lane has it already. */
  best?: Candidate;
  work: number;
  workEach: number;
  goal: number;
}

export interface SearchOutcome {
  /** Only if the round improved on it. */
  best?: Candidate;
  familySeconds: [SubproblemFamily, number][];
}

export interface SearchOptions {
  lane: Lane;
  /** Runs a round of the second lane beside the caller's own. */
  searchBeside: (task: SearchTask, own: () => Promise<void>) => Promise<SearchOutcome>;
  /** Whether it may end for want of progress. */
  mayStall: boolean;
  onRound: (bound: number) => void;
}

export interface SearchResult {
  stop: "GAP_REACHED" | "SEARCH_EXHAUSTED" | "STALLED";
  tree: Tree;
}

/**
 * Improves on the dive in rounds of counted work. Two lanes search neighbourhoods of the best schedule and swap
 * results after each round. For a small case, or while there is no schedule, the main lane searches the whole tree
 * instead, which raises the bound and can prove that there is none.
 */
export async function search({
  lane,
  searchBeside,
  mayStall,
  onRound,
}: SearchOptions): Promise<SearchResult> {
  const { formulation, control, priceScale } = lane.relaxation.bench;
  const { units, reservoirs, periods } = formulation.system;
  const { settings } = lane;
  const itemPeriods = (units.length + reservoirs.length) * periods;
  const work = Math.min(1, 0.1 + itemPeriods / 3000);
  const workEach = Math.max(0.4 * work, itemPeriods / 20_000);
  const tree = new Tree(lane, NO_RESTRICTIONS, {
    bound: lane.bound,
    share: 0.99 * settings.gap,
    proving: true,
    random: randomStream(0),
  });
  const neighbourhoods = new NeighbourhoodSearch(lane, 1);
  const distances: number[] = [];
  let treePays = itemPeriods <= LARGE_CASE;
  let shared = undefined as Lane["best"];

  for (let round = 0; ; round++) {
    if (lane.best && lane.cutoff(settings.gap) <= tree.bound) return { stop: "GAP_REACHED", tree };
    if (tree.exhausted) return { stop: "SEARCH_EXHAUSTED", tree };
    if (lane.best && mayStall) {
      const distance = lane.cutoff(0) - tree.bound;
      const stalled = distance > (1 - LEAST_PROGRESS) * (distances.at(-ROUNDS_IN_WINDOW) ?? Infinity);
      if (stalled || distances.push(distance) > MAX_WINDOWS * ROUNDS_IN_WINDOW)
        return { stop: "STALLED", tree };
    }

    const goal = tree.bound + settings.gap * Math.abs(lane.best?.operatingCost ?? 0);
    const wholeTree =
      !lane.best ||
      itemPeriods <= SMALL_CASE ||
      treePays ||
      (itemPeriods <= LARGE_CASE && round % TREE_EVERY === TREE_EVERY - 1);
    const [boundBefore, distanceBefore] = [tree.bound, lane.cutoff(0) - tree.bound];
    const own = (): Promise<void> =>
      wholeTree ? tree.explore(lane.work + work) : neighbourhoods.run(lane.work + work, workEach, goal);
    if (itemPeriods <= SMALL_CASE && round < 2) {
      // Most small cases end here, sooner than a second thread would start.
      await own();
    } else {
      const best = lane.best === shared ? undefined : lane.best;
      const task = { settings, priceScale, best, work, workEach, goal };
      const outcome = await searchBeside(task, own);
      shared = outcome.best ?? best ?? shared;
      lane.offer(outcome.best);
      for (const [family, seconds] of outcome.familySeconds) control.charge(family, seconds);
    }
    treePays &&=
      distanceBefore === Infinity || tree.bound - boundBefore > LEAST_BOUND_PROGRESS * distanceBefore;
    onRound(Math.min(tree.bound, lane.cutoff(0)));
  }
}
