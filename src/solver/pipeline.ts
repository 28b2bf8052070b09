import type { Case } from "../model/case.ts";
import { withoutForbiddenZones } from "../model/relax-zones.ts";
import type { SolveSettings } from "../model/solve-options.ts";
import type { Conflict, MultiplierSeries, StopReason } from "../model/solve-result.ts";
import { itemConflicts } from "./conflicts/items.ts";
import { shortfallConflicts } from "./conflicts/shortfalls.ts";
import type { Control } from "./control.ts";
import { hasIdleRows } from "./dual/detail.ts";
import { rowMultipliers } from "./dual/multipliers.ts";
import { isLarge, NO_RESTRICTIONS } from "./dual/relaxation.ts";
import { DualStage, isWorthCutting, type Start } from "./dual/stage.ts";
import type { Team } from "./parallel/team.ts";
import type { Progress } from "./progress.ts";
import { recoverByAugmentedLagrangian } from "./recovery/augmented/index.ts";
import { calmDown } from "./recovery/calming.ts";
import type { Candidate } from "./recovery/completion.ts";
import { closeWithFullMasters } from "./recovery/deepening.ts";
import { dive } from "./recovery/dive.ts";
import { settleGroups } from "./recovery/groups.ts";
import { Lane } from "./recovery/lane.ts";
import { startToken } from "./recovery/rounding/switching.ts";
import { search } from "./recovery/search.ts";
import { compileSystem } from "./system/index.ts";

/** The master must hold the root's solution. */
async function diveFromRoot(lane: Lane, { relaxation, groups, prices }: Start): Promise<void> {
  if (relaxation.master.balanced) await dive(lane, await settleGroups(lane, groups, prices));
}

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
    const lane = this.mainLane(start, startToken(dual.relaxation, settings.gap));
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
    // Where a better bound may yet reach the gap, it is sooner had than another rounding.
    lane.retrying = !(isLarge(relaxation) && hasIdleRows(relaxation));
    if (start.isCutShort) await this.hurry(lane, start);
    if (!lane.gapReached) await diveFromRoot(lane, start);
    return this.search(
      ...(lane.best && !lane.gapReached ? await this.strengthen(lane, start) : ([lane, start] as const)),
    );
  }

  /** Makes whatever schedule comes soonest, and then ends the dual stage that was cut short for it. */
  private async hurry(lane: Lane, start: Start): Promise<void> {
    lane.isHurried = true;
    await diveFromRoot(lane, start);
    lane.isHurried = false;
    if (lane.gapReached) return;
    start.relaxation.restrict(NO_RESTRICTIONS, start.prices);
    await this.progress.during("DUAL", () => this.dual.solve(start));
    this.followBound(lane, start);
  }

  /** After a first schedule that misses the gap: raises the bound, and dives again if there is anything new to try. */
  private async strengthen(first: Lane, from: Start): Promise<[Lane, Start]> {
    const [lane, start] = isWorthCutting(from.relaxation) ? await this.cut(first, from) : [first, from];
    const { relaxation } = start;
    await this.dual.narrow(start);
    this.raiseBound(lane);
    let isNew = start !== from;
    if (!lane.gapReached && (isLarge(relaxation) || hasIdleRows(relaxation))) {
      this.raiseBound(lane, (await lane.solve(NO_RESTRICTIONS, start.prices, Infinity, true)).bound);
      if (!isLarge(relaxation)) isNew = (await this.dual.tighten(start, lane.distance)) || isNew;
      // The light master is worth other roundings only if the full ones gave none.
      else if (hasIdleRows(relaxation)) isNew = !(await this.deepen(lane, start));
      this.followBound(lane, start);
    }
    lane.retrying = true;
    if (isNew && !lane.gapReached) await diveFromRoot(lane, start);
    return [lane, start];
  }

  private async cut(first: Lane, from: Start): Promise<[Lane, Start]> {
    await first.solve(NO_RESTRICTIONS, from.prices, Infinity);
    const start = await this.dual.cut(from, first.distance);
    const lane = this.mainLane(start, first.settings.token);
    lane.best = first.best;
    this.raiseBound(lane);
    return [lane, start];
  }

  /** Takes on a large case's idle rows, the cheapest way first. False if that made no new rounding. */
  private async deepen(lane: Lane, start: Start): Promise<boolean> {
    await this.dual.tightenHeads(start, lane.distance, lane.excess);
    this.raiseBound(lane);
    return !lane.gapReached && closeWithFullMasters(lane, this.dual, this.progress);
  }

  private followBound(lane: Lane, { prices: rootPrices }: Start): void {
    lane.settings = { ...lane.settings, rootPrices };
    this.raiseBound(lane);
  }

  private async search(lane: Lane, { relaxation, prices }: Start): Promise<StopReason> {
    const { stop, tree } = await search({
      lane,
      searchBeside: (task, own) => this.team.searchBeside(task, own),
      mayStall: this.settings.stopWhenStalled,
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
    lane.takeBound(this.progress.lowerBound!);
  }

  private mainLane({ relaxation, prices: rootPrices, covers }: Start, token: number): Lane {
    const { progress } = this;
    const { formulation } = relaxation.bench;
    return new Lane(
      relaxation,
      { rootPrices, gap: this.settings.gap, token, covers },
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
