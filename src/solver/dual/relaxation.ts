import { thermalPricesOf } from "../formulation/amounts.ts";
import type { Prices } from "../formulation/rows.ts";
import { LinearProgram } from "../lp/linear-program.ts";
import { Master } from "../master/master.ts";
import type { Conditions } from "../subproblems/hydro/plant.ts";
import { type Commitment, commitThermalUnit } from "../subproblems/thermal/commit.ts";
import { netCost, type ThermalPlan } from "../subproblems/thermal/plan.ts";
import { Evaluation } from "./evaluation.ts";
import { PlantSlot } from "./plant-slot.ts";
import type { Workbench } from "./workbench.ts";

/** What branching has decided. Items that are absent keep the case's own rules. */
export interface Restrictions {
  /** Allowed states, by unit. */
  units: ReadonlyMap<number, Uint8Array>;
  /** By slot. */
  plants: ReadonlyMap<number, Conditions>;
  /** Members of exclusive pairs that are held at zero. */
  closed: ReadonlySet<number>;
}

export const NO_RESTRICTIONS: Restrictions = { units: new Map(), plants: new Map(), closed: new Set() };

/** A ray proves infeasibility only if the rows miss by this much, in MW or m³/s. */
const LEAST_PROVEN_MISS = 1e-5;

/** The Lagrangian relaxation under some restrictions: the master, and the subproblems that feed it. */
export class Relaxation {
  readonly master: Master;
  /** By reservoir · periods + period. */
  readonly slots: PlantSlot[];
  restrictions = NO_RESTRICTIONS;

  constructor(
    readonly bench: Workbench,
    basePlans: ThermalPlan[],
  ) {
    const { highs, control, priceScale, formulation } = bench;
    const { reservoirs, periods } = formulation.system;
    this.master = new Master(new LinearProgram(highs, control, priceScale), formulation, basePlans);
    this.slots = this.master.plants.map(
      (block, slot) => new PlantSlot(block, reservoirs[Math.floor(slot / periods)].model),
    );
  }

  /** A relaxation whose first cuts come from the given prices, and from those prices scaled up and down. */
  static async open(bench: Workbench, prices: Prices, spread: number): Promise<Relaxation> {
    const masks = bench.formulation.system.units.map(({ rules }) => rules.allowed);
    const commitAt = (factor: number): Promise<Commitment[]> =>
      bench.solveThermal(
        prices.map((price) => price * factor),
        1,
        masks,
      );
    const base = (await commitAt(1)).map(({ plan }) => plan);
    const others = [await commitAt(1 + spread), await commitAt(1 / (1 + spread))];
    const relaxation = new Relaxation(bench, base);
    for (const commitments of others)
      commitments.forEach(({ plan }, index) => relaxation.master.units[index].add(plan));
    bench.control.timed("HYDRO_UNITS", () => relaxation.restrict(NO_RESTRICTIONS, prices));
    return relaxation;
  }

  /** A slot's conditions before any branching. */
  ownConditions(slot: number): Conditions {
    const { reservoirs, periods } = this.bench.formulation.system;
    return reservoirs[Math.floor(slot / periods)].conditions[slot % periods];
  }

  /** False if some unit or plant is left with nothing to do. `prices` suggest the first solutions. */
  restrict(restrictions: Restrictions, prices: Prices): boolean {
    const { formulation } = this.bench;
    const paid = formulation.quantityPrices(prices);
    for (const [index, block] of this.master.units.entries()) {
      const allowed = restrictions.units.get(index) ?? block.rules.allowed;
      if (allowed === block.allowed) continue;
      const best = commitThermalUnit(block.rules, thermalPricesOf(formulation.items, index, paid), allowed);
      if (!best) return false;
      block.restrict(allowed, best.plan);
    }
    if (
      !this.slots.every((slot, k) => slot.restrict(restrictions.plants.get(k) ?? this.ownConditions(k), paid))
    )
      return false;
    this.master.close(restrictions.closed);
    this.restrictions = restrictions;
    return true;
  }

  /**
   * Solves the subproblems at the master's prices. Solutions that together gain less than `worthwhile` make no cuts.
   * Unless it is `proving`, plants are priced only at the levels that the master sees, which gives no true bound.
   */
  async evaluate(prices: Prices, worthwhile: number, proving: boolean): Promise<Evaluation> {
    const { formulation, control } = this.bench;
    const { slots } = this;
    const paid = formulation.quantityPrices(prices);
    const evaluation = new Evaluation();
    await this.evaluateUnits(prices, paid, worthwhile, evaluation);
    control.timed("HYDRO_UNITS", () => {
      for (const slot of slots) slot.evaluate(paid, worthwhile / slots.length, proving, evaluation);
    });
    const bands = slots.reduce((sum, { frontier }) => sum + frontier.bands.length, 0);
    control.spend(
      6e-7 * this.master.units.length * formulation.system.periods + 2e-6 * slots.length + 2e-7 * bands,
    );
    evaluation.value += formulation.lagrangian(prices, paid, 1, this.restrictions.closed);
    return evaluation;
  }

  /** Whether these prices show that no schedule exists: with all costs left out, the dual function is positive. */
  async provesInfeasible(prices: Prices): Promise<boolean> {
    const { formulation, solveThermal } = this.bench;
    const ray = prices.map((price, row) => {
      const { penalty, lower, upper, set } = formulation.rows[row];
      return penalty < Infinity || set.role === "DEFINITION" || !Number.isFinite(price > 0 ? lower : upper)
        ? 0
        : price;
    });
    const paid = formulation.quantityPrices(ray);
    let value = formulation.lagrangian(ray, paid, 0, this.restrictions.closed);
    for (const unit of await solveThermal(ray, 0, this.masks())) value += unit.value;
    for (const slot of this.slots) {
      const { worth, margin } = slot.frontier.solve(slot.pricesAt(paid), slot.levels);
      value -= worth + margin;
    }
    return value > LEAST_PROVEN_MISS * ray.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
  }

  private masks(): Uint8Array[] {
    return this.master.units.map(({ allowed }) => allowed);
  }

  private async evaluateUnits(
    prices: Prices,
    paid: Float64Array,
    worthwhile: number,
    evaluation: Evaluation,
  ): Promise<void> {
    const { formulation, solveThermal } = this.bench;
    const { units } = this.master;
    const values = new Float64Array(paid.length);
    (await solveThermal(prices, 1, this.masks())).forEach(({ plan, value }, index) => {
      const block = units[index];
      const own = thermalPricesOf(formulation.items, index, paid);
      evaluation.value += value;
      if (block.netCost(own) - netCost(plan, own) > worthwhile / units.length)
        evaluation.cuts.push(() => block.add(plan));
      block.addValuesTo(values);
      const { mw } = formulation.items.units[index];
      for (let t = 0; t < plan.mw.length; t++) evaluation.noteMismatch(plan.mw[t] - values[mw + t]);
    });
  }
}
