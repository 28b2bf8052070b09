import { maximiseDual } from "../dual/bundle.ts";
import type { Relaxation } from "../dual/relaxation.ts";
import type { Prices } from "../master/network.ts";
import type { Vertex } from "../subproblems/hydro/frontier.ts";
import type { Loading } from "../subproblems/hydro/powerhouse.ts";
import type { ThermalPlan } from "../subproblems/thermal/plan.ts";
import { type Decisions, decisionsOf } from "./decisions.ts";
import { localShape, narrowOutflows, wideOutflows } from "./local-shape.ts";

/** Far inside the verifier's tolerance. */
const CLOSED_MW = 2e-5;
const MAX_CLOSING_ROUNDS = 14;
/** New thermal plans soon gain next to nothing, so an LP is given only this much work to find them. */
const POLISHING_WORK = 0.15;

/**
 * The dispatch stage. With every unit's state and every plant's combination fixed, it solves successive LPs on
 * samples of the exact curves: wide ones to find the optimum, then narrow ones to remove the mismatch.
 */
export class Dispatch {
  /** Where each plant-period stands, and in which band. */
  operations: Vertex[] = [];
  prices: Prices;
  private wasteful: boolean[] = [];

  constructor(
    private readonly relaxation: Relaxation,
    plans: ThermalPlan[],
    private readonly startPrices: Prices,
    private readonly onRound: (maxMismatchMw: number) => void = () => {},
  ) {
    this.prices = startPrices;
    relaxation.fix(plans);
  }

  /** Optimises within the bands of these operations. Returns the master's cost, or Infinity if some row is unmet. */
  async settle(operations: Vertex[], closeness: number, tolerance: number): Promise<number> {
    const { master, bench } = this.relaxation;
    this.operations = operations;
    this.wasteful = operations.map(
      (_, slot) => bench.network.energyPrice(this.startPrices, slot) < 1e-6 * bench.priceScale,
    );
    for (let round = 0; ; round++) {
      this.reshape(({ band, outflowM3s }) => wideOutflows(band, outflowM3s, closeness));
      const balanced = await this.solve(tolerance);
      // A plant that was asked to waste water, or could ease a surplus so, needs its lower curve in the LP.
      if (this.markWasteful() && round < 3) continue;
      return balanced ? master.objective : Infinity;
    }
  }

  /** After a `settle` that met every row: decisions on the exact curves. They still have to be verified. */
  async close(): Promise<Decisions | undefined> {
    const { master } = this.relaxation;
    const prices = await master.cleanPrices(this.startPrices);
    this.readOperations();
    let fallback: Decisions | undefined;
    let radiusMw = Infinity;
    for (let round = 0; round < MAX_CLOSING_ROUNDS; round++) {
      const clean = this.load(false);
      if (!clean) break;
      this.onRound(clean.mismatchMw);
      if (clean.mismatchMw <= CLOSED_MW) return decisionsOf(master, clean.loadings, prices);
      // A little spill can absorb the mismatch as well. That is feasible, but a last resort.
      const spilled = round > 1 ? this.load(true) : undefined;
      if (spilled && spilled.mismatchMw <= CLOSED_MW)
        fallback = decisionsOf(master, spilled.loadings, prices);

      radiusMw = Math.min(radiusMw / 2, 8 * clean.mismatchMw);
      const centres = this.operations;
      for (let tries = 0; ; tries++) {
        this.operations = centres;
        const radius = radiusMw;
        this.reshape(({ band: { combination }, band, outflowM3s }) => {
          const m3sPerMw = combination.topMw > 0 ? combination.maxFlowM3s / combination.topMw : Infinity;
          return narrowOutflows(band, outflowM3s, radius * m3sPerMw);
        });
        if (await this.solve(1e-5)) break;
        if (tries === 4) return fallback;
        radiusMw *= 6;
      }
      this.markWasteful();
    }
    return fallback;
  }

  private reshape(outflowsOf: (operation: Vertex) => number[]): void {
    const { master, bench } = this.relaxation;
    bench.control.spend(2e-5 * this.operations.length);
    bench.control.timed("HYDRO_UNITS", () =>
      this.operations.forEach((operation, slot) => {
        const { band } = operation;
        const centreM3s = band.clamp(operation.outflowM3s);
        master.plants[slot].setShape(localShape(band, centreM3s, outflowsOf(operation), this.wasteful[slot]));
      }),
    );
  }

  private async solve(tolerance: number): Promise<boolean> {
    const { master, bench } = this.relaxation;
    const untilWork = bench.control.work + POLISHING_WORK;
    const options = { centre: this.startPrices, radius: 1, tolerance, maxIterations: 40, untilWork };
    const result = await maximiseDual(this.relaxation, options);
    this.prices = master.prices();
    this.readOperations();
    return result.balanced;
  }

  private readOperations(): void {
    const { plants } = this.relaxation.master;
    this.operations = this.operations.map(({ band }, slot) => {
      const { outflowM3s, mw } = plants[slot].operation();
      return { outflowM3s: band.clamp(outflowM3s), mw, band };
    });
  }

  /** True if it found a plant-period to add. */
  private markWasteful(): boolean {
    const { network, priceScale } = this.relaxation.bench;
    let found = false;
    this.operations.forEach(({ band }, slot) => {
      if (this.wasteful[slot] || band.combination.members.length === 0) return;
      if (network.energyPrice(this.prices, slot) < 1e-6 * priceScale) found = this.wasteful[slot] = true;
    });
    return found;
  }

  /** Exact loadings at the LP's outflows, and the largest imbalance that they leave in a subsystem. */
  private load(spillToMatch: boolean): { loadings: Loading[]; mismatchMw: number } | undefined {
    const { network, control } = this.relaxation.bench;
    return control.timed("HYDRO_UNITS", () => {
      const excessMw = new Float64Array(network.firstReserveRow);
      const loadings: Loading[] = [];
      for (const [slot, { band, outflowM3s, mw }] of this.operations.entries()) {
        const targetMw = spillToMatch || this.wasteful[slot] ? Math.min(mw, band.capMw) : band.capMw;
        const loading = band.powerhouse.load(band.combination, outflowM3s, targetMw);
        if (!loading) return undefined;
        loadings.push(loading);
        const row = network.plantRow(slot);
        if (row >= 0) excessMw[row] += loading.mw - mw;
      }
      return { loadings, mismatchMw: excessMw.reduce((most, excess) => Math.max(most, Math.abs(excess)), 0) };
    });
  }
}
