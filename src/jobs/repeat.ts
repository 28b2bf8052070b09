import { setTimeout as sleep } from "node:timers/promises";

/** Runs `step` now and after each pause, never twice at once. Returns the function that ends it. */
export function repeat(
  pauseMs: number,
  step: () => Promise<void>,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const stopping = new AbortController();
  const { signal } = stopping;
  const running = (async () => {
    while (!signal.aborted) {
      await step().catch(onError);
      await sleep(pauseMs, undefined, { signal }).catch(() => {});
    }
  })();
  return () => {
    stopping.abort();
    return running;
  };
}
