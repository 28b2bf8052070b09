import type { Band, Plot } from "../../charts/plot.ts";
import { least } from "../../charts/statistics.ts";
import { duration } from "../../text/numbers.ts";
import { words } from "../../text/words.ts";
import type { Iteration } from "./use-iterations.ts";

export function describeIteration({ stage, iteration, elapsedSeconds }: Iteration): string {
  return `${words(stage)} ${iteration} · ${duration(elapsedSeconds)}`;
}

/** An iteration that finds no bound or no schedule leaves the last one standing. */
export function bestSoFar(iterations: Iteration[], field: "lowerBound" | "bestCost"): (number | null)[] {
  let best: number | null = null;
  return iterations.map((iteration) => (best = iteration[field] ?? best));
}

function stageBands(iterations: Iteration[]): Band[] {
  const starts = iterations.flatMap(({ stage }, i) => (stage === iterations[i - 1]?.stage ? [] : i));
  return starts.map((start, i) => {
    const end = starts[i + 1] ?? iterations.length;
    const { stage } = iterations[start];
    const label = end - start >= iterations.length / 10 ? words(stage) : "";
    return {
      axis: "x",
      from: start + 0.5,
      to: end + 0.5,
      label,
      tone: stage === "RECOVERY" ? "shaded" : "clear",
    };
  });
}

function byIteration(iterations: Iteration[]): Pick<Plot, "x" | "bands"> {
  return {
    x: {
      name: "Iteration, counted through all stages",
      values: iterations.map((_, i) => i + 1),
      whole: true,
      min: 0.5,
      max: iterations.length + 0.5,
      describe: (i) => describeIteration(iterations[i]),
    },
    bands: stageBands(iterations),
  };
}

/** The first bounds lie so far below that they would flatten the rest into one line. */
function floorOfCloseUp(bounds: number[], costs: number[]): number | undefined {
  const rising = [...new Set(bounds)];
  const best = rising.at(-1);
  if (best === undefined || rising.length < 3) return undefined;
  const span = Math.max(best - rising[Math.floor(rising.length / 3)], (costs[0] ?? best) - best);
  const floor = best - 1.5 * span;
  return span > 0 && floor > least(rising) ? floor : undefined;
}

export function boundsPlot(iterations: Iteration[], money: string, closeUp: boolean): Plot {
  const bounds = bestSoFar(iterations, "lowerBound");
  const costs = bestSoFar(iterations, "bestCost");
  const latestCost = costs.at(-1);
  const known = (values: (number | null)[]): number[] => values.filter((value) => value !== null);
  return {
    ...byIteration(iterations),
    y: {
      quantity: "Cost",
      unit: money,
      scale: "fitted",
      min: closeUp ? floorOfCloseUp(known(bounds), known(costs)) : undefined,
    },
    series: [
      { name: "Best cost", color: "var(--thermal)", values: costs },
      ...(latestCost == null
        ? []
        : [
            {
              name: "Latest best cost",
              color: "var(--thermal)",
              look: "dashed" as const,
              values: costs.map(() => latestCost),
            },
          ]),
      { name: "Lower bound", color: "var(--hydro)", values: bounds },
      {
        name: "Dual value",
        color: "var(--before)",
        look: "dots",
        values: iterations.map(({ dualValue }) => dualValue),
      },
    ],
  };
}

export function residualsPlot(iterations: Iteration[]): Plot {
  return {
    ...byIteration(iterations),
    y: { quantity: "Size, on a log scale", unit: "MW or m³/s", scale: "log" },
    series: [
      {
        name: "Subgradient norm",
        color: "var(--exchange)",
        values: iterations.map((one) => one.subgradientNorm),
      },
      {
        name: "Max copy mismatch",
        color: "var(--renewable)",
        values: iterations.map((one) => one.maxMismatch),
      },
    ],
  };
}
