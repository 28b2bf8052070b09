import { setImmediate } from "node:timers/promises";
import { type SubproblemFamily, subproblemFamilies } from "../model/solve-result.ts";
import { Interruption } from "./errors.ts";

const YIELD_EVERY_MS = 50;
/** A first schedule takes up to twice the time of the bound before it. */
const PRESSING_SHARE_OF_TIME = 0.33;
/** A new process runs at half speed for about this much work. */
const WARM_UP_WORK = 2;

/** The clock of a solve. Measured time decides only when to give up, never which step comes next. */
export class Control {
  readonly familySeconds = new Map<SubproblemFamily, number>(subproblemFamilies.map((family) => [family, 0]));
  /** Effort so far, in rough seconds. It is counted, not measured, so it may decide what to do next. */
  work = 0;
  private readonly startedMs = performance.now();
  private yieldedMs = this.startedMs;

  constructor(
    private readonly timeLimitSeconds: number,
    private readonly signal?: Pick<AbortSignal, "aborted">,
  ) {}

  get elapsedSeconds(): number {
    return (performance.now() - this.startedMs) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, this.timeLimitSeconds - this.elapsedSeconds);
  }

  /** Whether so much work is done that a first schedule must be made now, to be ready within the time limit. */
  get isPressed(): boolean {
    return this.work + Math.min(this.work, WARM_UP_WORK) > PRESSING_SHARE_OF_TIME * this.timeLimitSeconds;
  }

  /** Whether the event loop has waited long enough for a checkpoint to be worth its promise. */
  get isDue(): boolean {
    return performance.now() - this.yieldedMs > YIELD_EVERY_MS;
  }

  /** Lets the event loop deliver an abort, and throws an Interruption if the solve must end. */
  async checkpoint(): Promise<void> {
    if (this.isDue) {
      await setImmediate();
      this.yieldedMs = performance.now();
    }
    if (this.signal?.aborted) throw new Interruption("CANCELLED");
    if (this.elapsedSeconds > this.timeLimitSeconds) throw new Interruption("TIME_LIMIT");
  }

  /** The same deadline and signal, with its own accounts of work and time. */
  sibling(): Control {
    return new Control(this.secondsLeft, this.signal);
  }

  spend(work: number): void {
    this.work += work;
  }

  timed<T>(family: SubproblemFamily, work: () => T): T {
    const beforeMs = performance.now();
    try {
      return work();
    } finally {
      this.charge(family, (performance.now() - beforeMs) / 1000);
    }
  }

  charge(family: SubproblemFamily, seconds: number): void {
    this.familySeconds.set(family, (this.familySeconds.get(family) ?? 0) + seconds);
  }
}
