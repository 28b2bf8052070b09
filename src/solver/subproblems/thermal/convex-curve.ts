const KNOT_GAP_MW = 1e-9;

/**
 * A convex, piecewise quadratic function of output. Between knots i and i + 1 it is the chord less
 * bend[i]·(x − x[i])·(x[i+1] − x). Values are kept rather than slopes, so very short pieces do no harm.
 */
export class ConvexCurve {
  size = 0;
  x = new Float64Array(16);
  value = new Float64Array(16);
  bend = new Float64Array(16);
  /** Where the last call of `minimum` found it. */
  argmin = 0;

  setPoint(x: number, value: number): void {
    this.size = 1;
    this.x[0] = x;
    this.value[0] = value;
  }

  copyFrom(other: ConvexCurve): void {
    this.reserve(other.size);
    this.size = other.size;
    for (let i = 0; i < other.size; i++) this.put(i, other.x[i], other.value[i], other.bend[i]);
  }

  /** The least value at or below `limit`; Infinity if the domain lies above it. */
  minimum(limit = Infinity): number {
    const { x, value, bend, size } = this;
    if (x[0] > limit + KNOT_GAP_MW) return Infinity;
    let best = value[0];
    this.argmin = x[0];
    for (let i = 0; i + 1 < size && x[i] < limit; i++) {
      let point = x[i + 1];
      if (bend[i] > 0) {
        const vertex = (x[i] + point - (value[i + 1] - value[i]) / ((point - x[i]) * bend[i])) / 2;
        point = Math.max(x[i], Math.min(point, vertex));
      }
      if (point > limit) point = limit;
      const here = this.onPiece(i, point);
      if (here < best) {
        best = here;
        this.argmin = point;
      }
    }
    return best;
  }

  /** Becomes y ↦ min { f(x) : x − fall ≤ y ≤ x + rise }. Leaves f's minimiser in `argmin`. */
  spread(fall: number, rise: number): void {
    this.minimum();
    const pivot = this.split(this.argmin);
    if (fall + rise <= KNOT_GAP_MW) return;
    this.open(pivot);
    this.bend[pivot] = 0;
    for (let i = 0; i <= pivot; i++) this.x[i] -= fall;
    for (let i = pivot + 1; i < this.size; i++) this.x[i] += rise;
  }

  /** Keeps the part within [low, high]; false if there is none. */
  clip(low: number, high: number): boolean {
    const from = Math.max(low, this.x[0]);
    const to = Math.min(high, this.x[this.size - 1]);
    if (from > to + KNOT_GAP_MW) return false;
    const first = this.split(from);
    const last = this.split(Math.max(from, to));
    this.size = last - first + 1;
    if (first > 0) {
      for (let i = 0; i < this.size; i++)
        this.put(i, this.x[first + i], this.value[first + i], this.bend[first + i]);
    }
    return true;
  }

  addQuadratic(constant: number, linear: number, square: number): void {
    for (let i = 0; i < this.size; i++) {
      this.value[i] += constant + this.x[i] * (linear + square * this.x[i]);
      this.bend[i] += square;
    }
  }

  /** Adds slope·max(0, x − corner). */
  addHinge(corner: number, slope: number): void {
    if (corner >= this.x[this.size - 1]) return;
    for (let i = this.split(corner); i < this.size; i++)
      this.value[i] += slope * Math.max(0, this.x[i] - corner);
  }

  /** True only if this curve is defined, and no higher, wherever `other` is defined. */
  dominates(other: ConvexCurve): boolean {
    const last = this.size - 1;
    if (this.x[0] > other.x[0] + KNOT_GAP_MW) return false;
    if (this.x[last] < other.x[other.size - 1] - KNOT_GAP_MW) return false;
    let piece = 0;
    let previousLead = 0;
    for (let k = 0; k < other.size; k++) {
      const x = other.x[k];
      if (k > 0 && piece + 1 < last && this.x[piece + 1] <= other.x[k - 1] + KNOT_GAP_MW) piece++;
      let leastBend = this.bend[piece];
      while (piece + 1 < last && this.x[piece + 1] < x - KNOT_GAP_MW)
        leastBend = Math.min(leastBend, this.bend[++piece]);
      const lead = other.value[k] - (last === 0 ? this.value[0] : this.onPiece(piece, x));
      if (lead < 0) return false;
      if (k > 0) {
        const sag = ((other.bend[k - 1] - leastBend) * (x - other.x[k - 1]) ** 2) / 4;
        if (sag > Math.min(lead, previousLead)) return false;
      }
      previousLead = lead;
    }
    return true;
  }

  private onPiece(i: number, point: number): number {
    const { x, value } = this;
    const along = point - x[i];
    return (
      value[i] + along * ((value[i + 1] - value[i]) / (x[i + 1] - x[i]) - this.bend[i] * (x[i + 1] - point))
    );
  }

  /** The index of a knot at `point`, made if need be; the nearer end if `point` lies outside. */
  private split(point: number): number {
    let i = 0;
    while (i < this.size - 1 && this.x[i] < point - KNOT_GAP_MW) i++;
    if (i === 0 || this.x[i] <= point + KNOT_GAP_MW) return i;
    const value = this.onPiece(i - 1, point);
    this.open(i);
    this.put(i, point, value, this.bend[i - 1]);
    return i;
  }

  /** Doubles knot i. */
  private open(i: number): void {
    this.reserve(this.size + 1);
    for (let k = this.size; k > i; k--) this.put(k, this.x[k - 1], this.value[k - 1], this.bend[k - 1]);
    this.size++;
  }

  private put(i: number, x: number, value: number, bend: number): void {
    this.x[i] = x;
    this.value[i] = value;
    this.bend[i] = bend;
  }

  private reserve(size: number): void {
    if (size <= this.x.length) return;
    for (const key of ["x", "value", "bend"] as const) {
      const larger = new Float64Array(2 * size);
      larger.set(this[key]);
      this[key] = larger;
    }
  }
}
