import { NO_RESTRICTIONS, type Restrictions } from "../dual/relaxation.ts";
import type { Conditions } from "../subproblems/hydro/plant.ts";
import type { Candidate } from "./completion.ts";
import { dive } from "./dive.ts";
import type { Lane } from "./lane.ts";
import { randomStream } from "./random.ts";
import { Tree } from "./tree.ts";

/** A node is pruned unless it may close this share of the distance to the goal. */
const LEAST_GAIN = 0.05;

/** Which of the best schedule's choices are open again. */
type Freedom = (item: number, period: number) => boolean;

/** Large neighbourhood search: frees a part of the best schedule's unit choices, and searches that part's tree. */
export class NeighbourhoodSearch {
  private readonly random: () => number;
  /** The share of the choices to free, by kind of neighbourhood. It follows what a tree can exhaust. */
  private readonly sizes = [0.25, 0.25, 0.4];
  private turn = 0;

  constructor(
    private readonly lane: Lane,
    seed: number,
  ) {
    this.random = randomStream(seed);
  }

  /** Searches until the lane's work reaches `untilWork`, or the best schedule costs at most `goal`. */
  async run(untilWork: number, workEach: number, goal: number): Promise<void> {
    const { lane, random, sizes } = this;
    while (lane.work < untilWork && lane.cutoff(0) > goal) {
      if (!lane.best) {
        const root = await lane.solve(NO_RESTRICTIONS, lane.settings.rootPrices, Infinity);
        if (root.balanced) await dive(lane, root.prices, random);
        continue;
      }
      const kind = this.turn++ % sizes.length;

      const worthwhile =
        (LEAST_GAIN * (lane.cutoff(0) - goal)) / Math.max(1e-9, Math.abs(lane.best.operatingCost));
      const tree = new Tree(lane, this.around(lane.best, this.freedom(kind)), {
        bound: -Infinity,
        share: Math.max(lane.settings.gap / 50, worthwhile),
        proving: false,
        random,
      });
      await tree.explore(lane.work + workEach);
      sizes[kind] = Math.max(0.03, Math.min(1, sizes[kind] * (tree.exhausted ? 1.15 : 0.85)));
    }
  }

  /** All items in a window of time, some items all the time, or more items in a longer window. */
  private freedom(kind: number): Freedom {
    const { random } = this;
    const { periods, units, reservoirs } = this.lane.relaxation.bench.formulation.system;
    const size = this.sizes[kind];
    const length = kind === 1 ? periods : Math.ceil(size * periods);
    const first =
      kind === 1
        ? 0
        : Math.max(
            0,
            Math.min(periods - length, Math.floor(random() * (periods + length / 2) - 0.75 * length)),
          );
    const chosen = [...units, ...reservoirs].map(
      () => kind === 0 || random() < (kind === 1 ? size : Math.sqrt(size)),
    );
    return (item, period) => chosen[item] && period >= first && period < first + length;
  }

  private around({ states, combinations }: Candidate, isFree: Freedom): Restrictions {
    const { relaxation } = this.lane;
    const { periods, units } = relaxation.bench.formulation.system;
    const masks = units.map(({ rules }, unit) =>
      rules.allowed.map((mask, t) => (isFree(unit, t) ? mask : states[unit][t])),
    );
    const plants = new Map<number, Conditions>();
    combinations.forEach((index, slot) => {
      if (isFree(units.length + Math.floor(slot / periods), slot % periods)) return;
      plants.set(slot, {
        ...relaxation.ownConditions(slot),
        firstCombination: index,
        lastCombination: index,
      });
    });
    return { ...NO_RESTRICTIONS, units: new Map(masks.entries()), plants };
  }
}
