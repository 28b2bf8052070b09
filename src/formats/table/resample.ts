import { SAME_TIME_MS, type Span, type Timeline } from "./timeline.ts";
import { tidy } from "./units.ts";

/** The part of a period that one span covers. */
export interface Share {
  /** Its index among the spans. */
  span: number;
  ms: number;
}

/** By period, from spans that cover the horizon once. */
export function sharesOf(spans: Span[], timeline: Timeline): Share[][] {
  const { boundsMs, horizon } = timeline;
  const shares = Array.from({ length: horizon.periods }, (): Share[] => []);
  for (const [span, { fromMs, toMs }] of spans.entries()) {
    const last = Math.min(horizon.periods - 1, timeline.periodAt(toMs - SAME_TIME_MS));
    for (let period = Math.max(0, timeline.periodAt(fromMs + SAME_TIME_MS)); period <= last; period++)
      shares[period].push({
        span,
        ms: Math.min(toMs, boundsMs[period + 1]) - Math.max(fromMs, boundsMs[period]),
      });
  }
  return shares;
}

/** Each period's mean over time, which keeps the energy or the water that the rows give. */
export function resample(spanValues: number[], shares: Share[][]): number[] {
  return shares.map((parts) => {
    if (parts.length === 1) return spanValues[parts[0].span];
    const total = parts.reduce((sum, { span, ms }) => sum + spanValues[span] * ms, 0);
    return tidy(total / parts.reduce((sum, { ms }) => sum + ms, 0));
  });
}
