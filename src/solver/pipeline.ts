import type { Case } from "../model/case.ts";
import { withoutForbiddenZones } from "../model/relax-zones.ts";
import type { SolveSettings } from "../model/solve-options.ts";
import type { Conflict, MultiplierSeries, StopReason } from "../model/solve-result.ts";
import { itemConflicts } from "./conflicts/items.ts";
import { shortfallConflicts } from "./conflicts/shortfalls.ts";
import type { Control } from "./control.ts";
import { hasIdleRows } from "./dual/detail.ts";
import { rowMultipliers } from "./dual/multipliers.ts";
import { NO_RESTRICTIONS, type Relaxation } from "./dual/relaxation.ts";
import { DualStage, isLarge, type Start } from "./dual/stage.ts";
import type { Prices } from "./formulation/rows.ts";
import type { Team } from "./parallel/team.ts";
import type { Progress } from "./progress.ts";
import { recoverByAugmentedLagrangian } from "./recovery/augmented/index.ts";
import { calmDown } from "./recovery/calming.ts";
import type { Candidate } from "./recovery/completion.ts";
import { dive } from "./recovery/dive.ts";
import { settleGroups } from "./recovery/groups.ts";
import { Lane } from "./recovery/lane.ts";
import { startToken } from "./recovery/rounding/switching.ts";
import { search } from "./recovery/search.ts";
import { compileSystem } from "./system/index.ts";

/** A time limit beyond this makes the search more patient in proportion. */
const ORDINARY_TIME_LIMIT_SECONDS = 600;

/** The three stages of one solve. What it has found so far can be read at any time, also after an interruption. */
export class Pipeline {
  best?: Candidate;
  conflicts: Conflict[] = [];
  readonly dual: DualStage;

  constructor(
    private readonly source: Case,
    private readonly settings: SolveSettings,
    control: Control,
    private readonly progress: Progress,
    private readonly team: Team,
  ) {
    this.dual = new DualStage(settings.gap, control, progress, team);
  }

  async run(initialMultipliers: readonly MultiplierSeries[]): Promise<StopReason> {
    const { source, settings, progress } = this;
    let dual: Start | undefined;
    await progress.during("DUAL", async () => {
      const system = compileSystem(settings.relaxZonesInDual ? withoutForbiddenZones(source) : source);
      const start = await this.dual.open(system, initialMultipliers);
      const stop = start ? await this.dual.solve(start) : "INFEASIBLE";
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
    this.dual.dispose();
  }

  private async recover(dual: Start): Promise<StopReason> {
    const { settings, progress } = this;
    const start = settings.relaxZonesInDual
      ? await this.dual.open(compileSystem(this.source), this.dual.multipliers())
      : dual;
    if (!start) return this.explain();
    const { relaxation } = start;
    if (start !== dual) await relaxation.master.solve();
    const lane = this.mainLane(relaxation, start.prices, startToken(dual.relaxation, settings.gap));
    this.raiseBound(lane);

    if (settings.recovery === "AUGMENTED_LAGRANGIAN") {
      await recoverByAugmentedLagrangian(lane, relaxation, settings, progress);
      await calmDown(lane);
      if (lane.best) return lane.gapReached ? "GAP_REACHED" : "STALLED";
    }
    if (start !== dual || settings.recovery !== "DIVING") {
      const root = await lane.solve(NO_RESTRICTIONS, start.prices, Infinity, true);
      this.raiseBound(lane, root.bound);
      start.prices = root.prices;
    }
    await this.dive(lane, start);
    return this.search(lane, start);
  }

  /** Once, and once more if the first schedule misses the gap and a second dive has anything new to try. */
  private async dive(lane: Lane, start: Start): Promise<void> {
    const { relaxation, groups } = start;
    const diveFromRoot = async (): Promise<void> => {
      if (relaxation.master.balanced) await dive(lane, await settleGroups(lane, groups, start.prices));
    };
    const large = isLarge(relaxation);
    lane.retrying = !large;
    await diveFromRoot();
    lane.retrying = true;
    if (lane.gapReached || !lane.best || !(large || hasIdleRows(relaxation))) return;
    await this.dual.narrow(start, lane.best.cost.total - relaxation.bench.formulation.initialFutureCost);
    this.raiseBound(lane);
    if (lane.gapReached) return;
    await lane.solve(NO_RESTRICTIONS, start.prices, Infinity, true);
    const tightened = await this.dual.tighten(start, lane.cutoff(0) - lane.bound);
    lane.settings = { ...lane.settings, rootPrices: start.prices };
    this.raiseBound(lane);
    if (!lane.gapReached && (tightened || large)) await diveFromRoot();
  }

  private async search(lane: Lane, { relaxation, prices }: Start): Promise<StopReason> {
    const { stop, tree } = await search({
      lane,
      searchBeside: (task, own) => this.team.searchBeside(task, own),
      patience: Math.max(1, this.settings.timeLimitSeconds / ORDINARY_TIME_LIMIT_SECONDS),
      onRound: (bound) => {
        this.raiseBound(lane, bound);
        this.progress.step("SEARCH");
      },
    });
    await calmDown(lane);
    if (lane.best || tree.bound < Infinity) return lane.gapReached ? "GAP_REACHED" : stop;
    if (tree.nearestMiss && relaxation.restrict(tree.nearestMiss, prices))
      this.conflicts = await shortfallConflicts(relaxation);
    return this.explain();
  }

  /** Gives the lane the best bound so far, which this one may raise. */
  private raiseBound(lane: Lane, bound = -Infinity): void {
    const { initialFutureCost } = lane.relaxation.bench.formulation;
    this.progress.raiseBound(bound + initialFutureCost);
    lane.bound = this.progress.lowerBound! - initialFutureCost;
  }

  private mainLane(relaxation: Relaxation, rootPrices: Prices, token: number): Lane {
    const { progress } = this;
    const { formulation } = relaxation.bench;
    return new Lane(
      relaxation,
      { rootPrices, gap: this.settings.gap, token },
      {
        onStep: (step, { prices }) =>
          progress.step(step, { multipliers: () => rowMultipliers(formulation, prices) }),
        onDispatchRound: (maxMismatch) => progress.step("REFINE", { maxMismatch }),
        onCandidate: (candidate) => {
          progress.best = this.best = candidate;
          progress.step("SEARCH");
        },
        dispatching: async (work) => {
          await progress.during("DISPATCH", async () => {
            await work();
            return this.best ? "CONVERGED" : "STALLED";
          });
        },
      },
    );
  }

  /** Finds what conflicts: on the case's own limits if they show it, and else on those that the water implies. */
  private async explain(): Promise<StopReason> {
    for (const tight of [false, true]) {
      if (this.conflicts.length > 0) break;
      const system = compileSystem(this.source, tight);
      const start = await this.dual.open(system, []);
      this.conflicts = start ? await shortfallConflicts(start.relaxation) : itemConflicts(system);
    }
    return "PROVEN_INFEASIBLE";
  }
}
