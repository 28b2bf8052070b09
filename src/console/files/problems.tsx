import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../client/graphql.ts";
import { Table } from "../ui/table.tsx";

export const ProblemFields = graphql(`
  fragment ProblemFields on Problem {
    code
    place
    item
    message
    count
  }
`);

export type Problem = ResultOf<typeof ProblemFields>;

export function Problems({ label, problems }: { label: string; problems: readonly Problem[] }): ReactNode {
  return (
    <Table
      label={label}
      rows={problems}
      maxHeight={320}
      columns={[
        {
          heading: "Place",
          cell: ({ place, item }) => (
            <div className="wraps place">
              <code>{place}</code> {item && <span className="note">{item}</span>}
            </div>
          ),
        },
        { heading: "Cause", cell: ({ message }) => <div className="wraps">{message}</div> },
      ]}
    />
  );
}
