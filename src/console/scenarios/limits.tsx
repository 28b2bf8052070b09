import type { ReactNode } from "react";
import { Link } from "wouter";
import type { RevisionView } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { HorizonChart } from "../charts/horizon-chart.tsx";
import { bases, boundSeries, LimitTerms, spanText, Terms, unitOf } from "../runs/limits/limit-text.tsx";
import { edgeLabel } from "../text/horizon.ts";
import { figure } from "../text/numbers.ts";
import { Panel } from "../ui/layout.tsx";
import { NameList } from "../ui/name-list.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import type { Column } from "../ui/table.tsx";

const CaseLimits = graphql(`
  query CaseLimits($id: ID!) {
    revision(id: $id) {
      case {
        limits {
          name
          on
          min
          max
          penalty
          firstPeriod
          lastPeriod
          terms {
            name
            quantity
          }
        }
      }
    }
  }
`);

const CaseLimit = graphql(
  `
    query CaseLimit($id: ID!, $name: String!) {
      revision(id: $id) {
        case {
          limits(names: [$name]) {
            ...LimitTerms
          }
        }
      }
    }
  `,
  [LimitTerms],
);

type Limit = NonNullable<ResultOf<typeof CaseLimits>["revision"]>["case"]["limits"][number];

const whileHeld = (limit: Limit, side: "min" | "max"): number[] | null =>
  limit[side]?.slice(limit.firstPeriod - 1, limit.lastPeriod ?? undefined) ?? null;

const columns: Column<Limit>[] = [
  { heading: "Min", numeric: true, cell: (limit) => spanText(whileHeld(limit, "min")) },
  { heading: "Max", numeric: true, cell: (limit) => spanText(whileHeld(limit, "max")) },
  {
    heading: "Penalty",
    numeric: true,
    sortBy: ({ penalty }) => penalty ?? Number.MAX_VALUE,
    cell: ({ penalty }) => (penalty === null ? "Hard" : figure(penalty)),
  },
];

function Detail({ limit, revisionId, horizon, editHref }: RevisionView & { limit: Limit }): ReactNode {
  const { name, on, firstPeriod } = limit;
  const lastPeriod = limit.lastPeriod ?? horizon.periods;
  const detail = useData(CaseLimit, { id: revisionId, name }, immutable);
  const held = (values: number[] | null): (number | null)[] | null =>
    values && values.map((value, t) => (t + 1 >= firstPeriod && t < lastPeriod ? value : null));
  const edit = editHref && (
    <Link className="button" href={editHref("limits", name)}>
      Edit
    </Link>
  );
  return (
    <Panel
      title={name}
      note={`${edgeLabel(horizon, firstPeriod - 1)} to ${edgeLabel(horizon, lastPeriod)}`}
      tools={edit}
    >
      <HorizonChart
        label="Bounds"
        horizon={horizon}
        quantity={bases[on]}
        unit={unitOf(limit)}
        series={boundSeries({ min: held(limit.min), max: held(limit.max) })}
      />
      <Loaded from={detail}>{({ revision }) => <Terms terms={revision!.case.limits[0].terms} />}</Loaded>
    </Panel>
  );
}

export function Limits(view: RevisionView): ReactNode {
  const list = useData(CaseLimits, { id: view.revisionId }, immutable);
  return (
    <Loaded from={list}>
      {({ revision }) =>
        revision?.case.limits[0] ? (
          <NameList
            title="Limits"
            items={revision.case.limits}
            columns={columns}
            alsoFinds={({ terms }) => terms.map(({ name }) => name)}
            maxHeight="max(420px, 100vh - 220px)"
          >
            {(limit) => <Detail key={limit.name} limit={limit} {...view} />}
          </NameList>
        ) : (
          <Empty title="This case has no limits" />
        )
      }
    </Loaded>
  );
}
