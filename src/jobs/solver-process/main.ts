// The entry point of a solver process: node main.js MEMORY_CAP_MB
import { getPriority, setPriority } from "node:os";
import { Worker } from "node:worker_threads";
import { solve, SolverError } from "../../solver/index.ts";
import { type FromSolver, OUT_OF_MEMORY, type SolveRequest, type ToSolver } from "./messages.ts";

const BYTES_PER_MB = 2 ** 20;

// A thread of its own, because a HiGHS call blocks this one. It watches the resident size, since V8's heap
// limits do not count WebAssembly memory, and it ends a solve whose parent has been killed.
const WATCHDOG = `
  import("node:fs").then(({ writeSync }) => setInterval(() => {
    const overCap = process.memoryUsage.rss() > ${Number(process.argv[2]) * BYTES_PER_MB};
    if (overCap) writeSync(2, "${OUT_OF_MEMORY}");
    if (overCap || process.ppid !== ${process.ppid}) process.kill(process.pid, "SIGKILL");
  }, 50));`;
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

// Queries and heartbeats come first when the cores are full.
setPriority(Math.min(getPriority() + 5, 19));

// Ctrl-C and service managers signal the whole group. What becomes of the run is the parent's decision.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
process.on("disconnect", () => process.exit());

let cancellation = new AbortController();

process.on("message", (message: ToSolver) => {
  if (message.type === "cancel") return cancellation.abort();
  cancellation = new AbortController();
  void answer(message, cancellation.signal).then(send);
});

function send(message: FromSolver): void {
  process.send?.(message);
}

async function answer(request: SolveRequest, signal: AbortSignal): Promise<FromSolver> {
  try {
    const options = { ...request.options, signal };
    const result = await solve(request.case, options, (iteration) => send({ type: "iteration", iteration }));
    return { type: "result", result, residentMb: process.memoryUsage.rss() / BYTES_PER_MB };
  } catch (error) {
    const message =
      error instanceof SolverError ? error.message : "The solver failed. The worker's log says why.";
    return { type: "error", message, stack: error instanceof Error ? error.stack : String(error) };
  }
}
