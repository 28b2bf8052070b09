import { setTimeout } from "node:timers/promises";
import type { Case } from "../../model/case.ts";
import type { Control } from "../control.ts";
import { commitUnits, type ThermalSolver } from "../dual/workbench.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { SearchOutcome, SearchTask } from "../recovery/search.ts";
import type { Commitment } from "../subproblems/thermal/commit.ts";
import { Assistant } from "./assistant.ts";
import { AssistantThread } from "./assistant-thread.ts";
import { unpackCommitment } from "./packing.ts";

/** A thread is worth its messages only for this many unit-periods. */
const UNIT_PERIODS_PER_THREAD = 5000;

/** The threads of one solve. How the work is shared never changes an answer. */
export class Team {
  private readonly threads: AssistantThread[];
  private local?: Assistant;
  private searching = false;

  constructor(
    private readonly source: Case,
    private readonly control: Control,
    private readonly size: number,
  ) {
    const unitPeriods = (source.thermalUnits ?? []).length * source.horizon.periods;
    const useful = Math.min(size, Math.floor(unitPeriods / UNIT_PERIODS_PER_THREAD));
    this.threads = Array.from({ length: useful - 1 }, () => new AssistantThread(source));
  }

  /** Deals the units out among the threads that are free. */
  thermalSolver(formulation: Formulation): ThermalSolver {
    const { periods } = formulation.system;
    return async (prices, costWeight, masks) => {
      const startedSeconds = this.control.elapsedSeconds;
      const worthSharing = masks.length * periods >= 2 * UNIT_PERIODS_PER_THREAD;
      const free = this.threads.filter(
        (thread, k) => worthSharing && thread.ready && !(k === 0 && this.searching),
      );
      const hands = free.length + 1;
      const handOf = (k: number): number[] => [...masks.keys()].filter((unit) => unit % hands === k);
      const answers = free.map((thread, k) => {
        const units = handOf(k + 1);
        const packed = new Uint8Array(units.length * periods);
        units.forEach((unit, i) => packed.set(masks[unit], i * periods));
        return thread.price({ prices, costWeight, units, masks: packed });
      });
      const own = commitUnits(
        formulation,
        prices,
        costWeight,
        handOf(0).map((unit) => [unit, masks[unit]]),
      );
      const others = await Promise.all(answers);
      const commitments = masks.map((_, unit): Commitment => {
        const [hand, k] = [unit % hands, Math.floor(unit / hands)];
        return hand === 0 ? own[k] : unpackCommitment(others[hand - 1], k, periods);
      });
      this.control.charge("THERMAL_UNITS", this.control.elapsedSeconds - startedSeconds);
      return commitments;
    };
  }

  /** Runs a round of the assistant's search beside the caller's own, or after it if there is no second thread. */
  async searchBeside(task: SearchTask, own: () => Promise<void>): Promise<SearchOutcome> {
    if (this.size === 1) {
      await own();
      return (this.local ??= new Assistant(this.source, this.control.sibling())).search(task);
    }
    const answer = (this.threads[0] ??= new AssistantThread(this.source)).search(task);
    this.searching = true;
    await own();
    for (;;) {
      const outcome = await Promise.race([answer, setTimeout(50, undefined, { ref: false })]);
      this.searching = !outcome;
      if (outcome) return outcome;
      await this.control.checkpoint();
    }
  }

  async dispose(): Promise<void> {
    this.local?.dispose();
    await Promise.all(this.threads.map((thread) => thread.stop()));
  }
}
