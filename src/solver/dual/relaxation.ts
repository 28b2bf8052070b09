import type { Highs } from "highs";
import type { Control } from "../control.ts";
import { LinearProgram } from "../lp/linear-program.ts";
import { Master } from "../master/master.ts";
import type { Network, Prices } from "../master/network.ts";
import type { Shape } from "../master/plant-block.ts";
import { mixedMw } from "../master/unit-block.ts";
import type { Frontier } from "../subproblems/hydro/frontier.ts";
import type { Conditions } from "../subproblems/hydro/plant.ts";
import { type Commitment, commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { netCost, type ThermalPlan } from "../subproblems/thermal/plan.ts";
import { firstShape, shapeWith, soundShape } from "./plant-pricing.ts";
import { thermalPricesAt } from "./thermal-prices.ts";

/** What branching has decided. Items that are absent keep the case's own rules. */
export interface Restrictions {
  /** Allowed states, by unit. */
  units: ReadonlyMap<number, Uint8Array>;
  /** By plant-period. */
  plants: ReadonlyMap<number, Conditions>;
}

export const NO_RESTRICTIONS: Restrictions = { units: new Map(), plants: new Map() };

/** Solves every thermal subproblem. Each mask leaves its unit some plan. */
export type ThermalSolver = (
  prices: Prices,
  costWeight: number,
  masks: Uint8Array[],
) => Promise<Commitment[]>;

/** The dual function at some prices. */
export interface Evaluation {
  /** A true lower bound, less the future cost of the initial volumes. */
  value: number;
  /** The part of the value that was given up to cover the frontiers' margins. */
  margin: number;
  /** Of the differences between the subproblems' solutions and their copies in the master. */
  subgradientNorm: number;
  maxMismatch: number;
  /** Whether the master's solution has a plant below its least output, which `cuts` then mends. */
  unsound: boolean;
  /** Each adds a subproblem's solution to the master, and tells whether it was new. */
  cuts: (() => boolean)[];
}

export interface Workbench {
  highs: Highs;
  control: Control;
  network: Network;
  solveThermal: ThermalSolver;
  /** See `typicalPrice`. */
  priceScale: number;
  /** No source of energy costs more for a MW, its start included. */
  dearestPrice: number;
}

/** The Lagrangian relaxation under some restrictions: the master, and the subproblems that feed it. */
export class Relaxation {
  readonly master: Master;
  readonly frontiers: Frontier[] = [];
  restrictions = NO_RESTRICTIONS;
  /** While the dispatch stage has put shapes of its own into the master, those stand for the plants. */
  plantsFixed = false;
  private readonly shapes: Shape[] = [];
  private readonly applied: Conditions[] = [];

  constructor(
    readonly bench: Workbench,
    basePlans: ThermalPlan[],
  ) {
    this.master = new Master(
      new LinearProgram(bench.highs, bench.control, bench.priceScale),
      bench.network,
      basePlans,
    );
  }

  conditions(slot: number, restrictions = this.restrictions): Conditions {
    const { reservoirs, periods } = this.bench.network.system;
    return restrictions.plants.get(slot) ?? reservoirs[Math.floor(slot / periods)].conditions[slot % periods];
  }

  /** False if some unit or plant is left with nothing to do. `prices` suggest the first solutions. */
  restrict(restrictions: Restrictions, prices: Prices): boolean {
    const { network } = this.bench;
    const { reservoirs, periods } = network.system;
    const pricesOf = thermalPricesAt(network, prices);
    for (const [index, block] of this.master.units.entries()) {
      const allowed = restrictions.units.get(index) ?? block.unit.rules.allowed;
      if (allowed === block.allowed) continue;
      const best = commitThermalUnit(block.unit.rules, pricesOf(block.unit), allowed);
      if (!best) return false;
      block.restrict(allowed, best.plan);
    }
    for (const [slot, block] of this.master.plants.entries()) {
      const conditions = this.conditions(slot, restrictions);
      if (conditions !== this.applied[slot]) {
        const frontier = reservoirs[Math.floor(slot / periods)].plant.frontier(conditions);
        if (frontier.bands.length === 0) return false;
        this.applied[slot] = conditions;
        this.frontiers[slot] = frontier;
        this.shapes[slot] = firstShape(
          frontier,
          network.energyPrice(prices, slot),
          network.outflowPrice(prices, slot),
        );
      }
      if (block.shape !== this.shapes[slot]) block.setShape(this.shapes[slot]);
    }
    this.restrictions = restrictions;
    this.plantsFixed = false;
    return true;
  }

  /** Holds each unit to the states of its plan, and leaves the plants' shapes to the caller, until `restrict`. */
  fix(plans: ThermalPlan[]): void {
    this.master.units.forEach((block, index) => block.restrict(plans[index].state, plans[index]));
    this.plantsFixed = true;
  }

  /** Solves the subproblems at the master's prices. A solution that gains less than `worthwhile` makes no cut. */
  async evaluate(prices: Prices, worthwhile: number): Promise<Evaluation> {
    const { network, control, solveThermal } = this.bench;
    const { units, plants } = this.master;
    const result: Evaluation = {
      value: 0,
      margin: 0,
      subgradientNorm: 0,
      maxMismatch: 0,
      unsound: false,
      cuts: [],
    };
    const mismatch = (difference: number): void => {
      result.subgradientNorm += difference ** 2;
      result.maxMismatch = Math.max(result.maxMismatch, Math.abs(difference));
    };
    const pricesOf = thermalPricesAt(network, prices);
    const masks = units.map(({ allowed }) => allowed);
    (await solveThermal(prices, 1, masks)).forEach(({ plan, value }, index) => {
      const block = units[index];
      const mix = block.mix();
      result.value += value;
      const gain = netCost(mix[0].plan, pricesOf(block.unit)) - netCost(plan, pricesOf(block.unit));
      if (gain > worthwhile / units.length) result.cuts.push(() => block.add(plan));
      for (let t = 0; t < plan.mw.length; t++) mismatch(plan.mw[t] - mixedMw(mix, t));
    });
    control.timed("HYDRO_UNITS", () =>
      plants.forEach((block, slot) => {
        const energyPrice = network.energyPrice(prices, slot);
        const outflowPrice = network.outflowPrice(prices, slot);
        const copy = block.operation();
        const copyCost = outflowPrice * copy.outflowM3s - energyPrice * copy.mw;
        if (this.plantsFixed) return void (result.value += copyCost);
        const frontier = this.frontiers[slot];
        const { point, margin } = frontier.solve(energyPrice, outflowPrice);
        const cost = outflowPrice * point.outflowM3s - energyPrice * point.mw;
        result.value += cost - margin;
        result.margin += margin;
        const gains = copyCost - cost > worthwhile / plants.length;
        mismatch(point.mw - copy.mw);
        mismatch(point.outflowM3s - copy.outflowM3s);
        const sound = soundShape(block, frontier, copy);
        result.unsound ||= Boolean(sound);
        const shape =
          (gains ? shapeWith(sound ?? block.shape, frontier, point, energyPrice) : undefined) ?? sound;
        if (!shape) return;
        result.cuts.push(() => {
          block.setShape((this.shapes[slot] = shape));
          return true;
        });
      }),
    );
    control.spend(6e-7 * units.length * network.system.periods + 2e-6 * plants.length);
    result.value += network.lagrangian(prices, 1);
    result.subgradientNorm = Math.sqrt(result.subgradientNorm);
    return result;
  }

  /** Whether these prices show that no schedule exists: with all costs left out, the dual function is positive. */
  async provesInfeasible(prices: Prices): Promise<boolean> {
    if (this.plantsFixed) return false;
    const { network, solveThermal } = this.bench;
    const ray = prices.map((price, row) => (network.isEquality(row) ? price : Math.max(0, price)));
    ray.fill(0, network.firstCutRow);
    const masks = this.master.units.map(({ allowed }) => allowed);
    let value = network.lagrangian(ray, 0);
    for (const unit of await solveThermal(ray, 0, masks)) value += unit.value;
    this.frontiers.forEach((frontier, slot) => {
      const [energyPrice, outflowPrice] = [network.energyPrice(ray, slot), network.outflowPrice(ray, slot)];
      const { point, margin } = frontier.solve(energyPrice, outflowPrice);
      value += outflowPrice * point.outflowM3s - energyPrice * point.mw - margin;
    });
    return value > 1e-5 * ray.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
  }
}
