import { fuelCostPerHour } from "../../model/physics.ts";
import { forEachOfState } from "../formulation/amounts.ts";
import { fuelSegments } from "../formulation/fuel-segments.ts";
import type { UnitQuantities } from "../formulation/items.ts";
import type { Program } from "../formulation/program.ts";
import type { EntrySum } from "../lp/entries.ts";
import { BASIC, type Column } from "../lp/parts.ts";
import { type CommittedPeriod, committedPeriods, transitionCost } from "../subproblems/thermal/committed.ts";
import { ON, type ThermalRules } from "../subproblems/thermal/rules.ts";
import { knotsAround, type Region } from "./region.ts";

/** One thermal unit of the dispatch, with its states fixed: its output above the least, along its fuel curve. */
export class UnitColumns {
  /** Of starts, stops and the least output. */
  readonly baseCost: number;
  readonly mw: Float64Array;
  private readonly rules: ThermalRules;
  private readonly quantities: UnitQuantities;
  private readonly periods: CommittedPeriod[];
  /** By period: the row of the ramp into it, where that can bind. */
  private readonly rampRows: (number | undefined)[];
  private readonly segments: Column[][];

  constructor(
    private readonly program: Program,
    index: number,
    readonly state: Uint8Array,
    startValues: Float64Array,
  ) {
    const { items, system } = program.formulation;
    const rules = (this.rules = system.units[index].rules);
    const quantities = (this.quantities = items.units[index]);
    const periods = (this.periods = committedPeriods(rules, state));
    this.mw = Float64Array.from(periods, ({ lowMw, highMw }, t) =>
      Math.max(lowMw, Math.min(highMw, startValues[quantities.mw + t])),
    );
    this.baseCost = periods.reduce(
      (sum, { weight, lowMw }) => sum + weight * fuelCostPerHour(rules.unit, lowMw),
      transitionCost(rules, state),
    );
    this.segments = periods.map(() => []);
    this.rampRows = periods.map(({ lowMw, highMw, riseMw, fallMw }, t) => {
      const before = periods[t - 1];
      const binds = t > 0 && (highMw - before.lowMw > riseMw || before.highMw - lowMw > fallMw);
      return binds
        ? program.lp.addRow(-Math.min(fallMw, rules.maxMw), Math.min(riseMw, rules.maxMw), "LAZY")
        : undefined;
    });
    periods.forEach(({ lowMw, ceilingMw, riseMw }, t) => {
      forEachOfState(quantities, t, state[t], (quantity, amount) => program.add(quantity, amount));
      program.add(quantities.reserve + t, Math.min(ceilingMw, (periods[t - 1]?.lowMw ?? 0) + riseMw));
      this.enter(t, lowMw);
    });
    program.lp.addConstant(program.lp.sum.take());
  }

  /** Whether chords only approach its fuel curve. */
  get isCurved(): boolean {
    return this.rules.fuel.square > 0 && this.periods.some(({ lowMw, highMw }) => highMw > lowMw);
  }

  reshape(region: Region): void {
    const { program, rules, quantities, periods } = this;
    const { lp } = program;
    periods.forEach(({ lowMw, highMw, weight }, t) => {
      if (highMw === lowMw) return;
      const centreMw = this.mw[t];
      let basic = this.segments[t].some(({ status }) => status === BASIC);
      for (const column of this.segments[t]) lp.retire(column);
      const knots =
        rules.fuel.square > 0
          ? knotsAround(region, lowMw, highMw, centreMw, 1e-6).filter(
              (mw) => !region.straddles || mw !== centreMw,
            )
          : [];
      // The next period's reserve rises with this output, until the ramp no longer holds it under its ceiling.
      const next = periods[t + 1];
      const freesReserveToMw =
        next && program.formulation.incidence.has(quantities.reserve + t + 1)
          ? next.ceilingMw - next.riseMw
          : -Infinity;
      this.segments[t] = fuelSegments(rules, lowMw, highMw, [...knots, freesReserveToMw]).map(
        ({ fromMw, toMw, slope }) => {
          if ((fromMw + toMw) / 2 < freesReserveToMw) program.add(quantities.reserve + t + 1, 1);
          this.enter(t, 1);
          const column = lp.addSum(weight * slope, 0, toMw - fromMw);
          const holdsCentre = basic && centreMw <= toMw;
          lp.place(column, Math.max(0, Math.min(toMw, centreMw) - fromMw), holdsCentre);
          basic &&= !holdsCentre;
          return column;
        },
      );
    });
  }

  read(): void {
    this.periods.forEach(({ lowMw, highMw }, t) => {
      if (highMw === lowMw) return;
      this.mw[t] = Math.max(
        lowMw,
        Math.min(
          highMw,
          this.segments[t].reduce((mw, { value }) => mw + value, lowMw),
        ),
      );
    });
  }

  addValuesTo(values: Float64Array): void {
    const { quantities, mw } = this;
    values.set(mw, quantities.mw);
    this.periods.forEach(({ ceilingMw, riseMw }, t) => {
      forEachOfState(quantities, t, this.state[t], (quantity, amount) => (values[quantity] = amount));
      if (this.state[t] === ON)
        values[quantities.reserve + t] = Math.min(ceilingMw, (mw[t - 1] ?? 0) + riseMw) - mw[t];
    });
  }

  /** Adds output in a period to the column that is being built. */
  private enter(t: number, mw: number): EntrySum {
    const { program, quantities, rampRows } = this;
    const sum = program.add(quantities.mw + t, mw);
    if (this.state[t] === ON) program.add(quantities.reserve + t, -mw);
    if (rampRows[t] !== undefined) sum.addTo(rampRows[t], mw);
    if (rampRows[t + 1] !== undefined) sum.addTo(rampRows[t + 1]!, -mw);
    return sum;
  }
}
