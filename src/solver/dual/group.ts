import type { Formulation } from "../formulation/formulation.ts";
import type { Prices } from "../formulation/rows.ts";
import { groupFormulation } from "../rules/index.ts";
import { OUTSIDE_QUANTITIES } from "../rules/outside.ts";
import { compileSystem } from "../system/index.ts";
import { joined } from "../system/thermal-places.ts";
import { maximiseDual } from "./bundle.ts";
import { type GroupPricer, type GroupSolution, NO_RESTRICTIONS, Relaxation } from "./relaxation.ts";
import { WARM_RADIUS } from "./root.ts";
import { type Workbench, workbench } from "./workbench.ts";

const MAX_ITERATIONS = 60;

/**
 * Thermal units that rows tie to each other and to nothing else, such as a plant's configurations, as a case of their own
 * in which the rest of the system is only prices. The duals of such rows take dozens of iterations to settle, and this
 * small LP takes a hundredth of the master's time.
 */
export class Group implements GroupPricer {
  private opened?: { relaxation: Relaxation; prices: Prices };

  constructor(
    private readonly whole: Workbench,
    /** In the whole formulation. */
    readonly units: number[],
    readonly rows: number[],
  ) {}

  /** Its relaxation, when the rest of the system pays this for each quantity, and the prices to start from. */
  async at(outsidePaid: Float64Array): Promise<{ relaxation: Relaxation; prices: Prices }> {
    const formulation = this.opened?.relaxation.bench.formulation ?? this.formulate();
    const prices = this.opened?.prices.slice() ?? new Float64Array(formulation.rows.length);
    const sets = formulation.setsOf("OUTSIDE");
    sets.forEach(({ item, rows }, k) => {
      const first =
        this.whole.formulation.items.units[this.units[item]][
          OUTSIDE_QUANTITIES[k % OUTSIDE_QUANTITIES.length]
        ];
      rows.forEach((row, t) => (prices[row] = outsidePaid[first + t]));
    });
    const { highs, control, priceScale } = this.whole;
    const relaxation =
      this.opened?.relaxation ??
      (await Relaxation.open(workbench(highs, control, formulation, priceScale), prices, WARM_RADIUS));
    for (const { rows } of sets) rows.forEach((row) => relaxation.master.lp.givePrice(row, prices[row]));
    return (this.opened = { relaxation, prices });
  }

  async solve(
    outsidePaid: Float64Array,
    masks: Uint8Array[],
    allowance: number,
  ): Promise<GroupSolution | undefined> {
    const { relaxation, prices: centre } = await this.at(outsidePaid);
    const { master } = relaxation;
    if (!relaxation.restrict({ ...NO_RESTRICTIONS, units: new Map(masks.entries()) }, centre))
      return undefined;
    const result = await maximiseDual(relaxation, {
      centre,
      radius: WARM_RADIUS,
      tolerance: 0,
      allowance,
      maxIterations: MAX_ITERATIONS,
      patience: MAX_ITERATIONS,
      proving: true,
    });
    this.opened!.prices = result.prices;
    return {
      bound: result.bound,
      cost: master.objective,
      plans: master.units.map((block) => block.mix().map(({ plan }) => plan)),
    };
  }

  dispose(): void {
    this.opened?.relaxation.master.dispose();
  }

  private formulate(): Formulation {
    const {
      system: { source, units },
      rows,
      items,
    } = this.whole.formulation;
    const limits = this.rows.flatMap((row) =>
      rows[row].set.kind === "LIMIT" ? source.limits![rows[row].set.item] : [],
    );
    const ownLimits = this.units.flatMap((unit) => units[unit].rules.ownLimits);
    const thermalUnits = this.units.map((unit) => source.thermalUnits![unit]);
    const names = new Set(thermalUnits.map(({ name }) => name));
    // A term for another unit has a coefficient of zero.
    const within = [...new Set([...limits, ...ownLimits])].map((limit) => ({
      ...limit,
      terms: limit.terms.filter(({ name }) => names.has(name)),
    }));
    const system = compileSystem(
      {
        formatVersion: 1,
        name: source.name,
        horizon: source.horizon,
        subsystems: [],
        thermalUnits,
        limits: within,
      },
      this.whole.formulation.system.tight,
    );
    const own = new Set(this.rows);
    const isPaid = (quantity: number): boolean =>
      this.whole.formulation.incidence.of(quantity).rows.some((row) => !own.has(row));
    return groupFormulation(system, (unit, key, t) => isPaid(items.units[this.units[unit]][key] + t));
  }
}

export function groupsOf(bench: Workbench): Group[] {
  const { sets, rows, items, system } = bench.formulation;
  const isThermal = (item: number): boolean =>
    system.source.limits![item].terms.every(({ quantity }) => quantity.startsWith("THERMAL"));
  const inner = sets
    .filter(({ role, kind, item }) => role === "LIMIT" && (kind !== "LIMIT" || isThermal(item)))
    .map((set) => ({
      own: set.rows.filter((row) => row !== undefined),
      units: [
        ...new Set(
          set.rows.flatMap((row) => rows[row].quantities.map((quantity) => items.thermalUnitOf(quantity))),
        ),
      ],
    }))
    .filter(({ units }) => units.length > 0 && !units.includes(undefined)) as {
    own: number[];
    units: number[];
  }[];
  return joined(inner.map(({ units }) => units)).map(
    (units) =>
      new Group(
        bench,
        units,
        inner.flatMap((set) => (units.includes(set.units[0]) ? set.own : [])),
      ),
  );
}
