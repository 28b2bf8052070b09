import { forEachOfCombination } from "../formulation/amounts.ts";
import type { PlantQuantities } from "../formulation/items.ts";
import type { Program } from "../formulation/program.ts";
import type { Entries, EntrySum } from "../lp/entries.ts";
import { BASIC, type Column } from "../lp/parts.ts";
import { slopeBetween } from "../subproblems/hydro/chain.ts";
import type { Loading } from "../subproblems/hydro/powerhouse.ts";
import type { Glut, PlantCurves, Stand, Tangent } from "./plant-curves.ts";
import { boundsOfStretch, type Region } from "./region.ts";

/** A row keeps the head within the units' range only when it is within this share of an end. */
const NEAR_HEAD_LIMIT = 0.2;
/** An output this far past its zones, for a head this much too low, is far inside the tolerance. */
const HEAD_MARGIN_M = 1e-7;
/**
 * Guards lie this far outside the units' limits, so that they bind only where the tangent has run past a corner. It is
 * just over the LP's tolerance: at a low head, each MW of it is fifty times as many m³/s of mismatch.
 */
const HAIR = 3e-7;

type Part = "TURBINES" | "SPILL" | "WASTE";

/** A column, and what one unit of it changes. That is 1 m³/s of spill if it is the spill's. */
interface Move {
  part: Part;
  column: Column;
  turbinedM3s: number;
  mw: number;
}

/** A stand's exact loading, and what that has beyond the LP's view of it. */
export interface PlantError {
  loading: Loading;
  /** See `PlantCurves.load`. */
  missMw: number;
  extraM3s: number;
  extraMw: number;
}

/** An error this small is rounding. */
const LEAST_ERROR = 1e-10;

const NO_HEAD: Tangent["perMetre"] = { turbinedM3s: 0, mw: 0 };
const NO_ENTRIES: Entries = { rows: [], coefficients: [] };

function turbining({ combination, spillM3s, meanVolume, waste }: Stand, turbinedM3s: number): Stand {
  return { combination, turbinedM3s, spillM3s, meanVolume, waste };
}

/** One plant-period of the dispatch: columns that move it from where it stands, along the tangent of its curves. */
export class PlantColumns {
  /** What a unit more of mean volume does to the rows, through the head. */
  perVolume = NO_ENTRIES;
  glut: Glut = "NONE";
  /** As the last LP saw it. */
  mw = 0;
  private moves: Move[] = [];
  /** Where it stands, and its output, when no column has moved. */
  private origin?: Stand;
  private originMw = 0;
  private loaded?: ReturnType<PlantCurves["load"]> & { stand: Stand };
  private constant = NO_ENTRIES;
  private tangent?: Tangent;
  private metresPerVolume = 0;
  /** Rows that hold the sums of the units' limits, which the tangent keeps only near the stand. */
  private guards?: { mw: number; turbined: number };
  private headRow?: number;

  constructor(
    private readonly program: Program,
    readonly curves: PlantCurves,
    readonly quantities: PlantQuantities,
    readonly period: number,
    public stand: Stand,
  ) {}

  /** Which of its parts the last basis had. */
  basicParts(): Part[] {
    const parts: Part[] = [];
    for (const { part, column } of this.moves) if (column.status === BASIC) parts.push(part);
    return parts;
  }

  reshape(region: Region, basic: Part[]): void {
    const { program, stand, curves } = this;
    const { lp } = program;
    const running = stand.combination.members.length > 0;
    // The spillway of a stopped plant is the same wherever it stands.
    if (!running && this.origin?.combination === stand.combination && this.origin.spillM3s === stand.spillM3s)
      return void this.moves.forEach(({ column }) => lp.place(column, 0, basic.includes("SPILL")));
    const tangent = (this.tangent = running ? curves.tangent(stand, region, this.glut) : undefined);
    this.origin = this.stand = turbining(stand, tangent?.turbinedM3s ?? 0);
    this.originMw = this.mw = tangent?.mw ?? 0;
    basic = this.loosenOwnRows(basic);
    this.setOwnRows();
    for (const { column } of this.moves) lp.retire(column);
    this.moves = [];
    if (tangent) this.addTurbines(tangent, basic.includes("TURBINES"));
    this.addSpill(basic.includes("SPILL"));
    if (tangent && tangent.wasteMw > 1e-9) this.addWaste(tangent, region, basic.includes("WASTE"));

    const metres = (this.metresPerVolume = curves.model.forebay?.slopeAt(stand.meanVolume) ?? 0);
    this.perVolume =
      tangent && metres !== 0
        ? this.enterChange(
            metres * tangent.perMetre.turbinedM3s,
            0,
            metres * tangent.perMetre.mw,
            metres,
          ).take()
        : NO_ENTRIES;
    forEachOfCombination(this.quantities, this.period, stand.combination, (quantity, amount) =>
      program.add(quantity, amount),
    );
    const here = this.enter(this.stand.turbinedM3s, stand.spillM3s, this.mw);
    lp.addConstant(this.constant, -1);
    lp.addConstant((this.constant = here.add(this.perVolume, -stand.meanVolume).take()));
  }

  /** Moves the stand to the last solution. */
  read(meanVolume: number): void {
    const { origin = this.stand, perMetre, stand } = this;
    const riseM = (meanVolume - origin.meanVolume) * this.metresPerVolume;
    let turbinedM3s = origin.turbinedM3s + riseM * perMetre.turbinedM3s;
    let { spillM3s, waste } = origin;
    let mw = this.originMw + riseM * perMetre.mw;
    for (const move of this.moves) {
      const { value } = move.column;
      if (value === 0) continue;
      turbinedM3s += value * move.turbinedM3s;
      mw += value * move.mw;
      if (move.part === "SPILL") spillM3s += value;
      if (move.part === "WASTE") waste = Math.max(0, Math.min(1, waste + value / this.tangent!.wasteMw));
    }
    this.mw = mw;
    if (spillM3s < 1e-9) spillM3s = 0;
    this.stand = { combination: stand.combination, turbinedM3s, spillM3s, meanVolume, waste };
  }

  error(): PlantError {
    const { stand, curves } = this;
    if (!this.loaded || !curves.alike(this.loaded.stand, stand)) {
      const { loading, missMw } = curves.load(stand);
      this.loaded = { loading, missMw, stand };
    }
    const { loading, missMw } = this.loaded;
    const extraM3s = loading.flowsM3s.reduce((sum, flowM3s) => sum + flowM3s, -stand.turbinedM3s);
    return { loading, missMw, extraM3s, extraMw: loading.mw - this.mw };
  }

  /** Shifts the tangent so that it is exact at the stand. The columns stay, and with them the LP's factors. */
  correct(): void {
    const { extraM3s, extraMw } = this.error();
    if (Math.abs(extraM3s) + Math.abs(extraMw) < LEAST_ERROR) return;
    const { lp } = this.program;
    const shift = this.enterChange(extraM3s, 0, extraMw).take(Number.MIN_VALUE);
    lp.addConstant(shift);
    this.constant = lp.sum.add(this.constant, 1).add(shift, 1).take(Number.MIN_VALUE);
    this.origin = turbining(this.origin!, this.origin!.turbinedM3s + extraM3s);
    this.originMw += extraMw;
  }

  private get perMetre(): Tangent["perMetre"] {
    return this.tangent?.perMetre ?? NO_HEAD;
  }

  private addTurbines({ chain, turbinedM3s }: Tangent, basic: boolean): void {
    let middle = 1;
    while (middle < chain.length - 1 && chain[middle].outflowM3s < turbinedM3s) middle++;
    for (let i = 1; i < chain.length; i++) {
      const { lower, upper } = boundsOfStretch(chain[i - 1].outflowM3s, chain[i].outflowM3s, turbinedM3s);
      this.addMove("TURBINES", 1, slopeBetween(chain[i - 1], chain[i]), lower, upper, basic && i === middle);
    }
  }

  private addSpill(basic: boolean): void {
    const { tangent, stand, perMetre } = this;
    const { model } = this.curves;
    const mostM3s = Math.min(model.reservoir.maxSpillM3s ?? Infinity, 4 * model.widestM3s + 1);
    if (mostM3s <= 0) return;
    const metres = tangent?.headPerSpill ?? 0;
    const upper = Math.min(mostM3s - stand.spillM3s, tangent?.spillReachM3s[1] ?? Infinity);
    const lower = Math.min(upper, -Math.min(stand.spillM3s, tangent?.spillReachM3s[0] ?? Infinity));
    this.addMove("SPILL", metres * perMetre.turbinedM3s, metres * perMetre.mw, lower, upper, basic);
  }

  private addWaste({ wasteMw }: Tangent, { radiusMw }: Region, basic: boolean): void {
    const { waste } = this.stand;
    const lower = -Math.min(radiusMw, waste * wasteMw);
    this.addMove("WASTE", 0, -1, lower, Math.min(radiusMw, (1 - waste) * wasteMw), basic);
  }

  private addMove(
    part: Part,
    turbinedM3s: number,
    mw: number,
    lower: number,
    upper: number,
    basic: boolean,
  ): void {
    const { lp } = this.program;
    this.enterChange(turbinedM3s, part === "SPILL" ? 1 : 0, mw);
    const column = lp.addSum(0, lower, upper);
    lp.place(column, 0, basic);
    this.moves.push({ part, column, turbinedM3s, mw });
  }

  /** Adds flows and output to the column that is being built. */
  private enter(turbinedM3s: number, spillM3s: number, mw: number): EntrySum {
    const { program, quantities, period, guards } = this;
    program.add(quantities.mw + period, mw);
    program.add(quantities.turbined + period, turbinedM3s);
    const sum = program.add(quantities.outflow + period, turbinedM3s + spillM3s);
    return guards ? sum.addTo(guards.mw, mw).addTo(guards.turbined, turbinedM3s) : sum;
  }

  /** The same for a change, which also moves the head. Its row counts from the stand. */
  private enterChange(turbinedM3s: number, spillM3s: number, mw: number, levelM = 0): EntrySum {
    const { headRow, tangent } = this;
    const sum = this.enter(turbinedM3s, spillM3s, mw);
    if (headRow === undefined || !tangent) return sum;
    const headM = levelM + tangent.headPerTurbined * turbinedM3s + tangent.headPerSpill * spillM3s;
    return sum.addTo(headRow, this.mwPerMetre * headM);
  }

  private get mwPerMetre(): number {
    return 0.01 * this.stand.combination.maxFlowM3s;
  }

  /**
   * A row that held the old tangent may meet no basic column of the new one, and HiGHS mends a singular basis badly. So
   * each such row takes the place of a part. Returns the parts that stay basic.
   */
  private loosenOwnRows(basic: Part[]): Part[] {
    const rows = [this.guards?.mw, this.guards?.turbined, this.headRow];
    const loosened = rows.filter((row) => row !== undefined && this.program.lp.loosenRow(row));
    return basic.slice(loosened.length);
  }

  private setOwnRows(): void {
    const {
      program,
      tangent,
      curves,
      stand: { combination },
    } = this;
    const { lp } = program;
    const headMoves =
      curves.model.forebay !== undefined || this.stand.spillM3s > 0 || tangent?.perMetre.turbinedM3s !== 0;
    if ((tangent && headMoves) || this.guards) {
      const [leastMw, mostMw] = combination.zonesMw;
      this.guards ??= { mw: program.addRigidRow(0, 0), turbined: program.addRigidRow(0, 0) };
      lp.setRowBounds(this.guards.mw, leastMw - HAIR, mostMw + HAIR);
      lp.setRowBounds(this.guards.turbined, combination.minFlowM3s - HAIR, combination.maxFlowM3s + HAIR);
    }
    const [lowM, highM] = tangent ? curves.headRangeM(combination) : [0, 0];
    const headM = tangent?.headM ?? 0;
    const [belowM, aboveM] = [headM - lowM - HEAD_MARGIN_M, highM - headM - HEAD_MARGIN_M];
    if (tangent && Math.min(belowM, aboveM) < NEAR_HEAD_LIMIT * Math.abs(headM))
      this.headRow ??= program.addRigidRow(0, 0);
    if (this.headRow === undefined) return;
    const farM = 10 * (Math.abs(headM) + lowM + 1);
    lp.setRowBounds(
      this.headRow,
      -this.mwPerMetre * Math.min(farM, belowM),
      this.mwPerMetre * Math.min(farM, aboveM),
    );
  }
}
