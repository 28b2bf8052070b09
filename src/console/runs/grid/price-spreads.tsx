import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { largest, least } from "../../charts/statistics.ts";
import { fixed } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { Loaded } from "../../ui/states.tsx";
import { withQuery } from "../../ui/use-address.ts";

const Spreads = graphql(`
  query Spreads($id: ID!) {
    run(id: $id) {
      schedule {
        subsystems {
          name
          marginalCost
        }
        grid {
          priceSpreads {
            subsystem
            min
            low
            median
            high
            max
            cheapestBus
            dearestBus
          }
        }
      }
    }
  }
`);

/** The chart shows what most of the load pays. A few buses may lie a hundred times further out, so they are named. */
export function PriceSpreads({ runId, horizon, money }: RunView): ReactNode {
  const spreads = useData(Spreads, { id: runId }, immutable);
  const extreme = (prices: number[], buses: string[], pick: typeof least): ReactNode => {
    const t = prices.indexOf(pick(prices));
    const href = withQuery(`/runs/${runId}/buses`, { name: buses[t], period: String(t + 1) });
    return (
      <Link href={href} title={`At ${buses[t]}, in period ${t + 1}`}>
        {fixed(prices[t], 2)}
      </Link>
    );
  };
  return (
    <Loaded from={spreads}>
      {({ run }) => {
        const { subsystems, grid } = run!.schedule!;
        return (
          <div className="multiples">
            {grid?.priceSpreads.map(({ subsystem, min, low, median, high, max, cheapestBus, dearestBus }) => (
              <Panel
                key={subsystem}
                title={`Bus prices in ${subsystem}`}
                note={
                  <>
                    From {extreme(min, cheapestBus, least)} to {extreme(max, dearestBus, largest)} {money}/MWh
                  </>
                }
              >
                <HorizonChart
                  label={`Bus prices: ${subsystem}`}
                  horizon={horizon}
                  quantity="Price"
                  unit={`${money}/MWh`}
                  scale="fitted"
                  height={200}
                  hiddenAtFirst={["All buses"]}
                  series={[
                    {
                      name: "Mean",
                      color: "var(--text)",
                      values: subsystems.find(({ name }) => name === subsystem)!.marginalCost,
                    },
                    { name: "Median", color: "var(--accent)", look: "dashed", values: median },
                    {
                      name: "80 % of the load",
                      color: "var(--range)",
                      look: "range",
                      values: high,
                      lows: low,
                    },
                    { name: "All buses", color: "var(--band-chosen)", look: "range", values: max, lows: min },
                  ]}
                />
              </Panel>
            ))}
          </div>
        );
      }}
    </Loaded>
  );
}
