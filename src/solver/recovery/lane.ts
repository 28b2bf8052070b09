import type { StepKind } from "../../model/solve-result.ts";
import { type BundleResult, maximiseDual } from "../dual/bundle.ts";
import type { Relaxation, Restrictions } from "../dual/relaxation.ts";
import type { Prices } from "../formulation/rows.ts";
import { heaviestStates } from "./commitments.ts";
import { type Candidate, complete, type CompletionTask } from "./completion.ts";
import { PseudoCosts } from "./pseudo-costs.ts";

/** Prices that are nearly right need only a small box, and a few iterations. */
const [NODE_RADIUS, NODE_ITERATIONS] = [0.05, 20];
/** Roundings of the plants that are tried after the first, while the target is not met. */
const RETRIES = 2;

export interface LaneSettings {
  rootPrices: Prices;
  /** The target gap. */
  gap: number;
  /** See `startToken`. */
  token: number;
}

export interface LaneListener {
  onStep?: (step: StepKind, result: BundleResult) => void;
  onDispatchRound?: (maxMismatchMw: number) => void;
  onCandidate?: (candidate: Candidate) => void;
  /** Wraps each dispatch, so that its time can be told from the recovery's. */
  dispatching?: (work: () => Promise<void>) => Promise<void>;
}

/** One line of search: a relaxation, and the best schedule known to it. Costs leave out the initial future cost. */
export class Lane {
  best?: Candidate;
  /** No schedule costs less. */
  bound = -Infinity;
  readonly pseudoCosts: PseudoCosts;

  constructor(
    readonly relaxation: Relaxation,
    public settings: LaneSettings,
    readonly listener: LaneListener = {},
  ) {
    this.pseudoCosts = new PseudoCosts(relaxation.master.units.map(({ rules }) => rules.maxMw));
  }

  get work(): number {
    return this.relaxation.bench.control.work;
  }

  get gapReached(): boolean {
    return this.cutoff(this.settings.gap) <= this.bound;
  }

  /** The cost to beat the best schedule by this share of its operating cost. */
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

  offer(candidate: Candidate | undefined): void {
    if (!candidate || candidate.score >= (this.best?.score ?? Infinity)) return;
    this.best = candidate;
    this.listener.onCandidate?.(candidate);
  }

  /** Solves the relaxation under new restrictions, from prices that are nearly right. */
  async solve(
    restrictions: Restrictions,
    centre: Prices,
    cutoff: number,
    proving = false,
  ): Promise<BundleResult> {
    const { control } = this.relaxation.bench;
    await control.checkpoint();
    control.spend(1e-4);
    if (!this.relaxation.restrict(restrictions, centre))
      return { stop: "INFEASIBLE", balanced: false, bound: Infinity, prices: centre };
    const options = {
      centre,
      radius: NODE_RADIUS,
      tolerance: this.tolerance,
      cutoff,
      maxIterations: NODE_ITERATIONS,
      proving,
    };
    return maximiseDual(this.relaxation, options);
  }

  /**
   * Makes a schedule, and offers it. Unless they are given, the unit choices are rounded from the master's solution, in
   * which no thermal unit may then be fractional.
   */
  async complete(
    prices: Prices,
    given: Partial<Pick<CompletionTask, "states" | "choices" | "retries">> = {},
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
      goal: this.bound + gap * master.operatingCost(),
      retries: RETRIES,
      token,
      tolerance: this.tolerance,
      onRound,
      ...given,
    };
    await dispatching(async () => this.offer(await complete(relaxation, task)));
  }

  private get tolerance(): number {
    return Math.max(1e-8, Math.min(1e-4, this.settings.gap / 10));
  }
}
