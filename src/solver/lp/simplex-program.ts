import type { Highs } from "highs";
import type { Control } from "../control.ts";
import { LinearProgram } from "./linear-program.ts";
import { Mirror } from "./mirror.ts";
import type { Column } from "./parts.ts";
import { Sensitivity } from "./sensitivity.ts";
import { Simplex } from "./simplex.ts";

/** With no more new columns than this, the primal method re-solves in fewer pivots than the dual one. */
const FEW_COLUMNS = 60;
/** This many new rows take few pivots. */
const FEW_ROWS = 800;
/** HiGHS's own tolerance on an active row. */
const BROKEN_BY = 1e-7;
/**
 * A solution that one row stops often moves on to the same rule's next period, a round for each. So after this many
 * rounds a broken row brings its neighbours, twice as many each time.
 */
const EXACT_ROUNDS = 2;

/**
 * An LP that HiGHS solves from its last basis. Changes are gathered and sent in a few calls before each solve. Rows that
 * no solution has broken stay out of HiGHS, and so do the columns that meet only such rows.
 */
export class SimplexProgram extends LinearProgram {
  private readonly simplex: Simplex;
  private readonly mirror: Mirror;
  /** HiGHS's tolerances are absolute, so it sees costs in a unit that makes prices about 16 in any currency. */
  private readonly costUnit: number;
  private parked: Column[] = [];
  private isBasisDoubtful = false;

  constructor(highs: Highs, control: Control, typicalPrice: number) {
    super(control);
    this.costUnit = 2 ** Math.round(Math.log2(typicalPrice / 16));
    this.simplex = new Simplex(highs, control);
    this.mirror = new Mirror(
      this.simplex.model,
      this.rows,
      this.store,
      (column) => this.netCost(column) / this.costUnit,
    );
  }

  get nonzeros(): number {
    return this.mirror.nonzeros;
  }

  /** Says that the basis which was just edited may be all but singular. */
  doubtBasis(): void {
    this.isBasisDoubtful = true;
  }

  async solve(extend?: () => boolean, isNear = false): Promise<boolean> {
    const { simplex, mirror } = this;
    let round = 0;
    do {
      const unchanged = this.stillFeasible && !this.basisEdited && this.activated.length === 0;
      const fewColumns = unchanged && this.repriced.size === 0 && this.added.length <= FEW_COLUMNS;
      const change = fewColumns
        ? "FEW_COLUMNS"
        : (isNear || round > 0) && this.activated.length <= FEW_ROWS
          ? "FEW_ROWS"
          : "ANY";
      simplex.call(() => this.send());
      simplex.size = { rows: mirror.rows.length, columns: mirror.columns.length, nonzeros: mirror.nonzeros };
      if (this.isBasisDoubtful) simplex.mendBasis();
      this.isBasisDoubtful = false;
      // HiGHS has no solution for an LP in which all rows still wait and all columns are parked.
      const isEmpty = mirror.rows.length + mirror.columns.length === 0;
      if (!isEmpty && !(await simplex.solve(change))) return false;
      simplex.call(() => this.receive(isEmpty));
    } while (
      this.activateBeyond(BROKEN_BY, () => true, round++ < EXACT_ROUNDS ? 0 : 2 ** (round - EXACT_ROUNDS)) ||
      extend?.()
    );
    return true;
  }

  /** The one-sided derivatives of the last optimum. The LP cannot be solved again after this. */
  sensitivity(): Sensitivity {
    return new Sensitivity(this.simplex, this.mirror, this.rows, this.rowValues(), this.duals, (duals) =>
      this.allDuals(duals),
    );
  }

  dispose(): void {
    this.simplex.dispose();
  }

  protected allColumns(): Column[][] {
    return [this.mirror.columns, this.parked, this.added];
  }

  /** From those that HiGHS has for the active rows. */
  private allDuals(activeDuals: ArrayLike<number>): Float64Array {
    const duals = new Float64Array(this.givenPrices);
    for (let row = 0; row < duals.length; row++) {
      const { index } = this.rows[row];
      if (index >= 0) duals[row] += activeDuals[index] * this.costUnit;
    }
    return duals;
  }

  private send(): void {
    const { mirror, activated } = this;
    mirror.deleteRetired(this.basisEdited);
    mirror.update(this.changed, this.repriced);
    mirror.addRows(activated);
    mirror.sendRowBounds();
    const waiting = activated.length > 0 ? this.parked.splice(0).concat(this.added) : this.added;
    const joining: Column[] = [];
    for (const column of waiting) {
      // HiGHS calls a model with no columns empty, whatever its rows ask, so the first column always goes.
      const needed = mirror.columns.length + joining.length === 0;
      if (column.retired) continue;
      (needed || mirror.meetsActiveRow(column) ? joining : this.parked).push(column);
    }
    mirror.addColumns(joining);
    if (this.basisEdited) mirror.sendBasis();
    for (const column of this.changed) column.changed = false;
    this.repriced.clear();
    [this.added, this.activated, this.changed] = [[], [], []];
    this.stillFeasible = this.basisEdited = false;
  }

  private receive(isEmpty: boolean): void {
    const activeDuals = isEmpty ? [] : this.mirror.receive();
    this.stillFeasible = true;
    this.objective = isEmpty ? 0 : this.simplex.model.getObjectiveValue() * this.costUnit;
    for (const column of this.parked) {
      const cost = this.netCost(column);
      column.value = cost < 0 ? column.upper : column.lower;
      this.objective += cost * column.value;
    }
    this.duals = this.allDuals(activeDuals);
    this.addGivenWorth();
  }
}
