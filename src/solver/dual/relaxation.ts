import { forEachOfPlan, thermalPricesOf } from "../formulation/amounts.ts";
import type { Pricing } from "../formulation/program.ts";
import { admissiblePrice, type Prices, type RuleRow } from "../formulation/rows.ts";
import type { LinearProgram } from "../lp/linear-program.ts";
import { SimplexProgram } from "../lp/simplex-program.ts";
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

/** The best mix of plans that a group has found, what it costs net of what it earns, and the least that any can. */
export interface GroupSolution {
  plans: ThermalPlan[][];
  cost: number;
  bound: number;
}

/** Thermal units and the rows among them, which can be solved apart from the master. */
export interface GroupPricer {
  units: number[];
  rows: number[];
  solve(
    outsidePaid: Float64Array,
    masks: Uint8Array[],
    allowance: number,
  ): Promise<GroupSolution | undefined>;
  dispose(): void;
}

/** A plan that is cheaper by less than this share is the same but for rounding. */
const SAME_COST = 1e-11;
/** A ray proves infeasibility only if the rows miss by this much, in MW or m³/s. */
const LEAST_PROVEN_MISS = 1e-5;

/** The prices with a high one on each row over a few thermal units that their plans break; undefined if there is none. */
function pressureOnGroups(
  { formulation, dearestPrice }: Workbench,
  plans: ThermalPlan[],
  prices: Prices,
): Prices | undefined {
  const { items, rows, system } = formulation;
  if (system.groups.length === 0) return undefined;
  const values = new Float64Array(items.quantities.count);
  plans.forEach((plan, unit) =>
    forEachOfPlan(items.units[unit], plan, (quantity, amount) => (values[quantity] = amount)),
  );
  return prices.map((price, row) => {
    const { set, lower, upper, quantities } = rows[row];
    if (set.role !== "LIMIT" || !quantities.every((quantity) => items.thermalUnitOf(quantity) !== undefined))
      return price;
    const value = formulation.valueOf(row, values);
    return admissiblePrice(rows[row], value < lower ? dearestPrice : value > upper ? -dearestPrice : price);
  });
}

/** From this many plant-periods on, an LP takes tenths of a second. */
const LARGE_CASE_SLOTS = 3000;

export function isLarge({ slots }: Relaxation): boolean {
  return slots.length >= LARGE_CASE_SLOTS;
}

/** A large case is never solved more roughly than this gap asks: heads and starts may need all the rest of a wider one. */
const WIDEST_WORKING_GAP = 0.0015;

/** The gap of which the stages' tolerances are shares. */
export function workingGap(relaxation: Relaxation, gap: number): number {
  return isLarge(relaxation) ? Math.min(gap, WIDEST_WORKING_GAP) : gap;
}

/** The Lagrangian relaxation under some restrictions: the master, and the subproblems that feed it. */
export class Relaxation {
  readonly master: Master;
  /** By reservoir · periods + period. */
  readonly slots: PlantSlot[];
  restrictions = NO_RESTRICTIONS;
  groups: readonly GroupPricer[] = [];

  constructor(
    readonly bench: Workbench,
    basePlans: ThermalPlan[],
    lp: LinearProgram = new SimplexProgram(bench.highs, bench.control, bench.priceScale),
  ) {
    const { priceScale, formulation } = bench;
    const { reservoirs, periods } = formulation.system;
    this.master = new Master(lp, formulation, basePlans, priceScale);
    this.slots = this.master.plants.map(
      (block, slot) => new PlantSlot(block, reservoirs[Math.floor(slot / periods)].model),
    );
  }

  /** A relaxation whose first cuts come from the given prices, and from those prices scaled up and down. */
  static async open(bench: Workbench, prices: Prices, spread: number): Promise<Relaxation> {
    const masks = bench.formulation.system.units.map(({ rules }) => rules.allowed);
    const plansAt = async (some: Prices): Promise<ThermalPlan[]> =>
      (await bench.solveThermal({ prices: some, costWeight: 1, masks })).map((best) => best!.plan);
    const base = await plansAt(prices);
    const others: ThermalPlan[][] = [];
    for (const factor of [1 + spread, 1 / (1 + spread)])
      others.push(await plansAt(prices.map((price) => price * factor)));
    const pressed = pressureOnGroups(bench, base, prices);
    if (pressed) others.push(await plansAt(pressed));
    const relaxation = new Relaxation(bench, base);
    for (const plans of others) plans.forEach((plan, index) => relaxation.master.units[index].add(plan));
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
  async evaluate({ prices, gridValue }: Pricing, worthwhile: number, proving: boolean): Promise<Evaluation> {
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
    control.spend(3 * (this.master.grid?.work ?? 0));
    evaluation.value += gridValue + formulation.lagrangian(prices, paid, 1, this.restrictions.closed);
    return evaluation;
  }

  /** Whether these duals show that no schedule exists: with all costs left out, the dual function is positive. */
  async provesInfeasible(all: Prices): Promise<boolean> {
    const { formulation, solveThermal } = this.bench;
    const mustHold = (rule?: RuleRow): boolean =>
      rule?.penalty === Infinity && rule.set.role !== "DEFINITION";
    const {
      duals,
      prices: ray,
      gridValue,
    } = this.master.pricing(
      all.map((dual, row) => (mustHold(this.master.ruleRow(row)) ? dual : 0)),
      0,
    );
    const paid = formulation.quantityPrices(ray);
    let value = gridValue + formulation.lagrangian(ray, paid, 0, this.restrictions.closed);
    for (const unit of await solveThermal({ prices: ray, costWeight: 0, masks: this.masks() }))
      value += unit!.value;
    for (const slot of this.slots) {
      const { worth, margin } = slot.frontier.solve(slot.pricesAt(paid), slot.levels);
      value -= worth + margin;
    }
    return value > LEAST_PROVEN_MISS * duals.reduce((most, price) => Math.max(most, Math.abs(price)), 0);
  }

  /** What each quantity earns from all rows but the groups' own. */
  paidFromOutside(prices: Prices): Float64Array {
    const outside = prices.slice();
    for (const { rows } of this.groups) for (const row of rows) outside[row] = 0;
    return this.bench.formulation.quantityPrices(outside);
  }

  dispose(): void {
    this.master.dispose();
    for (const group of this.groups) group.dispose();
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
    const owns = units.map((_, index) => thermalPricesOf(formulation.items, index, paid));
    const known = units.map((block, index): Commitment => {
      const [{ plan }] = block.mix();
      const net = netCost(plan, owns[index]);
      return { plan, value: net - SAME_COST * (1 + Math.abs(net)) };
    });
    const toBeat = known.map(({ value }) => value);
    const better = await solveThermal({ prices, costWeight: 1, masks: this.masks(), toBeat });
    const commitments = better.map((best, index) => best ?? known[index]);
    const gains = commitments.map(({ plan, value }, index) => {
      const own = owns[index];
      evaluation.value += value;
      units[index].addValuesTo(values);
      const { mw } = formulation.items.units[index];
      for (let t = 0; t < plan.mw.length; t++) evaluation.noteMismatch(plan.mw[t] - values[mw + t]);
      return units[index].netCost(own) - netCost(plan, own);
    });
    const settled = await this.evaluateGroups(prices, commitments, gains, worthwhile, evaluation);
    commitments.forEach(({ plan }, index) => {
      if (gains[index] > worthwhile / units.length && !settled.has(index))
        evaluation.cuts.push(() => units[index].add(plan));
    });
  }

  /** Solves by itself each group whose rows the master has priced badly. Returns the units that this has dealt with. */
  private async evaluateGroups(
    prices: Prices,
    commitments: Commitment[],
    gains: number[],
    worthwhile: number,
    evaluation: Evaluation,
  ): Promise<Set<number>> {
    const { formulation } = this.bench;
    const { units } = this.master;
    const allowance = worthwhile / Math.sqrt(this.groups.length);
    const settled = new Set<number>();
    // A proof of infeasibility needs the master's own prices on the groups' rows, and so the cuts that they call for.
    if (
      this.master.slacks
        .unmetRows()
        .some((row) => Math.abs(this.master.lp.duals[row]) > this.bench.ceilings[0] / 2)
    )
      return settled;
    let outsidePaid: Float64Array | undefined;
    for (const group of this.groups) {
      const gain = group.units.reduce((sum, unit) => sum + gains[unit], 0);
      const value = group.units.reduce(
        (sum, unit) => sum + commitments[unit].value,
        formulation.boundsWorth(prices, group.rows),
      );
      if (gain <= allowance) continue;
      const solution = await group.solve(
        (outsidePaid ??= this.paidFromOutside(prices)),
        group.units.map((unit) => units[unit].allowed),
        allowance / 2,
      );
      if (!solution || !(solution.bound > value)) continue;
      evaluation.value += solution.bound - value;
      // The group's plans stand for commitments only, so a curved fuel cost still needs the knots of the unit's own cut.
      for (const unit of group.units) if (units[unit].rules.fuel.square === 0) settled.add(unit);
      if (solution.cost < value + gain - allowance / 4)
        group.units.forEach((unit, k) =>
          evaluation.cuts.push(...solution.plans[k].map((plan) => () => units[unit].add(plan))),
        );
    }
    return settled;
  }
}
