import { SolverError } from "../errors.ts";
import type { Column, LinearProgram } from "../lp/linear-program.ts";
import type { ThermalPlan } from "../subproblems/thermal/plan.ts";
import type { Network, Prices } from "./network.ts";
import { PlantBlock } from "./plant-block.ts";
import { UnitBlock } from "./unit-block.ts";

/** Below this, in MW or m³/s, a row counts as met. */
export const SLACK_TOLERANCE = 1e-6;

/** The lowest and the highest price of a row. */
export type Box = (row: number) => [low: number, high: number];

/**
 * The bundle method's master problem, in its primal form: the network whole, with a mix of subproblem solutions
 * for each plant-period and thermal unit. Each balance and reserve row can buy or sell any amount at a stated
 * price, which confines its dual to a box: that is the stabilisation, and it keeps the LP feasible.
 */
export class Master {
  /** In the order of the network's columns. */
  readonly columns: Column[];
  /** By reservoir and then period. Each needs a shape before the first solve. */
  readonly plants: PlantBlock[];
  readonly units: UnitBlock[];
  /** By row. Water rows get theirs only once the LP has been infeasible. */
  private readonly slacks: { buy: Column; sell: Column }[] = [];
  private box: Box = () => [0, 0];

  constructor(
    readonly lp: LinearProgram,
    readonly network: Network,
    basePlans: ThermalPlan[],
  ) {
    const { system } = network;
    network.targets.forEach((target, row) => lp.addRow(target, network.isEquality(row) ? target : Infinity));
    this.columns = network.columns.map((column) => lp.addColumn(column));
    this.plants = network.outflows.map((water, slot) => new PlantBlock(lp, water, network.plantRow(slot)));
    this.units = system.units.map((unit, index) => new UnitBlock(lp, network, unit, basePlans[index]));
    this.addSlacks(network.firstWaterRow, this.largestImbalanceMw());
    lp.startFrom(this.storageBasis());
  }

  /** Cost of the last solution, slack included, less the future cost of the initial volumes. */
  get objective(): number {
    return this.units.reduce((sum, { base }) => sum + base.cost, this.lp.objective);
  }

  /** The denominator of the gap, for the last solution. */
  operatingCost(): number {
    let present = this.objective;
    for (const { buy, sell } of this.slacks) present -= buy.cost * buy.value + sell.cost * sell.value;
    const column = this.columns[this.network.futureCostColumn];
    const future = column ? column.cost * column.value : 0;
    return Math.abs(present - future) + Math.abs(future);
  }

  /** Keeps the dual of each row that has slack within the box. */
  setBox(box: Box): void {
    const { lp, network } = this;
    this.box = box;
    this.slacks.forEach(({ buy, sell }, row) => {
      const [low, high] = box(row);
      lp.change(buy, high, buy.upper);
      lp.change(sell, network.isEquality(row) ? -low : -Math.max(0, low), sell.upper);
    });
  }

  async solve(): Promise<void> {
    if (await this.lp.solve()) return;
    this.addSlacks(this.network.firstCutRow, Infinity);
    this.setBox(this.box);
    if (!(await this.lp.solve()))
      throw new SolverError("HiGHS called an LP infeasible whose rows all have slack.");
  }

  prices(): Prices {
    const { network } = this;
    return this.lp.duals
      .slice(0, network.targets.length)
      .map((price, row) => (network.isEquality(row) ? price : Math.max(0, price)));
  }

  /** What a row lacks in the last solution; negative for a surplus. */
  shortfall(row: number): number {
    const slack = this.slacks[row];
    if (!slack) return 0;
    const net = slack.buy.value - slack.sell.value;
    return this.network.isEquality(row) ? net : Math.max(0, net);
  }

  /** Whether the box holds back any price, as it does in each row that buys or sells. */
  usesSlack(firstRow = 0): boolean {
    return this.slacks.some(
      ({ buy, sell }, row) =>
        row >= firstRow &&
        (buy.value > SLACK_TOLERANCE ||
          (sell.value > SLACK_TOLERANCE && (sell.cost !== 0 || this.network.isEquality(row)))),
    );
  }

  /** Solves again with the slacks closed, so that no dual is a wall of the box or a penalty. */
  async cleanPrices(near: Prices): Promise<Prices> {
    const { lp } = this;
    const limits = this.slacks.map(({ buy }) => buy.upper);
    this.slacks.forEach(({ buy, sell }, row) => {
      lp.change(buy, near[row], 0);
      lp.change(sell, -near[row], 0);
    });
    try {
      return (await lp.solve()) ? this.prices() : near;
    } finally {
      this.slacks.forEach(({ buy, sell }, row) => {
        lp.change(buy, buy.cost, limits[row]);
        lp.change(sell, sell.cost, limits[row]);
      });
    }
  }

  dispose(): void {
    this.lp.dispose();
  }

  private addSlacks(endRow: number, upper: number): void {
    for (let row = this.slacks.length; row < endRow; row++) {
      const column = (sign: number): Column =>
        this.lp.addColumn({ cost: 0, lower: 0, upper, rows: [row], coefficients: [sign] });
      this.slacks.push({ buy: column(1), sell: column(-1) });
    }
  }

  /** A finite limit on slack spares the dual simplex method its first phase. */
  private largestImbalanceMw(): number {
    const { targets, firstWaterRow, columns, system } = this.network;
    let totalMw = 1;
    for (let row = 0; row < firstWaterRow; row++) totalMw += Math.abs(targets[row]);
    for (const { lower, rows } of columns) if (rows[0] < firstWaterRow) totalMw += lower;
    for (const { rules } of system.units)
      totalMw += Math.max(rules.maxMw, ...rules.startup.mw, ...rules.shutdown.mw);
    for (const { plant } of system.reservoirs) totalMw += plant.powerhouse.combinations.at(-1)!.topMw;
    return 2 * totalMw;
  }

  /** Every reservoir stores what it gets, valued by the highest cut. It saves a pivot for each water row. */
  private storageBasis(): Map<number, Column> {
    const { network, columns } = this;
    const basis = new Map<number, Column>();
    network.volumes.forEach((first, reservoir) => {
      for (let t = 0; t < network.system.periods; t++)
        basis.set(network.waterRow(reservoir, t), columns[first + t]);
    });
    const cutRow = network.activeCutRow();
    if (cutRow >= 0) basis.set(cutRow, columns[network.futureCostColumn]);
    return basis;
  }
}
