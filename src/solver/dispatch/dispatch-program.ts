import type { Workbench } from "../dual/workbench.ts";
import { forEachOfChoice } from "../formulation/amounts.ts";
import type { Formulation } from "../formulation/formulation.ts";
import { Program, type Solution } from "../formulation/program.ts";
import { BASIC } from "../lp/parts.ts";
import { SimplexProgram } from "../lp/simplex-program.ts";
import { tokenPrice } from "../rules/calm.ts";
import { dispatchFormulation } from "../rules/index.ts";
import type { Choice } from "../subproblems/hydro/projection.ts";
import { PlantColumns } from "./plant-columns.ts";
import { PlantCurves } from "./plant-curves.ts";
import type { Region } from "./region.ts";
import { UnitColumns } from "./unit-columns.ts";

/** At full reach a level may move the head by this share, whose square is the error. */
const LEVEL_REACH = 0.05;
/** A variable this far inside its bounds is taken to be basic. */
const INSIDE = 1e-7;
/** Tokens may turn a price below this share of a typical one negative. */
const NO_PRICE = 1e-3;

const formulations = new WeakMap<Formulation, Formulation>();

function formulationFor({ formulation, priceScale }: Workbench): Formulation {
  if (!formulations.has(formulation))
    formulations.set(formulation, dispatchFormulation(formulation, priceScale));
  return formulations.get(formulation)!;
}

/** The LP of the dispatch: the rules' rows, over units whose states are fixed and plants near where they stand. */
export class DispatchProgram extends Program<SimplexProgram> {
  readonly units: UnitColumns[];
  /** By slot. */
  readonly plants: PlantColumns[] = [];
  /** How many of its rows are also the relaxation's. */
  readonly commonRows: number;
  private readonly volumeValues: Float64Array;
  private shaped = false;
  private tokensAreOn = true;

  constructor(
    private readonly bench: Workbench,
    states: Uint8Array[],
    private readonly start: Solution,
  ) {
    super(new SimplexProgram(bench.highs, bench.control, bench.priceScale), formulationFor(bench));
    const { formulation, lp } = this;
    this.commonRows = formulation.base!.rows.length;
    this.volumeValues = start.values.slice();
    this.units = states.map((state, index) => new UnitColumns(this, index, state, start.values));
    formulation.rows.forEach(({ penalty }, row) => penalty < Infinity && this.slacks.add(row, penalty));
    this.grid?.adopt(start.grid ?? []);
    lp.givePrice(this.tokenRow, -tokenPrice(formulation.system.periods, bench.priceScale));
    // Slack on a row that must hold only shows where the units' choices fall short.
    const prohibitive = Math.max(bench.ceilings[0], bench.ceilings.at(-1)! / 200);
    this.setBox((row) => {
      const rule = this.ruleRow(row);
      const price =
        rule && rule.penalty < Infinity
          ? Infinity
          : rule?.set.role === "MARKET"
            ? prohibitive
            : 20 * prohibitive;
      return [-price, price];
    });
  }

  /** Of the last solution, without tokens or the hydro units' starts. Infinity if it leaves some row unmet. */
  get cost(): number {
    const { lp, slacks, formulation } = this;
    if (slacks.unmetRows().length > 0) return Infinity;
    let cost = this.units.reduce((sum, { baseCost }) => sum + baseCost, lp.objective);
    if (!this.tokensAreOn) return cost;
    cost += lp.givenPrices[this.tokenRow] * lp.rowValues()[this.tokenRow];
    for (const { rows } of formulation.setsOf("CALM")) rows.forEach((row) => (cost -= slacks.costOf(row)));
    return cost;
  }

  /** Puts the plants where a rounding left them. */
  choose(choices: readonly Choice[]): void {
    const { items, system } = this.formulation;
    system.reservoirs.forEach(({ model }, reservoir) => {
      const curves = this.plants[reservoir * system.periods]?.curves ?? new PlantCurves(model);
      for (let t = 0; t < system.periods; t++) {
        const slot = reservoir * system.periods + t;
        const { combination, turbinedM3s, outflowM3s } = choices[slot];
        const spillM3s = Math.max(
          0,
          Math.min(model.reservoir.maxSpillM3s ?? Infinity, outflowM3s - turbinedM3s),
        );
        const stand = {
          combination,
          turbinedM3s,
          spillM3s,
          meanVolume: items.meanVolume(this.volumeValues, reservoir, t),
          waste: 0,
        };
        (this.plants[slot] ??= new PlantColumns(this, curves, items.plants[reservoir], t, stand)).stand =
          stand;
      }
    });
  }

  /** `settled` says that the plants stand where the last LP left them, so that the volumes can be held near too. */
  async solveIn(region: Region, settled: boolean): Promise<void> {
    const {
      bench: { control },
      formulation: { system },
    } = this;
    if (!this.shaped) this.placeVariables();
    this.noteGluts();
    control.timed("HYDRO_UNITS", () => {
      this.plants.forEach((plant, slot) =>
        plant.reshape(region, this.shaped ? plant.basicParts() : this.firstBasicParts(slot)),
      );
      system.reservoirs.forEach((_, reservoir) =>
        this.reshapeVolumes(reservoir, settled ? region : undefined),
      );
    });
    control.timed("THERMAL_UNITS", () => {
      for (const unit of this.units)
        if (!this.shaped || (unit.isCurved && region.steps.length > 0)) unit.reshape(region);
    });
    if (!this.shaped) this.lp.activateReached((row) => row >= this.formulation.rows.length);
    // Through the head, a volume has faint entries in its plant's rows, which can hide that new tangents leave those unmet.
    else if (system.reservoirs.some(({ model }) => model.forebay)) this.lp.doubtBasis();
    this.shaped = true;
    control.spend(2e-5 * this.plants.length + 1e-6 * this.units.length * system.periods);
    await this.solve();
    this.read();
  }

  /** Solves the last LP again, with each plant's tangent shifted onto its exact curves. */
  async solveCorrected(): Promise<void> {
    const { control } = this.bench;
    control.timed("HYDRO_UNITS", () => this.plants.forEach((plant) => plant.correct()));
    control.spend(2e-6 * this.plants.length);
    await this.solve(true);
    this.read();
  }

  switchTokensOff(): void {
    this.tokensAreOn = false;
    this.lp.givePrice(this.tokenRow, 0);
    for (const { role, rows } of this.formulation.setsOf("CALM"))
      if (role === "LIMIT") rows.forEach((row) => this.slacks.waive(row));
  }

  choices(): Choice[] {
    return this.plants.map(({ mw, stand: { combination, turbinedM3s, spillM3s } }) => ({
      combination,
      turbinedM3s,
      outflowM3s: turbinedM3s + spillM3s,
      mw,
    }));
  }

  override values(): Float64Array {
    const values = super.values();
    for (const unit of this.units) unit.addValuesTo(values);
    this.choices().forEach((choice, slot) => {
      const { quantities, period } = this.plants[slot];
      forEachOfChoice(quantities, period, choice, (quantity, amount) => (values[quantity] = amount));
    });
    return values;
  }

  /** In the relaxation's terms. While rows are unmet the duals are penalties, and the first prices stand in. */
  solution(): Solution {
    const shortfalls = this.shortfalls();
    const prices = this.start.prices.slice();
    if (shortfalls.size === 0) prices.set(this.prices().subarray(0, this.commonRows));
    return {
      values: this.values(),
      prices,
      shortfalls: new Map([...shortfalls].filter(([row]) => row < this.commonRows)),
      grid: shortfalls.size === 0 ? this.grid?.state(this.lp.duals) : this.start.grid,
    };
  }

  private read(): void {
    const { items, system } = this.formulation;
    this.volumeValues.set(super.values());
    this.plants.forEach((plant, slot) =>
      plant.read(items.meanVolume(this.volumeValues, Math.floor(slot / system.periods), plant.period)),
    );
    for (const unit of this.units) unit.read();
  }

  private noteGluts(): void {
    const paid = this.shaped
      ? this.formulation.quantityPrices(this.prices())
      : this.bench.formulation.quantityPrices(this.start.prices);
    const least = this.shaped ? 0 : NO_PRICE * this.bench.priceScale;
    for (const plant of this.plants)
      if (plant.glut !== "WASTE")
        plant.glut = paid[plant.quantities.mw + plant.period] <= least ? "SOME" : "NONE";
  }

  private get tokenRow(): number {
    return this.formulation.setsOf("CALM")[0].rows[0];
  }

  /** The first basis has the start's prices, and its water values where the reservoirs have room. */
  private placeVariables(): void {
    const { lp, start, formulation } = this;
    const { items, system, futureCost } = formulation;
    const stocks = new Set([
      ...items.volumes.flatMap((first) => system.hours.map((_, t) => first + t)),
      futureCost,
    ]);
    for (const {
      rows: [row],
    } of formulation.setsOf("TRAVELLING"))
      stocks.add(formulation.rows[row].quantities.at(-1));
    for (const [quantity, column] of this.variables) {
      const value = start.values[quantity];
      lp.place(
        column,
        value,
        stocks.has(quantity) && value > column.lower + INSIDE && value < column.upper - INSIDE,
      );
    }
    const cuts = formulation.setsOf("CUT").map(({ rows: [row] }) => row);
    const highestCut = cuts.reduce(
      (best, row) => (start.prices[row] > start.prices[best] ? row : best),
      cuts[0],
    );
    for (let row = 0; row < this.commonRows; row++) {
      const { lower, upper, set } = formulation.rows[row];
      if (set.mode === "IDLE") continue;
      if (lower === upper && set.mode === "ACTIVE") lp.givePrice(row, start.prices[row]);
      const value = formulation.valueOf(row, start.values);
      if (start.prices[row] !== 0 || Math.min(value - lower, upper - value) < INSIDE)
        lp.setMode(row, "ACTIVE");
      if (set.kind === "WATER" || set.kind === "TRAVELLING" || (row === highestCut && start.prices[row] > 0))
        lp.placeRow(row, 1);
    }
  }

  /** Where a reservoir's volume cannot take up a change in its water, its outlets do. */
  private firstBasicParts(slot: number): ReturnType<PlantColumns["basicParts"]> {
    const { items, system } = this.formulation;
    const { stand, period } = this.plants[slot];
    const volume = this.variables.get(items.volumes[Math.floor(slot / system.periods)] + period)!;
    if (volume.status === BASIC) return [];
    return [stand.spillM3s > INSIDE || stand.turbinedM3s === 0 ? "SPILL" : "TURBINES"];
  }

  /** A volume moves the head in its own period and in the next. */
  private reshapeVolumes(reservoir: number, region?: Region): void {
    const { lp, formulation } = this;
    const { items, system } = formulation;
    const { model } = system.reservoirs[reservoir];
    if (!model.forebay) return;
    const radiusMw = region
      ? Math.min(
          this.plants[reservoir * system.periods].curves.caution * region.radiusMw,
          LEVEL_REACH * region.reach * model.allUnits.topMw,
        )
      : Infinity;
    for (let t = 0; t < system.periods; t++) {
      const quantity = items.volumes[reservoir] + t;
      const slot = reservoir * system.periods + t;
      const [old, value] = [this.variables.get(quantity)!, this.volumeValues[quantity]];
      const sum = this.add(quantity, 1).add(this.plants[slot].perVolume, 0.5);
      if (t + 1 < system.periods) sum.add(this.plants[slot + 1].perVolume, 0.5);
      const { lower, upper } = items.quantities.variable(quantity)!;
      const radius = radiusMw / model.mwPerVolume;
      const column = lp.addSum(0, Math.max(lower, value - radius), Math.min(upper, value + radius));
      lp.place(column, value, old.status === BASIC);
      lp.retire(old);
      this.variables.set(quantity, column);
    }
  }
}
