import { constants } from "node:os";

/** npm passes on a Ctrl-C that the terminal has already sent to its whole process group. */
const ECHO_MS = 1000;

/** Aborts at the first SIGINT or SIGTERM from now on. A later one ends the process at once. */
export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstMs: number | undefined;
  const onSignal = (signal: NodeJS.Signals): void => {
    firstMs ??= performance.now();
    if (performance.now() - firstMs > ECHO_MS) process.exit(128 + constants.signals[signal]);
    controller.abort();
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  return controller.signal;
}
