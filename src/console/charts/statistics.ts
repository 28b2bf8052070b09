// Loops, since spreading a long series into Math.max overflows the stack.

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const largest = (values: readonly number[]): number =>
  values.reduce((a, b) => Math.max(a, b), -Infinity);

/** The verifier's tolerance: anything smaller is rounding. */
export const TOLERANCE = 0.001;

export const isZero = (values: readonly number[]): boolean =>
  values.every((value) => Math.abs(value) <= TOLERANCE);

/** Period by period. */
export function sumSeries(series: readonly (readonly number[])[], periods: number): number[] {
  return Array.from({ length: periods }, (_, t) => sum(series.map((values) => values[t])));
}
