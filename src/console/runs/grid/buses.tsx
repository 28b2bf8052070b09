import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { type Enum, graphql, type ResultOf } from "../../client/graphql.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { isZero, largest, TOLERANCE } from "../../charts/statistics.ts";
import { counted, figure, fixed, NONE, signed } from "../../text/numbers.ts";
import { type Options, Select } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { PageFields, useListing } from "../../ui/paging.tsx";
import { PeriodSelect, useChosenPeriod } from "../../ui/period-select.tsx";
import { SearchedList } from "../../ui/searched-list.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import { type Column, Table } from "../../ui/table.tsx";
import { withQuery } from "../../ui/use-address.ts";
import { useSettled } from "../../ui/use-settled.ts";
import { LineName } from "./line-text.tsx";
import { type GridOf, useGrid } from "./use-grid.ts";

const BusList = graphql(
  `
    query BusList(
      $id: ID!
      $filter: BusScheduleFilter!
      $orderBy: BusOrder!
      $first: Int!
      $after: String
      $last: Int
      $before: String
    ) {
      run(id: $id) {
        schedule {
          grid {
            buses(
              filter: $filter
              orderBy: $orderBy
              first: $first
              after: $after
              last: $last
              before: $before
            ) {
              totalCount
              pageInfo {
                ...PageFields
              }
              nodes {
                name
                subsystem
                demandMwh
                deficitMwh
                minPrice
                meanPrice
                maxPrice
              }
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

const BusPrice = graphql(`
  query BusPrice($id: ID!, $name: String!) {
    run(id: $id) {
      schedule {
        grid {
          bus(name: $name) {
            name
            subsystem
            isDead
            deficitMw
            deficitMwh
            marginalCost
            energyPrice
            congestionPrice
            adjustment
            causes {
              line
              from
              to
              linePrice
              shiftFactor
              share
            }
          }
        }
      }
    }
  }
`);

type Row = GridOf<ResultOf<typeof BusList>>["buses"]["nodes"][number];
type Bus = GridOf<ResultOf<typeof BusPrice>>["bus"];

const ORDERS: Options<Enum<"BusOrder">> = [
  ["HIGHEST_PRICE", "Dearest"],
  ["LOWEST_PRICE", "Cheapest"],
  ["DEMAND", "Most demand"],
  ["DEFICIT", "Most deficit"],
];

/** Per MWh. Less shows as 0.00. */
const LEAST_PRICE = 0.005;

function columns(money: string): Column<Row>[] {
  const price = (
    heading: string,
    key: "minPrice" | "meanPrice" | "maxPrice",
    unit?: string,
  ): Column<Row> => ({
    heading,
    unit,
    numeric: true,
    cell: (bus) => fixed(bus[key], 2),
  });
  return [
    {
      heading: "Bus",
      cell: ({ name, subsystem }) => (
        <span className="wraps name">
          {name} <small>{subsystem}</small>
        </span>
      ),
    },
    price("Mean price", "meanPrice", `${money}/MWh`),
    price("Min", "minPrice"),
    price("Max", "maxPrice"),
    {
      heading: "Demand",
      unit: "MWh",
      numeric: true,
      cell: ({ demandMwh }) => (demandMwh ? fixed(demandMwh) : NONE),
    },
    {
      heading: "Deficit",
      unit: "MWh",
      numeric: true,
      cell: ({ deficitMwh }) =>
        deficitMwh > TOLERANCE ? <span className="bad">{figure(deficitMwh)}</span> : NONE,
    },
  ];
}

function Causes({ bus, t, runId, money }: RunView & { bus: Bus; t: number }): ReactNode {
  const causes = bus.causes
    .filter(({ share }) => Math.abs(share[t]) >= LEAST_PRICE)
    .sort((a, b) => Math.abs(b.share[t]) - Math.abs(a.share[t]));
  const perMwh = `${money}/MWh`;
  return (
    causes.length > 0 && (
      <Table<Bus["causes"][number]>
        label="Lines behind the price"
        rows={causes}
        maxHeight={240}
        columns={[
          {
            heading: `Congestion on ${counted(causes.length, "line")}`,
            cell: ({ line, from, to }) => (
              <LineName
                name={<Link href={withQuery(`/runs/${runId}/lines`, { name: line })}>{line}</Link>}
                {...{ from, to }}
              />
            ),
          },
          {
            heading: "Its price",
            unit: perMwh,
            numeric: true,
            cell: ({ linePrice }) => fixed(Math.abs(linePrice[t]), 2),
          },
          {
            heading: "Loaded by a MW more here",
            unit: "MW",
            numeric: true,
            cell: ({ linePrice, shiftFactor }) => signed(-Math.sign(linePrice[t]) * shiftFactor[t], 3),
          },
          { heading: "Adds", unit: perMwh, numeric: true, cell: ({ share }) => signed(share[t], 2) },
        ]}
      />
    )
  );
}

function Detail({ bus, ...view }: RunView & { bus: Bus }): ReactNode {
  const { runId, horizon, money } = view;
  const { name, subsystem, marginalCost, energyPrice, congestionPrice, adjustment, deficitMw } = bus;
  // The period that is asked about first is that furthest from the energy price or, with no congestion, the dearest.
  const distances = marginalCost.map((price, t) => Math.abs(price - energyPrice[t]));
  const interest = isZero(distances) ? marginalCost : distances;
  const choice = useChosenPeriod(horizon, interest.indexOf(largest(interest)));
  const t = choice.period;
  const row = (label: string, value: string, tone?: string): ReactNode => (
    <div className={tone}>
      <dt>{label}</dt>
      <dd>{value}</dd>
    </div>
  );
  const note = (
    <>
      {subsystem} · <Link href={withQuery(`/runs/${runId}/lines`, { bus: name })}>Its lines</Link>
    </>
  );
  return (
    <Panel title={name} note={note} tools={<PeriodSelect horizon={horizon} {...choice} />}>
      {!isZero(deficitMw) && (
        <Notice tone="bad">
          It sheds {figure(bus.deficitMwh)} MWh, in{" "}
          {counted(deficitMw.filter((mw) => mw > TOLERANCE).length, "period")}.
        </Notice>
      )}
      {bus.isDead && (
        <Notice tone="info">
          No line joins it to any demand or supply, so a new load here could only be shed.
        </Notice>
      )}
      <HorizonChart
        label="Bus price"
        horizon={horizon}
        quantity="Price"
        unit={`${money}/MWh`}
        scale="fitted"
        height={200}
        choice={choice}
        series={[
          { name: "At this bus", color: "var(--accent)", values: marginalCost },
          { name: "Energy", color: "var(--text)", look: "dashed", values: energyPrice },
        ]}
      />
      <dl className="account padded" role="group" aria-label="Parts of the price">
        {row("Energy", fixed(energyPrice[t], 2))}
        {row("Congestion", signed(congestionPrice[t], 2))}
        {Math.abs(adjustment[t]) >= LEAST_PRICE &&
          row(
            adjustment[t] < 0
              ? "Shedding the load is cheaper by"
              : "More load costs more than less saves, by",
            signed(adjustment[t], 2),
          )}
        {row("Price", `${fixed(marginalCost[t], 2)} ${money}/MWh`, "total")}
      </dl>
      <Causes {...view} bus={bus} t={t} />
    </Panel>
  );
}

function ChosenBus({ name, ...view }: RunView & { name: string }): ReactNode {
  const price = useGrid(BusPrice, { id: view.runId, name });
  return (
    <div aria-busy={price.fetching}>
      <Loaded from={price}>{(grid) => <Detail bus={grid.bus} {...view} />}</Loaded>
    </div>
  );
}

export function Buses(view: RunView): ReactNode {
  const { page, filters, filter } = useListing();
  const [orderBy] = ORDERS.find(([one]) => one === filters.order) ?? ORDERS[0];
  const search = useSettled(filters.search);
  const list = useGrid(BusList, {
    id: view.runId,
    filter: { search, subsystem: filters.subsystem },
    orderBy,
    ...page,
  });
  return (
    <SearchedList
      title="Buses"
      from={list}
      pageOf={(grid) => grid.buses}
      columns={columns(view.money)}
      tools={
        <>
          <Select
            label="In"
            value={filters.subsystem}
            options={[["", "All"], ...view.subsystems.map((name) => [name, name] as const)]}
            onChange={(subsystem) => filter({ subsystem, name: undefined })}
          />
          <Select
            label="First"
            value={orderBy}
            options={ORDERS}
            onChange={(order) => filter({ order, name: undefined })}
          />
        </>
      }
    >
      {(name) => <ChosenBus name={name} {...view} />}
    </SearchedList>
  );
}
