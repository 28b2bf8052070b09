import { type ChildProcess, fork, type Serializable } from "node:child_process";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { OUT_OF_MEMORY } from "./guard.ts";

/** Neither V8 nor WebAssembly gives much memory back, so a process that has grown, or has served long, is replaced. */
const REPLACE_ABOVE_MB = 400;
const REPLACE_AFTER_JOBS = 500;
const KEPT_STDERR_CHARACTERS = 8000;

export interface Death {
  outOfMemory: boolean;
  /** "SIGKILL", or "exit code 1". */
  cause: string;
  stderr: string;
}

/**
 * A child process that is ended when it passes a cap on its memory. Its program must call `guardProcess`.
 * A thread would not do: an abort or a runaway allocation in it can take the whole server along.
 */
export class CappedProcess<ToChild extends Serializable, FromChild> {
  /** Callbacks, because racing `ended` would keep every result until the process ends. */
  onMessage?: (message: FromChild) => void;
  onDeath?: (death: Death) => void;
  private readonly process: ChildProcess;
  private readonly ended: Promise<unknown>;
  private jobs = 0;

  /** Runs the `main` file that stands beside the module at `neighbourUrl`. */
  constructor(
    neighbourUrl: string,
    private readonly memoryCapMb: number,
  ) {
    const extension = extname(neighbourUrl);
    const loader =
      extension === ".ts" ? [`--import=${pathToFileURL(createRequire(import.meta.url).resolve("tsx"))}`] : [];
    this.process = fork(new URL(`main${extension}`, neighbourUrl), [String(memoryCapMb)], {
      // Knowing the cap makes V8 collect garbage before it gets there.
      execArgv: [...loader, `--max-old-space-size=${memoryCapMb}`],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let stderr = "";
    this.process.stderr
      ?.setEncoding("utf8")
      .on("data", (text: string) => (stderr = (stderr + text).slice(-KEPT_STDERR_CHARACTERS)));
    this.process.on("error", (error) => (stderr += error.message));
    this.process.on("message", (message) => this.onMessage?.(message as FromChild));
    this.ended = new Promise((resolve) => this.process.once("close", resolve));
    this.process.once("close", (code, signal) =>
      this.onDeath?.({
        outOfMemory: stderr.includes(OUT_OF_MEMORY),
        cause: signal ?? `exit code ${code}`,
        stderr,
      }),
    );
  }

  get pid(): number | undefined {
    return this.process.pid;
  }

  get alive(): boolean {
    return this.process.connected && !this.process.killed;
  }

  /** Resolves once the pipe has taken it. A failed send means a dead process, which `onDeath` reports. */
  send(message: ToChild): Promise<void> {
    return new Promise((resolve) =>
      this.process.connected ? this.process.send(message, () => resolve()) : resolve(),
    );
  }

  /** Counts a job that left the process at this size. Returns whether it is fit for another. */
  countJob(residentMb: number): boolean {
    const lean = residentMb < Math.min(REPLACE_ABOVE_MB, 0.75 * this.memoryCapMb);
    return lean && ++this.jobs < REPLACE_AFTER_JOBS;
  }

  async kill(): Promise<void> {
    this.process.kill("SIGKILL");
    await this.ended;
  }
}
