import type { RecoveryStart } from "../../../model/solve-options.ts";
import type { MultiplierKind, MultiplierSeries } from "../../../model/solve-result.ts";
import type { Relaxation } from "../../dual/relaxation.ts";
import { commitUnits } from "../../dual/start.ts";
import { type Network, type Prices, worth } from "../../master/network.ts";
import { mixedMw } from "../../master/unit-block.ts";
import type { QpColumn } from "./separable-qp.ts";

/**
 * The split variables: thermal outputs, then plant outputs, then outflows, each by item and period. Turbined flow
 * and spill enter the water balance only as their sum, so one copy, and one multiplier, serves both.
 */
export class Copies {
  readonly firstPlantOutput: number;
  readonly firstOutflow: number;
  /** Each copy as a column of the network. */
  readonly columns: QpColumn[] = [];
  readonly range: Float64Array;
  /** The weight of each copy's quadratic term at a penalty of 1: a move across its range shifts its price by 100 %. */
  readonly stiffness: Float64Array;
  /** As the unit subproblems set them, and as the network does. */
  readonly original: Float64Array;
  readonly copy: Float64Array;
  /** What the network pays the unit subproblems for each. */
  readonly multiplier: Float64Array;

  constructor(
    private readonly network: Network,
    dual: Relaxation,
    prices: Prices,
    start: RecoveryStart,
  ) {
    const { units, reservoirs, periods } = network.system;
    const { master, frontiers, bench } = dual;
    this.firstPlantOutput = units.length * periods;
    this.firstOutflow = this.firstPlantOutput + master.plants.length;
    const vector = (): Float64Array => new Float64Array(this.firstOutflow + master.plants.length);
    [this.range, this.stiffness, this.original, this.copy, this.multiplier] = [
      vector(),
      vector(),
      vector(),
      vector(),
      vector(),
    ];
    const add = (column: QpColumn, range: number, mwEach: number, mixed: number, last: number): void => {
      const k = this.columns.push(column) - 1;
      this.range[k] = Math.max(range, 1e-3);
      this.stiffness[k] = (bench.priceScale * mwEach) / this.range[k];
      this.copy[k] = mixed;
      this.original[k] = start === "LAST" ? last : mixed;
      this.multiplier[k] = worth(column, prices);
    };

    const lastPlans = commitUnits(
      network,
      prices,
      1,
      units.map(({ rules }, unit) => [unit, rules.allowed]),
    );
    units.forEach(({ rules, subsystem }, unit) => {
      const mix = master.units[unit].mix();
      const upper = Math.max(rules.maxMw, ...rules.startup.mw, ...rules.shutdown.mw);
      for (let t = 0; t < periods; t++) {
        add(
          { lower: 0, upper, rows: [network.balanceRow(subsystem, t)], coefficients: [1] },
          upper,
          1,
          mixedMw(mix, t),
          lastPlans[unit].plan.mw[t],
        );
      }
    });
    const slots = master.plants.map((block, slot) => ({
      mixed: block.operation(),
      last: frontiers[slot].solve(network.energyPrice(prices, slot), network.outflowPrice(prices, slot))
        .point,
      whole: reservoirs[Math.floor(slot / periods)].plant.powerhouse.combinations.at(-1)!,
    }));
    slots.forEach(({ mixed, last, whole }, slot) => {
      const rows = [network.plantRow(slot)].filter((row) => row >= 0);
      add(
        { lower: 0, upper: frontiers[slot].capacityMw, rows, coefficients: rows.map(() => 1) },
        whole.topMw,
        1,
        mixed.mw,
        last.mw,
      );
    });
    slots.forEach(({ mixed, last, whole }, slot) => {
      const { vertices } = frontiers[slot].side(1);
      const column = {
        ...network.outflows[slot],
        lower: vertices[0].outflowM3s,
        upper: vertices.at(-1)!.outflowM3s,
      };
      const [range, mwEach] =
        whole.topMw > 0 ? [whole.maxFlowM3s, whole.topMw / whole.maxFlowM3s] : [100 + mixed.outflowM3s, 1];
      add(column, range, mwEach, mixed.outflowM3s, last.outflowM3s);
    });
  }

  /** Halfway between a variable and its copy: both subproblems are drawn to it. */
  middle(k: number): number {
    return (this.original[k] + this.copy[k]) / 2;
  }

  series(): MultiplierSeries[] {
    const { source, periods, hours, hm3PerM3s } = this.network.system;
    const family = (
      kind: MultiplierKind,
      items: { name: string }[] = [],
      first: number,
      scale: number,
    ): MultiplierSeries[] =>
      items.map(({ name }, index) => ({
        kind,
        names: [name],
        values: Array.from(
          { length: periods },
          (_, t) => this.multiplier[first + index * periods + t] / scale + 0,
        ),
      }));
    const ofPlants = (series: MultiplierSeries[]): MultiplierSeries[] =>
      series.filter((_, index) => source.reservoirs![index].plant);
    return [
      ...family("THERMAL_OUTPUT", source.thermalUnits, 0, hours),
      ...ofPlants(family("PLANT_OUTPUT", source.reservoirs, this.firstPlantOutput, hours)),
      ...ofPlants(family("TURBINED_FLOW", source.reservoirs, this.firstOutflow, -hm3PerM3s)),
      ...family("SPILL", source.reservoirs, this.firstOutflow, -hm3PerM3s),
    ];
  }
}
