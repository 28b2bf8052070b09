import { fuelCostPerHour } from "../../model/physics.ts";
import { forEachOfState, type Visit } from "../formulation/amounts.ts";
import { fuelSegments } from "../formulation/fuel-segments.ts";
import type { UnitQuantities } from "../formulation/items.ts";
import type { Program } from "../formulation/program.ts";
import type { Column } from "../lp/parts.ts";
import { type CommittedPeriod, committedPeriods, transitionCost } from "../subproblems/thermal/committed.ts";
import { statePrice, type ThermalPlan, type ThermalPrices } from "../subproblems/thermal/plan.ts";
import { ON } from "../subproblems/thermal/rules.ts";
import { UnitBlock } from "./unit-block.ts";

/** A curved fuel cost gets a new knot only this far, as a share of the unit's range, from those that it has. */
const KNOT_SPACING = 0.002;

/** A period of one commitment, in MW above the minimum. Its outputs are 0 when the unit is not ON. */
interface Room {
  low: number;
  high: number;
  ceiling: number;
  rise: number;
  fall: number;
}

/** output · now + previous · before + reserve · r ≤ the mix of what the commitments allow. */
interface Inequality {
  output: number;
  previous?: number;
  reserve?: number;
  allows: (now: Room, before: Room) => number;
}

const ROOM: Inequality = { output: 1, allows: (now) => now.high };
const FLOOR: Inequality = { output: -1, allows: (now) => -now.low };
const RISE: Inequality = { output: 1, previous: -1, allows: (now) => Math.min(now.rise, now.high) };
const FALL: Inequality = {
  output: -1,
  previous: 1,
  allows: (now, before) => Math.min(now.fall, before.high),
};
const CEILING: Inequality = { output: 1, reserve: 1, allows: (now) => now.ceiling };
const REACH: Inequality = {
  output: 1,
  previous: -1,
  reserve: 1,
  allows: (now) => Math.min(now.rise, now.ceiling),
};

interface Period {
  rows: { row: number; inequality: Inequality }[];
  knotsMw: number[];
  segments: Column[];
  reserve?: Column;
}

/**
 * A thermal unit that shares rows with a few others. Whole plans would leave those rows' duals free to wander for dozens
 * of iterations, so here the mix is of commitments alone, and the output above the minimum has columns of its own.
 */
export class OutputBlock extends UnitBlock {
  private readonly quantities: UnitQuantities;
  /** Empty until some commitment is ever ON. */
  private periods: Period[] = [];
  private readonly committed = new WeakMap<
    ThermalPlan,
    { periods: CommittedPeriod[]; floorMw: number[]; cost: number }
  >();

  constructor(
    program: Program,
    index: number,
    base: ThermalPlan,
    /** A token cost for a MW, which ranks it among units that cost the same. */
    private readonly tieBreak: number,
  ) {
    super(program, index, base);
    this.quantities = program.formulation.items.units[index];
    this.makeRoomFor(base);
    this.enterBase();
    this.refine(base);
  }

  override add(plan: ThermalPlan): boolean {
    this.makeRoomFor(plan);
    const refined = this.refine(plan);
    return super.add(plan) || refined;
  }

  override adopt(other: OutputBlock): void {
    super.adopt(other);
    this.periods.forEach(({ rows }, t) =>
      rows.forEach(({ row }, k) => {
        if (other.program.lp.rows[other.periods[t].rows[k].row].mode === "ACTIVE")
          this.program.lp.setMode(row, "ACTIVE");
      }),
    );
  }

  netCost(prices: ThermalPrices): number {
    let net = 0;
    for (const { plan, weight } of this.mix()) {
      const { floorMw, cost } = this.commitmentOf(plan);
      net +=
        weight *
        floorMw.reduce(
          (sum, mw, t) => sum - prices.energy[t] * mw - statePrice(prices, plan.state[t], t),
          cost,
        );
    }
    this.periods.forEach(({ segments, reserve }, t) => {
      for (const { cost, value } of segments) net += (cost - prices.energy[t]) * value;
      net -= prices.reserve[t] * (reserve?.value ?? 0);
    });
    return net;
  }

  addValuesTo(values: Float64Array): void {
    for (const { plan, weight } of this.mix())
      this.visit(plan, (quantity, amount) => (values[quantity] += weight * amount));
    this.periods.forEach(({ segments, reserve }, t) => {
      for (const { value } of segments) values[this.quantities.mw + t] += value;
      values[this.quantities.reserve + t] += reserve?.value ?? 0;
    });
  }

  protected alike(a: ThermalPlan, b: ThermalPlan): boolean {
    return a.state.every((state, t) => state === b.state[t]);
  }

  protected addToColumn(plan: ThermalPlan, times: number): number {
    const { minMw } = this.rules;
    const { periods, cost } = this.commitmentOf(plan);
    this.visit(plan, (quantity, amount) => this.program.add(quantity, times * amount));
    const rooms = periods.map(({ lowMw, highMw, ceilingMw, riseMw, fallMw }, t): Room => {
      const on = plan.state[t] === ON;
      const above = (mw: number): number => (on ? mw - minMw : 0);
      return {
        low: above(lowMw),
        high: above(highMw),
        ceiling: above(ceilingMw),
        rise: riseMw,
        fall: fallMw,
      };
    });
    this.periods.forEach(({ rows }, t) => {
      for (const { row, inequality } of rows)
        this.column.addTo(row, -times * inequality.allows(rooms[t], rooms[t - 1]));
    });
    return cost;
  }

  private visit(plan: ThermalPlan, visit: Visit): void {
    this.commitmentOf(plan).floorMw.forEach((mw, t) => {
      visit(this.quantities.mw + t, mw);
      forEachOfState(this.quantities, t, plan.state[t], visit);
    });
  }

  /** A plan's states at their least output. */
  private commitmentOf(plan: ThermalPlan): { periods: CommittedPeriod[]; floorMw: number[]; cost: number } {
    if (!this.committed.has(plan)) {
      const { rules } = this;
      const periods = committedPeriods(rules, plan.state);
      const floorMw = periods.map(({ lowMw }, t) => (plan.state[t] === ON ? rules.minMw : lowMw));
      const cost = periods.reduce(
        (sum, { weight }, t) => sum + weight * fuelCostPerHour(rules.unit, floorMw[t]),
        transitionCost(rules, plan.state),
      );
      this.committed.set(plan, { periods, floorMw, cost });
    }
    return this.committed.get(plan)!;
  }

  private makeRoomFor({ state }: ThermalPlan): void {
    const { program, rules, quantities } = this;
    const spanMw = rules.maxMw - rules.minMw;
    if (this.periods.length > 0 || spanMw <= 0 || !state.includes(ON)) return;
    this.periods = rules.byPeriod.map(({ riseMw, fallMw }, t) => {
      const holdsReserve = program.formulation.incidence.has(quantities.reserve + t);
      const inequalities = [
        ROOM,
        t === 0 && FLOOR,
        t > 0 && riseMw < spanMw && RISE,
        t > 0 && fallMw < spanMw && FALL,
        holdsReserve && CEILING,
        holdsReserve && t > 0 && riseMw < spanMw && REACH,
      ].filter((inequality) => inequality !== false);
      const rows = inequalities.map((inequality) => ({
        row: program.lp.addRow(-Infinity, 0, "LAZY"),
        inequality,
      }));
      return { rows, knotsMw: [], segments: [] };
    });
    this.periods.forEach((period, t) => {
      this.buildSegments(t);
      if (!period.rows.some(({ inequality }) => inequality.reserve)) return;
      for (const { row, inequality } of period.rows) this.column.addTo(row, inequality.reserve ?? 0);
      program.add(quantities.reserve + t, 1);
      period.reserve = program.lp.addSum(0, 0, spanMw);
    });
  }

  private buildSegments(t: number): void {
    const { program, rules } = this;
    const period = this.periods[t];
    for (const column of period.segments) program.lp.retire(column);
    for (const { row, inequality } of period.rows) this.column.addTo(row, inequality.output);
    for (const { row, inequality } of this.periods[t + 1]?.rows ?? [])
      this.column.addTo(row, inequality.previous ?? 0);
    const entries = program.add(this.quantities.mw + t, 1).take();
    period.segments = fuelSegments(rules, rules.minMw, rules.maxMw, period.knotsMw).map(
      ({ fromMw, toMw, slope }) =>
        program.lp.addColumn(slope * rules.byPeriod[t].weight + this.tieBreak, 0, toMw - fromMw, entries),
    );
  }

  /** Gives a curved fuel cost knots at a plan's outputs. True if any was new. */
  private refine({ state, mw }: ThermalPlan): boolean {
    const { minMw, maxMw, fuel } = this.rules;
    if (fuel.square === 0) return false;
    const isNew = ({ knotsMw }: Period, t: number): boolean =>
      state[t] === ON &&
      [minMw, maxMw, ...knotsMw].every((knot) => Math.abs(knot - mw[t]) > KNOT_SPACING * (maxMw - minMw));
    const fresh = [...this.periods.keys()].filter((t) => isNew(this.periods[t], t));
    for (const t of fresh) {
      this.periods[t].knotsMw.push(mw[t]);
      this.buildSegments(t);
    }
    return fresh.length > 0;
  }
}
