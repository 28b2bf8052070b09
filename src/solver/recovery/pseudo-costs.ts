/** One side of a branch on a unit: whether it commits the unit, and how far that moves the unit's share. */
export interface UnitMove {
  unit: number;
  up: boolean;
  distance: number;
}

/** How much branching on each unit has raised the bound so far, for a whole share (Bénichou and others, 1971). */
export class PseudoCosts {
  /** By 2 · unit + direction. */
  private readonly gains: Float64Array;
  private readonly distances: Float64Array;
  private totalGain = 1e-9;
  private totalMw = 1e-9;

  constructor(private readonly sizesMw: number[]) {
    this.gains = new Float64Array(2 * sizesMw.length);
    this.distances = new Float64Array(2 * sizesMw.length);
  }

  record({ unit, up, distance }: UnitMove, gain: number): void {
    this.gains[2 * unit + Number(up)] += gain;
    this.distances[2 * unit + Number(up)] += distance;
    this.totalGain += gain;
    this.totalMw += distance * this.sizesMw[unit];
  }

  /** A unit with little history is taken to be like the others, in proportion to its size. */
  estimate({ unit, up, distance }: UnitMove): number {
    const likeOthers = ((1e-3 + this.sizesMw[unit]) * this.totalGain) / this.totalMw;
    const k = 2 * unit + Number(up);
    return (distance * (this.gains[k] + likeOthers)) / (this.distances[k] + 1);
  }
}
