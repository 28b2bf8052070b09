import type { Solution } from "../formulation/program.ts";
import type { Prices } from "../formulation/rows.ts";
import { InteriorProgram } from "../lp/interior-program.ts";
import type { Master } from "../master/master.ts";
import { pinned } from "../subproblems/hydro/forebay.ts";
import type { Operation, PlantPrices } from "../subproblems/hydro/operation.ts";
import { bestSamples } from "../subproblems/hydro/pricing.ts";
import type { BundleStep } from "./bundle.ts";
import { addDetail, costliestOmissions } from "./detail.ts";
import type { Evaluation } from "./evaluation.ts";
import { FullBox } from "./full-box.ts";
import { followHeads } from "./heads.ts";
import type { PlantSlot } from "./plant-slot.ts";
import { Relaxation } from "./relaxation.ts";

/** As shares of the distance from the bound to the best schedule: how rough an LP may be, and the least gain of a cut. */
const [LP_ALLOWANCE, WORTHWHILE] = [0.1, 0.02];
/** A plant begins with the units that the best schedule runs so many periods earlier and later, as well as now. */
const NEAR_PERIODS = [-3, 0, 3];
/** Each choice of units begins with its best operations at these multiples of the price of power. */
const PRICE_FACTORS = [0.85, 1, 1.15];
/** A plant whose levels are mixed also begins with its best operations at these multiples of the price of head. */
const HEAD_FACTORS = [0, 1, 3];
/** The share of its price that an idle head row keeps when the levels move. */
const HEAD_DAMPING = 0.5;

export interface FullMasterOptions {
  /** The reservoirs whose head rows it holds. The others keep their levels, and their rows these prices. */
  heads: ReadonlySet<number>;
  prices: Prices;
  /** By slot: those of the best schedule. */
  combinations: readonly number[];
}

const heaviestFirst = <T extends { weight: number }>(mix: T[]): T[] =>
  mix.sort((a, b) => b.weight - a.weight);

/** What a plant does now, what else it had, and some ways to run these and the given choices of units. */
function firstPoints(slot: PlantSlot, prices: PlantPrices, combinations: number[]): Operation[] {
  const used = heaviestFirst(slot.block.mix()).map(({ operation }) => operation);
  const wanted = new Set([...combinations, ...used.map(({ combination }) => combination.index)]);
  const bands = slot.frontier.bands.filter(({ combination }) => wanted.has(combination.index));
  const samples = PRICE_FACTORS.flatMap((factor) =>
    bestSamples(bands, { ...prices, mw: factor * prices.mw }, pinned(slot.levels)),
  );
  return [...used, ...samples, ...slot.block.shape.points];
}

/** Another level may let units run that cannot at this one. */
function pointsAtOtherLevels({ frontier, levels }: PlantSlot, prices: PlantPrices): Operation[] {
  return HEAD_FACTORS.map(
    (factor) => frontier.solve({ ...prices, volume: factor * prices.volume }, levels, Infinity).operation,
  );
}

/**
 * A master that holds every start row, and some head rows. At national size the simplex method takes minutes over those,
 * and an interior-point method seconds. That cannot branch, so the light master stays for the dives.
 */
export class FullMaster {
  readonly relaxation: Relaxation;
  /** Of its last step. */
  prices: Prices;
  /** About the bound that further steps could reach. */
  promised = Infinity;
  private readonly lp: InteriorProgram;
  private readonly box: FullBox;
  private evaluation?: Evaluation;
  private estimate = -Infinity;

  /** `from` must be solved, with no restrictions. It is left as it is. */
  constructor(from: Relaxation, options: FullMasterOptions) {
    const { bench, master } = from;
    this.prices = options.prices;
    this.lp = new InteriorProgram(bench.control, options.prices, bench.priceScale, master.operatingCost());
    const plans = master.units.map((block) => heaviestFirst(block.mix())[0].plan);
    this.relaxation = new Relaxation(bench, plans, this.lp);
    this.relaxation.groups = from.groups;
    this.box = new FullBox(this.relaxation);
    this.adoptRows(master, options);
    bench.control.timed("HYDRO_UNITS", () => this.adoptPlants(from, options));
  }

  /**
   * Adds the last step's cuts, solves the LP and prices the subproblems, the more closely the smaller the distance from
   * the bound to the best schedule. Throws an InteriorFailure.
   */
  async step(distance: number, proving: boolean): Promise<BundleStep> {
    const { relaxation } = this;
    const { master } = relaxation;
    this.addCuts();
    this.box.centreOn(this.prices);
    this.lp.allowance = LP_ALLOWANCE * distance;
    await master.solve();
    this.promised = master.objective + this.box.widen();
    const pricing = master.pricing();
    const evaluation = (this.evaluation = await relaxation.evaluate(pricing, WORTHWHILE * distance, proving));
    const serious = evaluation.estimate > this.estimate;
    if (serious) this.estimate = evaluation.estimate;
    return { serious, prices: (this.prices = pricing.prices), evaluation };
  }

  /** Holds the head rows whose absence cost the last step, a proof, at least so much. */
  holdHeads(leastLoss: number): void {
    this.addCuts();
    addDetail(this.relaxation, costliestOmissions(this.relaxation, { leastLoss }));
  }

  /** Moves the levels, and the prices of the idle head rows, to the last solution. */
  moveLevels(): void {
    this.addCuts();
    followHeads(this.relaxation, (this.prices = this.prices.slice()), HEAD_DAMPING);
  }

  /** The last solution, as a rounding expects it: a row that does not bind has no price. */
  solution(): Solution {
    const { master } = this.relaxation;
    this.lp.clearSlackDuals();
    const solution = master.solution(master.prices());
    // The markets take up what a rough solution misses, but a small reservoir cannot.
    const { formulation } = master;
    const lackOf = (row: number): number =>
      formulation.rows[row].lower - formulation.valueOf(row, solution.values);
    const rows = formulation.setsOf("WATER").flatMap((set) => set.rows);
    return { ...solution, shortfalls: new Map(rows.map((row) => [row, lackOf(row)])) };
  }

  private addCuts(): void {
    this.evaluation?.addCuts();
    this.evaluation = undefined;
  }

  private adoptRows(from: Master, { heads, prices }: FullMasterOptions): void {
    const { lp } = this;
    const { master } = this.relaxation;
    const { formulation } = master;
    master.units.forEach((block, unit) => block.adopt(from.units[unit]));
    for (const [quantity, column] of master.variables) column.value = from.variables.get(quantity)!.value;
    formulation.rows.forEach(({ set: { kind, item, mode } }, row) => {
      if (kind === "STARTS" || (kind === "HEAD" && heads.has(item))) master.hold([row], "ACTIVE");
      else if (kind === "HEAD") lp.givePrice(row, prices[row]);
      else if (mode === "LAZY") lp.setMode(row, from.lp.rows[row].mode);
    });
    master.grid?.adopt(from.grid!.state(from.lp.duals));
  }

  private adoptPlants(from: Relaxation, { heads, prices, combinations }: FullMasterOptions): void {
    const { formulation } = from.bench;
    const { periods } = formulation.system;
    const paid = formulation.quantityPrices(prices);
    const withStarts = new Set(formulation.setsOf("STARTS").map(({ item }) => item));
    from.slots.forEach((old, slot) => {
      const [reservoir, t] = [Math.floor(slot / periods), slot % periods];
      const near = NEAR_PERIODS.filter((d) => t + d >= 0 && t + d < periods).map(
        (d) => combinations[slot + d],
      );
      const [own, mixesLevels] = [this.relaxation.slots[slot], heads.has(reservoir)];
      if (!mixesLevels && !withStarts.has(reservoir)) return own.adopt(old, old.block.shape, false);
      const plantPrices = old.pricesAt(paid);
      const points = firstPoints(old, plantPrices, near);
      if (mixesLevels) points.push(...pointsAtOtherLevels(old, plantPrices));
      own.adopt(old, { points, mixed: true }, mixesLevels);
    });
  }
}
