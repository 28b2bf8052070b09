import type { ConvexifiedSolution, MultiplierSeries, StageStopReason } from "../../model/solve-result.ts";
import { itemConflicts } from "../conflicts/items.ts";
import type { Control } from "../control.ts";
import type { Prices } from "../formulation/rows.ts";
import { highsRuntime } from "../lp/runtime.ts";
import type { Team } from "../parallel/team.ts";
import type { Progress } from "../progress.ts";
import { relaxedFormulation } from "../rules/index.ts";
import type { System } from "../system/index.ts";
import type { BundleResult, Proof } from "./bundle.ts";
import { Certificate } from "./certificate.ts";
import { convexifiedSolution } from "./convexified.ts";
import { addCapacityRows, addDetail, type Detail, detailRows } from "./detail.ts";
import { type Group, groupsOf } from "./group.ts";
import { priceFirstHeads } from "./heads.ts";
import { meritOrderPrices } from "./merit-order.ts";
import { adoptMultipliers, multipliersOf } from "./multipliers.ts";
import { typicalPrice } from "./price-scales.ts";
import { NO_RESTRICTIONS, Relaxation } from "./relaxation.ts";
import { COLD_RADIUS, proveBound, type RootOptions, solveRoot, WARM_RADIUS } from "./root.ts";
import { workbench } from "./workbench.ts";

/** Idle rows that the master takes on at a time. Up to this many in all, it holds them from the start. */
const DETAIL_ROWS = 1000;
/** From this many plant-periods on, only a few plants' head rows are taken on: start rows make such an LP take minutes. */
const LARGE_CASE_SLOTS = 3000;
const LARGE_CASE_DETAIL: Omit<Detail, "leastLoss"> = { kinds: ["HEAD"], rows: 400 };
/** Rows that would raise the bound by less than this share of the gap that is left stay idle. */
const LEAST_DETAIL_GAIN = 0.005;

/** A relaxation, and the prices to go on from. */
export interface Start {
  relaxation: Relaxation;
  groups: Group[];
  prices: Prices;
  radius: number;
  /** Of the last bound. */
  certificate?: Certificate;
}

export function isLarge({ slots }: Relaxation): boolean {
  return slots.length >= LARGE_CASE_SLOTS;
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
  async open(system: System, earlier: readonly MultiplierSeries[]): Promise<Start | undefined> {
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
    // Multipliers do not say what an island or a line was paid.
    const radius = adoptMultipliers(formulation, prices, earlier) && !system.grid ? WARM_RADIUS : COLD_RADIUS;
    const relaxation = await Relaxation.open(bench, prices, radius);
    this.opened.push(relaxation);
    const groups = groupsOf(bench);
    relaxation.groups = groups;
    priceFirstHeads(relaxation, prices);
    if (detailRows(formulation).length <= DETAIL_ROWS)
      addDetail(relaxation, { rows: Infinity, leastLoss: -Infinity });
    return { relaxation, groups, prices, radius };
  }

  /** It moves `start.prices` to the best that it finds, as `tighten` does. */
  solve(start: Start): Promise<StageStopReason> {
    return this.maximise(start, solveRoot);
  }

  /** Raises the bound by ruling out the levels that no schedule reaches if it costs at most this. */
  async narrow({ relaxation, certificate, prices }: Start, cost: number): Promise<void> {
    if (!certificate) return;
    relaxation.restrict(NO_RESTRICTIONS, prices);
    await certificate.narrow(cost);
    this.progress.raiseBound(certificate.bound + relaxation.bench.formulation.initialFutureCost);
  }

  /**
   * Goes on with more of the idle rows held, to close some of `distance` to the best schedule. False if none is worth it.
   * The last evaluation must have been a proof with no restrictions.
   */
  async tighten(start: Start, distance: number): Promise<boolean> {
    const { relaxation } = start;
    const large = isLarge(relaxation);
    const detail = large ? LARGE_CASE_DETAIL : { rows: DETAIL_ROWS };
    const added = [
      addDetail(relaxation, { ...detail, leastLoss: LEAST_DETAIL_GAIN * distance }),
      large && addCapacityRows(relaxation),
    ];
    if (!added.includes(true)) return false;
    await this.progress.during("DUAL", () => this.maximise(start, proveBound));
    return true;
  }

  dispose(): void {
    for (const relaxation of this.opened) relaxation.dispose();
  }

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
      gap: this.gap,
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
    if (proof && result.stop !== "INFEASIBLE") {
      start.certificate = await Certificate.of(relaxation, proof, this.gap);
      progress.raiseBound(start.certificate.bound + formulation.initialFutureCost);
    }
    [start.prices, start.radius] = [result.prices, WARM_RADIUS];
    if (result.balanced && result.stop !== "INFEASIBLE")
      this.convexified = convexifiedSolution(relaxation.master);
    return result.stop === "CUT_OFF" ? "CONVERGED" : result.stop;
  }
}
