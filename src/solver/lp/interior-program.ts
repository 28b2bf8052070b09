import type { Control } from "../control.ts";
import { HeldPart } from "./interior/held-part.ts";
import { followCentralPath } from "./interior/index.ts";
import { LinearProgram } from "./linear-program.ts";
import type { Column } from "./parts.ts";

/** A rough solution may miss a lazy row by this much. One that it misses by more brings so many neighbours with it. */
const [BROKEN_BY, NEIGHBOURS] = [0.01, 4];

/** The LP is too dense for the method, or the method did not converge, as it does not where there is no solution. */
export class InteriorFailure extends Error {}

/**
 * An LP that an interior-point method solves roughly. Its solution is not a vertex and need not meet the rows exactly,
 * which is enough for prices and for a rounding.
 */
export class InteriorProgram extends LinearProgram {
  nonzeros = 0;
  /** How far the cost of the next solution may be from the bound that its duals give. */
  allowance = 0;
  private part?: HeldPart;

  /** `duals` are a guess for the first rows, and `costScale` about the part of the cost that decisions can change. */
  constructor(
    control: Control,
    duals: Float64Array,
    private readonly typicalPrice: number,
    private readonly costScale: number,
  ) {
    super(control);
    this.duals = duals;
  }

  /** Each solve is dear, so the rows that this solution breaks, and what `extend` adds, wait for the next one. */
  async solve(extend?: () => boolean): Promise<boolean> {
    const { rows, control, store, allowance, typicalPrice, costScale } = this;
    const columns = (this.added = this.added.filter(({ retired }) => !retired));
    const duals = this.dualsOfAllRows();
    const part = control.timed("MASTER", () => new HeldPart(rows, columns, store, duals));
    const snapped = await followCentralPath(part, { allowance, typicalPrice, costScale }, control);
    if (!snapped) throw new InteriorFailure();
    part.writeDuals(duals);
    [this.part, this.duals, this.nonzeros] = [part, duals, part.form.matrix.index.length];
    // Only the values before snapping meet the rows, so the cost is theirs.
    part.writeValues();
    this.objective = columns.reduce((sum, column) => sum + this.netCost(column) * column.value, 0);
    this.addGivenWorth();
    part.x.set(snapped);
    part.writeValues();
    this.activateBeyond(BROKEN_BY, () => true, NEIGHBOURS);
    extend?.();
    this.duals = this.dualsOfAllRows();
    return true;
  }

  /** Takes away the small duals of the rows that do not bind. The rest no longer balance, so they give a poor bound. */
  clearSlackDuals(): void {
    for (const row of this.part!.slackRows()) this.duals[row] = 0;
  }

  /** It has nothing outside the heap. */
  dispose(): void {}

  protected allColumns(): Column[][] {
    return [this.added];
  }

  private dualsOfAllRows(): Float64Array {
    const { duals, givenPrices } = this;
    return Float64Array.from(this.rows, ({ mode }, row) =>
      mode === "ACTIVE" && row < duals.length ? duals[row] : givenPrices[row],
    );
  }
}
