import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { Sparkline } from "../../charts/sparkline.tsx";
import { meanOverTime } from "../../text/horizon.ts";
import { Panel } from "../../ui/layout.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { numberColumn, textColumn } from "../../ui/table.tsx";
import { boundSeries } from "../limits/limit-text.tsx";

const StorageQuery = graphql(`
  query Storages($id: ID!) {
    run(id: $id) {
      schedule {
        storages {
          name
          subsystem
          chargeMw
          dischargeMw
          chargeMwh
          dischargeMwh
          initialMwh
          storedMwh
          minMwh
          maxMwh
        }
      }
    }
  }
`);

const ContractQuery = graphql(`
  query Contracts($id: ID!) {
    run(id: $id) {
      schedule {
        contracts {
          name
          subsystem
          mw
          min: minMw
          max: maxMw
          price
          energyMwh
          totalCost
        }
        subsystems {
          name
          marginalCost
        }
      }
    }
  }
`);

type ScheduleOf<Query extends { run: { schedule: unknown } | null }> = NonNullable<
  NonNullable<Query["run"]>["schedule"]
>;

export function Storages({ runId, horizon }: RunView): ReactNode {
  const loading = useData(StorageQuery, { id: runId }, immutable);
  return (
    <Loaded from={loading}>
      {({ run }) => {
        const { storages } = run!.schedule!;
        if (storages.length === 0) return <Empty title="This case has no storage" />;
        return (
          <NameList<ScheduleOf<ResultOf<typeof StorageQuery>>["storages"][number]>
            title="Storage"
            items={storages}
            columns={[
              textColumn("Subsystem", ({ subsystem }) => subsystem),
              {
                heading: "Stored",
                cell: (one) => <Sparkline horizon={horizon} values={[one.initialMwh, ...one.storedMwh]} />,
              },
              numberColumn("Charged", "MWh", ({ chargeMwh }) => chargeMwh, 1),
              numberColumn("Discharged", "MWh", ({ dischargeMwh }) => dischargeMwh, 1),
              numberColumn("Final", "MWh", ({ storedMwh }) => storedMwh.at(-1)!, 1),
            ]}
          >
            {({ name, initialMwh, storedMwh, minMwh, maxMwh, chargeMw, dischargeMw }) => (
              <Panel title={name}>
                <HorizonChart
                  label="Stored energy"
                  horizon={horizon}
                  quantity="Stored energy"
                  unit="MWh"
                  atEdges
                  series={[
                    ...boundSeries({ min: [minMwh[0], ...minMwh], max: [maxMwh[0], ...maxMwh] }),
                    { name: "Stored", color: "var(--storage)", values: [initialMwh, ...storedMwh] },
                  ]}
                />
                <HorizonChart
                  label="Storage power"
                  horizon={horizon}
                  quantity="Power"
                  unit="MW"
                  series={[
                    { name: "Discharge", color: "var(--storage)", look: "above", values: dischargeMw },
                    { name: "Charge", color: "var(--storage-in)", look: "below", values: chargeMw },
                  ]}
                />
              </Panel>
            )}
          </NameList>
        );
      }}
    </Loaded>
  );
}

export function Contracts({ runId, horizon, money }: RunView): ReactNode {
  const loading = useData(ContractQuery, { id: runId }, immutable);
  const perMwh = `${money}/MWh`;
  return (
    <Loaded from={loading}>
      {({ run }) => {
        const { contracts, subsystems } = run!.schedule!;
        if (contracts.length === 0) return <Empty title="This case has no contracts" />;
        return (
          <NameList<ScheduleOf<ResultOf<typeof ContractQuery>>["contracts"][number]>
            title="Contracts"
            items={contracts}
            columns={[
              textColumn("Subsystem", ({ subsystem }) => subsystem),
              numberColumn("Mean price", perMwh, ({ price }) => meanOverTime(price, horizon), 2),
              numberColumn("Bought", "MWh", ({ energyMwh }) => energyMwh),
              numberColumn("Paid", money, ({ totalCost }) => totalCost),
            ]}
          >
            {({ name, subsystem, mw, price, ...bounds }) => (
              <Panel title={name} note="A sale lies below zero">
                <HorizonChart
                  label="Contract power"
                  horizon={horizon}
                  quantity="Power bought"
                  unit="MW"
                  series={[
                    ...boundSeries(bounds),
                    { name: "Bought", color: "var(--contract)", look: "above", values: mw },
                  ]}
                />
                <HorizonChart
                  label="Contract price"
                  horizon={horizon}
                  quantity="Price"
                  unit={perMwh}
                  scale="fitted"
                  series={[
                    { name: "Contract", color: "var(--contract)", values: price },
                    {
                      name: `Marginal cost in ${subsystem}`,
                      color: "var(--text)",
                      look: "dashed",
                      values: subsystems.find((one) => one.name === subsystem)!.marginalCost,
                    },
                  ]}
                />
              </Panel>
            )}
          </NameList>
        );
      }}
    </Loaded>
  );
}
