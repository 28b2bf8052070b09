/** One number for every period, or one number a period. */
export type Series = number | number[];

/** The value of a series in a period, counted from 0. */
export function at(series: Series | undefined, period: number, fallback = 0): number {
  return Array.isArray(series) ? series[period] : (series ?? fallback);
}

export function expand(series: Series | undefined, periods: number, fallback = 0): number[] {
  return Array.from({ length: periods }, (_, period) => at(series, period, fallback));
}
