import type { Control } from "../control.ts";
import { type RowSet, statedPrice } from "../formulation/rows.ts";
import type { Sensitivity } from "../lp/sensitivity.ts";
import type { DispatchProgram } from "./dispatch-program.ts";
import { completeGrid, readGridPrices, type StatedGridPrices } from "./grid-prices.ts";
import { pricingRegion } from "./region.ts";

/** From this many item-periods on, the curves are sampled more sparsely for the prices. */
const LARGE_CASE = 2000;
/**
 * Counted work that water values and limits' prices may each take to be made one-sided. The rest keep the dual of the LP
 * in which all of them move at once. Marginal costs have no such limit.
 */
const WORK_FOR_LESSER_PRICES = 0.15;
/** What asking the basis about one row costs, for each row of the LP. */
const WORK_OF_A_CHECK = 1e-8;

/** By item and period, in the units of the schedule. */
export interface StatedPrices {
  marginalCosts: number[][];
  waterValues: number[][];
  limits: number[][];
  grid?: StatedGridPrices;
}

class PriceReader {
  private untilWork = Infinity;

  constructor(
    private readonly program: DispatchProgram,
    private readonly sensitivity: Sensitivity,
    private readonly control: Control,
  ) {}

  /** The cost of more load. Where no more can be served, it is what less would save. */
  async marginalCosts(): Promise<number[][]> {
    const { source } = this.program.formulation.system;
    const sets = this.program.formulation.setsOf("BALANCE");
    const costs = await this.ofEqualities(sets, 1);
    // More load also lets more be shed.
    return costs.map((series, index) =>
      series.map((cost, t) =>
        Math.min(cost, this.mayShed(index, t) ? source.subsystems[index].deficitCost! : Infinity),
      ),
    );
  }

  /** What more water saves. Where there is no room for it, it is what less would cost. */
  waterValues(): Promise<number[][]> {
    const { formulation, commonRows } = this.program;
    const sets = formulation.setsOf("WATER");
    // To check only the first few reservoirs would be of little use.
    const work = WORK_OF_A_CHECK * commonRows * sets.length * formulation.system.periods;
    this.untilWork = this.control.work + (work < WORK_FOR_LESSER_PRICES ? WORK_FOR_LESSER_PRICES : 0);
    return this.ofEqualities(sets, -1);
  }

  /** What easing each limit saves. */
  async limits(): Promise<number[][]> {
    const { formulation } = this.program;
    const { source, hours } = formulation.system;
    this.untilWork = this.control.work + 2 * WORK_FOR_LESSER_PRICES;
    const prices = (source.limits ?? []).map(() => hours.map(() => 0));
    const known = new Map<number, number>();
    for (const { item, rows } of formulation.setsOf("LIMIT")) {
      for (const [t, row] of rows.entries()) {
        if (row === undefined) continue;
        if (!known.has(row)) known.set(row, await this.savingOf(row));
        prices[item][t] = statedPrice(formulation.rows[row], known.get(row)!);
      }
    }
    return prices;
  }

  private mayShed(subsystem: number, t: number): boolean {
    const { system, rows } = this.program.formulation;
    const row = this.program.formulation.setsOf("BALANCE")[subsystem].rows[t];
    return system.source.subsystems[subsystem].deficitCost !== undefined && rows[row].lower >= 0;
  }

  private async savingOf(row: number): Promise<number> {
    const side = Math.sign(this.sensitivity.anyDual(row));
    if (side === 0) return 0;
    const dual = this.hasTime()
      ? await this.sensitivity.dualFor(row, side > 0 ? -1 : 0, side > 0 ? 0 : 1)
      : undefined;
    return Math.max(0, side * (dual ?? this.sensitivity.anyDual(row)));
  }

  private async ofEqualities(sets: readonly RowSet[], direction: number): Promise<number[][]> {
    const { sensitivity, program } = this;
    await sensitivity.lean(
      sets.flatMap(({ rows }) => rows),
      direction,
    );
    const together = sets.map(({ rows }) => rows.map((row) => sensitivity.anyDual(row)));
    for (const [index, { rows, kind }] of sets.entries()) {
      for (const [t, row] of rows.entries()) {
        let dual = this.hasTime() ? await sensitivity.dualFor(row, direction, direction) : together[index][t];
        if (dual === undefined && kind === "BALANCE" && this.mayShed(index, t)) dual = Infinity;
        dual ??= (await sensitivity.dualFor(row, -direction, -direction)) ?? 0;
        together[index][t] = statedPrice(program.formulation.rows[row], dual);
      }
    }
    return together;
  }

  private hasTime(): boolean {
    if (this.control.work >= this.untilWork) return false;
    this.control.spend(WORK_OF_A_CHECK * this.program.commonRows);
    return true;
  }
}

/** The prices of a closed dispatch, from one more LP around it that has no tokens and no artificial slack. */
export async function readPrices(program: DispatchProgram, control: Control): Promise<StatedPrices> {
  const { lp, formulation, plants, units } = program;
  program.switchTokensOff();
  await program.solveIn(
    pricingRegion(plants.length + units.length * formulation.system.periods > LARGE_CASE),
    true,
  );
  if (program.grid) completeGrid(program.grid, formulation.system.grid!);
  program.slacks.closeArtificial();
  // A row that is only just met has no dual yet, but may stop a move.
  lp.activateReached((row) => formulation.rows[row]?.set.kind !== "CALM");
  await lp.solve();
  const sensitivity = lp.sensitivity();
  const reader = new PriceReader(program, sensitivity, control);
  const grid = program.grid && (await readGridPrices(program, sensitivity, control));
  return {
    grid,
    marginalCosts: grid?.marginalCosts ?? (await reader.marginalCosts()),
    waterValues: await reader.waterValues(),
    limits: await reader.limits(),
  };
}
