import type { ReactNode } from "react";
import { Link } from "wouter";
import { CaseFrame, type Frame, frameOf } from "../client/fragments.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { TimeSpanChoice } from "../charts/time-span.tsx";
import { RunLink, Status } from "../runs/status.tsx";
import { NotFound } from "../shell/not-found.tsx";
import { counted, fixed, NONE, percent, signed } from "../text/numbers.ts";
import { PageHeading, Panel, Tags, Time } from "../ui/layout.tsx";
import { Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { useAddress, withQuery } from "../ui/use-address.ts";
import { PriceBands } from "./price-bands.tsx";
import { StudyStatus } from "./study-list.tsx";

const StudyQuery = graphql(
  `
    query Study($id: ID!) {
      study(id: $id) {
        name
        actor
        createdAt
        pendingRuns
        revision {
          number
          scenario {
            id
            name
          }
          case {
            ...CaseFrame
          }
        }
        rows {
          name
          summary
          status
          gap
          lowerBound
          cost {
            total
          }
          costChange {
            total
            fuel
            startup
            deficit
            penalty
            contracts
            future
          }
          run {
            id
            number
            tags
            message
            prunedAt
          }
        }
      }
    }
  `,
  [CaseFrame],
);

type Study = NonNullable<ResultOf<typeof StudyQuery>["study"]>;
type Row = Study["rows"][number];
type Change = NonNullable<Row["costChange"]>;

/** Each optimum lies between its bound and its cost. Where the two ranges meet, even the sign is not proven. */
function isWithinGaps(row: Row, first: Row): boolean {
  if (!row.cost || !first.cost || row.lowerBound === null || first.lowerBound === null) return false;
  return (
    row.cost.total !== first.cost.total &&
    row.lowerBound <= first.cost.total &&
    first.lowerBound <= row.cost.total
  );
}

function CostChange({ row, first, widest }: { row: Row; first: Row; widest: number }): ReactNode {
  const total = row.costChange?.total;
  if (total === undefined || row === first) return NONE;
  return (
    <span className="change">
      {isWithinGaps(row, first) && (
        <small title="The two runs' gaps are larger than this change">within the gap</small>
      )}
      <b>{signed(total)}</b>
      <span aria-hidden>
        <i
          className={total > 0 ? "bad" : "good"}
          style={{ width: `${(100 * Math.abs(total)) / (widest || 1)}%` }}
        />
      </span>
    </span>
  );
}

function columnsOf(rows: Row[], money: string): Column<Row>[] {
  const [first] = rows;
  const widest = Math.max(...rows.map(({ costChange }) => Math.abs(costChange?.total ?? 0)));
  const parts: Record<string, (change: Change) => number> = {
    "Fuel, starts": ({ fuel, startup }) => fuel + startup,
    Deficit: ({ deficit }) => deficit,
    Penalties: ({ penalty }) => penalty ?? 0,
    Contracts: ({ contracts }) => contracts ?? 0,
    "Future cost": ({ future }) => future,
  };
  const moving = Object.entries(parts).filter(([, part]) =>
    rows.some(({ costChange }) => costChange && Math.round(part(costChange))),
  );
  const stop = (event: { stopPropagation(): void }): void => event.stopPropagation();
  return [
    { heading: "Variation", cell: ({ name }) => <span className="wraps name">{name}</span> },
    {
      heading: "What differs",
      cell: ({ summary, cost, status, run }) => (
        <div className="wraps note">
          {summary}
          {!cost && (status === "INFEASIBLE" || status === "FAILED") && <p className="bad">{run.message}</p>}
        </div>
      ),
    },
    {
      heading: "Run",
      cell: ({ run, status }) => (
        <span onClick={stop}>
          <RunLink run={run} /> <Status of={status} /> <Tags tags={run.tags} />
        </span>
      ),
    },
    {
      heading: "Cost change",
      unit: money,
      numeric: true,
      sortBy: ({ costChange }) => costChange?.total ?? 0,
      cell: (row) => <CostChange {...{ row, first, widest }} />,
    },
    ...moving.map(([heading, part]): Column<Row> => ({
      heading,
      numeric: true,
      cell: (row) => (row.costChange && row !== first ? signed(part(row.costChange)) : NONE),
    })),
    { heading: "Gap", numeric: true, cell: ({ gap }) => percent(gap, 3) },
    {
      heading: "Side by side",
      cell: (row) =>
        row !== first && (
          <Link href={withQuery("/compare", { first: first.run.id, second: row.run.id })} onClick={stop}>
            Compare
          </Link>
        ),
    },
  ];
}

function View({ id, study, ...frame }: Frame & { id: string; study: Study }): ReactNode {
  const { name, revision, rows, actor, createdAt } = study;
  const [{ variation }, change] = useAddress();
  const chosen = rows.find((row) => row.name === variation) ?? rows[1] ?? rows[0];
  const [first] = rows;
  const note = (
    <>
      <StudyStatus {...study} /> ·{" "}
      <Link href={`/scenarios/${revision.scenario.id}/what-if?revision=${revision.number}`}>
        {revision.scenario.name}
      </Link>
      , revision {revision.number} · {actor} · <Time at={createdAt} />
    </>
  );
  const against = first.cost ? `, against ${first.name} at ${fixed(first.cost.total)} ${frame.money}` : "";
  return (
    <>
      <PageHeading title={name} note={note} tools={<TimeSpanChoice horizon={frame.horizon} />} />
      <Panel title="Variations" note={counted(rows.length, "run") + against}>
        <Table
          label="Variations"
          rows={rows}
          rowKey={(row) => row.name}
          maxHeight={380}
          choice={{ chosen, choose: (row) => change({ variation: row.name }) }}
          columns={columnsOf(rows, frame.money)}
        />
      </Panel>
      {rows.some(({ cost }) => cost) && !rows.some(({ run }) => run.prunedAt) && (
        <PriceBands studyId={id} chosen={chosen.name} {...frame} />
      )}
    </>
  );
}

export function StudyPage({ id }: { id: string }): ReactNode {
  const loading = useData(StudyQuery, { id });
  return (
    <Loaded from={loading}>
      {({ study }) =>
        study ? <View id={id} study={study} {...frameOf(study.revision.case)} /> : <NotFound what="study" />
      }
    </Loaded>
  );
}
