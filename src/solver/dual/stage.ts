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
import type { BundleResult, Proof } from "./bundle.ts";
import { Certificate } from "./certificate.ts";
import { convexifiedSolution } from "./convexified.ts";
import { coverCuts } from "./cover-cuts.ts";
import { addCapacityRows, addDetail, addStartRows, type Detail, detailRows } from "./detail.ts";
import { type Group, groupsOf } from "./group.ts";
import { priceFirstHeads } from "./heads.ts";
import { meritOrderPrices } from "./merit-order.ts";
import { adoptMultipliers, multipliersOf } from "./multipliers.ts";
import { typicalPrice } from "./price-scales.ts";
import { isLarge, NO_RESTRICTIONS, Relaxation } from "./relaxation.ts";
import { COLD_RADIUS, coldRadius, proveBound, type RootOptions, solveRoot, WARM_RADIUS } from "./root.ts";
import { workbench } from "./workbench.ts";

/** Idle rows that the master takes on at a time. Up to this many in all, it holds them from the start. */
const DETAIL_ROWS = 1000;
/** A large case first takes on only a few plants' head rows: start rows make such an LP several times as slow. */
const LARGE_CASE_DETAIL: Omit<Detail, "leastLoss"> = { kinds: ["HEAD"], rows: 400 };
/** The head rows and the start rows of each round after that. */
const [DEEPER_HEAD_ROWS, DEEPER_START_ROWS] = [800, 1500];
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
      addDetail(relaxation, { rows: Infinity, leastLoss: -Infinity });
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

  /** Raises the bound by ruling out the levels that no schedule reaches if it costs at most this. */
  async narrow({ relaxation, certificate, prices }: Start, cost: number): Promise<void> {
    if (!certificate) return;
    relaxation.restrict(NO_RESTRICTIONS, prices);
    await certificate.narrow(cost);
    this.progress.raiseBound(certificate.bound + relaxation.bench.formulation.initialFutureCost);
  }

  /**
   * Goes on with more of the idle rows held, to raise the bound by `needed` of the `distance` to the best schedule. False
   * if none is worth it. The last evaluation must have been a proof with no restrictions.
   */
  async tighten(start: Start, distance: number, needed: number): Promise<boolean> {
    const { progress } = this;
    const { relaxation } = start;
    const large = isLarge(relaxation);
    const goal = progress.lowerBound! + needed;
    const prove = (): Promise<StageStopReason> =>
      progress.during("DUAL", () => this.maximise(start, proveBound, large ? goal : undefined));
    const detail = large ? LARGE_CASE_DETAIL : { rows: DETAIL_ROWS };
    const loss = addDetail(relaxation, { ...detail, leastLoss: LEAST_DETAIL_GAIN * distance });
    // Head rows alone take a fraction of the time, where they may be enough.
    const alone = loss !== undefined && (!large || loss > needed);
    if (alone) await prove();
    const more = large && progress.lowerBound! < goal && addCapacityRows(relaxation);
    if (more || (loss !== undefined && !alone)) await prove();
    return more || loss !== undefined;
  }

  /** As `tighten`, for a large case that has had that: more plants' heads, and true start rows for some stand-ins. */
  async deepen(start: Start, distance: number, needed: number): Promise<boolean> {
    const { progress } = this;
    const { relaxation } = start;
    const leastLoss = LEAST_DETAIL_GAIN * distance;
    const loss = addDetail(relaxation, { kinds: ["HEAD"], rows: DEEPER_HEAD_ROWS, leastLoss });
    if (!addStartRows(relaxation, DEEPER_START_ROWS) && loss === undefined) return false;
    const goal = progress.lowerBound! + needed;
    await progress.during("DUAL", () => this.maximise(start, proveBound, goal));
    return true;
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
    let certified: Proof["evaluation"] | undefined;
    const certify = async ({ prices, evaluation }: Proof): Promise<number> => {
      if (evaluation !== certified)
        start.certificate = await Certificate.of(relaxation, { prices, evaluation }, this.gap);
      certified = evaluation;
      progress.raiseBound(start.certificate!.bound + formulation.initialFutureCost);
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
    if (proof && result.stop !== "INFEASIBLE") await certify(proof);
    [start.prices, start.radius] = [result.prices, WARM_RADIUS];
    if (result.balanced && result.stop !== "INFEASIBLE")
      this.convexified = convexifiedSolution(relaxation.master);
    return result.stop === "CUT_OFF" ? "CONVERGED" : result.stop;
  }
}
