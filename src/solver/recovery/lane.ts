import type { Relaxation } from "../dual/relaxation.ts";
import type { Prices } from "../formulation/rows.ts";
import type { Cover } from "../rules/covers.ts";
import { heaviestStates } from "./commitments.ts";
import { type Candidate, complete, type CompletionTask } from "./completion.ts";
import { Explorer, type ExplorerSettings } from "./explorer.ts";
import { nearestChoices } from "./rounding/nearest.ts";
import { calmAllowance } from "./rounding/switching.ts";

/** Roundings of the plants that are tried after the first, while the target is not met. */
const RETRIES = 2;

export interface LaneSettings extends ExplorerSettings {
  /** See `startToken`. */
  token: number;
  /** Those of the relaxation, for which `rootPrices` has prices. */
  covers: readonly Cover[];
}

export interface LaneListener {
  onStep?: Explorer["onStep"];
  onDispatchRound?: (maxMismatchMw: number) => void;
  onCandidate?: (candidate: Candidate) => void;
  /** Wraps each dispatch, so that its time can be told from the recovery's. */
  dispatching?: (work: () => Promise<void>) => Promise<void>;
}

/** One line of search over the whole case, and the best schedule known to it. Costs leave out the initial future cost. */
export class Lane extends Explorer {
  best?: Candidate;
  /** No schedule costs less. */
  bound = -Infinity;
  /** Whether a schedule that misses the target is worth other roundings. In a large case the first is not: each takes seconds. */
  retrying = true;

  constructor(
    relaxation: Relaxation,
    public settings: LaneSettings,
    private readonly listener: LaneListener = {},
  ) {
    super(relaxation, listener.onStep);
  }

  override get gapReached(): boolean {
    return this.cutoff(this.settings.gap) <= this.bound;
  }

  /** From the bound to the best schedule, and the part of that which is beyond the target gap. */
  get distance(): number {
    return this.cutoff(0) - this.bound;
  }

  get excess(): number {
    return this.cutoff(this.settings.gap) - this.bound;
  }

  cutoff(share: number): number {
    const { best } = this;
    const { formulation, priceScale } = this.relaxation.bench;
    if (!best) return Infinity;
    return (
      best.cost.total -
      formulation.initialFutureCost -
      share * Math.abs(best.operatingCost) -
      1e-6 * priceScale
    );
  }

  /** Takes a bound on the whole cost, the initial future cost included. */
  takeBound(total: number): void {
    this.bound = total - this.relaxation.bench.formulation.initialFutureCost;
  }

  offer(candidate: Candidate | undefined): void {
    if (!candidate || candidate.score >= (this.best?.score ?? Infinity)) return;
    this.best = candidate;
    this.listener.onCandidate?.(candidate);
  }

  /** Makes a schedule, and offers it. Unless they are given, the unit choices are rounded from the master's solution. */
  async complete(
    prices: Prices,
    quick = false,
    given?: Partial<
      Pick<CompletionTask, "states" | "reference" | "isFull" | "retries" | "choices" | "mostCost">
    >,
  ): Promise<void> {
    const {
      relaxation,
      listener,
      settings: { gap, token },
    } = this;
    const { master } = relaxation;
    const { dispatching = (work) => work(), onDispatchRound: onRound } = listener;
    const task: CompletionTask = {
      states: heaviestStates(master),
      reference: master.solution(prices),
      cutoff: (this.best?.score ?? Infinity) - 1e-7 * relaxation.bench.priceScale,
      refiningGain: this.best?.refiningGain ?? 0,
      goal: this.isHurried ? Infinity : this.bound + gap * master.operatingCost(),
      retries: quick || this.isHurried || !this.retrying ? 0 : RETRIES,
      token,
      calmShare: calmAllowance(gap),
      tolerance: this.tolerance,
      onRound,
      ...given,
    };
    await dispatching(async () => this.offer(await complete(relaxation, task)));
  }

  /** Real units can follow the solution here. The rounding, which weighs other things too, may stray from it. */
  async completeLeaf(prices: Prices, share: number): Promise<void> {
    const { relaxation } = this;
    await this.complete(prices, true);
    if (relaxation.slots.length === 0 || relaxation.master.objective >= this.cutoff(share)) return;
    await this.complete(prices, true, {
      states: heaviestStates(relaxation.master),
      choices: nearestChoices(relaxation),
    });
  }
}
