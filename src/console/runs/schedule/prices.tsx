import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { categoryColor } from "../../charts/plot.ts";
import { Sparkline } from "../../charts/sparkline.tsx";
import { largest, least, sumSeries } from "../../charts/statistics.ts";
import { type Horizon, meanOverTime } from "../../text/horizon.ts";
import { Panel } from "../../ui/layout.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { useChosenPeriod } from "../../ui/period-select.tsx";
import { Loaded } from "../../ui/states.tsx";
import { type Column, numberColumn, Table, textColumn } from "../../ui/table.tsx";
import { PriceSpreads } from "../grid/price-spreads.tsx";
import { WhyThisPrice } from "./why-price.tsx";

const MarginalValues = graphql(`
  query MarginalValues($id: ID!) {
    run(id: $id) {
      schedule {
        subsystems {
          name
          values: marginalCost
        }
        reservoirs {
          name
          values: waterValue
        }
      }
    }
  }
`);

function spread(
  horizon: Horizon,
  unit: string,
  decimals: number,
): Column<{ name: string; values: number[] }>[] {
  return [
    { heading: "Shape", cell: ({ values }) => <Sparkline horizon={horizon} values={values} /> },
    numberColumn("Min", unit, ({ values }) => least(values), decimals),
    numberColumn("Mean", unit, ({ values }) => meanOverTime(values, horizon), decimals),
    numberColumn("Max", unit, ({ values }) => largest(values), decimals),
  ];
}

export function Prices(view: RunView): ReactNode {
  const { runId, horizon, money } = view;
  const prices = useData(MarginalValues, { id: runId }, immutable);
  const curves = prices.data?.run?.schedule?.subsystems.map(({ values }) => values) ?? [];
  const summed = sumSeries(curves, horizon.periods);
  // The dearest period is the one that is asked about first.
  const choice = useChosenPeriod(horizon, summed.indexOf(largest(summed)));
  const [perMwh, perHm3] = [`${money}/MWh`, `${money}/hm³`];
  return (
    <Loaded from={prices}>
      {({ run }) => {
        const { subsystems, reservoirs } = run!.schedule!;
        const series = subsystems.map((subsystem, i) => ({ ...subsystem, color: categoryColor(i) }));
        return (
          <>
            {view.hasGrid && <PriceSpreads {...view} />}
            <div className="columns">
              <Panel title="Marginal costs" note={view.hasGrid && "Means over the buses, by demand"}>
                <Table<(typeof subsystems)[number]>
                  label="Marginal costs"
                  rows={subsystems}
                  maxHeight={272}
                  columns={[textColumn("Subsystem", ({ name }) => name), ...spread(horizon, perMwh, 2)]}
                />
              </Panel>
              <Panel
                title="Marginal cost by period"
                note={subsystems.length > 1 && "Equal costs share one line"}
              >
                <HorizonChart
                  label="Marginal cost"
                  horizon={horizon}
                  quantity="Marginal cost"
                  unit={perMwh}
                  series={series}
                  scale="fitted"
                  choice={choice}
                />
              </Panel>
            </div>
            <WhyThisPrice {...view} choice={choice} />
            {reservoirs.length > 0 && (
              <NameList
                title="Water values"
                items={reservoirs}
                columns={spread(horizon, perHm3, 0)}
                maxHeight={300}
              >
                {({ name, values }) => (
                  <Panel title="Water value by period" note={name}>
                    <HorizonChart
                      label="Water value"
                      horizon={horizon}
                      quantity="Water value"
                      unit={perHm3}
                      series={[{ name, values, color: "var(--hydro)" }]}
                      scale="fitted"
                      height={290}
                    />
                  </Panel>
                )}
              </NameList>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
