/** The built program, as users run it. */
export const BUILT = ["dist/cli/main.js"];

export interface Row {
  name: string;
  result: string;
  target: string;
  met: boolean;
}

export function latencyRow(name: string, samplesMs: number[], targetMs: number): Row {
  const sorted = samplesMs.toSorted((a, b) => a - b);
  const [median, p95, max] = [0.5, 0.95, 1].map(
    (share) => sorted[Math.ceil(share * sorted.length) - 1] ?? NaN,
  );
  return {
    name: `${name} (${sorted.length} samples)`,
    result: `median ${median.toFixed(0)} ms, p95 ${p95.toFixed(0)} ms, worst ${max.toFixed(0)} ms`,
    target: `p95 ≤ ${targetMs} ms`,
    met: p95 <= targetMs,
  };
}
