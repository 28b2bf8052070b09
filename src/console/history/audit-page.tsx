import type { ReactNode } from "react";
import { Link } from "wouter";
import { type Enum, graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { RunLink } from "../runs/status.tsx";
import { Select } from "../ui/fields.tsx";
import { PageHeading, Panel, Time } from "../ui/layout.tsx";
import { PageFields, Pager, useListing } from "../ui/paging.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { ActorAndDayFilters, commonFilter, ScenarioFilter } from "./filters.tsx";

const AuditLog = graphql(
  `
    query AuditLog($filter: AuditFilter, $first: Int!, $after: String, $last: Int, $before: String) {
      auditLog(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
        totalCount
        pageInfo {
          ...PageFields
        }
        nodes {
          number
          createdAt
          actor
          action
          summary
          scenario {
            id
            name
          }
          run {
            id
            number
          }
        }
      }
    }
  `,
  [PageFields],
);

type Action = Enum<"AuditAction">;

const labels: Record<Action, string> = {
  IMPORT_SCENARIO: "Scenario imported",
  CREATE_SCENARIO: "Scenario created",
  CLONE_SCENARIO: "Scenario cloned",
  ROLL_SCENARIO: "Scenario rolled",
  EDIT_SCENARIO: "Scenario revised",
  UPDATE_SCENARIO: "Scenario renamed or described",
  TAG_SCENARIO: "Scenario tagged",
  ARCHIVE_SCENARIO: "Scenario archived",
  RESTORE_SCENARIO: "Scenario restored",
  START_RUN: "Run started",
  REPLAY_RUN: "Run replayed",
  CANCEL_RUN: "Run cancelled",
  TAG_RUN: "Run tagged",
  PRUNE_RUN: "Run pruned",
  START_STUDY: "Study started",
  CREATE_KEY: "Key created",
  REVOKE_KEY: "Key revoked",
};

const columns: Column<ResultOf<typeof AuditLog>["auditLog"]["nodes"][number]>[] = [
  { heading: "When", cell: ({ createdAt }) => <Time at={createdAt} /> },
  { heading: "By", cell: ({ actor }) => actor },
  { heading: "Action", cell: ({ action }) => labels[action] },
  { heading: "Summary", cell: ({ summary }) => <div className="wraps">{summary}</div> },
  {
    heading: "Scenario",
    cell: ({ scenario }) =>
      scenario && (
        <Link className="wraps" href={`/scenarios/${scenario.id}`}>
          {scenario.name}
        </Link>
      ),
  },
  { heading: "Run", cell: ({ run }) => run && <RunLink run={run} /> },
];

export function AuditPage(): ReactNode {
  const { page, filters, filter } = useListing();
  const action = (Object.keys(labels) as Action[]).find((one) => one === filters.action);
  const chosen = { ...commonFilter(filters), actions: action && [action] };
  const listing = useData(AuditLog, { ...page, filter: chosen });
  return (
    <>
      <PageHeading title="Audit log" />
      <Panel title="Changes" note={listing.data?.auditLog.totalCount}>
        <div className="fields padded">
          <ScenarioFilter />
          <Select
            label="Action"
            value={action}
            options={[["", "All"], ...Object.entries(labels)]}
            onChange={(action) => filter({ action })}
          />
          <ActorAndDayFilters />
        </div>
        <Loaded from={listing}>
          {({ auditLog }) =>
            auditLog.totalCount > 0 ? (
              <>
                <Table
                  label="Audit log"
                  rows={auditLog.nodes}
                  rowKey={({ number }) => number}
                  columns={columns}
                />
                <Pager of={auditLog} />
              </>
            ) : (
              <Empty
                title={
                  Object.values(chosen).some(Boolean) ? "No change matches" : "Nothing has been changed yet"
                }
              />
            )
          }
        </Loaded>
      </Panel>
    </>
  );
}
