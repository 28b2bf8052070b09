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

/** A change in what a plant does. */
interface Change {
  turbinedM3s: number;
  spillM3s: number;
  mw: number;
  levelM: number;
}

type Part = "TURBINES" | "SPILL" | "WASTE";

interface Move {
  part: Part;
  column: Column;
  /** For one unit of the column. */
  change: Change;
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

const NO_CHANGE: Change = { turbinedM3s: 0, spillM3s: 0, mw: 0, levelM: 0 };
const NO_ENTRIES: Entries = { rows: [], coefficients: [] };

/** One plant-period of the dispatch: columns that move it from where it stands, along the tangent of its curves. */
export class PlantColumns {
  /** What a unit more of mean volume does to the rows, through the head. */
  perVolume = NO_ENTRIES;
  glut: Glut = "NONE";
  /** As the last LP saw it. */
  mw = 0;
  private moves: Move[] = [];
  /** Where it stands, and its output, when no column has moved. */
  private origin!: Stand;
  private originMw = 0;
  private loaded?: ReturnType<PlantCurves["load"]> & { stand: Stand };
  private constant = NO_ENTRIES;
  private tangent?: Tangent;
  private ofVolume = NO_CHANGE;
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
  basicParts(): Set<Part> {
    return new Set(this.moves.flatMap(({ part, column }) => (column.status === BASIC ? part : [])));
  }

  reshape(region: Region, basic: Set<Part>): void {
    const { program, stand, curves } = this;
    const { lp } = program;
    const running = stand.combination.members.length > 0;
    const tangent = (this.tangent = running ? curves.tangent(stand, region, this.glut) : undefined);
    this.origin = this.stand = { ...stand, turbinedM3s: tangent?.turbinedM3s ?? 0 };
    this.originMw = this.mw = tangent?.mw ?? 0;
    this.setOwnRows();
    for (const { column } of this.moves) lp.retire(column);
    this.moves = [];
    if (tangent) this.addTurbines(tangent, basic.has("TURBINES"));
    this.addSpill(basic.has("SPILL"));
    if (tangent && tangent.wasteMw > 1e-9) this.addWaste(tangent, region, basic.has("WASTE"));

    const metresPerVolume = curves.model.forebay?.slopeAt(stand.meanVolume) ?? 0;
    this.ofVolume = { ...this.ofHead(metresPerVolume), levelM: metresPerVolume };
    this.perVolume = tangent && metresPerVolume !== 0 ? this.enter(this.ofVolume).take() : NO_ENTRIES;
    forEachOfCombination(this.quantities, this.period, stand.combination, (quantity, amount) =>
      program.add(quantity, amount),
    );
    const here = { turbinedM3s: this.stand.turbinedM3s, spillM3s: stand.spillM3s, mw: this.mw, levelM: 0 };
    lp.addConstant(this.constant, -1);
    lp.addConstant((this.constant = this.enter(here, false).add(this.perVolume, -stand.meanVolume).take()));
  }

  /** Moves the stand to the last solution. */
  read(meanVolume: number): void {
    const { origin, ofVolume, stand } = this;
    const rise = meanVolume - origin.meanVolume;
    let turbinedM3s = origin.turbinedM3s + rise * ofVolume.turbinedM3s;
    let { spillM3s, waste } = origin;
    let mw = this.originMw + rise * ofVolume.mw;
    for (const { part, column, change } of this.moves) {
      const { value } = column;
      if (value === 0) continue;
      turbinedM3s += value * change.turbinedM3s;
      spillM3s += value * change.spillM3s;
      mw += value * change.mw;
      if (part === "WASTE") waste = Math.max(0, Math.min(1, waste + value / this.tangent!.wasteMw));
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
    const shift = this.enter({ ...NO_CHANGE, turbinedM3s: extraM3s, mw: extraMw }).take(Number.MIN_VALUE);
    lp.addConstant(shift);
    this.constant = lp.sum.add(this.constant, 1).add(shift, 1).take(Number.MIN_VALUE);
    this.origin = { ...this.origin, turbinedM3s: this.origin.turbinedM3s + extraM3s };
    this.originMw += extraMw;
  }

  private ofHead(metres: number): Change {
    const { turbinedM3s = 0, mw = 0 } = this.tangent?.perMetre ?? {};
    return { turbinedM3s: metres * turbinedM3s, spillM3s: 0, mw: metres * mw, levelM: 0 };
  }

  private addTurbines({ chain, turbinedM3s }: Tangent, basic: boolean): void {
    const middle = Math.max(
      1,
      chain.findIndex(({ outflowM3s }) => outflowM3s >= turbinedM3s),
    );
    for (let i = 1; i < chain.length; i++) {
      const change = { ...NO_CHANGE, turbinedM3s: 1, mw: slopeBetween(chain[i - 1], chain[i]) };
      this.addMove(
        "TURBINES",
        change,
        boundsOfStretch(chain[i - 1].outflowM3s, chain[i].outflowM3s, turbinedM3s),
        basic && i === middle,
      );
    }
  }

  private addSpill(basic: boolean): void {
    const {
      tangent,
      stand,
      curves: { model },
    } = this;
    const mostM3s = Math.min(model.reservoir.maxSpillM3s ?? Infinity, 4 * model.widestM3s + 1);
    const metres = tangent?.headPerSpill ?? 0;
    const [fallM3s, riseM3s] = tangent?.spillReachM3s ?? [Infinity, Infinity];
    const bounds = {
      lower: -Math.min(stand.spillM3s, fallM3s),
      upper: Math.min(mostM3s - stand.spillM3s, riseM3s),
    };
    if (mostM3s > 0)
      this.addMove(
        "SPILL",
        { ...this.ofHead(metres), spillM3s: 1 },
        { ...bounds, lower: Math.min(bounds.lower, bounds.upper) },
        basic,
      );
  }

  private addWaste({ wasteMw }: Tangent, { radiusMw }: Region, basic: boolean): void {
    const { waste } = this.stand;
    const bounds = {
      lower: -Math.min(radiusMw, waste * wasteMw),
      upper: Math.min(radiusMw, (1 - waste) * wasteMw),
    };
    this.addMove("WASTE", { ...NO_CHANGE, mw: -1 }, bounds, basic);
  }

  private addMove(
    part: Part,
    change: Change,
    { lower, upper }: { lower: number; upper: number },
    basic: boolean,
  ): void {
    const { lp } = this.program;
    const { rows, coefficients } = this.enter(change).take();
    const column = lp.addColumn({ cost: 0, lower, upper, rows, coefficients });
    lp.place(column, 0, basic);
    this.moves.push({ part, column, change });
  }

  /** Adds a change to the column that is being built. The head's row counts from the stand, so that is no change to it. */
  private enter({ turbinedM3s, spillM3s, mw, levelM }: Change, isChange = true): EntrySum {
    const { program, quantities, period, guards, headRow, tangent } = this;
    program.add(quantities.mw + period, mw);
    program.add(quantities.turbined + period, turbinedM3s);
    const sum = program.add(quantities.outflow + period, turbinedM3s + spillM3s);
    if (guards) sum.addTo(guards.mw, mw).addTo(guards.turbined, turbinedM3s);
    if (headRow !== undefined && tangent && isChange)
      sum.addTo(
        headRow,
        this.mwPerMetre * (levelM + tangent.headPerTurbined * turbinedM3s + tangent.headPerSpill * spillM3s),
      );
    return sum;
  }

  private get mwPerMetre(): number {
    return 0.01 * this.stand.combination.maxFlowM3s;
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
      // They lie a hair outside the limits, so that they bind only where the tangent has run past a corner.
      const [leastMw, mostMw] = combination.zonesMw;
      this.guards ??= { mw: program.addRigidRow(0, 0), turbined: program.addRigidRow(0, 0) };
      lp.setRowBounds(this.guards.mw, leastMw - 2e-6, mostMw + 2e-6);
      lp.setRowBounds(this.guards.turbined, combination.minFlowM3s - 2e-6, combination.maxFlowM3s + 2e-6);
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
