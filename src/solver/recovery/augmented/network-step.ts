import type { Relaxation } from "../../dual/relaxation.ts";
import type { Network, Prices } from "../../master/network.ts";
import type { Copies } from "./copies.ts";
import { type QpColumn, SeparableQp } from "./separable-qp.ts";

const NEWTON_STEPS = 6;

/**
 * The demand and hydraulic subproblems with their quadratic terms, as one QP, since pumps join them. The network's
 * own variables get a weak pull toward their last values, which makes the QP strictly convex.
 */
export class NetworkStep {
  private readonly qp: SeparableQp;
  private readonly costs: number[];
  /** For the network's own variables, at a penalty of 1. */
  private readonly stiffness: number[];

  constructor(
    network: Network,
    private readonly copies: Copies,
    { master, bench }: Relaxation,
    prices: Prices,
  ) {
    const { targets, firstReserveRow, firstWaterRow, firstCutRow, system } = network;
    const cutSlacks = targets.slice(firstCutRow).map((_, cut): QpColumn => ({
      lower: 0,
      upper: Infinity,
      rows: [firstCutRow + cut],
      coefficients: [-1],
    }));
    const own = [...network.columns, ...cutSlacks];
    // Reserve rows have no copies: the recovery prices them itself.
    const equalities = Float64Array.from(targets).fill(0, firstReserveRow, firstWaterRow);
    this.qp = new SeparableQp([...copies.columns, ...own], equalities, prices.slice());
    this.costs = own.map((_, j) => network.columns[j]?.cost ?? 0);

    const total = (from: number, to: number): number =>
      copies.range.subarray(from, to).reduce((sum, range) => sum + range, 1);
    const systemMw = total(0, copies.firstOutflow) / system.periods;
    const futureStiffness =
      (network.columns[network.futureCostColumn]?.cost ?? 1) /
      total(copies.firstOutflow, copies.range.length) /
      10;
    this.stiffness = own.map(({ rows }, j) => {
      const waterRow = rows.find((row) => row >= firstWaterRow && row < firstCutRow);
      if (waterRow === undefined)
        return rows[0] < firstReserveRow ? bench.priceScale / systemMw : futureStiffness;
      const isVolume = j >= network.volumes[0];
      return (
        copies.stiffness[copies.firstOutflow + waterRow - firstWaterRow] /
        (isVolume ? system.periods ** 2 : 4)
      );
    });

    const start = this.qp.x.subarray(copies.columns.length);
    master.columns.forEach(({ value, rows, coefficients }, j) => {
      start[j] = value;
      rows.forEach(
        (row, k) =>
          row >= firstCutRow &&
          (start[network.columns.length + row - firstCutRow] += coefficients[k] * value),
      );
    });
    cutSlacks.forEach((_, cut) => (start[network.columns.length + cut] -= targets[firstCutRow + cut]));
  }

  get prices(): Prices {
    return this.qp.prices;
  }

  /** Sets the copies. `middles` are the points that they are drawn to. */
  solve(penalty: number, middles: Float64Array): void {
    const { qp, copies } = this;
    const count = copies.columns.length;
    for (let k = 0; k < count; k++) {
      qp.weight[k] = 2 * penalty * copies.stiffness[k];
      qp.centre[k] = middles[k] - copies.multiplier[k] / qp.weight[k];
    }
    this.stiffness.forEach((stiffness, j) => {
      qp.weight[count + j] = penalty * stiffness;
      qp.centre[count + j] = qp.x[count + j] - this.costs[j] / qp.weight[count + j];
    });
    qp.solve(NEWTON_STEPS, 1e-4);
    copies.copy.set(qp.x.subarray(0, count));
  }
}
