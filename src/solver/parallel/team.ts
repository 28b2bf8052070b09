import { setTimeout } from "node:timers/promises";
import type { Case } from "../../model/case.ts";
import type { Control } from "../control.ts";
import { commitUnits, type ThermalSolver } from "../dual/workbench.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { SearchOutcome, SearchTask } from "../recovery/search.ts";
import { Assistant } from "./assistant.ts";
import { AssistantThread } from "./assistant-thread.ts";
import { packMasks, unpackCommitment } from "./packing.ts";

/** A thread is worth its messages only for this many unit-periods. */
const UNIT_PERIODS_PER_THREAD = 5000;
/** Until the thermal units have taken this long, one core is left to V8's compilers and garbage collector. */
const WARM_UP_SECONDS = 3;

/** The threads of one solve. How the work is shared never changes an answer. */
export class Team {
  private readonly threads: AssistantThread[] = [];
  private local?: Assistant;
  private searching = false;

  constructor(
    private readonly source: Case,
    private readonly control: Control,
    private readonly size: number,
  ) {}

  /** Deals the units out among the threads that are free. They know the case's own rows, and no covers. */
  thermalSolver(formulation: Formulation): ThermalSolver {
    const isKnown = formulation.setsOf("COVER").length === 0;
    const { periods } = formulation.system;
    return async (task) => {
      const startedSeconds = this.control.elapsedSeconds;
      const { masks } = task;
      const free = isKnown ? this.freeThreads(masks.length * periods) : [];
      const hands = free.length + 1;
      const handOf = (k: number): number[] => [...masks.keys()].filter((unit) => unit % hands === k);
      const answers = free.map((thread, k) =>
        thread.price({ ...task, units: handOf(k + 1), masks: packMasks(masks) }),
      );
      const own = commitUnits(formulation, task, handOf(0));
      const others = await Promise.all(answers);
      const commitments = masks.map((_, unit) => {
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

  /** Those that can take a share of so many unit-periods now. It starts any that are worth it. */
  private freeThreads(unitPeriods: number): AssistantThread[] {
    const { threads } = this;
    const isWarm = this.control.familySeconds.get("THERMAL_UNITS")! >= WARM_UP_SECONDS;
    const cores = isWarm ? this.size : this.size - 1;
    const useful = Math.min(cores, Math.floor(unitPeriods / UNIT_PERIODS_PER_THREAD)) - 1;
    while (threads.length < useful) threads.push(new AssistantThread(this.source));
    return threads.filter((thread, k) => k < useful && thread.ready && !(k === 0 && this.searching));
  }
}
