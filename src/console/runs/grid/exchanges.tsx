import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql } from "../../client/graphql.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import type { Series } from "../../charts/plot.ts";
import { isZero, sum, TOLERANCE } from "../../charts/statistics.ts";
import { counted } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { useGrid } from "./use-grid.ts";

const GridTransfers = graphql(`
  query GridTransfers($id: ID!) {
    run(id: $id) {
      schedule {
        grid {
          exchanges {
            from
            to
            mw
          }
          links {
            name
            from
            to
            mw
            minMw
            maxMw
          }
        }
      }
    }
  }
`);

interface Flow {
  from: string;
  to: string;
  mw: number[];
}

/** The direction that carries more is drawn upward. */
function mainWay({ from, to, mw }: Flow): Flow {
  return sum(mw) >= 0 ? { from, to, mw } : { from: to, to: from, mw: mw.map((flow) => -flow) };
}

function bothWays({ from, to, mw }: Flow): Series[] {
  const [out, back] = [1, -1].map((sign) => mw.map((flow) => Math.max(0, sign * flow)));
  return [
    { name: `${from} → ${to}`, color: "var(--exchange)", look: "above", values: out },
    ...(isZero(back)
      ? []
      : [{ name: `${to} → ${from}`, color: "var(--exchange-out)", look: "below" as const, values: back }]),
  ];
}

/** What stands for the interchanges on a grid: the net flows between subsystems, and the direct-current links. */
export function Exchanges({ runId, horizon }: RunView): ReactNode {
  const transfers = useGrid(GridTransfers, { id: runId });
  const panel = (title: string, note: string, series: Series[]): ReactNode => (
    <Panel key={`${title} ${note}`} title={title} note={note}>
      <HorizonChart label={title} horizon={horizon} quantity="Flow" unit="MW" height={210} series={series} />
    </Panel>
  );
  return (
    <Loaded from={transfers}>
      {({ exchanges, links }) => {
        if (exchanges.length + links.length === 0)
          return <Empty title="This grid has no links, and no line between subsystems" />;
        return (
          <div className="multiples">
            {exchanges
              .map(mainWay)
              .map((one) =>
                panel(`${one.from} → ${one.to}`, "Net flow over all lines and links", bothWays(one)),
              )}
            {links.map((link) => {
              const { name, mw, minMw, maxMw } = link;
              const full = mw.filter(
                (flow, t) =>
                  Math.abs(flow) > TOLERANCE &&
                  (flow >= maxMw[t] - TOLERANCE || flow <= minMw[t] + TOLERANCE),
              );
              return panel(
                name,
                `DC link, ${full.length > 0 ? `at its limit in ${counted(full.length, "period")}` : "never at its limit"}`,
                [
                  ...bothWays(link),
                  { name: "Max", color: "var(--bad)", look: "dashed", values: maxMw },
                  ...(isZero(minMw)
                    ? []
                    : [{ name: "Min", color: "var(--warn)", look: "dashed" as const, values: minMw }]),
                ],
              );
            })}
          </div>
        );
      }}
    </Loaded>
  );
}
