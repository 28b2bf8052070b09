import type { Certificate } from "../dual/certificate.ts";
import { costliestOmissions } from "../dual/detail.ts";
import { FullMaster } from "../dual/full-master.ts";
import { NO_RESTRICTIONS, type Relaxation } from "../dual/relaxation.ts";
import type { DualStage } from "../dual/stage.ts";
import type { Prices } from "../formulation/rows.ts";
import { InteriorFailure } from "../lp/interior-program.ts";
import type { Progress } from "../progress.ts";
import type { Lane } from "./lane.ts";

/** Head rows triple a plant's columns, so they are held only if their absence is this share of the gap. */
const LEAST_HEAD_LOSS = 0.001;
/** The bound gets another step, up to so many in a row, while its master promises this share of the gap. */
const [MOST_STEPS, LEAST_PROMISE] = [5, 0.25];
/** Rounding the first dispatch again gains about a twentieth of the gap. A further try seldom gained anything. */
const RETRIES = 1;
/** It ends when so many rounds together close less than this share of the gap. One rounding can be unlucky. */
const [PATIENCE, LEAST_GAIN] = [2, 0.02];

/**
 * Closes the gap of a large case with two full masters, in turn. One holds head rows, for the bound. Its plants gain by
 * mixing levels, which none can do; so the schedules are rounded from the other, which sees each at one level.
 */
class Deepening {
  /** Roundings so far. */
  rounds = 0;
  private readonly bounding: FullMaster;
  private guiding?: FullMaster;

  constructor(
    private readonly lane: Lane,
    private readonly dual: DualStage,
    private readonly progress: Progress,
  ) {
    const { relaxation, distance } = lane;
    const costly = costliestOmissions(relaxation, { kind: "HEAD", leastLoss: LEAST_HEAD_LOSS * distance });
    const held = relaxation.bench.formulation
      .setsOf("HEAD")
      .filter(({ rows }) => relaxation.master.lp.rows[rows[0]].mode === "ACTIVE");
    const heads = [...held, ...costly.map(({ set }) => set)].map(({ item }) => item);
    this.bounding = this.open(relaxation, relaxation.master.prices(), new Set(heads));
  }

  async run(): Promise<void> {
    const { lane } = this;
    const distances: number[] = [];
    while (!lane.gapReached && lane.distance < (1 - LEAST_GAIN) * (distances.at(-PATIENCE) ?? Infinity)) {
      distances.push(lane.distance);
      await this.progress.during("DUAL", () => this.raiseBound().then(() => "CONVERGED"));
      if (!lane.gapReached) await this.round();
    }
  }

  private async raiseBound(): Promise<void> {
    const { lane, dual, progress, bounding, rounds } = this;
    if (rounds > 0) bounding.holdHeads(LEAST_HEAD_LOSS * lane.distance);
    let certificate: Certificate;
    let steps = 0;
    const promise = (): number => bounding.promised - lane.bound;
    do {
      certificate = await dual.prove(bounding, lane.distance);
      lane.takeBound(progress.lowerBound!);
    } while (!lane.gapReached && ++steps < MOST_STEPS && promise() > LEAST_PROMISE * lane.distance);
    if (lane.gapReached) return;
    await dual.narrow({ relaxation: bounding.relaxation, prices: bounding.prices, certificate });
    lane.takeBound(progress.lowerBound!);
  }

  /** The thermal units stay as they are: it is the plants that these rows inform. */
  private async round(): Promise<void> {
    const { lane, bounding } = this;
    const { states } = lane.best!;
    if (this.guiding) this.guiding.moveLevels();
    else {
      this.guiding = this.open(bounding.relaxation, bounding.prices, new Set());
      this.guiding.relaxation.restrict(
        { ...NO_RESTRICTIONS, units: new Map(states.entries()) },
        bounding.prices,
      );
    }
    const { prices } = await this.guiding.step(lane.distance, false);
    const reference = this.guiding.solution();
    await lane.complete(prices, false, { states, reference, isFull: true, retries: RETRIES });
    this.rounds++;
  }

  private open(from: Relaxation, prices: Prices, heads: Set<number>): FullMaster {
    return new FullMaster(from, { heads, prices, combinations: this.lane.best!.combinations });
  }
}

/** The lane must have a schedule, and its master the root's solution, evaluated as a proof. False if it rounded nothing. */
export async function closeWithFullMasters(
  lane: Lane,
  dual: DualStage,
  progress: Progress,
): Promise<boolean> {
  const deepening = new Deepening(lane, dual, progress);
  await deepening.run().catch((error: unknown) => {
    // The bound and the schedule so far stand, and the search can go on from them.
    if (!(error instanceof InteriorFailure)) throw error;
  });
  return deepening.rounds > 0;
}
