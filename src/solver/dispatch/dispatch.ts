import type { Workbench } from "../dual/workbench.ts";
import type { Solution } from "../formulation/program.ts";
import type { Choice } from "../subproblems/hydro/projection.ts";
import { type Decisions, decisionsOf } from "./decisions.ts";
import { DispatchProgram } from "./dispatch-program.ts";
import { type Mismatch, mismatchOf } from "./mismatch.ts";
import { readPrices, type StatedPrices } from "./prices.ts";
import { narrowRegion, type Region, wideRegion } from "./region.ts";

/** The first samples lie this share of a range apart, and each further round takes them this much closer. */
const [FIRST_CLOSENESS, CLOSER] = [0.06, 4];
const MAX_REFINEMENTS = 5;
/** Rows left unmet may be the tangents' fault, so they are made again while each round mends this share of the lack. */
const [MAX_REPEATS, LEAST_MENDED] = [5, 0.3];
/** Far inside the verifier's tolerance. The second will do once shifting has come down to the LP's own precision. */
const [CLOSED, CLOSED_AT_BEST] = [2e-5, 1e-4];
/** Penalties on what mismatch is left may cost this share of the operating cost. */
const CLOSED_PENALTY = 1e-7;
const MAX_CLOSING_ROUNDS = 24;
/** A narrow round may move each plant this many times the mismatch, and the radius changes by these from round to round. */
const [ROOM_TO_CLOSE, NARROWING, WIDENING] = [2, 3, 8];

/** Shifting the tangents is far cheaper than making them anew, and goes on while each shift leaves at most this share. */
const SLOW_SHIFTING = 0.5;
/** A round that leaves this share of the mismatch is slow, and the plants to blame get this much of their room. */
const [SLOW_CLOSING, CAUTION] = [0.02, 0.01];

/**
 * The dispatch stage. With every unit's state and every plant's combination fixed, it solves successive LPs on
 * tangents and samples of the exact curves: wide ones to find the optimum, then shifted or narrow ones to remove the
 * mismatch.
 */
export class Dispatch {
  private readonly program: DispatchProgram;
  private closed = new Set<number>();

  constructor(
    private readonly bench: Workbench,
    states: Uint8Array[],
    private readonly start: Solution,
    private readonly closedByBranching: ReadonlySet<number>,
    /** About the operating cost. */
    private readonly costScale: number,
  ) {
    this.program = new DispatchProgram(bench, states, start);
  }

  /** Where the plants stand. */
  choices(): Choice[] {
    return this.program.choices();
  }

  solution(): Solution {
    return this.program.solution();
  }

  /** Roughly optimises these choices of units. Returns the cost without hydro starts, or Infinity if some row is unmet. */
  async settle(choices: readonly Choice[]): Promise<number> {
    const { program } = this;
    program.choose(choices);
    // The way a storage went under other units must not bind these.
    program.close((this.closed = new Set(this.closedByBranching)));
    let lack = Infinity;
    for (let round = 0; ; round++) {
      await this.solve(wideRegion(FIRST_CLOSENESS, 1), false);
      const before = lack;
      lack = program.slacks.artificialCost();
      const mayMend =
        program.cost === Infinity && program.plants.length > 0 && lack < (1 - LEAST_MENDED) * before;
      if (!(this.allowWaste() || mayMend) || round === MAX_REPEATS) return program.cost;
    }
  }

  /** Samples ever closer, until a round changes the cost by less than this share of the operating cost. */
  async refine(tolerance: number): Promise<number> {
    const { program } = this;
    let cost = program.cost;
    if (program.plants.length === 0 && !program.units.some(({ isCurved }) => isCurved)) return cost;
    for (let round = 1; round <= MAX_REFINEMENTS; round++) {
      const before = cost;
      await this.solve(wideRegion(FIRST_CLOSENESS / CLOSER ** round, 1 / 2 ** round), true);
      cost = program.cost;
      if (Math.abs(cost - before) <= tolerance * this.costScale) break;
    }
    return cost;
  }

  /** Decisions on the exact curves, with no prices yet. They still have to be verified. */
  async close(onRound?: (maxMismatch: number) => void): Promise<Decisions | undefined> {
    const { program } = this;
    let fallback: Decisions | undefined;
    let [radiusMw, before] = [Infinity, Infinity];
    let mismatch = await this.shift(onRound);
    if (this.isClosed(mismatch, CLOSED_AT_BEST) && program.overlaps().length === 0)
      return decisionsOf(program, mismatch.loadings);
    for (let round = 0; round < MAX_CLOSING_ROUNDS; round++) {
      const { loadings, errors, largest, lack } = mismatch;
      if (largest + lack <= CLOSED && program.overlaps().length === 0) {
        const done = fallback !== undefined || this.isClosed(mismatch);
        fallback = decisionsOf(program, loadings);
        if (done) break;
      }
      if (lack > CLOSED) {
        radiusMw = WIDENING * Math.max(lack, Math.min(radiusMw, largest));
        for (const curves of new Set(program.plants.map((plant) => plant.curves)))
          curves.caution = Math.min(1, curves.caution / Math.sqrt(CAUTION));
      } else {
        radiusMw = Math.min(radiusMw / NARROWING, ROOM_TO_CLOSE * Math.max(largest, CLOSED));
        if (largest > SLOW_CLOSING * before) this.holdHeads(errors, largest);
      }
      before = largest;
      await this.solve(narrowRegion(radiusMw), true);
      mismatch = this.measure(onRound);
    }
    return fallback;
  }

  /** Those of the closed dispatch. Nothing else can be asked of it afterwards. */
  prices(): Promise<StatedPrices> {
    return readPrices(this.program, this.bench.control);
  }

  dispose(): void {
    this.program.lp.dispose();
  }

  /** Shifts the tangents onto the exact curves, for as long as that closes fast. */
  private async shift(onRound?: (maxMismatch: number) => void): Promise<Mismatch> {
    for (let before = Infinity; ;) {
      const mismatch = this.measure(onRound);
      const { largest, lack } = mismatch;
      if (this.isClosed(mismatch) || lack > CLOSED || !(largest < SLOW_SHIFTING * before)) return mismatch;
      before = largest;
      await this.program.solveCorrected();
    }
  }

  private measure(onRound?: (maxMismatch: number) => void): Mismatch {
    const mismatch = this.bench.control.timed("HYDRO_UNITS", () => mismatchOf(this.program));
    onRound?.(mismatch.largest + mismatch.lack);
    return mismatch;
  }

  private isClosed({ largest, lack, penalty }: Mismatch, within = CLOSED): boolean {
    return largest + lack <= within && penalty <= CLOSED_PENALTY * this.costScale;
  }

  /** A plant on a corner of its limits has no one tangent, so its error falls only as its head is held still. */
  private holdHeads(errors: number[], largest: number): void {
    const erring = this.program.plants.filter((_, slot) => errors[slot] > SLOW_CLOSING * largest);
    for (const curves of new Set(erring.map((plant) => plant.curves))) curves.caution *= CAUTION;
  }

  /** Where a storage would charge and discharge at once, it goes the way of the start, or else the way that it goes more. */
  private async solve(region: Region, settled: boolean): Promise<void> {
    const { program, closed } = this;
    for (;;) {
      await program.solveIn(region, settled);
      const overlaps = program.overlaps();
      if (overlaps.length === 0) return;
      const { values } = this.start;
      for (const [larger, smaller] of overlaps)
        closed.add(values[smaller] > values[larger] + 1e-7 ? larger : smaller);
      program.close(closed);
    }
  }

  /** Lets plants share their flow badly where they pay to be rid of output. True if it found a new one. */
  private allowWaste(): boolean {
    const { program, bench } = this;
    const paid = program.formulation.quantityPrices(program.prices());
    const found = program.plants.filter(
      ({ glut, curves, stand, quantities, period }) =>
        glut !== "WASTE" &&
        curves.model.spillIsLimited &&
        stand.combination.unitsByGroup.reduce((sum, units) => sum + units, 0) > 1 &&
        paid[quantities.mw + period] < -0.1 * bench.priceScale,
    );
    for (const plant of found) plant.glut = "WASTE";
    return found.length > 0;
  }
}
