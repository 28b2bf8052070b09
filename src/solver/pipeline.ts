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
import type { BundleResult, Proof } from "./dual/bundle.ts";
import { convexifiedSolution } from "./dual/convexified.ts";
import { addDetail, type Detail, hasIdleRows } from "./dual/detail.ts";
import { type Group, groupsOf } from "./dual/group.ts";
import { priceFirstHeads } from "./dual/heads.ts";
import { meritOrderPrices } from "./dual/merit-order.ts";
import { adoptMultipliers, multipliersOf, rowMultipliers } from "./dual/multipliers.ts";
import { typicalPrice } from "./dual/price-scales.ts";
import { NO_RESTRICTIONS, Relaxation } from "./dual/relaxation.ts";
import { COLD_RADIUS, proveBound, type RootOptions, solveRoot, WARM_RADIUS } from "./dual/root.ts";
import { startBound } from "./dual/start-bound.ts";
import { workbench } from "./dual/workbench.ts";
import type { Prices } from "./formulation/rows.ts";
import { highsRuntime } from "./lp/runtime.ts";
import type { Team } from "./parallel/team.ts";
import type { Progress } from "./progress.ts";
import { recoverByAugmentedLagrangian } from "./recovery/augmented/index.ts";
import { calmDown } from "./recovery/calming.ts";
import type { Candidate } from "./recovery/completion.ts";
import { dive } from "./recovery/dive.ts";
import { type GroupFindings, searchGroups } from "./recovery/groups.ts";
import { Lane } from "./recovery/lane.ts";
import { startToken } from "./recovery/rounding/switching.ts";
import { search } from "./recovery/search.ts";
import { relaxedFormulation } from "./rules/index.ts";
import { compileSystem, type System } from "./system/index.ts";

/** A time limit beyond this makes the search more patient in proportion. */
const ORDINARY_TIME_LIMIT_SECONDS = 600;
/** Idle rows that the master takes on at a time. Up to this many in all, it holds them from the start. */
const DETAIL_ROWS = 1000;
/** From this many plant-periods on, only a few plants' head rows are taken on: start rows make such an LP take minutes. */
const LARGE_CASE_SLOTS = 3000;
const LARGE_CASE_DETAIL: Omit<Detail, "leastLoss"> = { kinds: ["HEAD"], rows: 400 };
/** Rows that would raise the bound by less than this share of the gap that is left stay idle. */
const LEAST_DETAIL_GAIN = 0.005;

/** A relaxation, and the prices to go on from. */
interface Start {
  relaxation: Relaxation;
  groups: Group[];
  prices: Prices;
  radius: number;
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
      const stop = start ? await this.maximise(start, solveRoot) : "INFEASIBLE";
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
    for (const relaxation of this.opened) relaxation.dispose();
  }

  /** Undefined if some unit or plant can do nothing at all. */
  private async open(system: System, earlier: readonly MultiplierSeries[]): Promise<Start | undefined> {
    const { control } = this;
    const loading = highsRuntime();
    for (const { model, conditions } of system.reservoirs) {
      for (const [t, period] of conditions.entries()) {
        await control.checkpoint();
        control.timed("HYDRO_UNITS", () => model.frontier(period).outline(1, model.levelsAround(t, 0)));
      }
    }
    const highs = await loading;
    if (itemConflicts(system).length > 0) return undefined;
    const formulation = relaxedFormulation(system);
    const prices = meritOrderPrices(formulation);
    const bench = {
      ...workbench(highs, control, formulation, typicalPrice(formulation, prices)),
      solveThermal: this.team.thermalSolver(formulation),
    };
    const radius = adoptMultipliers(formulation, prices, earlier) ? WARM_RADIUS : COLD_RADIUS;
    const relaxation = await Relaxation.open(bench, prices, radius);
    this.opened.push(relaxation);
    const groups = groupsOf(bench);
    relaxation.groups = groups;
    priceFirstHeads(relaxation, prices);
    if (formulation.rows.filter(({ set }) => set.mode === "IDLE").length <= DETAIL_ROWS)
      addDetail(relaxation, { rows: Infinity, leastLoss: -Infinity });
    return { relaxation, groups, prices, radius };
  }

  /** A dual stage. It moves `start.prices` to the best that it finds. */
  private async maximise(
    start: Start,
    method: (relaxation: Relaxation, options: RootOptions) => Promise<BundleResult>,
  ): Promise<StageStopReason> {
    const { progress } = this;
    const { relaxation } = start;
    const { formulation } = relaxation.bench;
    let proof = undefined as Proof | undefined;
    const result = await method(relaxation, {
      centre: start.prices,
      radius: start.radius,
      gap: this.settings.gap,
      onStep: ({ serious, prices, evaluation }) => {
        const { value, proven, subgradientNorm, maxMismatch } = evaluation;
        const dualValue = value + formulation.initialFutureCost;
        const multipliers = (): MultiplierSeries[] => multipliersOf(formulation, prices);
        if (serious) this.multipliers = multipliers;
        if (proven) progress.raiseBound(dualValue);
        if (proven && value > (proof?.evaluation.value ?? -Infinity)) proof = { prices, evaluation };
        progress.step(serious ? "SERIOUS" : "NULL", { dualValue, subgradientNorm, maxMismatch, multipliers });
      },
    });
    if (proof && result.stop !== "INFEASIBLE")
      progress.raiseBound(
        proof.evaluation.value + (await startBound(relaxation, proof)) + formulation.initialFutureCost,
      );
    [start.prices, start.radius] = [result.prices, WARM_RADIUS];
    if (result.balanced && result.stop !== "INFEASIBLE")
      this.convexified = convexifiedSolution(relaxation.master);
    return result.stop === "CUT_OFF" ? "CONVERGED" : result.stop;
  }

  private async recover(dual: Start): Promise<StopReason> {
    const { settings, progress } = this;
    const start = settings.relaxZonesInDual
      ? await this.open(compileSystem(this.source), this.multipliers())
      : dual;
    if (!start) return this.explain();
    const { relaxation } = start;
    const { initialFutureCost } = relaxation.bench.formulation;
    if (start !== dual) await relaxation.master.solve();
    const lane = this.mainLane(
      relaxation,
      start === dual ? dual.prices : start.prices,
      startToken(dual.relaxation, settings.gap),
    );
    const raiseBound = (bound: number): void => {
      progress.raiseBound(bound + initialFutureCost);
      lane.bound = progress.lowerBound! - initialFutureCost;
    };
    raiseBound(-Infinity);

    if (settings.recovery === "AUGMENTED_LAGRANGIAN") {
      await recoverByAugmentedLagrangian(lane, relaxation, settings, progress);
      await calmDown(lane);
      if (lane.best) return lane.gapReached ? "GAP_REACHED" : "STALLED";
    }
    if (start !== dual || settings.recovery !== "DIVING") {
      const root = await lane.solve(NO_RESTRICTIONS, start.prices, Infinity, true);
      raiseBound(root.bound);
      start.prices = root.prices;
    }
    const large = relaxation.slots.length >= LARGE_CASE_SLOTS;
    lane.retrying = !large || !hasIdleRows(relaxation);
    if (relaxation.master.balanced) {
      const findings = await searchGroups(relaxation, start.groups, start.prices, settings.gap);
      let { prices } = start;
      if (findings.states.size > 0) prices = await this.settleGroups(lane, findings, prices);
      await dive(lane, prices);
    }
    lane.retrying = true;
    if (
      !lane.gapReached &&
      lane.best &&
      (await this.tighten(lane, start, large ? LARGE_CASE_DETAIL : { rows: DETAIL_ROWS }))
    ) {
      raiseBound(-Infinity);
      if (!lane.gapReached && relaxation.master.balanced) await dive(lane, start.prices);
    }

    const { stop, tree } = await search({
      lane,
      searchBeside: (task, own) => this.team.searchBeside(task, own),
      patience: Math.max(1, settings.timeLimitSeconds / ORDINARY_TIME_LIMIT_SECONDS),
      onRound: (bound) => {
        raiseBound(bound);
        progress.step("SEARCH");
      },
    });
    await calmDown(lane);
    if (lane.best || tree.bound < Infinity) return lane.gapReached ? "GAP_REACHED" : stop;
    if (tree.nearestMiss && relaxation.restrict(tree.nearestMiss, start.prices))
      this.conflicts = await shortfallConflicts(relaxation);
    return this.explain();
  }

  /** Fixes the groups at the states that they found, unless that costs far more than their prices promised. */
  private async settleGroups(lane: Lane, { states, loss }: GroupFindings, prices: Prices): Promise<Prices> {
    const { master } = lane.relaxation;
    const acceptable = master.objective + 3 * loss + (this.settings.gap * master.operatingCost()) / 2;
    const fixed = await lane.solve({ ...NO_RESTRICTIONS, units: states }, prices, acceptable);
    return fixed.balanced && fixed.stop !== "CUT_OFF"
      ? fixed.prices
      : (await lane.solve(NO_RESTRICTIONS, prices, Infinity)).prices;
  }

  /** Goes back to the dual stage with more of the idle rows held. False if none is worth it. */
  private async tighten(lane: Lane, start: Start, detail: Omit<Detail, "leastLoss">): Promise<boolean> {
    const { relaxation } = start;
    if (!hasIdleRows(relaxation)) return false;
    await lane.solve(NO_RESTRICTIONS, start.prices, Infinity, true);
    if (!addDetail(relaxation, { ...detail, leastLoss: LEAST_DETAIL_GAIN * (lane.cutoff(0) - lane.bound) }))
      return false;
    await this.progress.during("DUAL", () => this.maximise(start, proveBound));
    lane.settings = { ...lane.settings, rootPrices: start.prices };
    return true;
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
      const start = await this.open(system, []);
      this.conflicts = start ? await shortfallConflicts(start.relaxation) : itemConflicts(system);
    }
    return "PROVEN_INFEASIBLE";
  }
}
