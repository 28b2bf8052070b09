import type { Series } from "../../../model/series.ts";

/** Decks write 99999 for "no limit". */
const NO_LIMIT = 99_999;

/** A computed number without its rounding noise. */
export function tidy(value: number): number {
  return Number(value.toPrecision(10)) + 0;
}

/** One number where all periods agree. */
export function compact(values: readonly number[]): Series {
  const tidied = values.map(tidy);
  return tidied.every((value) => value === tidied[0]) ? tidied[0] : tidied;
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(max, Math.max(min, value));
}

export function lowerLimit(value: number | undefined): number {
  return value === undefined || value <= -NO_LIMIT ? -Infinity : value;
}

export function upperLimit(value: number | undefined): number {
  return value === undefined || value >= NO_LIMIT ? Infinity : value;
}

/** Along straight lines through points in rising order of x, and level beyond the first and the last. */
export function interpolate(points: readonly [x: number, y: number][], x: number): number {
  const next = points.findIndex(([each]) => each >= x);
  if (next <= 0) return points.at(next)![1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
