export { SolverError } from "./errors.ts";
export type { SolveListener } from "./progress.ts";
export { solve, type SolveOptions } from "./solve.ts";
export { SOLVER_VERSION } from "./version.ts";
