import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import type { Series } from "../../charts/plot.ts";
import { isZero, largest, least, TOLERANCE } from "../../charts/statistics.ts";
import { useCaller } from "../../shell/session.tsx";
import { edgeLabel, type Horizon } from "../../text/horizon.ts";
import { figure, fixed, NONE, ranges } from "../../text/numbers.ts";
import { enumOptions, Select } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { PageFields, useListing } from "../../ui/paging.tsx";
import { SearchedList } from "../../ui/searched-list.tsx";
import { Loaded, Notice } from "../../ui/states.tsx";
import type { Column } from "../../ui/table.tsx";
import { withQuery } from "../../ui/use-address.ts";
import { useSettled } from "../../ui/use-settled.ts";
import { spanText } from "../limits/limit-text.tsx";
import { LINE_STATUSES, LineName, Loading } from "./line-text.tsx";
import { type GridOf, useGrid } from "./use-grid.ts";

const CongestedLines = graphql(
  `
    query CongestedLines(
      $id: ID!
      $filter: LineScheduleFilter!
      $first: Int!
      $after: String
      $last: Int
      $before: String
    ) {
      run(id: $id) {
        schedule {
          grid {
            lines(
              filter: $filter
              orderBy: CONGESTION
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
                from
                to
                worstStatus
                congestedPeriods
                maxFlowMw
                maxMw
                maxLoading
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

const LineFlow = graphql(`
  query LineFlow($id: ID!, $name: String!) {
    run(id: $id) {
      schedule {
        grid {
          line(name: $name) {
            name
            from
            to
            mw
            maxMw
            price
            status
            worstStatus
            overloadMw
            overloadMwh
            maxPrice
            congestionRent
          }
        }
      }
    }
  }
`);

type Row = GridOf<ResultOf<typeof CongestedLines>>["lines"]["nodes"][number];
type Line = GridOf<ResultOf<typeof LineFlow>>["line"];

function columns(money: string): Column<Row>[] {
  return [
    { heading: "Line", cell: (line) => <LineName {...line} /> },
    { heading: "Max flow", unit: "MW", numeric: true, cell: ({ maxFlowMw }) => fixed(maxFlowMw, 1) },
    {
      heading: "Rating",
      unit: "MW",
      numeric: true,
      cell: ({ maxMw }) => spanText(maxMw.filter((mw) => mw !== null)),
    },
    {
      heading: "Loading",
      numeric: true,
      cell: (line) => <Loading share={line.maxLoading} status={line.worstStatus} />,
    },
    { heading: "Periods full", numeric: true, cell: ({ congestedPeriods }) => congestedPeriods || NONE },
    {
      heading: "Max price",
      unit: `${money}/MWh`,
      numeric: true,
      cell: ({ maxPrice }) => (maxPrice > 0 ? fixed(maxPrice, 2) : NONE),
    },
  ];
}

/** Cases write "no rating" as a huge one, which would flatten the chart. */
const UNRATED_MW = 99_999;

/** The main direction is drawn upward, and the rating on each side that the flow takes. */
function flowSeries({ mw, maxMw, from, to }: Line): Series[] {
  const isReversed = -least(mw) > largest(mw) + TOLERANCE;
  const flows = mw.map((flow) => (isReversed ? -flow : flow));
  const ratings = maxMw.map((rating) => (rating !== null && rating < UNRATED_MW ? rating : null));
  const rating = { color: "var(--bad)", look: "dashed", values: ratings } as const;
  const isRated = ratings.some((value) => value !== null);
  return [
    {
      name: isReversed ? `${to} → ${from}` : `${from} → ${to}`,
      color: "var(--exchange)",
      look: "above",
      values: flows,
    },
    ...(isRated ? [{ ...rating, name: "Rating" }] : []),
    ...(isRated && least(flows) < -TOLERANCE
      ? [{ ...rating, name: "Rating, the other way", mirrored: true }]
      : []),
  ];
}

function periodsWith(wanted: Line["worstStatus"], { status }: Line, horizon: Horizon): string | undefined {
  const when = status.flatMap((now, t) => (now === wanted ? t + 1 : []));
  if (when.length === 0) return undefined;
  if (when.length === horizon.periods) return "every period";
  return `period${when.length > 1 ? "s" : ""} ${ranges(when)}, first at ${edgeLabel(horizon, when[0] - 1)}`;
}

function Detail({ line, runId, horizon, money, scenarioHref }: RunView & { line: Line }): ReactNode {
  const { name, from, to, price, maxPrice, worstStatus } = line;
  const [overloaded, full, out] = (["OVERLOADED", "AT_RATING", "OUT"] as const).map((status) =>
    periodsWith(status, line, horizon),
  );
  const end = (bus: string): ReactNode => (
    <Link href={withQuery(`/runs/${runId}/buses`, { name: bus })}>{bus}</Link>
  );
  const outage = useCaller().mayOperate && worstStatus !== "OUT" && (
    <Link className="button" href={scenarioHref("what-if", { line: name })}>
      What if it is out?
    </Link>
  );
  const worth =
    maxPrice > 0
      ? `A MW more of rating would save up to ${fixed(maxPrice, 2)} ${money}/MWh; its congestion rent is ${fixed(line.congestionRent)} ${money}.`
      : "A higher rating would save nothing.";
  return (
    <Panel
      title={name}
      note={
        <>
          {end(from)} → {end(to)}
        </>
      }
      tools={outage}
    >
      {overloaded && (
        <Notice tone="bad">
          Overloaded in {overloaded}, by up to {figure(largest(line.overloadMw))} MW and{" "}
          {figure(line.overloadMwh)} MWh in all. {worth}
        </Notice>
      )}
      {full && !overloaded && (
        <Notice tone="warn">
          At its rating in {full}. {worth}
        </Notice>
      )}
      {out && <Notice tone="info">Out of service in {out}.</Notice>}
      <HorizonChart
        label="Line flow"
        horizon={horizon}
        quantity="Flow"
        unit="MW"
        height={250}
        series={flowSeries(line)}
      />
      {!isZero(price) && (
        <HorizonChart
          label="Line price"
          horizon={horizon}
          quantity="Price of the rating"
          unit={`${money}/MWh`}
          height={170}
          series={[{ name: "Price", color: "var(--thermal)", look: "above", values: price }]}
        />
      )}
    </Panel>
  );
}

function ChosenLine({ name, ...view }: RunView & { name: string }): ReactNode {
  const flow = useGrid(LineFlow, { id: view.runId, name });
  return (
    <div aria-busy={flow.fetching}>
      <Loaded from={flow}>{(grid) => <Detail line={grid.line} {...view} />}</Loaded>
    </div>
  );
}

export function Lines(view: RunView): ReactNode {
  const { page, filters, filter } = useListing();
  const status = LINE_STATUSES.find((one) => one === filters.status);
  const search = useSettled(filters.search);
  const list = useGrid(CongestedLines, {
    id: view.runId,
    filter: { search, bus: filters.bus, status: status && [status] },
    ...page,
  });
  return (
    <SearchedList
      title="Lines, the most congested first"
      from={list}
      pageOf={(grid) => grid.lines}
      columns={columns(view.money)}
      tools={
        <>
          {filters.bus && (
            <button type="button" title="Show all lines" onClick={() => filter({ bus: undefined })}>
              At {filters.bus} ×
            </button>
          )}
          <Select
            label="Status"
            value={status}
            options={[["", "All"], ...enumOptions(LINE_STATUSES)]}
            onChange={(status) => filter({ status, name: undefined })}
          />
        </>
      }
    >
      {(name) => <ChosenLine name={name} {...view} />}
    </SearchedList>
  );
}
