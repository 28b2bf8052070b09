/** A zero of `f` between two points at which its signs differ, by the Illinois method. */
export function findRoot(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  let [a, b, atA, atB] = [from, to, f(from), f(to)];
  if (atA * atB >= 0) return Math.abs(atA) < Math.abs(atB) ? a : b;
  for (let step = 0; step < 100 && Math.abs(atB) > tolerance && a !== b; step++) {
    const x = b - (atB * (b - a)) / (atB - atA);
    const atX = f(x);
    if (atX * atB < 0) [a, atA] = [b, atB];
    else atA /= 2;
    [b, atB] = [x, atX];
  }
  return b;
}

/**
 * The fixed point that repeating `f` heads for, where `f` maps [0, most] into itself. Secant steps get there when
 * repeating would crawl or swing.
 */
export function findFixedPoint(
  f: (x: number) => number,
  from: number,
  most: number,
  tolerance: number,
): number {
  const excess = (x: number): number => f(x) - x;
  let [a, atA] = [from, excess(from)];
  let b = a + atA;
  for (let step = 0; step < 100 && Math.abs(atA) > tolerance; step++) {
    const atB = excess(b);
    if (atA * atB < 0) return findRoot(excess, a, b, tolerance);
    const stride = (b - a) * (Math.abs(atB) < Math.abs(atA) ? atB / (atA - atB) : 2);
    [a, atA, b] = [b, atB, Math.max(0, Math.min(most, b + stride))];
  }
  return a;
}

/** The last point from `inside` toward `outside` at which `holds` is true. */
export function findEdge(holds: (x: number) => boolean, inside: number, outside: number): number {
  let [good, bad] = [inside, outside];
  while (Math.abs(good - bad) > 1e-9 * (1 + Math.abs(good))) {
    const middle = (good + bad) / 2;
    if (holds(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** The maximiser of a function with one peak, by golden section. */
export function findPeak(f: (x: number) => number, from: number, to: number): number {
  const ratio = (Math.sqrt(5) - 1) / 2;
  let [a, b] = [from, to];
  let [left, right] = [b - ratio * (b - a), a + ratio * (b - a)];
  let [atLeft, atRight] = [f(left), f(right)];
  for (let step = 0; step < 36; step++) {
    if (atLeft > atRight) {
      [b, right, atRight] = [right, left, atLeft];
      left = b - ratio * (b - a);
      atLeft = f(left);
    } else {
      [a, left, atLeft] = [left, right, atRight];
      right = a + ratio * (b - a);
      atRight = f(right);
    }
  }
  return (a + b) / 2;
}
