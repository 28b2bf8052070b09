import { type ReactNode, useState } from "react";
import type { Frame } from "../../client/fragments.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { categoryColor } from "../../charts/plot.ts";
import { Input } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { Empty } from "../../ui/states.tsx";
import { describeIteration } from "./convergence-plots.ts";
import type { Iteration } from "./use-iterations.ts";

type Props = Frame & { iterations: Iteration[]; subsystems: { name: string }[] };

/** Follows the newest prices, unless the slider is drawn back. */
export function MovingPrices({ iterations, subsystems, horizon, money }: Props): ReactNode {
  const [held, hold] = useState<number>();
  const priced = iterations.filter(({ multipliers }) => multipliers.length > 0);
  const newest = priced.length - 1;
  const index = Math.min(held ?? newest, newest);
  if (newest < 0) {
    return (
      <Panel title="Energy prices">
        <Empty title="No iteration has set prices" />
      </Panel>
    );
  }
  const prices = new Map(priced[index].multipliers.map(({ name, values }) => [name, values]));
  // In the case's order, so that each subsystem has the colour that it has in other views.
  const series = subsystems.map(({ name }, i) => ({
    name,
    values: prices.get(name) ?? [],
    color: categoryColor(i),
  }));
  const slider = (
    <Input
      label="Iteration"
      type="range"
      min={0}
      max={newest}
      aria-valuetext={describeIteration(priced[index])}
      value={String(index)}
      onChange={(value) => hold(Number(value) === newest ? undefined : Number(value))}
    />
  );
  return (
    <Panel
      title="Energy prices"
      note={`${describeIteration(priced[index])}${subsystems.length > 1 ? " · equal prices share one line" : ""}`}
      tools={slider}
    >
      <HorizonChart
        label="Energy prices"
        horizon={horizon}
        quantity="Price"
        unit={`${money}/MWh`}
        series={series}
        scale="fitted"
      />
    </Panel>
  );
}
