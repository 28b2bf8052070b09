import { cutValue, futureCost } from "../../model/physics.ts";
import { at, type Series } from "../../model/series.ts";
import type { ColumnData } from "../lp/linear-program.ts";
import type { Reach, System } from "../system.ts";

/** Row duals of the network, as money per MW, or per m³/s, held for one period. */
export type Prices = Float64Array;

export type Entries = Pick<ColumnData, "rows" | "coefficients">;

/**
 * The demand and hydraulic subproblems as rows and bounded columns. Rows are, in order: balances, reserves,
 * water balances and cuts. Volumes are changes from the initial one, in m³/s held for a period, and future cost
 * is the change from that of the initial volumes: totals of 10¹¹ would drown the decisions.
 */
export class Network {
  /** The right-hand sides. Balance and water rows are equalities, the others lower limits. */
  readonly targets: number[] = [];
  readonly columns: ColumnData[] = [];
  readonly firstReserveRow: number;
  readonly firstWaterRow: number;
  readonly firstCutRow: number;
  /** For each item of the case, the index of its column in period 0; later periods follow. */
  readonly deficits: number[];
  readonly interchanges: number[];
  /** By subsystem: its renewables cost the same, so they share a column. */
  readonly renewables: number[];
  readonly channels: number[];
  readonly volumes: number[];
  /** −1 with no cuts. */
  futureCostColumn = -1;
  readonly initialFutureCost: number;
  /** The water entries of 1 m³/s of outflow, by reservoir and then period. */
  readonly outflows: Entries[];

  constructor(readonly system: System) {
    const { source, periods, hours, reservoirs, subsystemIndex } = system;
    const addTargets = (all: (Series | undefined)[]): number => {
      for (const series of all) for (let t = 0; t < periods; t++) this.targets.push(at(series, t));
      return this.targets.length;
    };
    this.firstReserveRow = addTargets(source.subsystems.map(({ demandMw }) => demandMw));
    this.firstWaterRow = addTargets(
      (source.spinningReserves ?? []).map(({ requirementMw }) => requirementMw),
    );
    this.firstCutRow = addTargets(reservoirs.map(({ inflowM3s }) => inflowM3s));

    const balance = (name: string, t: number): number => this.balanceRow(subsystemIndex.get(name)!, t);
    this.deficits = source.subsystems.map(({ name, demandMw, deficitCost }) =>
      this.addSeries((t) => ({
        cost: (deficitCost ?? 0) * hours,
        upper: deficitCost === undefined ? 0 : Math.max(0, at(demandMw, t)),
        rows: [balance(name, t)],
        coefficients: [1],
      })),
    );
    this.interchanges = (source.interchanges ?? []).map(({ from, to, maxMw }) =>
      this.addSeries((t) => ({
        upper: at(maxMw, t),
        rows: [balance(from, t), balance(to, t)],
        coefficients: [-1, 1],
      })),
    );
    this.renewables = source.subsystems.map(({ name }) => {
      const own = (source.renewables ?? []).filter(({ subsystem }) => subsystem === name);
      const total = (key: "minMw" | "maxMw", t: number): number =>
        own.reduce((sum, item) => sum + at(item[key], t), 0);
      return this.addSeries((t) => ({
        lower: total("minMw", t),
        upper: total("maxMw", t),
        rows: [balance(name, t)],
        coefficients: [1],
      }));
    });
    this.channels = (source.channels ?? []).map(({ maxM3s, pump }, index) =>
      this.addSeries((t) => {
        const { rows, coefficients } = this.release(system.channels[index].from, system.channels[index], t);
        if (!pump) return { upper: at(maxM3s, t), rows, coefficients };
        return {
          upper: at(maxM3s, t),
          rows: [balance(pump.subsystem, t), ...rows],
          coefficients: [-pump.mwPerM3s, ...coefficients],
        };
      }),
    );
    this.volumes = reservoirs.map(({ source: { minVolumeHm3, maxVolumeHm3, initialVolumeHm3 } }, index) =>
      this.addSeries((t) => ({
        lower: (at(minVolumeHm3, t) - initialVolumeHm3) / system.hm3PerM3s,
        upper: (at(maxVolumeHm3, t) - initialVolumeHm3) / system.hm3PerM3s,
        rows:
          t + 1 < periods
            ? [this.waterRow(index, t), this.waterRow(index, t + 1)]
            : [this.waterRow(index, t)],
        coefficients: t + 1 < periods ? [1, -1] : [1],
      })),
    );
    this.outflows = reservoirs.flatMap(({ downstream }, index) =>
      Array.from({ length: periods }, (_, t) => this.release(index, downstream, t)),
    );
    this.initialFutureCost = this.addCuts();
  }

  balanceRow(subsystem: number, period: number): number {
    return subsystem * this.system.periods + period;
  }

  reserveRow(reserve: number, period: number): number {
    return this.firstReserveRow + reserve * this.system.periods + period;
  }

  waterRow(reservoir: number, period: number): number {
    return this.firstWaterRow + reservoir * this.system.periods + period;
  }

  isEquality(row: number): boolean {
    return row < this.firstReserveRow || (row >= this.firstWaterRow && row < this.firstCutRow);
  }

  /** The cut that sets the future cost of the initial volumes; −1 if none does. */
  activeCutRow(): number {
    return this.targets.indexOf(0, this.firstCutRow);
  }

  /** The balance row of a plant-period, which is numbered reservoir · periods + period; −1 with no plant. */
  plantRow(slot: number): number {
    const { periods, reservoirs } = this.system;
    const { subsystem } = reservoirs[Math.floor(slot / periods)];
    return subsystem < 0 ? -1 : this.balanceRow(subsystem, slot % periods);
  }

  energyPrice(prices: Prices, slot: number): number {
    const row = this.plantRow(slot);
    return row < 0 ? 0 : prices[row];
  }

  /** What 1 m³/s of outflow costs: the value of the water here, less its value where it arrives. */
  outflowPrice(prices: Prices, slot: number): number {
    return -worth(this.outflows[slot], prices);
  }

  /** The demand and hydraulic parts of the Lagrangian. Every column is bounded, so any prices give a value. */
  lagrangian(prices: Prices, costWeight: number): number {
    let value = 0;
    for (let row = 0; row < this.targets.length; row++) value += prices[row] * this.targets[row];
    for (const column of this.columns) {
      const reducedCost = costWeight * column.cost - worth(column, prices);
      value += reducedCost * (reducedCost > 0 ? column.lower : column.upper);
    }
    return value;
  }

  private addSeries(columnAt: (period: number) => Entries & Partial<ColumnData>): number {
    const first = this.columns.length;
    for (let t = 0; t < this.system.periods; t++) {
      const { cost = 0, lower = 0, upper = 0, rows, coefficients } = columnAt(t);
      this.columns.push({ cost, lower, upper, rows, coefficients });
    }
    return first;
  }

  private release(from: number, reach: Reach | undefined, period: number): Entries {
    const entries = new Map([[this.waterRow(from, period), 1]]);
    if (reach) {
      const { wholePeriods, lateShare } = reach.delay;
      [1 - lateShare, lateShare].forEach((share, late) => {
        const arrival = period + wholePeriods + late;
        const row = this.waterRow(reach.to, arrival);
        if (share > 0 && arrival < this.system.periods) entries.set(row, (entries.get(row) ?? 0) - share);
      });
    }
    return { rows: [...entries.keys()], coefficients: [...entries.values()] };
  }

  /** Returns the future cost of the initial volumes. */
  private addCuts(): number {
    const { source, reservoirs, periods, hm3PerM3s } = this.system;
    const cuts = source.futureCost ?? [];
    if (cuts.length === 0) return 0;
    const indexOf = new Map(reservoirs.map((reservoir, index) => [reservoir.source.name, index]));
    const initialHm3 = (name: string): number => reservoirs[indexOf.get(name)!].source.initialVolumeHm3;
    const initial = futureCost(cuts, initialHm3);
    // The column counts future cost in units that keep the cuts' coefficients near 1.
    let unit = 1e-3;
    for (const cut of cuts)
      for (const value of Object.values(cut.waterValues)) unit = Math.max(unit, Math.abs(value) * hm3PerM3s);
    const column: ColumnData = { cost: unit, lower: -initial / unit, upper: 1, rows: [], coefficients: [] };
    for (const cut of cuts) {
      const target = (cutValue(cut, initialHm3) - initial) / unit;
      const row = this.targets.push(target) - 1;
      let most = target;
      for (const [name, waterValue] of Object.entries(cut.waterValues)) {
        if (waterValue === 0) continue;
        const final = this.columns[this.volumes[indexOf.get(name)!] + periods - 1];
        const coefficient = (waterValue * hm3PerM3s) / unit;
        final.rows.push(row);
        final.coefficients.push(coefficient);
        most -= coefficient * (coefficient > 0 ? final.lower : final.upper);
      }
      column.upper = Math.max(column.upper, 2 * most + 1);
      column.rows.push(row);
      column.coefficients.push(1);
    }
    this.futureCostColumn = this.columns.push(column) - 1;
    return initial;
  }
}

/** What one unit of a column is worth at these prices. */
export function worth({ rows, coefficients }: Entries, prices: Prices): number {
  let total = 0;
  for (let k = 0; k < rows.length; k++) total += coefficients[k] * prices[rows[k]];
  return total;
}
