import type { CostBreakdown } from "../../model/schedule.ts";
import type { StepKind } from "../../model/solve-result.ts";
import { scheduleCost, verifySchedule } from "../../model/verifier/index.ts";
import type { Decisions } from "../dispatch/decisions.ts";
import { Dispatch } from "../dispatch/dispatch.ts";
import { type BundleResult, maximiseDual } from "../dual/bundle.ts";
import type { Relaxation, Restrictions } from "../dual/relaxation.ts";
import type { Prices } from "../master/network.ts";
import type { Vertex } from "../subproblems/hydro/frontier.ts";
import type { ThermalPlan } from "../subproblems/thermal/plan.ts";
import { heaviestPlans } from "./commitments.ts";
import { PseudoCosts } from "./pseudo-costs.ts";
import { roundPlants } from "./round-plants.ts";

/** A verified schedule, and the unit choices behind it. It can be sent between threads. */
export interface Candidate {
  decisions: Decisions;
  cost: CostBreakdown;
  operatingCost: number;
  /** By thermal unit. */
  states: Uint8Array[];
  /** By plant-period. */
  combinations: number[];
}

export interface Choices {
  plans: ThermalPlan[];
  operations: Vertex[];
}

export interface LaneListener {
  onStep?: (step: StepKind, result: BundleResult) => void;
  onDispatchRound?: (maxMismatchMw: number) => void;
  onCandidate?: (candidate: Candidate) => void;
  /** Wraps each dispatch, so that its time can be told from the recovery's. */
  dispatching?: (work: () => Promise<void>) => Promise<void>;
}

/** Tried in turn while rounding leaves some row unmet. See `roundPlants`. */
const STIFFNESSES = [3, 30, 1, 300];

/** One line of search: a relaxation, and the best schedule known to it. Costs leave out the initial future cost. */
export class Lane {
  best?: Candidate;
  readonly pseudoCosts: PseudoCosts;

  constructor(
    readonly relaxation: Relaxation,
    readonly rootPrices: Prices,
    /** The target gap. */
    readonly gap: number,
    readonly listener: LaneListener = {},
  ) {
    this.pseudoCosts = new PseudoCosts(relaxation.master.units.map(({ unit }) => unit.rules.maxMw));
  }

  get work(): number {
    return this.relaxation.bench.control.work;
  }

  /** The cost to beat the best schedule by this share of its operating cost. */
  cutoff(share: number): number {
    const { best } = this;
    const { network, priceScale } = this.relaxation.bench;
    if (!best) return Infinity;
    return (
      best.cost.total - network.initialFutureCost - share * Math.abs(best.operatingCost) - 1e-6 * priceScale
    );
  }

  offer(candidate: Candidate | undefined): void {
    if (!candidate || candidate.cost.total >= (this.best?.cost.total ?? Infinity)) return;
    this.best = candidate;
    this.listener.onCandidate?.(candidate);
  }

  /** Solves the relaxation under new restrictions, from prices that are nearly right. */
  async solve(restrictions: Restrictions, centre: Prices, cutoff: number): Promise<BundleResult> {
    const { control } = this.relaxation.bench;
    await control.checkpoint();
    control.spend(1e-4);
    if (!this.relaxation.restrict(restrictions, centre)) {
      return { stop: "INFEASIBLE", balanced: false, bound: Infinity, prices: centre };
    }
    const tolerance = Math.max(1e-8, Math.min(1e-4, this.gap / 10));
    return maximiseDual(this.relaxation, {
      centre,
      radius: 0.05,
      tolerance,
      cutoff,
      maxIterations: 20,
    });
  }

  /**
   * Makes a schedule of the given unit choices, and offers it. By default they are rounded from the master's
   * solution, in which no thermal unit may then be fractional. The master is left fixed.
   */
  async complete(prices: Prices, choices?: Choices): Promise<void> {
    const { dispatching = (work) => work() } = this.listener;
    await dispatching(async () => {
      const { relaxation } = this;
      const { master, bench } = relaxation;
      const plans = choices?.plans ?? heaviestPlans(master);
      const round = (stiffness: number): Vertex[] =>
        bench.control.timed("HYDRO_UNITS", () => roundPlants(relaxation, prices, stiffness));
      const first = choices?.operations ?? round(STIFFNESSES[0]);
      const dispatch = new Dispatch(relaxation, plans, prices, this.listener.onDispatchRound);
      let cost = await dispatch.settle(first, 0.06, 1e-5);
      for (const stiffness of master.plants.length > 0 ? STIFFNESSES : []) {
        if (cost < Infinity) break;
        cost = await dispatch.settle(round(stiffness), 0.06, 1e-5);
      }
      // The finer round that follows gains about this much.
      if (cost === Infinity || cost > this.cutoff(master.plants.length > 0 ? -5e-5 : -1e-5)) return;
      if ((await dispatch.settle(dispatch.operations, 0.015, 1e-9)) >= this.cutoff(0)) return;
      const decisions = await dispatch.close();
      if (!decisions) return;

      const { source } = bench.network.system;
      const costs = scheduleCost(source, decisions);
      const verdict = verifySchedule(source, {
        ...decisions,
        cost: costs.cost,
        lowerBound: costs.cost.total,
        gap: 0,
      });
      if (!verdict.feasible) return;
      const combinations = dispatch.operations.map(({ band }) => band.combination.index);
      this.offer({ decisions, ...costs, states: plans.map(({ state }) => state), combinations });
    });
  }
}
