import type { Case } from "../../model/case.ts";
import type { SubproblemFamily } from "../../model/solve-result.ts";
import { Control } from "../control.ts";
import { maximiseDual } from "../dual/bundle.ts";
import { commitUnits, openRelaxation, workbench } from "../dual/start.ts";
import { highsRuntime } from "../lp/runtime.ts";
import { Network, type Prices } from "../master/network.ts";
import { type Candidate, Lane } from "../recovery/lane.ts";
import { NeighbourhoodSearch } from "../recovery/neighbourhood.ts";
import { compileSystem } from "../system.ts";
import { type PackedCommitments, packCommitments } from "./packing.ts";

export interface PricingTask {
  prices: Prices;
  costWeight: number;
  units: number[];
  /** The units' masks, one after another. */
  masks: Uint8Array;
}

export interface SearchTask {
  rootPrices: Prices;
  priceScale: number;
  gap: number;
  /** Left out when the assistant has it already. */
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

/**
 * The work that another thread can take. It shares no state with the main line, not even caches, so its answers
 * are the same whether it runs in a thread of its own or not.
 */
export class Assistant {
  private readonly network: Network;
  private searcher?: { lane: Lane; search: NeighbourhoodSearch };

  constructor(
    source: Case,
    private readonly control: Control = new Control(Infinity),
  ) {
    this.network = new Network(compileSystem(source));
  }

  price({ prices, costWeight, units, masks }: PricingTask): PackedCommitments {
    const { periods } = this.network.system;
    const chosen = units.map((unit, k): [number, Uint8Array] => [
      unit,
      masks.subarray(k * periods, (k + 1) * periods),
    ]);
    return packCommitments(commitUnits(this.network, prices, costWeight, chosen), periods);
  }

  async search(task: SearchTask): Promise<SearchOutcome> {
    const { control } = this;
    const untilWork = control.work + task.work;
    const { lane, search } = (this.searcher ??= await this.open(task));
    lane.offer(task.best);
    const before = lane.best;
    await search.run(untilWork, task.workEach, task.goal);
    const familySeconds = [...control.familySeconds];
    control.familySeconds.clear();
    return { best: lane.best === before ? undefined : lane.best, familySeconds };
  }

  dispose(): void {
    this.searcher?.lane.relaxation.master.dispose();
  }

  private async open({
    rootPrices,
    priceScale,
    gap,
  }: SearchTask): Promise<{ lane: Lane; search: NeighbourhoodSearch }> {
    const bench = workbench(await highsRuntime(), this.control, this.network, priceScale);
    const lane = new Lane(await openRelaxation(bench, rootPrices, 0.05), rootPrices, gap);
    // Kept at once, so that an interruption below still finds the LP to dispose of.
    this.searcher = { lane, search: new NeighbourhoodSearch(lane, 2) };
    await maximiseDual(lane.relaxation, {
      centre: rootPrices,
      radius: 0.02,
      tolerance: 1e-3,
      maxIterations: 3,
    });
    return this.searcher;
  }
}
