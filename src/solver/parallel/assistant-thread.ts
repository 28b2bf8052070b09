import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import type { Case } from "../../model/case.ts";
import { SolverError } from "../errors.ts";
import type { SearchOutcome, SearchTask } from "../recovery/search.ts";
import type { PricingTask } from "./assistant.ts";
import type { PackedCommitments } from "./packing.ts";

export type Request = { kind: "price"; task: PricingTask } | { kind: "search"; task: SearchTask };
export type Reply = { ready: true } | { result: unknown } | { failure: string };

function startWorker(source: Case): Worker {
  // The parent's flags (--input-type, --eval) can be ones that a thread refuses.
  const options = { workerData: { source }, execArgv: [] };
  if (!import.meta.url.endsWith(".ts"))
    return new Worker(new URL("./thread-entry.js", import.meta.url), options);
  // Run from source, as the tests do, a thread needs a TypeScript loader of its own.
  const entry = JSON.stringify(new URL("./thread-entry.ts", import.meta.url).href);
  const loader = JSON.stringify(
    new URL("esm/api/index.mjs", pathToFileURL(createRequire(import.meta.url).resolve("tsx"))).href,
  );
  return new Worker(`import(${loader}).then((tsx) => (tsx.register(), import(${entry})));`, {
    ...options,
    eval: true,
  });
}

/** An Assistant in a thread of its own. It takes one request at a time. */
export class AssistantThread {
  /** Whether it has started, and can answer without delay. */
  ready = false;
  private readonly worker: Worker;
  private failure?: SolverError;
  private pending?: { resolve: (result: unknown) => void; reject: (error: Error) => void };

  constructor(source: Case) {
    this.worker = startWorker(source);
    this.worker.on("message", (reply: Reply) => {
      if ("ready" in reply) this.ready = true;
      else if ("result" in reply) this.pending?.resolve(reply.result);
      else this.fail(reply.failure);
    });
    this.worker.on("error", (error) => this.fail(`A solver thread failed: ${error.message}`));
  }

  price(task: PricingTask): Promise<PackedCommitments> {
    return this.ask({ kind: "price", task }) as Promise<PackedCommitments>;
  }

  search(task: SearchTask): Promise<SearchOutcome> {
    return this.ask({ kind: "search", task }) as Promise<SearchOutcome>;
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private ask(request: Request): Promise<unknown> {
    const answer = new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.pending = { resolve, reject };
      this.worker.postMessage(request);
    });
    // The caller does its own share before it awaits this, and may be interrupted first.
    answer.catch(() => {});
    return answer;
  }

  private fail(message: string): void {
    this.failure = new SolverError(message);
    this.pending?.reject(this.failure);
  }
}
