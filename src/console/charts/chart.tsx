import { LineChart } from "echarts/charts";
import { GridComponent, MarkAreaComponent } from "echarts/components";
import { type ECharts, init, use as register } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { figure } from "../text/numbers.ts";
import { useWidth } from "../ui/use-width.ts";
import { chartOption, MARGIN } from "./chart-option.ts";
import { Legend, Swatch } from "./legend.tsx";
import type { Plot } from "./plot.ts";

register([LineChart, GridComponent, MarkAreaComponent, SVGRenderer]);

interface Props {
  /** What a screen reader calls it. */
  label: string;
  plot: Plot;
  height?: number;
  /** The names of series that show only once their legend entry is clicked. */
  hiddenAtFirst?: string[];
  /** Gets the index of the value that is clicked, or read when Enter is pressed. */
  onChoose?: (index: number) => void;
}

/** The legend and the readout are React's, not ECharts': the keyboard reaches them, and names stay text. */
export function Chart({ label, plot, height = 240, hiddenAtFirst = [], onChoose }: Props): ReactNode {
  const [frame, width] = useWidth<HTMLDivElement>();
  const canvas = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts>(null);
  const [hidden, setHidden] = useState(hiddenAtFirst);
  const [cursor, setCursor] = useState<{ index: number; leftPx: number }>();
  const shown = useMemo(
    () => ({
      ...plot,
      series: plot.series.filter(({ name }) => plot.series.length < 2 || !hidden.includes(name)),
    }),
    [plot, hidden],
  );

  useEffect(() => {
    const instance = init(canvas.current, null, { renderer: "svg", width: 1, height: 1 });
    chart.current = instance;
    return () => instance.dispose();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    chart.current!.resize({ width, height });
    chart.current!.setOption(chartOption(shown, width, height), { notMerge: true });
  }, [shown, width, height]);

  const { values, stepped, max, describe } = plot.x;
  const centre = (index: number): number =>
    stepped ? (values[index] + (values[index + 1] ?? max!)) / 2 : values[index];

  function moveTo(wanted: number): void {
    if (values.length === 0) return;
    const index = Math.max(0, Math.min(wanted, values.length - 1));
    setCursor({ index, leftPx: chart.current!.convertToPixel({ xAxisIndex: 0 }, centre(index)) });
  }

  function indexAt({ clientX, currentTarget }: MouseEvent): number {
    const at = chart.current!.convertFromPixel(
      { xAxisIndex: 0 },
      clientX - currentTarget.getBoundingClientRect().x,
    );
    if (stepped)
      return Math.max(
        0,
        values.findLastIndex((from) => from <= at),
      );
    return values.reduce((best, x, i) => (Math.abs(x - at) < Math.abs(values[best] - at) ? i : best), 0);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const index = cursor?.index ?? -1;
    const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: Infinity }[event.key];
    if (event.key === "Escape") setCursor(undefined);
    if (event.key === "Enter" && cursor) onChoose?.(cursor.index);
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    moveTo(target);
  }

  return (
    <figure className="chart" aria-label={label}>
      <div
        ref={frame}
        className={`chart-frame ${onChoose ? "choosable" : ""}`}
        style={{ height }}
        tabIndex={0}
        role="application"
        aria-label={`${label}. The arrow keys read its values${onChoose ? ", and Enter chooses a period" : ""}.`}
        onPointerMove={(event) => moveTo(indexAt(event))}
        onClick={onChoose && ((event) => onChoose(indexAt(event)))}
        onPointerLeave={() => setCursor(undefined)}
        onBlur={() => setCursor(undefined)}
        onKeyDown={onKeyDown}
      >
        <span className="chart-unit">
          {plot.y.quantity} ({plot.y.unit})
        </span>
        <div ref={canvas} className="chart-canvas" aria-hidden />
        <div aria-live="polite">
          {cursor && cursor.index < values.length && (
            <div className="chart-cursor" style={{ ...MARGIN, left: cursor.leftPx }}>
              <div className="readout" style={cursor.leftPx > width / 2 ? { right: 10 } : { left: 10 }}>
                <strong>{describe(cursor.index)}</strong>
                {shown.series
                  .filter((series) => series.values[cursor.index] != null)
                  .map((series) => (
                    <p key={series.name}>
                      <Swatch {...series} />
                      <span>{series.name}</span>{" "}
                      <b>
                        {series.lows && `${figure(series.lows[cursor.index])} to `}
                        {figure(series.values[cursor.index])} {plot.y.unit}
                      </b>
                    </p>
                  ))}
              </div>
            </div>
          )}
        </div>
      </div>
      {plot.series.length > 1 && <Legend series={plot.series} hidden={hidden} onChange={setHidden} />}
    </figure>
  );
}
