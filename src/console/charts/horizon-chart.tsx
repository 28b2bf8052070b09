import type { ReactNode } from "react";
import { clockName, clockTicks, edgesOf, type Horizon, periodLabel } from "../text/horizon.ts";
import { Chart } from "./chart.tsx";
import type { Band, Plot } from "./plot.ts";
import { useShownHorizon } from "./time-span.tsx";

type Props = Pick<Plot, "series"> &
  Plot["y"] & {
    label: string;
    horizon: Horizon;
    height?: number;
    hiddenAtFirst?: string[];
    /** The values hold at the periods' edges, as volumes do, so there is one more of them. */
    atEdges?: boolean;
    /** Marks a period, counted from 0, and lets a click or Enter choose another. */
    choice?: { period: number; choose: (period: number) => void };
  };

/** Series with one value a period, against the clock. */
export function HorizonChart({
  label,
  horizon: whole,
  series,
  height,
  hiddenAtFirst,
  atEdges,
  choice,
  ...y
}: Props): ReactNode {
  const horizon = useShownHorizon(whole);
  const edges = edgesOf(horizon);
  const values = atEdges ? edges : edges.slice(0, -1);
  const describeEdge = (edge: number): string =>
    edge === 0 ? "At the start" : `End of ${periodLabel(whole, edge - 1)}`;
  const x: Plot["x"] = {
    name: clockName(horizon),
    values,
    stepped: !atEdges,
    min: 0,
    max: edges.at(-1),
    ticks: (maxCount) => clockTicks(horizon, maxCount),
    describe: atEdges ? describeEdge : (period) => periodLabel(whole, period),
  };
  const shown = series.map((one) => ({
    ...one,
    values: one.values.slice(0, values.length),
    lows: one.lows?.slice(0, values.length),
  }));
  const bands: Band[] =
    choice && choice.period < horizon.periods
      ? [{ axis: "x", from: edges[choice.period], to: edges[choice.period + 1], label: "", tone: "chosen" }]
      : [];
  return (
    <Chart
      label={label}
      height={height}
      hiddenAtFirst={hiddenAtFirst}
      plot={{ x, y, series: shown, bands }}
      onChoose={choice?.choose}
    />
  );
}
