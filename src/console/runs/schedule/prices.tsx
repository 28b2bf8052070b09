import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { categoryColor } from "../../charts/plot.ts";
import { Sparkline } from "../../charts/sparkline.tsx";
import { largest, least, mean } from "../../charts/statistics.ts";
import { Panel } from "../../ui/layout.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { Loaded } from "../../ui/states.tsx";
import { type Column, numberColumn, Table, textColumn } from "../../ui/table.tsx";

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

function spread(unit: string, decimals: number): Column<{ name: string; values: number[] }>[] {
  return [
    { heading: "Shape", cell: ({ values }) => <Sparkline values={values} /> },
    numberColumn("Least", unit, ({ values }) => least(values), decimals),
    numberColumn("Mean", unit, ({ values }) => mean(values), decimals),
    numberColumn("Largest", unit, ({ values }) => largest(values), decimals),
  ];
}

export function Prices({ runId, horizon, money }: RunView): ReactNode {
  const prices = useData(MarginalValues, { id: runId }, immutable);
  const [perMwh, perHm3] = [`${money}/MWh`, `${money}/hm³`];
  return (
    <Loaded from={prices}>
      {({ run }) => {
        const { subsystems, reservoirs } = run!.schedule!;
        const series = subsystems.map((subsystem, i) => ({ ...subsystem, color: categoryColor(i) }));
        return (
          <>
            <div className="columns">
              <Panel title="Marginal costs">
                <Table<(typeof subsystems)[number]>
                  label="Marginal costs"
                  rows={subsystems}
                  maxHeight={272}
                  columns={[textColumn("Subsystem", ({ name }) => name), ...spread(perMwh, 2)]}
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
                />
              </Panel>
            </div>
            {reservoirs.length > 0 && (
              <NameList title="Water values" items={reservoirs} columns={spread(perHm3, 0)} maxHeight={300}>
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
