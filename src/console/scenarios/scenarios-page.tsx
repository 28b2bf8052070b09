import type { ReactNode } from "react";
import { Link, useLocation } from "wouter";
import { client } from "../client/http.ts";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { useData } from "../client/use-data.ts";
import { ProblemFields } from "../files/problems.tsx";
import { type FileInput, Upload } from "../files/upload.tsx";
import { RunLink, Status } from "../runs/status.tsx";
import { describeHorizon } from "../text/horizon.ts";
import { NONE } from "../text/numbers.ts";
import { Checkbox, Input } from "../ui/fields.tsx";
import type { Outcome } from "../ui/form.tsx";
import { PageHeading, Panel, Tags, Time } from "../ui/layout.tsx";
import { PageFields, Pager, useListing } from "../ui/paging.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { type Column, Table } from "../ui/table.tsx";

const Scenarios = graphql(
  `
    query Scenarios($filter: ScenarioFilter, $first: Int!, $after: String, $last: Int, $before: String) {
      scenarios(filter: $filter, first: $first, after: $after, last: $last, before: $before) {
        totalCount
        pageInfo {
          ...PageFields
        }
        nodes {
          id
          name
          tags
          updatedAt
          createdBy
          head {
            number
            case {
              horizon {
                periods
                periodMinutes
                durationsMinutes
                start
              }
            }
          }
          runs(first: 1) {
            nodes {
              id
              number
              status
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

const ImportScenario = graphql(
  `
    mutation ImportScenario($file: FileInput!) {
      importScenarioFile(file: $file) {
        scenario {
          id
        }
        problems {
          ...ProblemFields
        }
      }
    }
  `,
  [ProblemFields],
);

const columns: Column<ResultOf<typeof Scenarios>["scenarios"]["nodes"][number]>[] = [
  {
    heading: "Name",
    cell: ({ id, name, tags }) => (
      <div className="wraps">
        <Link href={`/scenarios/${id}`}>{name}</Link> <Tags tags={tags} />
      </div>
    ),
  },
  { heading: "Horizon", cell: ({ head }) => describeHorizon(head.case.horizon) },
  { heading: "Revision", numeric: true, cell: ({ head }) => head.number },
  {
    heading: "Latest run",
    cell({ runs }) {
      const [run] = runs.nodes;
      return run ? (
        <>
          <RunLink run={run} /> <Status of={run.status} />
        </>
      ) : (
        NONE
      );
    },
  },
  { heading: "Changed", cell: ({ updatedAt }) => <Time at={updatedAt} /> },
  { heading: "Created by", cell: ({ createdBy }) => createdBy },
];

export function ScenariosPage(): ReactNode {
  const [, navigate] = useLocation();
  const { page, filters, filter } = useListing();
  const search = filters.search?.trim() || undefined;
  const archived = filters.archived !== undefined;
  const listing = useData(Scenarios, { ...page, filter: { search, archived } });

  async function send(file: FileInput): Promise<Outcome> {
    const { data, error } = await client.mutation(ImportScenario, { file });
    const { scenario, problems } = data?.importScenarioFile ?? {};
    if (scenario) navigate(`/scenarios/${scenario.id}`);
    return { problems, error };
  }

  const tools = (
    <>
      <Checkbox label="Archived" value={archived} onChange={(on) => filter({ archived: on ? "1" : "" })} />
      <Input label="Find" type="search" value={filters.search} onChange={(search) => filter({ search })} />
    </>
  );
  return (
    <>
      <PageHeading title="Scenarios" />
      <Panel title="New scenario">
        <Upload
          label="Drop a case file here, or choose one"
          hint="A case in JSON, an Excel workbook, a DESSEM deck as a zip file, or a pglib-uc instance"
          takesDecks
          send={send}
        />
      </Panel>
      <Panel title="Stored scenarios" note={listing.data?.scenarios.totalCount} tools={tools}>
        <Loaded from={listing}>
          {({ scenarios }) =>
            scenarios.totalCount > 0 ? (
              <>
                <Table label="Scenarios" rows={scenarios.nodes} rowKey={({ id }) => id} columns={columns} />
                <Pager of={scenarios} />
              </>
            ) : search || archived ? (
              <Empty title="No scenario matches" />
            ) : (
              <Empty title="No scenarios yet">Each uploaded case becomes one.</Empty>
            )
          }
        </Loaded>
      </Panel>
    </>
  );
}
