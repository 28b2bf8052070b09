import type { Relaxation } from "../../dual/relaxation.ts";
import type { Formulation } from "../../formulation/formulation.ts";
import type { Prices, RuleRow } from "../../formulation/rows.ts";
import type { Copies } from "./copies.ts";
import { type QpColumn, SeparableQp } from "./separable-qp.ts";

const NEWTON_STEPS = 6;

/** One of the rows' own variables, or a row's slack. */
interface OwnColumn extends QpColumn {
  cost: number;
  /** Of the pull toward its last value, at a penalty of 1. */
  stiffness: number;
  start: number;
}

/**
 * The demand and hydraulic subproblems with their quadratic terms, as one QP, since pumps and limits join them. It has the
 * rows whose quantities are all copies or variables. Those variables get a weak pull toward their last values, which
 * makes the QP strictly convex.
 */
export class RowStep {
  /** The rows that it leaves to be priced. */
  readonly otherRows: number[] = [];
  private readonly qp: SeparableQp;
  private readonly own: OwnColumn[] = [];
  private readonly variables: number[];
  private readonly formulation: Formulation;

  constructor(
    private readonly copies: Copies,
    { bench }: Relaxation,
    rootPrices: Prices,
  ) {
    const formulation = (this.formulation = bench.formulation);
    const { quantities } = formulation.items;
    // The grid's deficits stay as they were at the root.
    const sheds = new Set(
      [...formulation.items.sheds.values()].flatMap((first) =>
        formulation.system.hours.map((_, t) => first + t),
      ),
    );
    const isSet = (each: number): boolean =>
      copies.byQuantity.has(each) || sheds.has(each) || quantities.variable(each) !== undefined;
    const held = formulation.rows.map((row) => row.set.mode !== "IDLE" && row.quantities.every(isSet));
    const shedMw = (row: RuleRow): number =>
      row.quantities.reduce((sum, each) => sum + (sheds.has(each) ? copies.copy[each] : 0), 0);
    const columnOf = (quantity: number, lower: number, upper: number): QpColumn => {
      const { rows, coefficients } = formulation.incidence.of(quantity);
      return {
        lower,
        upper,
        rows: rows.filter((row) => held[row]),
        coefficients: coefficients.filter((_, k) => held[rows[k]]),
      };
    };
    // The rows that are left out pay the variables what they did at the root.
    const paidByOthers = formulation.quantityPrices(rootPrices.map((price, row) => (held[row] ? 0 : price)));
    const stiffnessOf = this.stiffnesses(bench.priceScale);
    this.variables = quantities.variables.map(({ quantity }) => quantity);
    for (const { quantity, cost, lower, upper } of quantities.variables) {
      const column = columnOf(quantity, lower, upper);
      const stiffness = stiffnessOf(
        formulation.rows[
          column.rows.find((row) => formulation.rows[row].set.kind === "WATER") ?? column.rows[0]
        ],
        quantity,
      );
      this.own.push({
        ...column,
        cost: cost - paidByOthers[quantity],
        stiffness,
        start: copies.copy[quantity],
      });
    }
    const targets = Float64Array.from(formulation.rows, (row, index) => {
      if (!held[index] && row.set.mode !== "IDLE") this.otherRows.push(index);
      return held[index] ? this.addSlacks(row, index, stiffnessOf(row)) - shedMw(row) : 0;
    });
    const copyColumns = copies.all.map(({ quantity, lower, upper }) => columnOf(quantity, lower, upper));
    this.qp = new SeparableQp(
      [...copyColumns, ...this.own],
      targets,
      rootPrices.map((price, row) => (held[row] ? price : 0)),
    );
    this.own.forEach(({ start }, j) => (this.qp.x[copyColumns.length + j] = start));
  }

  get prices(): Prices {
    return this.qp.prices;
  }

  /** Sets the copies, and the variables beside them. `middles` are the points that the copies are drawn to. */
  solve(penalty: number, middles: Float64Array): void {
    const { qp, copies } = this;
    const count = copies.all.length;
    copies.all.forEach(({ quantity, stiffness }, k) => {
      qp.weight[k] = 2 * penalty * stiffness;
      qp.centre[k] = middles[quantity] - copies.multiplier[quantity] / qp.weight[k];
    });
    this.own.forEach(({ stiffness, cost }, j) => {
      qp.weight[count + j] = penalty * stiffness;
      qp.centre[count + j] = qp.x[count + j] - cost / qp.weight[count + j];
    });
    qp.solve(NEWTON_STEPS, 1e-4);
    copies.all.forEach(({ quantity }, k) => (copies.copy[quantity] = qp.x[k]));
    this.variables.forEach(
      (quantity, j) => (copies.copy[quantity] = copies.original[quantity] = qp.x[count + j]),
    );
  }

  /** Makes an equality of the row, and returns its right-hand side. */
  private addSlacks({ lower, upper, penalty }: RuleRow, row: number, stiffness: number): number {
    const value = this.formulation.valueOf(row, this.copies.copy);
    const target = Number.isFinite(lower) ? lower : upper;
    const add = (sign: number, from: number, to: number, cost: number, start: number): number =>
      this.own.push({
        lower: from,
        upper: to,
        rows: [row],
        coefficients: [sign],
        cost,
        stiffness,
        start: Math.max(from, Math.min(to, start)),
      });
    if (lower < upper) add(-1, lower - target, upper - target, 0, value - target);
    if (penalty < Infinity && Number.isFinite(lower)) add(1, 0, Infinity, penalty, lower - value);
    if (penalty < Infinity && Number.isFinite(upper)) add(-1, 0, Infinity, penalty, value - upper);
    return target;
  }

  /** A variable is pulled about as hard as the copies that it trades with, taken together. */
  private stiffnesses(priceScale: number): (row?: RuleRow, quantity?: number) => number {
    const { formulation, copies } = this;
    const { items, system, futureCost } = formulation;
    const rangeOf = (series: number[]): number =>
      series.reduce((sum, first) => sum + copies.byQuantity.get(first)!.range, 1);
    const systemMw = rangeOf([...items.units, ...items.plants].map(({ mw }) => mw));
    const systemWater = rangeOf(items.plants.map(({ outflow }) => outflow)) * system.periods;
    const ofFuture = (items.quantities.variable(futureCost ?? -1)?.cost ?? priceScale) / systemWater / 10;
    return (row, quantity) => {
      if (row?.set.role === "DEFINITION") return ofFuture;
      if (row?.set.kind !== "WATER") return priceScale / systemMw;
      const { item } = row.set;
      const isVolume = quantity === items.volumes[item] + row.period;
      return (
        copies.byQuantity.get(items.plants[item].outflow + row.period)!.stiffness /
        (isVolume ? system.periods ** 2 : 4)
      );
    };
  }
}
