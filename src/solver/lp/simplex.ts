import type { Highs, Model } from "highs";
import type { Control } from "../control.ts";
import { SolverError } from "../errors.ts";
import { discardHighsRuntime } from "./runtime.ts";

/**
 * HiGHS blocks, so it runs in slices, counted in pivots to keep results repeatable. Each restart loses the pricing
 * weights and the perturbation, and restarts at a fixed interval stall a large LP for good. So slices grow.
 */
const FIRST_SLICE_PIVOTS = 4000;
const SLICE_GROWTH = 4;
/** A small change is given this many pivots by the cheaper pricing. */
const NEAR_SLICE_PIVOTS = 1500;
/** An LP is given up after this many pivots for each row and column. */
const PIVOTS_PER_VARIABLE = 50;
/**
 * Steepest-edge weights are recomputed after every change, at one solve a row, which the many small LPs of a search
 * cannot afford. From this many rows on they are needed: Devex took 14 times the pivots on an LP with start costs.
 */
const LARGE_ROWS = 3000;
/** The least pivot of a mended basis, and HiGHS's own. At 10⁻⁴ a week's deck still had duals of 10¹⁰. */
const [FIRM_PIVOT, LEAST_PIVOT] = [1e-2, 1e-10];

const [DUAL_SIMPLEX, PRIMAL_SIMPLEX] = [1, 4];
const [DEVEX, STEEPEST_EDGE] = [1, 2];

/** What has changed since the last optimum. After FEW_COLUMNS it is still feasible. */
export type Change = "FEW_COLUMNS" | "FEW_ROWS" | "ANY";

export interface LpSize {
  rows: number;
  columns: number;
  nonzeros: number;
}

/** A HiGHS model, and the running of its simplex method. */
export class Simplex {
  readonly model: Model;
  size: LpSize = { rows: 0, columns: 0, nonzeros: 0 };

  constructor(
    private readonly highs: Highs,
    private readonly control: Control,
  ) {
    this.model = this.call(() => highs.createModel());
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      solver: "simplex",
      // Rows and columns are built in units near 1. HiGHS's own scaling made the full Brazilian LP five times slower.
      simplex_scale_strategy: 0,
    });
  }

  /** False if the LP is infeasible. */
  async solve(change: Change): Promise<boolean> {
    const status = this.highs.constants.modelStatus;
    // On a large LP the primal method, and the cheaper pricing, take several times the pivots over one new plan.
    if (change === "FEW_COLUMNS" && this.size.rows >= LARGE_ROWS) change = "ANY";
    // After numerical trouble: the other method, then a cold start.
    const tries =
      change === "FEW_COLUMNS"
        ? [PRIMAL_SIMPLEX, DUAL_SIMPLEX, DUAL_SIMPLEX]
        : [DUAL_SIMPLEX, PRIMAL_SIMPLEX, DUAL_SIMPLEX];
    let outcome = 0;
    for (const [attempt, strategy] of tries.entries()) {
      // The primal method can finish what the dual one nearly has, but is slow to recover from a breakdown.
      if (
        attempt === 1 &&
        strategy === PRIMAL_SIMPLEX &&
        outcome !== status.unknown &&
        this.size.rows >= LARGE_ROWS
      )
        continue;
      if (attempt === 2) this.call(() => this.model.clearSolver());
      outcome = await this.run(strategy, change !== "ANY" && attempt === 0);
      if (outcome === status.optimal || (outcome === status.unknown && this.nearlyOptimal())) return true;
      if (outcome === status.infeasible) return false;
    }
    // So ends an infeasible LP whose proof is too weak for HiGHS to confirm.
    if (outcome === status.unknown) return false;
    throw this.failure(`its status was ${outcome}`);
  }

  /**
   * Puts rows in the place of the basic columns that rest on faint entries. HiGHS does so only for a singular basis; from
   * one that is nearly so it takes longer than from none, or breaks down. A small LP soon starts afresh, and is left as it is.
   */
  mendBasis(): void {
    const { model } = this;
    if (this.size.rows < LARGE_ROWS) return;
    this.call(() => {
      // The primal method factors the basis without working out any weights.
      model.options.set({
        factor_pivot_tolerance: FIRM_PIVOT,
        simplex_strategy: PRIMAL_SIMPLEX,
        simplex_iteration_limit: 0,
        time_limit: this.deadline(),
      });
      model.raw.run();
      const mended = model.getBasis();
      model.options.set({ factor_pivot_tolerance: LEAST_PIVOT });
      model.clearSolver();
      model.setBasis(mended);
    });
    this.control.spend(2 * workOf(this.size, 0));
  }

  /** One try of the dual method from the present basis. False unless it ends at an optimum. */
  async resolve(): Promise<boolean> {
    return (await this.run(DUAL_SIMPLEX, true)) === this.highs.constants.modelStatus.optimal;
  }

  /** Times a call into HiGHS, and turns its failure into a SolverError. */
  call<T>(work: () => T): T {
    try {
      return this.control.timed("MASTER", work);
    } catch (cause) {
      discardHighsRuntime();
      throw this.failure(cause instanceof Error ? cause.message : String(cause), cause);
    }
  }

  dispose(): void {
    try {
      this.model.dispose();
    } catch {
      // After an abort the runtime is gone, and its memory with it.
      discardHighsRuntime();
    }
  }

  private async run(strategy: number, isNear: boolean): Promise<number> {
    const { model, control, size } = this;
    const { iterationLimit, timeLimit } = this.highs.constants.modelStatus;
    const patience = PIVOTS_PER_VARIABLE * (size.rows + size.columns) + 5 * FIRST_SLICE_PIVOTS;
    let pivots = 0;
    let outcome: number;
    let slice = isNear ? NEAR_SLICE_PIVOTS : Math.max(FIRST_SLICE_PIVOTS, 2 * size.rows);
    do {
      await control.checkpoint();
      outcome = this.call(() => {
        model.options.set({
          simplex_strategy: strategy,
          simplex_dual_edge_weight_strategy:
            size.rows < LARGE_ROWS || (isNear && pivots === 0) ? DEVEX : STEEPEST_EDGE,
          simplex_iteration_limit: Math.min(slice, patience),
          time_limit: this.deadline(),
        });
        // The raw call reports numerical trouble as a status, where the checked one would throw.
        model.raw.run();
        pivots += Math.max(1, this.info("simplex_iteration_count") || 0);
        return model.getModelStatus();
      });
      slice = Math.max(SLICE_GROWTH * slice, 2 * size.rows);
    } while (outcome === timeLimit || (outcome === iterationLimit && pivots < patience));
    control.spend(workOf(size, pivots));
    return outcome;
  }

  /** On HiGHS's own clock. */
  private deadline(): number {
    return this.model.getRunTime() + Math.min(1e6, this.control.secondsLeft) + 0.01;
  }

  /** HiGHS disowns a solution a hair outside its tolerances. Bounds hold at any duals, and schedules are verified. */
  private nearlyOptimal(): boolean {
    return this.info("max_primal_infeasibility") <= 1e-5 && this.info("max_dual_infeasibility") <= 1e-3;
  }

  private info(name: string): number {
    return Number(this.model.raw.getInfoValue(name).value ?? NaN);
  }

  private failure(detail: string, cause?: unknown): SolverError {
    const size = `${this.size.rows} rows and ${this.size.columns} columns`;
    const hint = "It may have run out of memory, or the case may mix very large and very small numbers.";
    return new SolverError(`HiGHS failed on an LP of ${size} (${detail}). ${hint}`, { cause });
  }
}

/** About the seconds that a solve takes, fitted to LPs of 100 to 8,000 rows. */
function workOf({ rows, columns, nonzeros }: LpSize, pivots: number): number {
  const size = rows + columns / 5;
  return 3e-4 + 1e-6 * size + 3e-8 * nonzeros + pivots * (2e-5 + 5e-9 * size + 1.2e-9 * nonzeros);
}
