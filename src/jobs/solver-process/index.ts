import type { Iteration, SolveResult } from "../../model/solve-result.ts";
import { CappedProcess } from "../capped-process/index.ts";
import type { FromSolver, SolveRequest, ToSolver } from "./messages.ts";

export type SolveEnding =
  | { kind: "result"; result: SolveResult }
  /** The solver threw. The same input would make it throw again. */
  | { kind: "error"; message: string; detail?: string }
  /** The process died. Another attempt may do better. */
  | { kind: "died"; outOfMemory: boolean; message: string; detail: string };

/** Solves one case at a time in a child process, which is started ahead of need and kept between solves. */
export class SolverProcess {
  private child: CappedProcess<ToSolver, FromSolver>;
  private closed = false;

  constructor(private readonly memoryCapMb: number) {
    this.child = this.spawn();
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Never rejects. The case has been sent by the time that it returns. */
  async solve(request: SolveRequest, onIteration: (iteration: Iteration) => void): Promise<SolveEnding> {
    if (!this.child.alive) this.child = this.spawn();
    const { child } = this;
    let reusable = false;
    const answered = new Promise<SolveEnding>((resolve) => {
      child.onMessage = (message) => {
        if (message.type === "iteration") return onIteration(message.iteration);
        if (message.type === "error")
          return resolve({ kind: "error", message: message.message, detail: message.stack });
        reusable = child.countJob(message.residentMb);
        resolve({ kind: "result", result: message.result });
      };
      child.onDeath = ({ outOfMemory, cause, stderr }) => {
        const message = outOfMemory
          ? `The solve passed its memory cap of ${this.memoryCapMb} MB.`
          : `The solver's process died (${cause}).`;
        resolve({ kind: "died", outOfMemory, message, detail: stderr });
      };
    });
    void child.send({ type: "solve", ...request });
    const ending = await answered;
    child.onMessage = child.onDeath = undefined;
    if (!reusable && !this.closed) {
      this.kill();
      this.child = this.spawn();
    }
    return ending;
  }

  /** Asks the solve under way to end with its best schedule so far. */
  cancel(): void {
    void this.child.send({ type: "cancel" });
  }

  /** The solve under way ends as "died". */
  kill(): void {
    void this.child.kill();
  }

  close(): Promise<void> {
    this.closed = true;
    return this.child.kill();
  }

  private spawn(): CappedProcess<ToSolver, FromSolver> {
    return new CappedProcess(import.meta.url, this.memoryCapMb);
  }
}
