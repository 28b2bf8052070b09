import type { ReactNode } from "react";
import { clockName, clockTicks, type Horizon, periodLabel } from "../text/horizon.ts";
import { Chart } from "./chart.tsx";
import type { Plot } from "./plot.ts";

type Props = Pick<Plot, "series"> &
  Plot["y"] & {
    label: string;
    horizon: Horizon;
    height?: number;
    /** The values hold at the periods' edges, as volumes do, so there is one more of them. */
    atEdges?: boolean;
  };

/** Series with one value a period, against the clock. */
export function HorizonChart({ label, horizon, series, height, atEdges, ...y }: Props): ReactNode {
  const edgeLabel = (edge: number): string =>
    edge === 0 ? "At the start" : `End of ${periodLabel(horizon, edge - 1)}`;
  const x: Plot["x"] = {
    name: clockName(horizon),
    values: Array.from({ length: horizon.periods + (atEdges ? 1 : 0) }, (_, t) => t),
    stepped: !atEdges,
    min: 0,
    max: horizon.periods,
    ticks: (maxCount) => clockTicks(horizon, maxCount),
    describe: atEdges ? edgeLabel : (period) => periodLabel(horizon, period),
  };
  return <Chart label={label} height={height} plot={{ x, y, series }} />;
}
