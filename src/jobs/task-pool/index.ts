import { setImmediate as yieldToOthers } from "node:timers/promises";
import { CappedProcess } from "../capped-process/index.ts";
import { inPieces, type JoinedText, takeLongTexts } from "./long-inputs.ts";
import type { LongTexts } from "./long-texts.ts";
import { type FromTask, type TaskAnswer, type TaskRequest, toError, type ToTask } from "./messages.ts";
import type { Task } from "./task.ts";

/** Of the uploads that wait for a process, which the server holds in memory meanwhile. */
const MAX_WAITING_BYTES = 256 * 2 ** 20;
/** Of the long texts of one result, which it holds until the client has read them. */
const MAX_RESULT_MB = 512;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface TaskPoolOptions {
  taskProcesses: number;
  taskMemoryMb: number;
  taskSeconds: number;
  maxQueuedTasks: number;
  statementSeconds: number;
  applicationName?: string;
}

export interface Caller {
  /** Aborted when the caller has gone. */
  signal?: AbortSignal;
  /** Given by a caller that can splice long texts into its answer. */
  longTexts?: LongTexts;
  /** The long texts of its request. */
  uploads?: JoinedText[];
}

/** The pool did not finish a task. The message is meant for the caller. */
export class TaskStopped extends Error {
  constructor(
    readonly reason: "busy" | "over_cap" | "abandoned",
    message: string,
  ) {
    super(message);
  }
}

type Child = CappedProcess<ToTask, FromTask>;

function uploadBytes(input: unknown): number {
  return takeLongTexts(input).texts.reduce((sum, { text }) => sum + text.length, 0);
}

async function sendRequest(child: Child, request: TaskRequest, uploads?: JoinedText[]): Promise<void> {
  const { rest, texts } = takeLongTexts(request.input);
  for (const piece of inPieces(texts, uploads)) {
    // Others get a turn even if the pipe takes the piece at once.
    await yieldToOthers();
    if (!child.alive) return;
    await child.send(piece);
  }
  await child.send({ ...request, input: rest });
}

/** Runs tasks in a few child processes, first come first served. They are started on need and then kept. */
export class TaskPool {
  private readonly children = new Set<Child>();
  private readonly idle: Child[] = [];
  private readonly waiting = new Set<{ bytes: number; begin(): void }>();
  private taken = 0;
  private closed = false;

  constructor(
    private readonly databaseUrl: string,
    private readonly options: TaskPoolOptions,
  ) {}

  get load(): { running: number; waiting: number } {
    return { running: this.taken, waiting: this.waiting.size };
  }

  /** Throws what the task throws, or `TaskStopped`. An aborted task leaves the queue, or its process is ended. */
  async run<Input, Output>(task: Task<Input, Output>, input: Input, caller: Caller = {}): Promise<Output> {
    const { signal } = caller;
    if (signal?.aborted) throw abandoned(task);
    if (this.taken < this.options.taskProcesses) this.taken++;
    else await this.awaitTurn(task, uploadBytes(input), signal);
    try {
      if (this.closed || signal?.aborted) throw abandoned(task);
      const answer = await this.inChild(task, input, caller);
      if ("fault" in answer) throw toError(answer.fault);
      return answer.output as Output;
    } finally {
      const [next] = this.waiting;
      if (next) next.begin();
      else this.taken--;
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    await Promise.all([...this.children].map((child) => this.retire(child)));
  }

  private awaitTurn(task: Task<never, unknown>, bytes: number, signal?: AbortSignal): Promise<void> {
    const heldBytes = [...this.waiting].reduce((sum, turn) => sum + turn.bytes, bytes);
    if (this.waiting.size >= this.options.maxQueuedTasks || heldBytes > MAX_WAITING_BYTES)
      throw new TaskStopped(
        "busy",
        "Too many files wait to be read, written or verified. Try again shortly.",
      );
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(turn);
        reject(abandoned(task));
      };
      const begin = (): void => {
        this.waiting.delete(turn);
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      const turn = { bytes, begin };
      this.waiting.add(turn);
      signal?.addEventListener("abort", leave, { once: true });
    });
  }

  private async inChild<Input>(
    task: Task<Input, unknown>,
    input: Input,
    { signal, longTexts, uploads }: Caller,
  ): Promise<TaskAnswer> {
    const { taskMemoryMb, statementSeconds, applicationName } = this.options;
    const taskSeconds = this.options.taskSeconds * (task.countCases?.(input) ?? 1);
    const child = this.takeChild();
    const overCap = (cap: string, setting: string): TaskStopped =>
      new TaskStopped(
        "over_cap",
        `The server stopped ${task.doing}: it takes more than ${cap} (${setting}).`,
      );
    let stop!: (error: Error) => void;
    const answered = new Promise<TaskAnswer>((resolve, reject) => {
      child.onMessage = (message) => {
        if (!("piece" in message)) return resolve(message);
        longTexts?.add(message.piece);
        if ((longTexts?.byteCount ?? 0) > MAX_RESULT_MB * 2 ** 20)
          reject(overCap(`${MAX_RESULT_MB} MB`, "for the files of one answer"));
      };
      stop = reject;
    });
    child.onDeath = ({ outOfMemory, cause, stderr }) => {
      if (outOfMemory) stop(overCap(`${taskMemoryMb} MB`, "CASCATA_TASK_MEMORY_MB"));
      else if (this.closed) stop(abandoned(task));
      else stop(new Error(`The process that was ${task.doing} died (${cause}). ${stderr}`));
    };
    const timer = setTimeout(
      () => stop(overCap(`${taskSeconds} s`, "CASCATA_TASK_SECONDS")),
      Math.min(taskSeconds * 1000, LONGEST_TIMER_MS),
    );
    const onAbort = (): void => stop(abandoned(task));
    signal?.addEventListener("abort", onAbort);
    let reusable = false;
    try {
      sendRequest(
        child,
        {
          module: task.module,
          doing: task.doing,
          input,
          inPieces: Boolean(task.verbatim && longTexts),
          databaseUrl: this.databaseUrl,
          statementSeconds,
          applicationName,
        },
        uploads,
      ).catch(stop);
      const answer = await answered;
      reusable = child.countJob(answer.residentMb);
      return answer;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", onAbort);
      child.onMessage = child.onDeath = undefined;
      if (reusable) this.idle.push(child);
      else void this.retire(child);
    }
  }

  private takeChild(): Child {
    for (let child = this.idle.pop(); child; child = this.idle.pop()) {
      if (child.alive) return child;
      void this.retire(child);
    }
    const child: Child = new CappedProcess(import.meta.url, this.options.taskMemoryMb);
    this.children.add(child);
    return child;
  }

  private async retire(child: Child): Promise<void> {
    await child.kill();
    this.children.delete(child);
  }
}

function abandoned({ doing }: Task<never, unknown>): TaskStopped {
  return new TaskStopped(
    "abandoned",
    `The server stopped ${doing}: it is shutting down, or the caller has left.`,
  );
}
