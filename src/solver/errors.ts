/** A failure of the solver itself, as opposed to a case with no schedule. */
export class SolverError extends Error {
  override name = "SolverError";
}

/** Unwinds a solve at its time limit or on cancel. `solve` catches it and returns the best schedule so far. */
export class Interruption extends Error {
  constructor(readonly reason: "TIME_LIMIT" | "CANCELLED") {
    super(reason);
  }
}
