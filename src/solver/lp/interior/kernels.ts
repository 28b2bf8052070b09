// The dense loops of the factorisation, on panels that are stored row by row in one array. They work on four rows at a
// time, with the sums in local variables: V8 then keeps those in registers, and checks far fewer bounds.

/** For four columns: a[targets[i] + column] −= (row i) · (that column's row), over `height` rows from `from`. */
export function subtractFourColumns(
  a: Float64Array,
  width: number,
  from: number,
  targets: Int32Array,
  first: number,
  height: number,
  columns: Int32Array,
): void {
  const q = from + first * width;
  const c0 = columns[first];
  const c1 = columns[first + 1];
  const c2 = columns[first + 2];
  const c3 = columns[first + 3];
  const [w2, w3] = [2 * width, 3 * width];
  for (let i = first, p = q; i < height; i += 4, p += 4 * width) {
    // prettier-ignore
    let s00 = 0, s01 = 0, s02 = 0, s03 = 0, s10 = 0, s11 = 0, s12 = 0, s13 = 0,
      s20 = 0, s21 = 0, s22 = 0, s23 = 0, s30 = 0, s31 = 0, s32 = 0, s33 = 0;
    // prettier-ignore
    for (let k = p, m = q, end = p + width; k < end; k++, m++) {
      const y0 = a[m], y1 = a[m + width], y2 = a[m + w2], y3 = a[m + w3];
      let x = a[k];
      s00 += x * y0; s01 += x * y1; s02 += x * y2; s03 += x * y3;
      x = a[k + width];
      s10 += x * y0; s11 += x * y1; s12 += x * y2; s13 += x * y3;
      x = a[k + w2];
      s20 += x * y0; s21 += x * y1; s22 += x * y2; s23 += x * y3;
      x = a[k + w3];
      s30 += x * y0; s31 += x * y1; s32 += x * y2; s33 += x * y3;
    }
    // prettier-ignore
    {
      let t = targets[i];
      a[t + c0] -= s00; a[t + c1] -= s01; a[t + c2] -= s02; a[t + c3] -= s03;
      t = targets[i + 1];
      a[t + c0] -= s10; a[t + c1] -= s11; a[t + c2] -= s12; a[t + c3] -= s13;
      t = targets[i + 2];
      a[t + c0] -= s20; a[t + c1] -= s21; a[t + c2] -= s22; a[t + c3] -= s23;
      t = targets[i + 3];
      a[t + c0] -= s30; a[t + c1] -= s31; a[t + c2] -= s32; a[t + c3] -= s33;
    }
  }
}

/** The same for one column. */
export function subtractColumn(
  a: Float64Array,
  width: number,
  from: number,
  targets: Int32Array,
  first: number,
  height: number,
  column: number,
): void {
  const q = from + first * width;
  const [w2, w3] = [2 * width, 3 * width];
  for (let i = first, p = q; i < height; i += 4, p += 4 * width) {
    // prettier-ignore
    let s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    for (let k = p, m = q, end = p + width; k < end; k++, m++) {
      const y = a[m];
      s0 += a[k] * y;
      s1 += a[k + width] * y;
      s2 += a[k + w2] * y;
      s3 += a[k + w3] * y;
    }
    a[targets[i] + column] -= s0;
    a[targets[i + 1] + column] -= s1;
    a[targets[i + 2] + column] -= s2;
    a[targets[i + 3] + column] -= s3;
  }
}

/** Divides the first `count` entries of the row at `p` by the panel's triangle, whose diagonal holds its inverses. */
export function divideRow(a: Float64Array, width: number, panel: number, p: number, count: number): void {
  for (let column = 0, q = panel; column < count; column++, q += width) {
    let sum = a[p + column];
    for (let k = 0; k < column; k++) sum -= a[p + k] * a[q + k];
    a[p + column] = sum * a[q + column];
  }
}

/** The same for four whole rows. */
export function divideFourRows(a: Float64Array, width: number, panel: number, p0: number): void {
  const p1 = p0 + width;
  const p2 = p1 + width;
  const p3 = p2 + width;
  for (let column = 0, q = panel; column < width; column++, q += width) {
    // prettier-ignore
    let s0 = a[p0 + column], s1 = a[p1 + column], s2 = a[p2 + column], s3 = a[p3 + column];
    for (let k = 0; k < column; k++) {
      const y = a[q + k];
      s0 -= a[p0 + k] * y;
      s1 -= a[p1 + k] * y;
      s2 -= a[p2 + k] * y;
      s3 -= a[p3 + k] * y;
    }
    const inverse = a[q + column];
    a[p0 + column] = s0 * inverse;
    a[p1 + column] = s1 * inverse;
    a[p2 + column] = s2 * inverse;
    a[p3 + column] = s3 * inverse;
  }
}
