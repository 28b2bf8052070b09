import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { figure, fixed, NONE, signed } from "../../text/numbers.ts";
import { words } from "../../text/words.ts";
import { Panel } from "../../ui/layout.tsx";
import { type PeriodChoice, PeriodSelect } from "../../ui/period-select.tsx";
import { Loaded } from "../../ui/states.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { withQuery } from "../../ui/use-address.ts";
import { useSettled } from "../../ui/use-settled.ts";
import { PricedLineStatus } from "../grid/line-text.tsx";
import { LimitStatus } from "../limits/limit-text.tsx";

const SourceFields = graphql(`
  fragment SourceFields on MarginalSource {
    kind
    name
    bus
    busPrice
    mw
    roomMw
    costPerMwh
    netWaterValue
  }
`);

const WhyPrice = graphql(
  `
    query WhyPrice($id: ID!, $period: Int!) {
      run(id: $id) {
        schedule {
          explainPrices(period: $period) {
            subsystems
            marginalCost
            message
            setters {
              ...SourceFields
            }
            next {
              ...SourceFields
            }
            congestion {
              lines {
                name
                mw
                maxMw
                share
              }
            }
            links {
              name
              from
              to
              mw
              priceDifference
            }
            limits {
              name
              status
              figure
              unit
              price
              priceUnit
            }
          }
        }
      }
    }
  `,
  [SourceFields],
);

type Area = NonNullable<NonNullable<ResultOf<typeof WhyPrice>["run"]>["schedule"]>["explainPrices"][number];
type Source = ResultOf<typeof SourceFields>;

/** The others are counted in the message. */
const SETTERS_SHOWN = 4;

function Explanation({ area, runId, money, period }: RunView & { area: Area; period: number }): ReactNode {
  const { subsystems, marginalCost, message, setters, next, links, limits, congestion } = area;
  const perMwh = `${money}/MWh`;
  const name = subsystems.join(", ");
  const pages: Partial<Record<Source["kind"], (name: string) => string>> = {
    THERMAL: (name) =>
      withQuery(`/runs/${runId}/commitment`, { unit: `thermal/${name}`, period: String(period) }),
    HYDRO: (name) => withQuery(`/runs/${runId}/reservoirs`, { name }),
  };
  const sourceColumns: Column<Source>[] = [
    {
      heading: "Source",
      cell: ({ kind, name, bus }) => (
        <div className="wraps">
          {pages[kind] ? <Link href={pages[kind](name)}>{name}</Link> : name}{" "}
          <small>
            {words(kind)}
            {bus && (
              <>
                {" "}
                at{" "}
                <Link href={withQuery(`/runs/${runId}/buses`, { name: bus, period: String(period) })}>
                  {bus}
                </Link>
              </>
            )}
          </small>
        </div>
      ),
    },
    {
      heading: "Role",
      cell: (source) => (source === next ? <span className="note">Next dearer</span> : "At the margin"),
    },
    { heading: "Next MWh", unit: perMwh, numeric: true, cell: ({ costPerMwh }) => fixed(costPerMwh, 2) },
    congestion
      ? { heading: "Price at its bus", numeric: true, cell: ({ busPrice }) => fixed(busPrice, 2) }
      : {
          heading: "Water",
          unit: `${money}/hm³`,
          numeric: true,
          cell: ({ netWaterValue }) => fixed(netWaterValue),
        },
    { heading: "Output", unit: "MW", numeric: true, cell: ({ mw }) => fixed(mw) },
    { heading: "Room", unit: "MW", numeric: true, cell: ({ roomMw }) => fixed(roomMw) },
  ];
  const sources = [...setters.slice(0, SETTERS_SHOWN), ...(next ? [next] : [])];
  const binding: ReactNode[][] = [
    ...(congestion?.lines ?? []).map(({ name, mw, maxMw, share }) => [
      <Link className="wraps" href={withQuery(`/runs/${runId}/lines`, { name })}>
        Line {name}
      </Link>,
      <PricedLineStatus mw={mw} maxMw={maxMw} />,
      `${fixed(Math.abs(mw))} MW`,
      `${signed(share, 2)} ${perMwh} on the mean`,
    ]),
    ...links.map(({ name, from, to, mw, priceDifference }) => [
      name ?? `${from} → ${to}`,
      <span className="status warn">Full</span>,
      `${fixed(mw)} MW`,
      `${signed(priceDifference, 2)} ${perMwh}`,
    ]),
    ...limits.map((limit) => [
      <Link className="wraps" href={withQuery(`/runs/${runId}/limits`, { name: limit.name })}>
        {limit.name}
      </Link>,
      <LimitStatus of={limit.status} />,
      limit.figure === null ? NONE : `${figure(limit.figure)} ${limit.unit}`,
      `${figure(limit.price)} ${limit.priceUnit}`,
    ]),
  ];
  return (
    <section className="explanation" aria-label={`Price in ${name}`}>
      <h3>
        {name} <b>{fixed(marginalCost, 2)}</b> <small>{perMwh}</small>
      </h3>
      <p>{message}</p>
      <div className="columns">
        {sources.length > 0 && <Table label={`Sources in ${name}`} rows={sources} columns={sourceColumns} />}
        {binding.length > 0 && (
          <Table<ReactNode[]>
            label={`What binds in ${name}`}
            rows={binding}
            maxHeight={170}
            columns={[
              binding.length > 5 ? `What binds: ${binding.length}` : "What binds",
              "Status",
              "Stands at",
              "Price",
            ].map((heading, i) => ({
              heading,
              numeric: i > 1,
              cell: (cells) => cells[i],
            }))}
          />
        )}
      </div>
    </section>
  );
}

export function WhyThisPrice({ choice, ...view }: RunView & { choice: PeriodChoice }): ReactNode {
  const period = useSettled(choice.period) + 1;
  const answer = useData(WhyPrice, { id: view.runId, period }, immutable);
  return (
    <Panel
      title="Why this price?"
      note="Click the chart to choose a period"
      tools={<PeriodSelect horizon={view.horizon} {...choice} />}
    >
      <div aria-busy={answer.fetching || period !== choice.period + 1}>
        <Loaded from={answer}>
          {({ run }) =>
            run!.schedule!.explainPrices.map((area) => (
              <Explanation key={area.subsystems[0]} area={area} period={period} {...view} />
            ))
          }
        </Loaded>
      </div>
    </Panel>
  );
}
