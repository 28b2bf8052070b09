import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RunView } from "../../client/fragments.ts";
import { graphql, type ResultOf } from "../../client/graphql.ts";
import { immutable, useData } from "../../client/use-data.ts";
import { HorizonChart } from "../../charts/horizon-chart.tsx";
import { isZero } from "../../charts/statistics.ts";
import { useCaller } from "../../shell/session.tsx";
import { edgeLabel } from "../../text/horizon.ts";
import { figure, fixed, NONE, ranges } from "../../text/numbers.ts";
import { enumOptions, Select } from "../../ui/fields.tsx";
import { Panel } from "../../ui/layout.tsx";
import { NameList } from "../../ui/name-list.tsx";
import { Empty, Loaded, Notice } from "../../ui/states.tsx";
import type { Column } from "../../ui/table.tsx";
import { useAddress } from "../../ui/use-address.ts";
import { bases, boundSeries, LimitStatus, LimitTerms, Terms } from "./limit-text.tsx";

const LimitList = graphql(`
  query LimitList($id: ID!) {
    run(id: $id) {
      schedule {
        limits(orderBy: PRESSURE) {
          name
          worstStatus
          brokenPeriods
          bindingPeriods
          maxPrice
          priceUnit
          totalPenaltyCost
          limit {
            terms {
              name
            }
          }
        }
      }
    }
  }
`);

const LimitDetail = graphql(
  `
    query LimitDetail($id: ID!, $name: String!) {
      run(id: $id) {
        schedule {
          limits(names: [$name]) {
            unit
            figure
            min
            max
            price
            status
            maxExcess
            limit {
              ...LimitTerms
            }
          }
        }
      }
    }
  `,
  [LimitTerms],
);

type Row = NonNullable<NonNullable<ResultOf<typeof LimitList>["run"]>["schedule"]>["limits"][number];

function columns(money: string): Column<Row>[] {
  const periods = (row: Row): number => row.brokenPeriods || row.bindingPeriods;
  return [
    { heading: "Status", cell: ({ worstStatus }) => <LimitStatus of={worstStatus} /> },
    { heading: "Periods", numeric: true, sortBy: periods, cell: (row) => periods(row) || NONE },
    {
      heading: "Max price",
      numeric: true,
      sortBy: ({ maxPrice }) => maxPrice,
      cell: (row) => <span title={row.priceUnit}>{periods(row) ? figure(row.maxPrice) : NONE}</span>,
    },
    {
      heading: "Penalty",
      unit: money,
      numeric: true,
      sortBy: ({ totalPenaltyCost }) => totalPenaltyCost,
      cell: ({ brokenPeriods, totalPenaltyCost }) => (brokenPeriods ? fixed(totalPenaltyCost) : NONE),
    },
  ];
}

function Detail({ row, runId, horizon, money, scenarioHref }: RunView & { row: Row }): ReactNode {
  const { name, priceUnit, worstStatus } = row;
  const detail = useData(LimitDetail, { id: runId, name }, immutable);
  const lift = useCaller().mayOperate && worstStatus !== "SLACK" && (
    <Link className="button" href={scenarioHref("what-if", { lift: name })}>
      What if it is lifted?
    </Link>
  );
  return (
    <Loaded from={detail}>
      {({ run }) => {
        const [{ unit, limit, status, price, maxExcess, ...bounded }] = run!.schedule!.limits;
        const when = status.flatMap((now, t) => (now === worstStatus ? t + 1 : []));
        const periods = `period${when.length > 1 ? "s" : ""} ${ranges(when)}, first at ${edgeLabel(horizon, when[0] - 1)}`;
        const kind = limit.penalty === null ? "Hard" : `Soft, at ${figure(limit.penalty)} ${priceUnit}`;
        return (
          <Panel title={name} note={kind} tools={lift}>
            {worstStatus === "BROKEN" && (
              <Notice tone="bad">
                Broken in {periods}, by up to {figure(maxExcess)} {unit}. That costs{" "}
                {fixed(row.totalPenaltyCost)} {money}.
              </Notice>
            )}
            {worstStatus === "BINDING" && (
              <Notice tone="warn">
                It binds in {periods}. Easing it would save up to {figure(row.maxPrice)} {priceUnit}.
              </Notice>
            )}
            <HorizonChart
              label="Limit"
              horizon={horizon}
              quantity={bases[limit.on]}
              unit={unit || "mixed units"}
              scale="fitted"
              height={220}
              series={[
                ...boundSeries(bounded),
                { name: bases[limit.on], color: "var(--hydro)", values: bounded.figure },
              ]}
            />
            {!isZero(price) && (
              <HorizonChart
                label="Limit price"
                horizon={horizon}
                quantity="Price"
                unit={priceUnit}
                height={160}
                series={[{ name: "Price", color: "var(--thermal)", look: "above", values: price }]}
              />
            )}
            <Terms terms={limit.terms} />
          </Panel>
        );
      }}
    </Loaded>
  );
}

export function Limits(view: RunView): ReactNode {
  const list = useData(LimitList, { id: view.runId }, immutable);
  const [{ status }, change] = useAddress();
  return (
    <Loaded from={list}>
      {({ run }) => {
        const { limits } = run!.schedule!;
        if (limits.length === 0) return <Empty title="This case has no limits" />;
        const present = [...new Set(limits.map(({ worstStatus }) => worstStatus))];
        const wanted = present.find((one) => one === status);
        return (
          <NameList
            title="Limits"
            items={limits.filter(({ worstStatus }) => worstStatus === (wanted ?? worstStatus))}
            columns={columns(view.money)}
            alsoFinds={({ limit }) => limit.terms.map(({ name }) => name)}
            tools={
              <Select
                label="Status"
                value={wanted}
                options={[["", "All"], ...enumOptions(present)]}
                onChange={(status) => change({ status })}
              />
            }
          >
            {(row) => <Detail key={row.name} row={row} {...view} />}
          </NameList>
        );
      }}
    </Loaded>
  );
}
