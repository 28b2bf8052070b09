import { setTimeout as sleep } from "node:timers/promises";
import { fileError } from "../formats/file-error.ts";
import { InputError } from "../jobs/errors.ts";
import { type Caller, type TaskPool, TaskStopped } from "../jobs/task-pool/index.ts";
import type { Task } from "../jobs/task-pool/task.ts";
import { PlanningError } from "../planning/refusal.ts";
import { isUnavailable } from "../store/database/index.ts";
import { StoreError } from "../store/errors.ts";
import { ApiError, withCode } from "./errors.ts";

const RETRY_MS = 500;

/** Runs a task off the server's thread. */
export type Offload = <Input, Output>(task: Task<Input, Output>, input: Input) => Promise<Output>;

export interface OffloadOptions extends Caller {
  tasks: TaskPool;
  /** Aborted when the caller has gone. */
  signal: AbortSignal;
  /** A subscription cannot ask again, so its tasks wait out a full queue and a database that is down. */
  patient?: boolean;
}

function forCaller(error: unknown, readsUpload = false): unknown {
  // Below a root field, nothing else would give it its code.
  if ([StoreError, PlanningError, InputError].some((kind) => error instanceof kind)) return withCode(error);
  if (!(error instanceof TaskStopped)) return error;
  if (error.reason === "busy") return new ApiError("SERVER_BUSY", error.message);
  if (error.reason === "abandoned") return new ApiError("UNAVAILABLE", error.message);
  return readsUpload
    ? fileError("LIMIT_EXCEEDED", error.message)
    : new ApiError("RESULT_TOO_LARGE", error.message);
}

function mayPass(error: unknown): boolean {
  return error instanceof TaskStopped ? error.reason === "busy" : isUnavailable(error);
}

/** For one operation, whose tasks run in turn: a page of a hundred files takes one place in the queue. */
export function createOffload({ tasks, signal, longTexts, uploads, patient }: OffloadOptions): Offload {
  let previous: Promise<unknown> = Promise.resolve();

  const run: Offload = async (task, input) => {
    for (;;) {
      try {
        return await tasks.run(task, input, { signal, longTexts, uploads });
      } catch (error) {
        if (!patient || !mayPass(error)) throw forCaller(error, task.readsUpload);
        await sleep(RETRY_MS);
      }
    }
  };

  return (task, input) => {
    const output = previous.then(() => run(task, input));
    previous = output.then(ignore, ignore);
    return output;
  };
}

function ignore(): void {}
