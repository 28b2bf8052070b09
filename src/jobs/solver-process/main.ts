// The entry point of a solver process: node main.js MEMORY_CAP_MB
import { solve, SolverError } from "../../solver/index.ts";
import { tuneV8ForSolving } from "../../solver/tune-v8.ts";
import { guardProcess, residentMb } from "../capped-process/guard.ts";
import type { FromSolver, SolveRequest, ToSolver } from "./messages.ts";

guardProcess();
tuneV8ForSolving();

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
    return { type: "result", result, residentMb: residentMb() };
  } catch (error) {
    const message =
      error instanceof SolverError ? error.message : "The solver failed. The worker's log says why.";
    return { type: "error", message, stack: error instanceof Error ? error.stack : String(error) };
  }
}
