import { setFlagsFromString } from "node:v8";

/**
 * For a process that does nothing but solve. Left alone, Node 20 spends most of a second core on optimising code that
 * a solve runs only briefly, and the hot loops wait in that queue. A national day takes a tenth less time with these.
 */
export function tuneV8ForSolving(): void {
  setFlagsFromString("--wasm-tiering-budget=30000000");
  // Later versions have a middle tier for this, and other flags.
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--interrupt-budget=400000");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
}
