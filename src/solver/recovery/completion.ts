import type { CostBreakdown } from "../../model/schedule.ts";
import { scheduleCost, verifySchedule } from "../../model/verifier/index.ts";
import { type Decisions, withPrices } from "../dispatch/decisions.ts";
import { Dispatch } from "../dispatch/dispatch.ts";
import type { Relaxation } from "../dual/relaxation.ts";
import type { Solution } from "../formulation/program.ts";
import type { Choice } from "../subproblems/hydro/projection.ts";
import { roundPlants } from "./rounding/round-plants.ts";
import { switchingCost } from "./rounding/switching.ts";

/** A verified schedule, and the unit choices behind it. It can be sent between threads. */
export interface Candidate {
  decisions: Decisions;
  cost: CostBreakdown;
  operatingCost: number;
  /** Its cost with tokens for its hydro starts, less the initial future cost. Schedules are compared by this. */
  score: number;
  /** How far its first, rough dispatch overstated its score. */
  refiningGain: number;
  /** By thermal unit. */
  states: Uint8Array[];
  /** By slot. */
  combinations: number[];
}

export interface CompletionTask {
  states: Uint8Array[];
  reference: Solution;
  /** The plants' units, if they are not to be rounded from the reference. */
  choices?: Choice[];
  /** Whether the reference is a full master's, whose prices count the hydro starts. */
  isFull?: boolean;
  /** The score to beat. */
  cutoff: number;
  /** That of the best schedule. */
  refiningGain: number;
  /** A dearer schedule is of no use, however calm. */
  mostCost?: number;
  /** Once the cost is at most this, no more roundings are tried. */
  goal: number;
  /** How many more may be tried otherwise. */
  retries: number;
  token: number;
  /** The share of the operating cost that calm may cost. */
  calmShare: number;
  /** As a share of the operating cost: a smaller gain is not worth another LP. */
  tolerance: number;
  onRound?: (maxMismatch: number) => void;
}

/** See `RoundingSettings`. The first lost least on national cases; the others are tried in turn after it. */
const STIFFNESSES = [4, 1.5, 30, 0.5, 300];
/** In typical prices. Where power is free in every period so is calm, and the first rounding asks for much of it. */
const TOKEN_AT_FREE_POWER = 2;
/** Refining the dispatch may gain this share of the operating cost, or twice what it gained for the best schedule. */
const REFINING_GAIN = 5e-5;

/** Makes a verified schedule from whole thermal states and a solution in which the plants may still be mixed. */
class Completion {
  private readonly dispatch: Dispatch;
  private readonly costScale: number;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly task: CompletionTask,
  ) {
    this.costScale = relaxation.master.operatingCost();
    this.dispatch = new Dispatch(
      relaxation.bench,
      task.states,
      task.reference,
      relaxation.restrictions.closed,
      this.costScale,
    );
  }

  async run(): Promise<Candidate | undefined> {
    const { dispatch, task } = this;
    try {
      const score = await this.chooseUnits();
      if (
        score === Infinity ||
        score > task.cutoff + Math.max(REFINING_GAIN * this.costScale, 2 * task.refiningGain)
      )
        return undefined;
      // Refining gains less than a coarse tolerance would notice.
      const cost =
        task.tolerance > REFINING_GAIN && score <= task.goal
          ? Infinity
          : await dispatch.refine(task.tolerance);
      if (cost < Infinity && cost + this.switching(task.token) >= task.cutoff) return undefined;
      const decisions = await dispatch.close(task.onRound);
      return decisions && (await this.verified(decisions, score));
    } finally {
      dispatch.dispose();
    }
  }

  /** Rounds and dispatches in turn, and leaves the dispatch at the best. */
  private async chooseUnits(): Promise<number> {
    const { dispatch, task } = this;
    const settle = async (choices: Choice[]): Promise<number> =>
      (await dispatch.settle(choices)) + this.switching(task.token);
    const first = task.choices ?? (await this.round(task.reference, STIFFNESSES[0], this.firstToken()));
    let score = await settle(first);
    if (this.relaxation.slots.length === 0) return score;
    let best = { score, choices: dispatch.choices(), solution: dispatch.solution() };
    let retries = task.retries;
    for (let turn = 0; best.score === Infinity ? turn < STIFFNESSES.length : retries-- > 0; turn++) {
      if (
        best.score < Infinity &&
        best.score - this.switching(task.token, best.choices) + this.switching(0, best.choices) <= task.goal
      )
        break;
      const choices = await this.roundAgain(turn, best);
      if (choices.every(({ combination }, slot) => combination === best.choices[slot].combination)) continue;
      score = await settle(choices);
      if (score < best.score || best.score === Infinity)
        best = { score, choices: dispatch.choices(), solution: dispatch.solution() };
    }
    return score > best.score ? settle(best.choices) : score;
  }

  /**
   * A dispatch's prices are those of its own units, and mislead where starts are dear. So its flows are rounded at a full
   * master's prices; a light master's are little better, and its reference is tried in turn.
   */
  private roundAgain(turn: number, best: { score: number; solution: Solution }): Promise<Choice[]> {
    const { reference, token, isFull } = this.task;
    const stiffness = (skip = 0): number => STIFFNESSES[(turn + skip) % STIFFNESSES.length];
    if (isFull) return this.round({ ...best.solution, prices: reference.prices }, stiffness(), token);
    return best.score < Infinity && turn % 2 === 0
      ? this.round(reference, stiffness(1), token)
      : this.round(best.solution, stiffness(), token);
  }

  private firstToken(): number {
    const { formulation, priceScale } = this.relaxation.bench;
    const { reference, token } = this.task;
    const isFree = (row: number): boolean => Math.abs(reference.prices[row]) < 1e-6 * priceScale;
    return [...formulation.setsOf("BALANCE"), ...formulation.setsOf("FEED")].every(({ rows }) =>
      rows.every(isFree),
    )
      ? Math.max(token, TOKEN_AT_FREE_POWER * priceScale)
      : token;
  }

  private round(reference: Solution, stiffness: number, token: number): Promise<Choice[]> {
    const allowance = this.task.calmShare * this.costScale;
    return roundPlants(this.relaxation, reference, { stiffness, token, allowance });
  }

  private switching(token: number, choices = this.dispatch.choices()): number {
    return switchingCost(
      this.relaxation.bench.formulation.system,
      choices.map(({ combination }) => combination),
      token,
    );
  }

  private async verified(unpriced: Decisions, roughScore: number): Promise<Candidate | undefined> {
    const { dispatch, task } = this;
    const { system, initialFutureCost } = this.relaxation.bench.formulation;
    const { source } = system;
    const figures = scheduleCost(source, unpriced);
    const { cost, operatingCost } = figures;
    const score = cost.total - initialFutureCost + this.switching(task.token) - this.switching(0);
    if (score >= task.cutoff || cost.total - initialFutureCost > (task.mostCost ?? Infinity))
      return undefined;
    const combinations = dispatch.choices().map(({ combination }) => combination.index);
    const decisions = withPrices(system, unpriced, await dispatch.prices(), figures);
    const { feasible } = verifySchedule(source, { ...decisions, cost, lowerBound: cost.total, gap: 0 });
    return feasible
      ? {
          decisions,
          cost,
          operatingCost,
          score,
          refiningGain: roughScore - score,
          states: task.states,
          combinations,
        }
      : undefined;
  }
}

/** Undefined if it finds no schedule that beats the cutoff. */
export function complete(relaxation: Relaxation, task: CompletionTask): Promise<Candidate | undefined> {
  return new Completion(relaxation, task).run();
}
