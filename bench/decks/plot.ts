import * as echarts from "echarts";
import type { Outcome } from "./outcome.ts";

const COLOURS = { DESSEM: "#8a8f98", Cascata: "#0b6bcb" };

/** A panel for each subsystem, with both programs' marginal costs over the periods that begin at `startHours`. */
export function pricePlot(
  subsystems: string[],
  startHours: number[],
  outcomes: Record<keyof typeof COLOURS, Outcome>,
): string {
  const rows = Math.ceil(subsystems.length / 2);
  const corner = (index: number): { left: number; top: number } => ({
    left: 55 + 430 * (index % 2),
    top: 65 + 220 * Math.floor(index / 2),
  });
  const chart = echarts.init(null, null, { renderer: "svg", ssr: true, width: 880, height: 50 + 220 * rows });
  chart.setOption({
    animation: false,
    backgroundColor: "#fff",
    legend: { top: 8, icon: "rect", itemHeight: 3 },
    title: subsystems.map((name, index) => ({
      text: `${name}: R$/MWh by hour`,
      textStyle: { fontSize: 13 },
      left: corner(index).left - 5,
      top: corner(index).top - 32,
    })),
    grid: subsystems.map((_, index) => ({ ...corner(index), width: 370, height: 155 })),
    xAxis: subsystems.map((_, gridIndex) => ({
      gridIndex,
      min: 0,
      max: startHours.at(-1),
      interval: 3,
      splitLine: { show: false },
    })),
    yAxis: subsystems.map((_, gridIndex) => ({ gridIndex, min: 0 })),
    series: subsystems.flatMap((subsystem, index) =>
      Object.entries(COLOURS).map(([name, color]) => {
        const { price } = outcomes[name as keyof typeof COLOURS].bySubsystem.get(subsystem)!;
        const data = startHours.map((hours, period) => [
          hours,
          price[Math.min(period, startHours.length - 2)],
        ]);
        return {
          name,
          color,
          data,
          type: "line",
          step: "end",
          symbol: "none",
          xAxisIndex: index,
          yAxisIndex: index,
        };
      }),
    ),
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}
