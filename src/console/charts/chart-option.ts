import type { LineSeriesOption } from "echarts/charts";
import type { GridComponentOption, MarkAreaComponentOption } from "echarts/components";
import type { ComposeOption } from "echarts/core";
import { exact, figure } from "../text/numbers.ts";
import type { Band, Plot, Series } from "./plot.ts";
import { largest, least } from "./statistics.ts";

type Option = ComposeOption<LineSeriesOption | GridComponentOption | MarkAreaComponentOption>;

export const MARGIN = { top: 32, bottom: 52 };
const TICK_SPACING_PX = 64;
const text = {
  color: "var(--muted)",
  fontFamily: "Inter Variable, sans-serif",
  fontSize: 11,
  lineHeight: 13,
};

/** The height at which each series is drawn: an area's is the running total of its stack. */
export function heights(series: Series[], log: boolean): (number | null)[][] {
  const totals = { above: [] as number[], below: [] as number[] };
  return series.map(({ values, look, mirrored }) =>
    values.map((value, i) => {
      if (value === null) return null;
      // ECharts' own log axis puts ten decades between ticks once a series spans more than ten.
      if (log) return value > 0 ? Math.log10(value) : null;
      if (look !== "above" && look !== "below") return mirrored ? -value : value;
      totals[look][i] = (totals[look][i] ?? 0) + (look === "above" ? value : -value);
      return totals[look][i];
    }),
  );
}

function bandSeries(bands: Band[]): LineSeriesOption {
  return {
    type: "line",
    markArea: {
      z: 0,
      silent: true,
      data: bands.map(({ axis, from, to, label, tone }) => [
        {
          [`${axis}Axis`]: from,
          itemStyle: { color: `var(--band-${tone})` },
          label: {
            ...text,
            formatter: () => label,
            position: axis === "x" ? "top" : "insideLeft",
            distance: 2,
          },
        },
        { [`${axis}Axis`]: to },
      ]),
    },
  };
}

/** One outline, out along the upper edge and back along the lower: ECharts cannot stack on an axis of values. */
function rangeSeries({ x }: Plot, { color, values, lows = [] }: Series): LineSeriesOption {
  const edge = (ys: Series["values"]): (number | null)[][] =>
    ys.flatMap((y, i) => [x.values[i], x.values[i + 1] ?? x.max!].map((at) => [at, y]));
  return {
    type: "line",
    data: [...edge(values), ...edge(lows).reverse()],
    silent: true,
    z: 1,
    showSymbol: false,
    lineStyle: { width: 0 },
    areaStyle: { color, opacity: 1, origin: "start" },
  };
}

function lineSeries(
  { x }: Plot,
  { color, look }: Series,
  ys: (number | null)[],
  index: number,
): LineSeriesOption {
  // A step that a gap follows needs its own end.
  const endsAt = (i: number): boolean => x.stepped === true && ys[i] === null && ys[i - 1] != null;
  const data = ys.flatMap((y, i) => [...(endsAt(i) ? [[x.values[i], ys[i - 1]]] : []), [x.values[i], y]]);
  if (x.stepped) data.push([x.max!, ys.at(-1) ?? null]);
  const area = look === "above" || look === "below";
  const isolated = (i: number): boolean => data[i - 1]?.[1] == null && data[i + 1]?.[1] == null;
  return {
    type: "line",
    data,
    color,
    silent: true,
    step: x.stepped && "end",
    // Each lies behind those before it: areas must, as they all reach down to zero.
    z: (area ? 1 : look ? 3 : 2) + 1 / (index + 1),
    areaStyle: area ? { color, opacity: 1 } : undefined,
    lineStyle: {
      width: area || look === "dots" ? 0 : look === "dashed" ? 1.25 : 1.75,
      type: look === "dashed" ? [5, 3] : "solid",
    },
    symbol: "circle",
    showSymbol: look === "dots" || (!x.stepped && ys.some((y, i) => y !== null && isolated(i))),
    symbolSize: (_value, { dataIndex }) => (look === "dots" ? 4 : isolated(dataIndex) ? 7 : 0),
  };
}

/** A series that is flat but for rounding would be blown up into a wild one. */
function fittedRange(values: number[]): { min?: number; max?: number } {
  const [low, high] = [least(values), largest(values)];
  if (values.length === 0 || high - low > 1e-9 * Math.abs(high) + 1e-6) return {};
  const step = 10 ** Math.floor(Math.log10(Math.abs(high) || 1) - 1);
  const middle = Math.round(high / step);
  return { min: (middle - 2) * step, max: (middle + 2) * step };
}

/** A sliver below zero, such as pumping, is not worth a whole step of the axis. */
function sliverFloor(values: number[]): number | undefined {
  const low = least(values);
  return low < 0 && -low < largest(values) / 10 ? low : undefined;
}

export function chartOption(plot: Plot, widthPx: number, heightPx: number): Option {
  const { x, y, series, bands = [] } = plot;
  const drawn = heights(series, y.scale === "log");
  const ticks = x.ticks?.((widthPx - 80) / TICK_SPACING_PX);
  const customValues = ticks?.map(({ at }) => at);
  const line = { lineStyle: { color: "var(--line-strong)" } };
  const values = [...drawn, ...series.map(({ lows = [] }) => lows)].flat().filter((value) => value !== null);
  const floor = y.min ?? (y.scale ? undefined : sliverFloor(values));
  const flat = y.scale === "fitted" ? fittedRange(values) : {};
  return {
    animation: false,
    grid: {
      ...MARGIN,
      left: 56,
      right: 20,
      outerBounds: { left: 2, right: 0 },
      outerBoundsContain: "axisLabel",
    },
    xAxis: {
      type: "value",
      name: x.name,
      nameLocation: "middle",
      nameGap: 37,
      nameMoveOverlap: false,
      nameTextStyle: text,
      min: x.min,
      max: x.max,
      minInterval: x.whole ? 1 : undefined,
      axisLine: { ...line, show: true, onZero: false },
      axisTick: { ...line, show: true, customValues },
      splitLine: { show: false },
      axisLabel: {
        ...text,
        customValues,
        hideOverlap: true,
        ...(x.whole && { showMinLabel: false, showMaxLabel: false }),
        formatter: (at: number) => ticks?.find((tick) => Math.abs(tick.at - at) < 1e-6)?.label ?? exact(at),
      },
    },
    yAxis: {
      type: "value",
      scale: y.scale !== undefined,
      minInterval: y.scale === "log" ? 1 : undefined,
      min: floor ?? flat.min,
      max: flat.max,
      splitNumber: heightPx < 220 ? 3 : 5,
      axisLine: { show: false },
      axisTick: { show: false },
      splitLine: { lineStyle: { color: "var(--line)" } },
      axisLabel: {
        ...text,
        showMinLabel: floor === undefined,
        formatter: (value: number) => (y.scale === "log" ? figure(10 ** value) : exact(value)),
      },
    },
    series: [
      ...series.map((one, i) =>
        one.look === "range" ? rangeSeries(plot, one) : lineSeries(plot, one, drawn[i], i),
      ),
      bandSeries(bands),
    ],
  };
}
