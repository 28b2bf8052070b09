import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { moneyOf } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { RunFields, type RunSummary } from "../runs/run-query.ts";
import { RunLink, Status, statuses } from "../runs/status.tsx";
import { duration, fixed, NONE, percent } from "../text/numbers.ts";
import { words } from "../text/words.ts";
import { enumOptions, Input, Select } from "../ui/fields.tsx";
import { Panel, Tags, Time } from "../ui/layout.tsx";
import { PageFields, Pager, useListing } from "../ui/paging.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { withQuery } from "../ui/use-address.ts";
import { ActorAndDayFilters, commonFilter, ScenarioFilter } from "./filters.tsx";

const Runs = graphql(
  `
    query Runs($filter: RunFilter, $first: Int!, $after: String, $last: Int, $before: String) {
      runs(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
        totalCount
        pageInfo {
          ...PageFields
        }
        nodes {
          ...RunFields
        }
      }
    }
  `,
  [PageFields, RunFields],
);

const columns: Column<RunSummary>[] = [
  { heading: "Run", cell: (run) => <RunLink run={run} /> },
  { heading: "Status", cell: ({ status }) => <Status of={status} /> },
  {
    heading: "Scenario",
    cell: ({ scenario, study, variation, tags }) => (
      <div className="wraps">
        <Link href={`/scenarios/${scenario.id}`}>{scenario.name}</Link>{" "}
        {study && (
          <>
            ·{" "}
            <Link href={`/studies/${study.id}`} title={study.name}>
              {variation}
            </Link>
          </>
        )}{" "}
        <Tags tags={tags} />
      </div>
    ),
  },
  {
    heading: "Revision",
    numeric: true,
    cell: ({ revision, study }) => revision.number ?? `${study?.revision.number ?? ""} varied`,
  },
  {
    heading: "Total cost",
    numeric: true,
    cell: ({ schedule, revision }) =>
      schedule ? `${fixed(schedule.totalCost)} ${moneyOf(revision.case)}` : NONE,
  },
  { heading: "Gap", numeric: true, cell: ({ schedule }) => percent(schedule?.gap) },
  { heading: "Solve time", numeric: true, cell: ({ elapsedSeconds }) => duration(elapsedSeconds) },
  { heading: "Ended", cell: ({ stopReason }) => (stopReason ? words(stopReason) : NONE) },
  { heading: "Queued", cell: ({ createdAt }) => <Time at={createdAt} /> },
  { heading: "By", cell: ({ actor }) => actor },
];

/** The runs of one scenario, or of all. */
export function RunList({ scenarioId }: { scenarioId?: string }): ReactNode {
  const { page, filters, filter } = useListing();
  const status = statuses.find((one) => one === filters.status);
  const chosen = {
    ...commonFilter(filters),
    status: status && [status],
    tag: filters.tag,
    studyId: filters.study,
  };
  const listing = useData(Runs, {
    ...page,
    filter: { ...chosen, scenarioId: scenarioId ?? chosen.scenarioId },
  });
  const [ticked, setTicked] = useState<RunSummary[]>([]);
  const [, navigate] = useLocation();

  const tick: Column<RunSummary> = {
    heading: "Pick",
    cell(run) {
      const others = ticked.filter(({ id }) => id !== run.id);
      const checked = others.length < ticked.length;
      const toggle = (): void => setTicked(checked ? others : [...others.slice(-1), run]);
      return (
        <input type="checkbox" aria-label={`Pick run ${run.number}`} checked={checked} onChange={toggle} />
      );
    },
  };

  function compare(): void {
    const [first, second] = ticked.toSorted((a, b) => a.number - b.number);
    navigate(withQuery("/compare", { first: first.id, second: second.id }));
  }

  const tools = (
    <button type="button" disabled={ticked.length < 2} onClick={compare}>
      {ticked.length < 2 ? "Pick two to compare" : "Compare the two"}
    </button>
  );
  return (
    <Panel title="History" note={listing.data?.runs.totalCount} tools={tools}>
      <div className="fields padded">
        {!scenarioId && <ScenarioFilter />}
        <Select
          label="Status"
          value={status}
          options={[["", "All"], ...enumOptions(statuses)]}
          onChange={(status) => filter({ status })}
        />
        <Input label="Tag" type="search" size={12} value={filters.tag} onChange={(tag) => filter({ tag })} />
        <ActorAndDayFilters />
        {filters.study && (
          <button type="button" onClick={() => filter({ study: "" })}>
            One study only: show all
          </button>
        )}
      </div>
      <Loaded from={listing}>
        {({ runs }) =>
          runs.totalCount > 0 ? (
            <>
              <Table label="Runs" rows={runs.nodes} rowKey={({ id }) => id} columns={[tick, ...columns]} />
              <Pager of={runs} />
            </>
          ) : Object.values(chosen).some(Boolean) ? (
            <Empty title="No run matches" />
          ) : (
            <Empty title="No runs yet">Start one from a scenario's overview.</Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}
