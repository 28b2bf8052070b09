import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import typescript from "typescript-eslint";

const layers = ["model", "planning", "solver", "formats", "store", "jobs", "api", "cli", "console"];

/** The layers that each layer may import. */
const allowed = {
  model: [],
  planning: ["model"],
  solver: ["model"],
  formats: ["model"],
  store: ["model"],
  jobs: ["model", "planning", "solver", "formats", "store"],
  api: ["model", "planning", "solver", "formats", "store", "jobs"],
  cli: ["model", "planning", "solver", "formats", "store", "jobs", "api"],
  console: [],
};

const oneWayImports = layers.map((layer) => {
  const banned = layers.filter((other) => other !== layer && !allowed[layer].includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${banned.join("|")})/`,
      message: `src/${layer} may import only: ${allowed[layer].join(", ") || "itself"}.`,
    },
  ];
  return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default defineConfig(
  { ignores: ["dist", "coverage", "**/generated"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["src/**/*.{ts,tsx}"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["src/console/**/*.{ts,tsx}"],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
  },
  oneWayImports,
);
