import type { ReactNode } from "react";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import type { Series } from "../../charts/plot.ts";
import { TOLERANCE } from "../../charts/statistics.ts";
import { counted } from "../../text/numbers.ts";
import { Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";

const Transfer = graphql(`
  fragment Transfer on InterchangeSchedule {
    name
    from
    to
    mw
    maxMw
  }
`);

const Transfers = graphql(
  `
    query Transfers($id: ID!) {
      run(id: $id) {
        schedule {
          interchanges {
            ...Transfer
          }
        }
      }
    }
  `,
  [Transfer],
);

type Link = ResultOf<typeof Transfer>;

/** Cases write "no limit" as a huge one, which would flatten the chart. */
const UNLIMITED_MW = 1e6;

/** Each link with its reverse, if it has one. */
function corridors(links: Link[]): Link[][] {
  const pairs = new Map<string, Link[]>();
  for (const link of links) {
    const ends = JSON.stringify([link.from, link.to].sort());
    pairs.set(ends, [...(pairs.get(ends) ?? []), link]);
  }
  return [...pairs.values()];
}

function directionSeries({ name, mw, maxMw }: Link, reverse: boolean): Series[] {
  return [
    {
      name,
      values: mw,
      look: reverse ? "below" : "above",
      color: reverse ? "var(--exchange-out)" : "var(--exchange)",
    },
    {
      name: `Limit ${name}`,
      values: maxMw.map((limit) => (limit < UNLIMITED_MW ? limit : null)),
      look: "dashed",
      color: "var(--bad)",
      mirrored: reverse,
    },
  ];
}

function congestion(pair: Link[]): string {
  const full = pair[0].mw.filter((_, t) =>
    pair.some(({ mw, maxMw }) => mw[t] > TOLERANCE && mw[t] >= maxMw[t] - TOLERANCE),
  );
  return full.length > 0 ? `At its limit in ${counted(full.length, "period")}` : "Never at its limit";
}

export function Interchanges({ runId, horizon }: RunView): ReactNode {
  const transfers = useData(Transfers, { id: runId }, immutable);
  return (
    <Loaded from={transfers}>
      {({ run }) => {
        const pairs = corridors(run!.schedule!.interchanges);
        if (pairs.length === 0) return <Empty title="This case has no interchanges" />;
        return (
          <div className="multiples">
            {pairs.map((pair) => {
              const title = pair[1] ? `${pair[0].from} ↔ ${pair[0].to}` : pair[0].name;
              const series = pair.flatMap((link, i) => directionSeries(link, i > 0));
              return (
                <Panel key={title} title={title} note={congestion(pair)}>
                  <HorizonChart
                    label={title}
                    horizon={horizon}
                    quantity={`Transfer ${pair[0].name}`}
                    unit="MW"
                    series={series}
                  />
                </Panel>
              );
            })}
          </div>
        );
      }}
    </Loaded>
  );
}
