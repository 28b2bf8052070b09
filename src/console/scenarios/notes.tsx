import { type ReactNode, useState } from "react";
import { type Problem, Problems } from "../files/problems.tsx";
import { fixed } from "../text/numbers.ts";
import { words } from "../text/words.ts";
import { Checkbox } from "../ui/fields.tsx";
import { Panel } from "../ui/layout.tsx";
import { Table, textColumn } from "../ui/table.tsx";

export function Warnings({ all, byKind }: { all: Problem[]; byKind: Problem[] }): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const choice = all.length > byKind.length && (
    <Checkbox label="List each one" value={showsAll} onChange={setShowsAll} />
  );
  return (
    <Panel title="Warnings" note={`${fixed(all.length)}, none of which stops a run`} tools={choice}>
      <Problems label="Warnings" problems={showsAll ? all : byKind} />
    </Panel>
  );
}

export function ImportNotes({ notes }: { notes: Problem[] }): ReactNode {
  return (
    <Panel title="Import notes" note="What the deck holds and this case skips or approximates">
      <Table<Problem>
        label="Import notes"
        rows={notes}
        maxHeight={360}
        columns={[
          {
            heading: "Record",
            sortBy: ({ place }) => place,
            cell: ({ place, item }) => (
              <div className="wraps record">
                <code>{place}</code> {item && <span className="note">{item}</span>}
              </div>
            ),
          },
          textColumn("Treatment", ({ code }) => words(code)),
          {
            heading: "Count",
            numeric: true,
            sortBy: ({ count }) => count ?? 0,
            cell: ({ count }) => fixed(count),
          },
          { heading: "What it means", cell: ({ message }) => <div className="wraps">{message}</div> },
        ]}
      />
    </Panel>
  );
}
