import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { importCompiled } from "./test/support/compile.ts";

export default defineConfig({
  plugins: [importCompiled],
  // graphql ships two builds, and its instanceof checks fail when both are loaded.
  resolve: { alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }] },
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/global-setup.ts",
    server: { deps: { external: [/[\\/]package[\\/]dist[\\/]/] } },
    // To load the server and warm up the solver takes longer than most files' tests. A file must undo what it patches.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    unstubGlobals: true,
    execArgv: ["--wasm-tiering-budget=30000000"],
    // Many tests wait on other processes or on a lease, so a worker for each core would leave some idle.
    maxWorkers: Math.min(4, availableParallelism() + 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
