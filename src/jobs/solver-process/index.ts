import { type ChildProcess, fork } from "node:child_process";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import type { Iteration, SolveResult } from "../../model/solve-result.ts";
import { type FromSolver, OUT_OF_MEMORY, type SolveRequest, type ToSolver } from "./messages.ts";

/** WebAssembly memory never shrinks, so a process that has grown, or has served long, is replaced. */
const REPLACE_ABOVE_MB = 400;
const REPLACE_AFTER_SOLVES = 500;

export type SolveEnding =
  | { kind: "result"; result: SolveResult }
  /** The solver threw. The same input would make it throw again. */
  | { kind: "error"; message: string; detail?: string }
  /** The process died. Another attempt may do better. */
  | { kind: "died"; outOfMemory: boolean; message: string; detail: string };

interface Child {
  process: ChildProcess;
  ended: Promise<unknown>;
  /** A callback, because racing `ended` would keep every result until the process ends. */
  onDeath?: (ending: SolveEnding) => void;
  solves: number;
}

/**
 * Solves one case at a time in a child process, which is started ahead of need and kept between solves.
 * A thread would not do: an abort or a runaway allocation in it can take the whole server along.
 */
export class SolverProcess {
  private child: Child;
  private closed = false;

  constructor(private readonly memoryCapMb: number) {
    this.child = this.spawn();
  }

  get pid(): number | undefined {
    return this.child.process.pid;
  }

  /** Never rejects. The case has been sent by the time that it returns. */
  async solve(request: SolveRequest, onIteration: (iteration: Iteration) => void): Promise<SolveEnding> {
    if (!this.child.process.connected || this.child.process.killed) this.child = this.spawn();
    const { child } = this;
    let reusable = false;
    let onMessage!: (message: FromSolver) => void;
    const answered = new Promise<SolveEnding>((resolve) => {
      onMessage = (message) => {
        if (message.type === "iteration") return onIteration(message.iteration);
        if (message.type === "error")
          return resolve({ kind: "error", message: message.message, detail: message.stack });
        const lean = message.residentMb < Math.min(REPLACE_ABOVE_MB, 0.75 * this.memoryCapMb);
        reusable = lean && ++child.solves < REPLACE_AFTER_SOLVES;
        resolve({ kind: "result", result: message.result });
      };
      child.onDeath = resolve;
    });
    child.process.on("message", onMessage);
    this.send({ type: "solve", ...request });
    const ending = await answered;
    child.process.off("message", onMessage);
    child.onDeath = undefined;
    if (!reusable && !this.closed) {
      this.kill();
      this.child = this.spawn();
    }
    return ending;
  }

  /** Asks the solve under way to end with its best schedule so far. */
  cancel(): void {
    this.send({ type: "cancel" });
  }

  /** The solve under way ends as "died". */
  kill(): void {
    this.child.process.kill("SIGKILL");
  }

  async close(): Promise<void> {
    this.closed = true;
    this.kill();
    await this.child.ended;
  }

  private send(message: ToSolver): void {
    // A failed send means a dead process, which "close" reports.
    this.child.process.send(message, () => {});
  }

  private spawn(): Child {
    const extension = extname(import.meta.url);
    const loader =
      extension === ".ts" ? [`--import=${pathToFileURL(createRequire(import.meta.url).resolve("tsx"))}`] : [];
    const process = fork(new URL(`main${extension}`, import.meta.url), [String(this.memoryCapMb)], {
      // Knowing the cap makes V8 collect garbage before it gets there.
      execArgv: [...loader, `--max-old-space-size=${this.memoryCapMb}`],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let stderr = "";
    process.stderr?.setEncoding("utf8").on("data", (text: string) => (stderr = (stderr + text).slice(-8000)));
    process.on("error", (error) => (stderr += error.message));
    const child: Child = {
      process,
      solves: 0,
      ended: new Promise((resolve) => process.once("close", resolve)),
    };
    process.once("close", (code, signal) => {
      const outOfMemory = stderr.includes(OUT_OF_MEMORY);
      const message = outOfMemory
        ? `The solve passed its memory cap of ${this.memoryCapMb} MB.`
        : `The solver's process died (${signal ?? `exit code ${code}`}).`;
      child.onDeath?.({ kind: "died", outOfMemory, message, detail: stderr });
    });
    return child;
  }
}
