import type { Case } from "../../model/case.ts";
import { Control } from "../control.ts";
import { maximiseDual } from "../dual/bundle.ts";
import { followHeads, priceFirstHeads } from "../dual/heads.ts";
import { Relaxation } from "../dual/relaxation.ts";
import { commitUnits, type ThermalTask, workbench } from "../dual/workbench.ts";
import type { Formulation } from "../formulation/formulation.ts";
import { highsRuntime } from "../lp/runtime.ts";
import { Lane } from "../recovery/lane.ts";
import { NeighbourhoodSearch } from "../recovery/neighbourhood.ts";
import type { SearchOutcome, SearchTask } from "../recovery/search.ts";
import { relaxedFormulation } from "../rules/index.ts";
import { compileSystem } from "../system/index.ts";
import { type PackedCommitments, packCommitments } from "./packing.ts";

export interface PricingTask extends Omit<ThermalTask, "masks"> {
  /** The share that the assistant solves. */
  units: number[];
  /** See `packMasks`. */
  masks: Uint8Array;
}

/**
 * The work that another thread can take. It shares no state with the main line, not even caches, so its answers
 * are the same whether it runs in a thread of its own or not.
 */
export class Assistant {
  private readonly formulation: Formulation;
  private searcher?: { lane: Lane; search: NeighbourhoodSearch };

  constructor(
    source: Case,
    private readonly control: Control = new Control(Infinity),
  ) {
    this.formulation = relaxedFormulation(compileSystem(source));
  }

  price({ units, masks: packed, ...task }: PricingTask): PackedCommitments {
    const { periods, units: all } = this.formulation.system;
    const masks = all.map((_, unit) => packed.subarray(unit * periods, (unit + 1) * periods));
    return packCommitments(commitUnits(this.formulation, { ...task, masks }, units), periods);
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
    settings,
    priceScale,
  }: SearchTask): Promise<{ lane: Lane; search: NeighbourhoodSearch }> {
    const { covers } = settings;
    const formulation =
      covers.length > 0 ? relaxedFormulation(this.formulation.system, covers) : this.formulation;
    const bench = workbench(await highsRuntime(), this.control, formulation, priceScale);
    const centre = settings.rootPrices.slice();
    const relaxation = await Relaxation.open(bench, centre, 0.05);
    const lane = new Lane(relaxation, settings);
    // Kept at once, so that an interruption below still finds the LP to dispose of.
    this.searcher = { lane, search: new NeighbourhoodSearch(lane, 2) };
    priceFirstHeads(relaxation, centre);
    await maximiseDual(relaxation, {
      centre,
      radius: 0.02,
      tolerance: 1e-3,
      maxIterations: 3,
      proving: false,
    });
    followHeads(relaxation, centre, 0.5);
    return this.searcher;
  }
}
