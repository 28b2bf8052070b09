import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { largest } from "../../charts/statistics.ts";
import { type Horizon, overTime } from "../../text/horizon.ts";
import { fixed } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { type Supply, supplySeries, SystemSupply } from "./supply.ts";

const Dispatch = graphql(
  `
    query Dispatch($id: ID!) {
      run(id: $id) {
        schedule {
          system {
            ...SystemSupply
          }
          subsystems {
            name
            demandMw
            thermalMw
            renewableMw
            hydroMw
            storageMw
            contractMw
            deficitMw
            pumpingMw
            importMw
            exportMw
          }
          spinningReserves {
            name
            providedMw
            requirementMw
          }
        }
      }
    }
  `,
  [SystemSupply],
);

interface Props {
  title: string;
  supply: Supply;
  horizon: Horizon;
  height: number;
}

export function SupplyPanel({ title, supply, horizon, height }: Props): ReactNode {
  const demandMwh = overTime(supply.demandMw, horizon);
  return (
    <Panel
      title={title}
      note={
        demandMwh === 0
          ? "No demand of its own"
          : `Demand ${fixed(demandMwh)} MWh, peak ${fixed(largest(supply.demandMw))} MW`
      }
    >
      <HorizonChart
        label={`Generation: ${title}`}
        horizon={horizon}
        quantity="Power"
        unit="MW"
        series={supplySeries(supply)}
        height={height}
      />
    </Panel>
  );
}

export function Generation({ runId, horizon }: RunView): ReactNode {
  const dispatch = useData(Dispatch, { id: runId }, immutable);
  return (
    <Loaded from={dispatch}>
      {({ run }) => {
        const { system, subsystems, spinningReserves } = run!.schedule!;
        return (
          <>
            <SupplyPanel title="Whole system" supply={system} horizon={horizon} height={280} />
            <div className="multiples">
              {subsystems.length > 1 &&
                subsystems.map((one) => (
                  <SupplyPanel key={one.name} title={one.name} supply={one} horizon={horizon} height={210} />
                ))}
              {spinningReserves.map(({ name, providedMw, requirementMw }) => (
                <Panel key={name} title="Spinning reserve" note={name}>
                  <HorizonChart
                    label={`Spinning reserve: ${name}`}
                    horizon={horizon}
                    quantity="Reserve"
                    unit="MW"
                    height={210}
                    series={[
                      { name: "Provided", color: "var(--thermal)", values: providedMw },
                      { name: "Required", color: "var(--text)", look: "dashed", values: requirementMw },
                    ]}
                  />
                </Panel>
              ))}
            </div>
          </>
        );
      }}
    </Loaded>
  );
}
