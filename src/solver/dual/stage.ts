import type { ConvexifiedSolution, MultiplierSeries, StageStopReason } from "../../model/solve-result.ts";
import { itemConflicts } from "../conflicts/items.ts";
import type { Control } from "../control.ts";
import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { highsRuntime } from "../lp/runtime.ts";
import type { Team } from "../parallel/team.ts";
import type { Progress } from "../progress.ts";
import type { Cover } from "../rules/covers.ts";
import { relaxedFormulation } from "../rules/index.ts";
import type { System } from "../system/index.ts";
import type { BundleResult, BundleStep, Proof } from "./bundle.ts";
import { Certificate } from "./certificate.ts";
import { convexifiedSolution } from "./convexified.ts";
import { coverCuts } from "./cover-cuts.ts";
import { addDetail, costliestOmissions, detailRows } from "./detail.ts";
import type { FullMaster } from "./full-master.ts";
import { type Group, groupsOf } from "./group.ts";
import { priceFirstHeads } from "./heads.ts";
import { meritOrderPrices } from "./merit-order.ts";
import { adoptMultipliers, multipliersOf } from "./multipliers.ts";
import { typicalPrice } from "./price-scales.ts";
import { NO_RESTRICTIONS, Relaxation } from "./relaxation.ts";
import { COLD_RADIUS, coldRadius, proveBound, type RootOptions, solveRoot, WARM_RADIUS } from "./root.ts";
import { workbench } from "./workbench.ts";

/** Idle rows that the master takes on at a time. Up to this many in all, it holds them from the start. */
const DETAIL_ROWS = 1000;
/** A large light master takes on only a few plants' head rows: start rows make such an LP many times as slow. */
const LARGE_CASE_HEAD_ROWS = 400;
/** A bound that is sought for a goal may stay this share of the way short of the master's value. */
const SHARE_OF_WAY_LEFT = 0.15;
/** Rows that would raise the bound by less than this share of the gap that is left stay idle. */
const LEAST_DETAIL_GAIN = 0.005;

/** In a larger case no one unit is much of a peak, and each round of cuts would take seconds. */
const MOST_CUT_ITEM_PERIODS = 10_000;
/** Cuts are sought again while a round closes this share of the gap that the first schedule left. */
const [MOST_CUT_ROUNDS, LEAST_CUT_GAIN] = [8, 0.002];

/** A relaxation, and the prices to go on from. */
export interface Start {
  relaxation: Relaxation;
  groups: Group[];
  covers: readonly Cover[];
  prices: Prices;
  radius: number;
  /** Whether the dual stage ended early, so as to leave time for a first schedule. */
  isCutShort?: boolean;
  /** Of the last bound. */
  certificate?: Certificate;
}

export function isWorthCutting({ slots, master, bench }: Relaxation): boolean {
  const unitPeriods = master.units.length * bench.formulation.system.periods;
  return unitPeriods > 0 && unitPeriods + slots.length <= MOST_CUT_ITEM_PERIODS;
}

/** Opens relaxations and maximises their dual functions. What it has found can be read at any time. */
export class DualStage {
  convexified?: ConvexifiedSolution;
  multipliers: () => MultiplierSeries[] = () => [];
  private readonly opened: Relaxation[] = [];

  constructor(
    /** The target gap. */
    private readonly gap: number,
    private readonly control: Control,
    private readonly progress: Progress,
    private readonly team: Team,
  ) {}

  /** Undefined if some unit or plant can do nothing at all. */
  async open(
    system: System,
    earlier: readonly MultiplierSeries[],
    covers: readonly Cover[] = [],
  ): Promise<Start | undefined> {
    const { control } = this;
    const loading = highsRuntime();
    for (const { model, conditions } of system.reservoirs) {
      for (const period of conditions) {
        if (control.isDue) await control.checkpoint();
        control.timed("HYDRO_UNITS", () => model.frontier(period));
      }
    }
    const highs = await loading;
    if (itemConflicts(system).length > 0) return undefined;
    const formulation = relaxedFormulation(system, covers);
    const prices = meritOrderPrices(formulation);
    const bench = {
      ...workbench(highs, control, formulation, typicalPrice(formulation, prices)),
      solveThermal: this.team.thermalSolver(formulation),
    };
    // Multipliers do not say what an island or a line was paid.
    const isWarm = adoptMultipliers(formulation, prices, earlier) && !system.grid;
    const relaxation = await Relaxation.open(bench, prices, isWarm ? WARM_RADIUS : COLD_RADIUS);
    this.opened.push(relaxation);
    const groups = groupsOf(bench);
    relaxation.groups = groups;
    priceFirstHeads(relaxation, prices);
    if (detailRows(formulation).length <= DETAIL_ROWS)
      addDetail(relaxation, costliestOmissions(relaxation, { leastLoss: -Infinity }));
    return { relaxation, groups, covers, prices, radius: isWarm ? WARM_RADIUS : coldRadius(formulation) };
  }

  /** It moves `start.prices` to the best that it finds, as `tighten` does. */
  async solve(start: Start): Promise<StageStopReason> {
    const stop = await this.maximise(start, solveRoot);
    start.isCutShort = stop === "ITERATION_LIMIT" && this.control.isPressed && !this.progress.best;
    return stop;
  }

  /**
   * Cuts off the master's solution, in rounds that each open a new relaxation. The master must hold the root's solution.
   * Returns the last start, which is the one given if there was no cut.
   */
  async cut(first: Start, distance: number): Promise<Start> {
    const { progress } = this;
    let start = first;
    for (let round = 0; round < MOST_CUT_ROUNDS; round++) {
      const found = coverCuts(start.relaxation);
      if (found.length === 0) break;
      const [before, { system }] = [progress.lowerBound!, start.relaxation.bench.formulation];
      const next = (await this.open(system, this.multipliers(), [...start.covers, ...found]))!;
      const stop = await progress.during("DUAL", () => this.solve(next));
      if (stop === "INFEASIBLE" || !next.relaxation.master.balanced) break;
      if (start !== first) this.opened.splice(this.opened.indexOf(start.relaxation), 1)[0].dispose();
      start = next;
      if (progress.lowerBound! - before < LEAST_CUT_GAIN * distance) break;
    }
    return start;
  }

  /** Raises the bound by ruling out the levels that no schedule reaches if it costs no more than the best. */
  async narrow({
    relaxation,
    certificate,
    prices,
  }: Pick<Start, "relaxation" | "certificate" | "prices">): Promise<void> {
    if (!certificate) return;
    const { initialFutureCost } = relaxation.bench.formulation;
    relaxation.restrict(NO_RESTRICTIONS, prices);
    await certificate.narrow(this.progress.best!.cost.total - initialFutureCost);
    this.progress.raiseBound(certificate.bound + initialFutureCost);
  }

  /**
   * Goes on with more of the idle rows held, given the distance to the best schedule. False if none is worth it. The last
   * evaluation must have been a proof with no restrictions.
   */
  async tighten(start: Start, distance: number): Promise<boolean> {
    const chosen = costliestOmissions(start.relaxation, {
      rows: DETAIL_ROWS,
      leastLoss: LEAST_DETAIL_GAIN * distance,
    });
    if (chosen.length === 0) return false;
    addDetail(start.relaxation, chosen);
    await this.progress.during("DUAL", () => this.maximise(start, proveBound));
    return true;
  }

  /** As `tighten` for a large case, if a few plants' head rows may raise the bound by as much as is `needed`. */
  async tightenHeads(start: Start, distance: number, needed: number): Promise<void> {
    const { progress } = this;
    const chosen = costliestOmissions(start.relaxation, {
      kind: "HEAD",
      rows: LARGE_CASE_HEAD_ROWS,
      leastLoss: LEAST_DETAIL_GAIN * distance,
    });
    if (chosen.reduce((sum, { loss }) => sum + loss, 0) <= needed) return;
    addDetail(start.relaxation, chosen);
    await progress.during("DUAL", () => this.maximise(start, proveBound, progress.lowerBound! + needed));
  }

  /** Takes one step with a master that holds the idle rows, and returns the bound at its prices. */
  async prove(full: FullMaster, distance: number): Promise<Certificate> {
    const { relaxation } = full;
    const step = await full.step(distance, true);
    const certificate = await this.certify(relaxation, step);
    this.report(relaxation.bench.formulation, step);
    return certificate;
  }

  dispose(): void {
    for (const relaxation of this.opened) relaxation.dispose();
  }

  /** The value of the dual function at which the best schedule is within the gap. */
  private enough({ initialFutureCost }: Formulation): number | undefined {
    const { best } = this.progress;
    return best && best.cost.total - this.gap * best.operatingCost - initialFutureCost;
  }

  private async maximise(
    start: Start,
    method: (relaxation: Relaxation, options: RootOptions) => Promise<BundleResult>,
    /** A bound that would be enough. Each step is then certified, which pays only where steps are dear. */
    goal?: number,
  ): Promise<StageStopReason> {
    const { progress } = this;
    const { relaxation } = start;
    const { formulation } = relaxation.bench;
    let proof = undefined as Proof | undefined;
    let certified: Proof | undefined;
    const certify = async (step: Proof): Promise<number> => {
      if (step !== certified) start.certificate = await this.certify(relaxation, (certified = step));
      return progress.lowerBound!;
    };
    const result = await method(relaxation, {
      centre: start.prices,
      radius: start.radius,
      gap: this.gap,
      mayHurry: !progress.best,
      cutoff: start.isCutShort ? this.enough(formulation) : undefined,
      allowance: goal === undefined ? undefined : SHARE_OF_WAY_LEFT * (goal - progress.lowerBound!),
      isEnough: goal === undefined ? undefined : async (step) => (await certify(step)) >= goal,
      onStep: (step) => {
        const { value, proven } = step.evaluation;
        if (proven && value > (proof?.evaluation.value ?? -Infinity)) proof = step;
        this.report(formulation, step);
      },
    });
    if (proof && result.stop !== "INFEASIBLE") await certify(proof);
    [start.prices, start.radius] = [result.prices, WARM_RADIUS];
    if (result.balanced && result.stop !== "INFEASIBLE")
      this.convexified = convexifiedSolution(relaxation.master);
    return result.stop === "CUT_OFF" ? "CONVERGED" : result.stop;
  }

  private async certify(relaxation: Relaxation, proof: Proof): Promise<Certificate> {
    const certificate = await Certificate.of(relaxation, proof, this.gap);
    this.progress.raiseBound(certificate.bound + relaxation.bench.formulation.initialFutureCost);
    return certificate;
  }

  private report(formulation: Formulation, { serious, prices, evaluation }: BundleStep): void {
    const { value, proven, subgradientNorm, maxMismatch } = evaluation;
    const dualValue = value + formulation.initialFutureCost;
    const multipliers = (): MultiplierSeries[] => multipliersOf(formulation, prices);
    if (serious) this.multipliers = multipliers;
    if (proven) this.progress.raiseBound(dualValue);
    this.progress.step(serious ? "SERIOUS" : "NULL", {
      dualValue,
      subgradientNorm,
      maxMismatch,
      multipliers,
    });
  }
}
