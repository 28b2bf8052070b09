import type { Case } from "../model/case.ts";
import { withoutForbiddenZones } from "../model/relax-zones.ts";
import type { SolveSettings } from "../model/solve-options.ts";
import type {
  Conflict,
  ConvexifiedSolution,
  MultiplierSeries,
  StageStopReason,
  StopReason,
} from "../model/solve-result.ts";
import { itemConflicts } from "./conflicts/items.ts";
import { shortfallConflicts } from "./conflicts/shortfalls.ts";
import type { Control } from "./control.ts";
import { maximiseDual } from "./dual/bundle.ts";
import { convexifiedSolution } from "./dual/convexified.ts";
import { meritOrderPrices } from "./dual/merit-order.ts";
import { typicalPrice } from "./dual/price-scales.ts";
import { adoptMultipliers, multipliersOf, networkMultipliers } from "./dual/multipliers.ts";
import { NO_RESTRICTIONS, type Relaxation } from "./dual/relaxation.ts";
import { openRelaxation, workbench } from "./dual/start.ts";
import { highsRuntime } from "./lp/runtime.ts";
import { Network, type Prices } from "./master/network.ts";
import type { Team } from "./parallel/team.ts";
import type { Progress } from "./progress.ts";
import { recoverByAugmentedLagrangian } from "./recovery/augmented/index.ts";
import { dive } from "./recovery/dive.ts";
import { type Candidate, Lane } from "./recovery/lane.ts";
import { search } from "./recovery/search.ts";
import type { Frontier } from "./subproblems/hydro/frontier.ts";
import { compileSystem, type System } from "./system.ts";

const MAX_DUAL_ITERATIONS = 300;
/** The first trust region, as a share of each price. */
const COLD_RADIUS = 0.3;
const WARM_RADIUS = 0.03;
/** A time limit beyond this makes the search more patient in proportion. */
const ORDINARY_TIME_LIMIT_SECONDS = 600;

/** A relaxation, and the prices to go on from. */
interface Start {
  relaxation: Relaxation;
  prices: Prices;
}

/** The three stages of one solve. What it has found so far can be read at any time, also after an interruption. */
export class Pipeline {
  best?: Candidate;
  conflicts: Conflict[] = [];
  convexified?: ConvexifiedSolution;
  multipliers: () => MultiplierSeries[] = () => [];
  private readonly opened: Relaxation[] = [];

  constructor(
    private readonly source: Case,
    private readonly settings: SolveSettings,
    private readonly control: Control,
    private readonly progress: Progress,
    private readonly team: Team,
  ) {}

  async run(initialMultipliers: readonly MultiplierSeries[]): Promise<StopReason> {
    const { source, settings, progress } = this;
    let dual: Start | undefined;
    await progress.during("DUAL", async () => {
      const system = compileSystem(settings.relaxZonesInDual ? withoutForbiddenZones(source) : source);
      const start = await this.open(system, initialMultipliers);
      const stop = start ? await this.maximise(start) : "INFEASIBLE";
      if (stop !== "INFEASIBLE") dual = start;
      else await this.explain();
      return stop;
    });
    let reason: StopReason = "PROVEN_INFEASIBLE";
    if (!dual) return reason;
    const start = dual;
    await progress.during("RECOVERY", async () => {
      reason = await this.recover(start);
      return reason === "PROVEN_INFEASIBLE" ? "INFEASIBLE" : reason === "STALLED" ? "STALLED" : "CONVERGED";
    });
    return reason;
  }

  dispose(): void {
    for (const { master } of this.opened) master.dispose();
  }

  /** Undefined if some unit or plant can do nothing at all. */
  private async open(
    system: System,
    earlier: readonly MultiplierSeries[],
  ): Promise<(Start & { warm: boolean }) | undefined> {
    const { control } = this;
    const loading = highsRuntime();
    const frontiers: Frontier[] = [];
    for (const { plant, conditions } of system.reservoirs) {
      for (const period of conditions) {
        await control.checkpoint();
        control.timed("HYDRO_UNITS", () => {
          frontiers.push(plant.frontier(period));
          frontiers.at(-1)!.side(1);
        });
      }
    }
    const highs = await loading;
    if (itemConflicts(system).length > 0) return undefined;
    const network = new Network(system);
    const prices = meritOrderPrices(network, frontiers);
    const bench = {
      ...workbench(highs, control, network, typicalPrice(network, prices)),
      solveThermal: this.team.thermalSolver(network),
    };
    const warm = adoptMultipliers(network, prices, earlier);
    const relaxation = await openRelaxation(bench, prices, warm ? WARM_RADIUS : COLD_RADIUS);
    this.opened.push(relaxation);
    return { relaxation, prices, warm };
  }

  /** The dual stage. It moves `start.prices` to the best that it finds. */
  private async maximise(start: Start & { warm: boolean }): Promise<StageStopReason> {
    const { progress } = this;
    const { relaxation } = start;
    const { network } = relaxation.bench;
    const result = await maximiseDual(relaxation, {
      centre: start.prices,
      radius: start.warm ? WARM_RADIUS : COLD_RADIUS,
      tolerance: Math.max(1e-9, Math.min(3e-5, this.settings.gap / 10)),
      maxIterations: MAX_DUAL_ITERATIONS,
      onStep: ({ serious, prices, evaluation: { value, subgradientNorm, maxMismatch } }) => {
        const dualValue = value + network.initialFutureCost;
        const multipliers = (): MultiplierSeries[] => multipliersOf(network, prices);
        if (serious) this.multipliers = multipliers;
        progress.raiseBound(dualValue);
        progress.step(serious ? "SERIOUS" : "NULL", { dualValue, subgradientNorm, maxMismatch, multipliers });
      },
    });
    start.prices = result.prices;
    if (result.balanced && result.stop !== "INFEASIBLE") this.convexified = convexifiedSolution(relaxation);
    return result.stop === "CUT_OFF" ? "CONVERGED" : result.stop;
  }

  private async recover(dual: Start): Promise<StopReason> {
    const { settings, progress } = this;
    const start = settings.relaxZonesInDual
      ? await this.open(compileSystem(this.source), this.multipliers())
      : dual;
    if (!start) return this.explain();
    const { relaxation } = start;
    const { initialFutureCost } = relaxation.bench.network;
    const lane = this.mainLane(relaxation, dual.prices);
    const rootBound = (): number => progress.lowerBound! - initialFutureCost;

    if (settings.recovery === "AUGMENTED_LAGRANGIAN") {
      await recoverByAugmentedLagrangian(lane, dual.relaxation, settings, progress);
      if (lane.best) return lane.cutoff(settings.gap) <= rootBound() ? "GAP_REACHED" : "STALLED";
    }
    let prices = dual.prices;
    if (settings.relaxZonesInDual || settings.recovery !== "DIVING") {
      const root = await lane.solve(NO_RESTRICTIONS, prices, Infinity);
      progress.raiseBound(root.bound + initialFutureCost);
      prices = root.prices;
    }
    if (!relaxation.master.usesSlack()) await dive(lane, prices);

    const { stop, tree } = await search({
      lane,
      team: this.team,
      rootBound: rootBound(),
      patience: Math.max(1, settings.timeLimitSeconds / ORDINARY_TIME_LIMIT_SECONDS),
      onRound: (bound) => {
        progress.raiseBound(bound + initialFutureCost);
        progress.step("SEARCH");
      },
    });
    if (lane.best || tree.bound < Infinity) return stop;
    if (tree.nearestMiss && relaxation.restrict(tree.nearestMiss, prices))
      this.conflicts = await shortfallConflicts(relaxation);
    return this.explain();
  }

  private mainLane(relaxation: Relaxation, rootPrices: Prices): Lane {
    const { progress } = this;
    const { network } = relaxation.bench;
    return new Lane(relaxation, rootPrices, this.settings.gap, {
      onStep: (step, { prices }) =>
        progress.step(step, { multipliers: () => networkMultipliers(network, prices) }),
      onDispatchRound: (maxMismatch) => progress.step("REFINE", { maxMismatch }),
      onCandidate: (candidate) => {
        this.best = candidate;
        progress.bestCost = candidate.cost.total;
        progress.step("SEARCH");
      },
      dispatching: async (work) => {
        await progress.during("DISPATCH", async () => {
          await work();
          return this.best ? "CONVERGED" : "STALLED";
        });
      },
    });
  }

  /** Finds what conflicts: on the case's own limits if they show it, and else on those that the water implies. */
  private async explain(): Promise<StopReason> {
    for (const tight of [false, true]) {
      if (this.conflicts.length > 0) break;
      const system = compileSystem(this.source, tight);
      const start = await this.open(system, []);
      this.conflicts = start ? await shortfallConflicts(start.relaxation) : itemConflicts(system);
    }
    return "PROVEN_INFEASIBLE";
  }
}
