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
    // Many tests wait on other processes, so the default of one worker on two cores would leave both half idle.
    maxWorkers: Math.min(4, availableParallelism()),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
