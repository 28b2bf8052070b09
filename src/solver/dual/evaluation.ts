/** The dual function at some prices, summed over the subproblems. Costs leave out the initial future cost. */
export class Evaluation {
  /** A true lower bound, if it is `proven`. */
  value = 0;
  /** False if some plant was priced only at the level that the master sees. */
  proven = true;
  /** What was given up to make it true: the frontiers' margins, and the levels that the master does not mix. */
  margin = 0;
  /** Of the differences between the subproblems' solutions and their copies in the master. */
  maxMismatch = 0;
  /** The MW by which the master's solution has plants doing what they cannot, which `cuts` then mends. */
  unsoundMw = 0;
  /** Each adds a subproblem's solution to the master, and tells whether it was new. */
  readonly cuts: (() => boolean)[] = [];
  /** By slot: the most that the plant can earn. */
  readonly plantCeilings: number[] = [];
  private squares = 0;

  /** The value of the model that the master approaches. */
  get estimate(): number {
    return this.value + this.margin;
  }

  get subgradientNorm(): number {
    return Math.sqrt(this.squares);
  }

  noteMismatch(difference: number): void {
    this.squares += difference ** 2;
    this.maxMismatch = Math.max(this.maxMismatch, Math.abs(difference));
  }

  /** Returns how many were new. */
  addCuts(): number {
    return this.cuts.filter((cut) => cut()).length;
  }
}
