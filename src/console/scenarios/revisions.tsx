import type { ReactNode } from "react";
import { Link } from "wouter";
import { CaseFrame } from "../client/fragments.ts";
import { graphql } from "../client/graphql.ts";
import { immutable, useData } from "../client/use-data.ts";
import { DifferenceFields, Differences } from "../history/differences.tsx";
import { Select } from "../ui/fields.tsx";
import { Panel, Time } from "../ui/layout.tsx";
import { PageFields, Pager, useListing } from "../ui/paging.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { Table } from "../ui/table.tsx";
import { useAddress } from "../ui/use-address.ts";

const RevisionList = graphql(
  `
    query RevisionList($id: ID!, $first: Int!, $after: String, $last: Int, $before: String) {
      scenario(id: $id) {
        revisions(first: $first, after: $after, last: $last, before: $before) {
          totalCount
          pageInfo {
            ...PageFields
          }
          nodes {
            id
            number
            message
            author
            createdAt
            parent {
              id
              number
            }
          }
        }
      }
    }
  `,
  [PageFields],
);

const RevisionChanges = graphql(
  `
    query RevisionChanges($before: ID!, $after: ID!) {
      compareRevisions(before: $before, after: $after) {
        ...DifferenceFields
      }
      revision(id: $after) {
        case {
          ...CaseFrame
        }
      }
    }
  `,
  [DifferenceFields, CaseFrame],
);

interface Revision {
  id: string;
  number: number | null;
}

export function Changes({ before, after }: { before: Revision; after: Revision }): ReactNode {
  const changes = useData(RevisionChanges, { before: before.id, after: after.id }, immutable);
  // A first revision's parent belongs to the scenario that it was cloned or rolled from.
  const first = after.number === 1 && before.number === null ? "Its origin" : `Revision ${before.number}`;
  return (
    <Loaded from={changes}>
      {({ compareRevisions, revision }) => (
        <Differences
          differences={compareRevisions}
          sides={[first, `Revision ${after.number}`]}
          horizon={revision!.case.horizon}
        />
      )}
    </Loaded>
  );
}

interface Props {
  scenarioId: string;
  /** The button that goes back to a revision, where that can be done. */
  goBack: (number: number) => ReactNode;
}

export function Revisions({ scenarioId: id, goBack }: Props): ReactNode {
  const listing = useData(RevisionList, { id, ...useListing().page });
  const [{ of, against = "" }, change] = useAddress();
  const revisions = listing.data?.scenario?.revisions;
  const rows = revisions?.nodes ?? [];
  const [chosen = rows.at(0), other] = [of, against].map((wanted) =>
    rows.find(({ number }) => String(number) === wanted),
  );
  const origin = chosen?.number === 1 ? chosen.parent && { ...chosen.parent, number: null } : chosen?.parent;
  const before = other ?? origin;
  const others = rows
    .filter((row) => row !== chosen)
    .map(({ number }) => [String(number), `Revision ${number}`] as const);
  const pick = (
    <Select
      label="Against"
      value={against}
      options={[["", "The one before"], ...others]}
      onChange={(against) => change({ against })}
    />
  );
  return (
    <Loaded from={listing}>
      {() => (
        <>
          <Panel title="Revisions" note={revisions?.totalCount}>
            <Table
              label="Revisions"
              rows={rows}
              rowKey={(row) => row.id}
              maxHeight={260}
              choice={{ chosen, choose: ({ number }) => change({ of: String(number), against: "" }) }}
              columns={[
                { heading: "Revision", cell: ({ number }) => `Revision ${number}` },
                { heading: "Message", cell: ({ message }) => <div className="wraps">{message}</div> },
                { heading: "By", cell: ({ author }) => author },
                { heading: "Made", cell: ({ createdAt }) => <Time at={createdAt} /> },
                {
                  heading: "Case",
                  cell: ({ number }) => (
                    <Link
                      href={`/scenarios/${id}?revision=${number}`}
                      onClick={(event) => event.stopPropagation()}
                    >
                      Open
                    </Link>
                  ),
                },
              ]}
            />
            {revisions && <Pager of={revisions} />}
          </Panel>
          {chosen && (
            <Panel
              title={`Changes in revision ${chosen.number}`}
              tools={
                <>
                  {others.length > 0 && pick}
                  {goBack(chosen.number!) || (chosen.number! > 1 && goBack(chosen.number! - 1))}
                </>
              }
            >
              {before ? (
                <Changes key={before.id + chosen.id} before={before} after={chosen} />
              ) : (
                <Empty title="This is the first revision">
                  Edit an item or load a file to make the next one.
                </Empty>
              )}
            </Panel>
          )}
        </>
      )}
    </Loaded>
  );
}
