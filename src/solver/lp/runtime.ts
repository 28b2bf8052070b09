import highsModule, { type Highs } from "highs";

// The package declares CommonJS types for its ES module, whose default export is the loader itself.
const loadHighs = highsModule as unknown as () => Promise<Highs>;

let loading: Promise<Highs> | undefined;

/** This thread's HiGHS. It is loaded once and shared by all solves. */
export function highsRuntime(): Promise<Highs> {
  return (loading ??= loadHighs());
}

/** An abort leaves the WebAssembly heap in an unknown state, so the next solve loads a new one. */
export function discardHighsRuntime(): void {
  loading = undefined;
}
