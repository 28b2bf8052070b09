import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { PageHeading, Panel, Time } from "../ui/layout.tsx";
import { PageFields, Pager, useListing } from "../ui/paging.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";

const Studies = graphql(
  `
    query Studies($scenarioId: ID, $first: Int!, $after: String, $last: Int, $before: String) {
      studies(scenarioId: $scenarioId, first: $first, after: $after, last: $last, before: $before) {
        totalCount
        pageInfo {
          ...PageFields
        }
        nodes {
          id
          name
          actor
          createdAt
          pendingRuns
          rows {
            name
          }
          revision {
            number
            scenario {
              id
              name
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

export function StudyStatus({ pendingRuns, rows }: { pendingRuns: number; rows: unknown[] }): ReactNode {
  if (pendingRuns === 0) return <span className="status good">Complete</span>;
  return (
    <span className="status busy">
      {rows.length - pendingRuns} of {rows.length} ended
    </span>
  );
}

const columns: Column<ResultOf<typeof Studies>["studies"]["nodes"][number]>[] = [
  {
    heading: "Study",
    cell: ({ id, name }) => (
      <Link className="wraps" href={`/studies/${id}`}>
        {name}
      </Link>
    ),
  },
  { heading: "Status", cell: (study) => <StudyStatus {...study} /> },
  {
    heading: "Of",
    cell: ({ revision: { scenario, number } }) => (
      <div className="wraps">
        <Link href={`/scenarios/${scenario.id}`}>{scenario.name}</Link>, revision {number}
      </div>
    ),
  },
  { heading: "Runs", numeric: true, cell: ({ rows }) => rows.length },
  { heading: "Started", cell: ({ createdAt }) => <Time at={createdAt} /> },
  { heading: "By", cell: ({ actor }) => actor },
];

/** The studies of one scenario, or of all. */
export function StudyList({ scenarioId }: { scenarioId?: string }): ReactNode {
  const listing = useData(Studies, { ...useListing().page, scenarioId });
  return (
    <Panel title="Studies" note={listing.data?.studies.totalCount}>
      <Loaded from={listing}>
        {({ studies }) =>
          studies.totalCount > 0 ? (
            <>
              <Table label="Studies" rows={studies.nodes} rowKey={({ id }) => id} columns={columns} />
              <Pager of={studies} />
            </>
          ) : (
            <Empty title="No studies yet">{!scenarioId && "Start one under a scenario's What if."}</Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}

export function StudiesPage(): ReactNode {
  return (
    <>
      <PageHeading title="Studies" />
      <StudyList />
    </>
  );
}
