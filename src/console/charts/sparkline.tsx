import type { ReactNode } from "react";
import { edgesOf, type Horizon } from "../text/horizon.ts";
import { largest, least, TOLERANCE } from "./statistics.ts";

/** The shape of a series, on its own scale. The figures beside it give the size. */
export function Sparkline({ values, horizon }: { values: readonly number[]; horizon: Horizon }): ReactNode {
  const edges = edgesOf(horizon);
  const [low, high] = [least(values), largest(values)];
  const flat = high - low <= TOLERANCE + 1e-6 * Math.abs(high);
  const points = values.map(
    (value, i) => `${edges[i]},${flat ? 0.5 : ((high - value) / (high - low)).toFixed(2)}`,
  );
  return (
    <svg
      className="sparkline"
      viewBox={`0 -0.1 ${edges[values.length - 1]} 1.2`}
      preserveAspectRatio="none"
      aria-hidden
    >
      <polyline points={points.join(" ")} />
    </svg>
  );
}
