import type { Highs, Model } from "highs";
import type { Control } from "../control.ts";
import { SolverError } from "../errors.ts";
import { discardHighsRuntime } from "./runtime.ts";

/** HiGHS blocks, so it runs in slices. They are counted in pivots, not seconds, to keep results repeatable. */
const PIVOTS_PER_SLICE = 2000;
/** With no more new columns than this, the primal method re-solves in fewer pivots than the dual one. */
const FEW_COLUMNS = 60;
const BASIC = 1;
const DEVEX = 1;
const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;

export interface ColumnData {
  cost: number;
  lower: number;
  upper: number;
  rows: number[];
  coefficients: number[];
}

/** A handle that stays valid while other columns come and go. */
export interface Column extends ColumnData {
  /** In the last solution. */
  value: number;
  /** Its place in HiGHS; −1 until the next solve sends it. */
  index: number;
  retired: boolean;
}

/** A persistent, warm-started LP. Changes are gathered and sent to HiGHS in a few calls before each solve. */
export class LinearProgram {
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  duals: Float64Array = new Float64Array();
  objective = 0;
  private pivots = 0;
  private readonly model: Model;
  /** HiGHS's tolerances are absolute, so it sees costs in a unit that makes prices about 16 in any currency. */
  private readonly costUnit: number;
  private columns: Column[] = [];
  private added: Column[] = [];
  private readonly changed = new Set<Column>();
  /** Each column's place in the last basis. */
  private status: Int32Array = new Int32Array();
  /** Whether the last solution meets all that has changed since. */
  private stillFeasible = false;
  private sentRows = 0;
  private retiredCount = 0;
  private startingBasis?: Map<number, Column>;

  constructor(
    private readonly highs: Highs,
    private readonly control: Control,
    typicalPrice: number,
  ) {
    this.costUnit = 2 ** Math.round(Math.log2(typicalPrice / 16));
    this.model = this.guarded(() => highs.createModel());
    this.model.options.set({
      output_flag: false,
      presolve: "off",
      solver: "simplex",
      simplex_iteration_limit: PIVOTS_PER_SLICE,
      // Steepest-edge weights would be recomputed after every change, at one solve a row.
      simplex_dual_edge_weight_strategy: DEVEX,
      // Rows and columns are built in units near 1. HiGHS's own scaling made the full Brazilian LP five times slower.
      simplex_scale_strategy: 0,
    });
  }

  addRow(lower: number, upper: number): number {
    this.rowLower.push(lower);
    return this.rowUpper.push(upper) - 1;
  }

  setRowLower(row: number, lower: number): void {
    if (lower > this.rowLower[row]) this.stillFeasible = false;
    this.rowLower[row] = lower;
  }

  shiftRow(row: number, amount: number): void {
    this.stillFeasible = false;
    this.rowLower[row] += amount;
    this.rowUpper[row] += amount;
  }

  addColumn({ cost, lower, upper, rows, coefficients }: ColumnData): Column {
    const column = { cost, lower, upper, rows, coefficients, value: 0, index: -1, retired: false };
    this.added.push(column);
    return column;
  }

  change(column: Column, cost: number, upper: number): void {
    if (column.cost === cost && column.upper === upper) return;
    if (column.value > upper) this.stillFeasible = false;
    column.cost = cost;
    column.upper = upper;
    if (column.index >= 0) this.changed.add(column);
  }

  /** Fixes the column at zero. It is deleted once it is out of the basis, which so stays valid. */
  retire(column: Column): void {
    this.change(column, column.cost, 0);
    column.retired = true;
    column.value = 0;
    if (column.index >= 0) this.retiredCount++;
  }

  /** For the first solve: the column that is basic in place of each of these rows. */
  startFrom(basis: Map<number, Column>): void {
    this.startingBasis = basis;
  }

  /** False if the LP is infeasible. */
  async solve(): Promise<boolean> {
    const { model, control } = this;
    const status = this.highs.constants.modelStatus;
    const call = <T>(work: () => T): T => control.timed("MASTER", () => this.guarded(work));
    const pivotsBefore = this.pivots;
    const primal = this.stillFeasible && this.added.length <= FEW_COLUMNS;
    call(() => this.send());

    model.options.set("simplex_strategy", primal ? PRIMAL_SIMPLEX : DUAL_SIMPLEX);
    const patience = 50 * (this.sentRows + this.columns.length) + 10 * PIVOTS_PER_SLICE;
    for (let attempt = 0; ; attempt++) {
      const giveUpAt = this.pivots + patience;
      let outcome: number;
      do {
        await control.checkpoint();
        outcome = call(() => this.runSlice());
      } while (outcome === status.iterationLimit && this.pivots < giveUpAt);
      if (outcome === status.optimal || (outcome === status.unknown && this.nearlyOptimal())) break;
      if (outcome === status.infeasible) return false;
      // So ends an infeasible LP whose proof is too weak for HiGHS to confirm.
      if (attempt === 2 && outcome === status.unknown) return false;
      if (attempt === 2) throw this.failure(`its status was ${outcome}`);
      // Numerical trouble: try the other method, then a cold start.
      model.options.set("simplex_strategy", attempt === 0 && !primal ? PRIMAL_SIMPLEX : DUAL_SIMPLEX);
      if (attempt === 1) call(() => model.clearSolver());
    }
    call(() => this.receive());
    control.spend(this.workOf(this.pivots - pivotsBefore));
    return true;
  }

  dispose(): void {
    try {
      this.model.dispose();
    } catch {
      // After an abort the runtime is gone, and its memory with it.
      discardHighsRuntime();
    }
  }

  /** About the seconds that a solve takes, fitted to LPs of 100 to 8,000 rows. */
  private workOf(pivots: number): number {
    const size = this.sentRows + this.columns.length / 5;
    const nonzeros = this.columns.reduce((sum, { rows }) => sum + rows.length, 0);
    return 3e-4 + 1e-6 * size + 3e-8 * nonzeros + pivots * (2e-5 + 5e-9 * size + 1.2e-9 * nonzeros);
  }

  /** HiGHS disowns a solution a hair outside its tolerances. Bounds hold at any duals, and schedules are verified. */
  private nearlyOptimal(): boolean {
    const worst = (side: string): number =>
      Number(this.model.raw.getInfoValue(`max_${side}_infeasibility`).value ?? NaN);
    return worst("primal") <= 1e-5 && worst("dual") <= 1e-3;
  }

  private runSlice(): number {
    // The raw call reports numerical trouble as a status, where the checked one would throw.
    this.model.raw.run();
    const count = this.model.raw.getInfoValue("simplex_iteration_count").value;
    this.pivots += Math.max(1, Number(count ?? 0));
    return this.model.getModelStatus();
  }

  private send(): void {
    const { model } = this;
    this.stillFeasible = false;
    const rowCount = this.rowLower.length;
    if (rowCount > this.sentRows) {
      const numRows = rowCount - this.sentRows;
      const [indices, values] = [new Int32Array(), new Float64Array()];
      const starts = new Int32Array(numRows + 1);
      model.addRows({
        lower: Float64Array.from(this.rowLower.slice(this.sentRows)),
        upper: Float64Array.from(this.rowUpper.slice(this.sentRows)),
        matrix: { format: "csr", numRows, numCols: this.columns.length, starts, indices, values },
      });
      this.sentRows = rowCount;
    }
    model.changeRowsBounds({ kind: "range", from: 0, to: rowCount - 1 }, this.rowLower, this.rowUpper);
    this.sendChanges();
    this.deleteRetired();
    this.sendAdded();
    if (this.startingBasis) this.sendBasis(this.startingBasis);
    this.startingBasis = undefined;
  }

  private sendChanges(): void {
    if (this.changed.size === 0) return;
    const changed = [...this.changed].sort((a, b) => a.index - b.index);
    const selection = { kind: "set" as const, indices: changed.map(({ index }) => index) };
    const field = (key: "cost" | "lower" | "upper"): number[] => changed.map((column) => column[key]);
    this.model.changeColsCost(
      selection,
      field("cost").map((cost) => cost / this.costUnit),
    );
    this.model.changeColsBounds(selection, field("lower"), field("upper"));
    this.changed.clear();
  }

  private deleteRetired(): void {
    if (this.retiredCount < this.columns.length / 20) return;
    const goes = (column: Column): boolean => column.retired && this.status[column.index] !== BASIC;
    const indices = this.columns.filter(goes).map(({ index }) => index);
    if (indices.length === 0) return;
    this.model.deleteCols({ kind: "set", indices });
    this.columns = this.columns.filter((column) => !goes(column));
    this.columns.forEach((column, index) => (column.index = index));
    this.retiredCount -= indices.length;
  }

  private sendAdded(): void {
    const added = this.added.filter(({ retired }) => !retired);
    this.added = [];
    const numCols = added.length;
    if (numCols === 0) return;
    const starts = new Int32Array(numCols + 1);
    added.forEach(({ rows }, k) => (starts[k + 1] = starts[k] + rows.length));
    const indices = new Int32Array(starts[numCols]);
    const values = new Float64Array(starts[numCols]);
    const [cost, lower, upper] = [
      new Float64Array(numCols),
      new Float64Array(numCols),
      new Float64Array(numCols),
    ];
    added.forEach((column, k) => {
      indices.set(column.rows, starts[k]);
      values.set(column.coefficients, starts[k]);
      cost[k] = column.cost / this.costUnit;
      lower[k] = column.lower;
      upper[k] = column.upper;
      column.index = this.columns.push(column) - 1;
    });
    const matrix = { format: "csc" as const, numRows: this.sentRows, numCols, starts, indices, values };
    this.model.addCols({ cost, lower, upper, matrix });
  }

  private sendBasis(basis: Map<number, Column>): void {
    const colStatus = new Int32Array(this.columns.length);
    const rowStatus = new Int32Array(this.sentRows).fill(BASIC);
    for (const [row, column] of basis) {
      rowStatus[row] = 0;
      colStatus[column.index] = BASIC;
    }
    this.model.setBasis({ colStatus, rowStatus });
  }

  private receive(): void {
    const { colValue, rowDual } = this.model.getSolution();
    for (const column of this.columns) column.value = column.retired ? 0 : colValue[column.index];
    this.stillFeasible = true;
    this.status = this.model.getBasis().colStatus;
    this.duals = rowDual.map((dual) => dual * this.costUnit);
    this.objective = this.model.getObjectiveValue() * this.costUnit;
  }

  private guarded<T>(work: () => T): T {
    try {
      return work();
    } catch (cause) {
      discardHighsRuntime();
      throw this.failure(cause instanceof Error ? cause.message : String(cause), cause);
    }
  }

  private failure(detail: string, cause?: unknown): SolverError {
    const size = `${this.rowLower.length} rows and ${this.columns.length + this.added.length} columns`;
    const hint = "It may have run out of memory, or the case may mix very large and very small numbers.";
    return new SolverError(`HiGHS failed on an LP of ${size} (${detail}). ${hint}`, { cause });
  }
}
