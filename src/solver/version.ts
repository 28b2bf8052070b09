/** Raise it with any change that can alter a result: runs pin it, and a replay compares it. */
export const SOLVER_VERSION = "2.3.0";
